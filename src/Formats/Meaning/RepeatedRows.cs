using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>Rows that share a name, or leave it to the row above: order lines, namesakes, and a name typed once for its group.</summary>
internal static class RepeatedRows
{
    /// <summary>The tables whose rows may be order lines, and the column that adds up.</summary>
    private static readonly Dictionary<string, string> Amounts =
        new() { ["customers"] = "demand", ["destinations"] = "demand", ["demands"] = "quantity" };

    /// <summary>Fills the blanks of a pair table's first id, where each id is typed just once, at the top of its rows.</summary>
    public static void FillDown(Table table, TableSchema schema, Document document)
    {
        if (schema.Pair is not var (side, top) || table.IndexOf(side) is not (>= 0 and var column))
        {
            return;
        }

        List<int> blanks = table.RowsWhere(row => table[row, column].IsBlank);
        if (blanks is [> 0, ..] && table.IndexOf(top) >= 0 && table.Cells(top).All(cell => !cell.IsBlank)
            && table.Texts(side).Distinct().Count() == table.RowCount - blanks.Count + 1 && 3 * blanks.Count >= table.RowCount)
        {
            blanks.ForEach(row => table[row, column] = table[row - 1, column]);
            document.Notes.Add(
                $"A blank {side} of {table.Name} was read as the one above it. The first is {table.Place(blanks[0], column)}.");
        }
    }

    /// <summary>The table with the order lines of each customer or article as one row: those that differ only in their amount.</summary>
    public static Table Added(Table table, TableSchema schema, Document document)
    {
        string key = schema.Pair?.Side ?? "id";
        if (!Amounts.TryGetValue(table.Name, out string? name) || table.IndexOf(key) is not (>= 0 and var id) || !Repeats(table, id)
            || (table.IndexOf(name) < 0 && Array.Exists(schema.ColumnsIn(document), field => field.Name == name && field.Required))
            || table.Cells(name).Any(cell => cell.Number is not >= 0))
        {
            return table;
        }

        int amount = table.IndexOf(name);
        ILookup<bool, int> isFree = Enumerable.Range(0, table.Columns.Count).Where(column => column != amount)
            .ToLookup(column => table.Own.Contains(table.Columns[column]) && !document.Mentions(table.Columns[column]));
        int[][] groups = [.. table.RowsWhere(row => !table[row, id].IsBlank).GroupBy(row => Content(table, row, isFree[false]))
            .Select(rows => rows.ToArray()).Where(rows => rows.Length > 1)];

        // With no place or size to show that they are one, rows of one name may be namesakes that an own column tells apart.
        if (groups.Length == 0 || (amount < 0 && isFree[false].Count() == 1))
        {
            return table;
        }

        int lines = groups.Sum(rows => rows.Length);
        int[]? copies = Array.Find(groups, rows => rows.DistinctBy(row => Content(table, row, isFree[true].Append(amount))).Count() == 1);
        int[] shown = copies ?? groups[0];
        bool isDoubtful = copies is not null || groups.Length == 1 || 4 * lines < table.RowCount;
        (isDoubtful ? document.Warnings : document.Notes).Add(
            $"{lines} rows of {table.Name} were added up as order lines, into {groups.Length}. '{table[shown[0], id]}' is at "
            + $"{table.Place(shown[0], null)} and {table.Place(shown[1], null)}.{(isDoubtful ? " If one is a copy, remove it." : "")}");
        if (amount < 0)
        {
            amount = table.AddColumn(name);
            table.RowsWhere(_ => true).ForEach(row => table[row, amount] = 1);
        }

        foreach (int[] rows in groups)
        {
            table[rows[0], amount] = rows.Sum(row => table[row, amount].Number);
            foreach (int column in isFree[true].Where(column => rows.DistinctBy(row => table[row, column].ToString()).Count() > 1))
            {
                table[rows[0], column] = default;
            }
        }

        return table.Without([.. groups.SelectMany(rows => rows.Skip(1))]);
    }

    /// <summary>Makes ids of names that several rows share, by an own column such as the state, or else by counting.</summary>
    public static void TellApart(Table table, Document document)
    {
        if (table.IndexOf("id") is not (>= 0 and var id) || !Repeats(table, id))
        {
            return;
        }

        HashSet<string> taken = [.. References.Ids(table)];
        int[] own = [.. table.Own.Select(table.IndexOf)];
        var renamed = new List<string>();
        foreach (IGrouping<string, int> rows in table.RowsWhere(row => !table[row, id].IsBlank).GroupBy(row => table[row, id].ToString()))
        {
            int count = rows.Count();
            int mark = own.FirstOrDefault(
                column => rows.Select(row => table[row, column].Text).OfType<string>().Distinct().Count() == count, -1);
            foreach ((int index, int row) in count > 1 ? rows.Index() : [])
            {
                string name = $"{rows.Key} ({(mark < 0 ? index + 1 : table[row, mark])})";
                while (!taken.Add(name))
                {
                    name += "′";
                }

                table[row, id] = name;
                renamed.Add(name);
            }
        }

        document.Notes.Add($"Rows of {table.Name} that share a name are told apart as {Words.Ids(renamed, 4)}.");
    }

    private static bool Repeats(Table table, int column)
    {
        var seen = new HashSet<string>();
        return Enumerable.Range(0, table.RowCount).Any(row => table[row, column].Text is { } text && !seen.Add(text));
    }

    private static string Content(Table table, int row, IEnumerable<int> columns) =>
        string.Join('\u001f', columns.Where(column => column >= 0).Select(column => table[row, column].ToString()));
}
