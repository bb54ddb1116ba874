using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>A sheet with a header and a row for each item. Titles above the header, and columns of notes, are passed over.</summary>
internal static class ListSheet
{
    private static readonly string[] TotalWords = ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "итого", "всего"];

    public static Table Read(Sheet sheet, TableSchema schema, IReadOnlyList<Field> fields, SheetValues values, Document document)
    {
        var table = new Table(schema.Name) { Locate = (_, _) => sheet.Label };
        (IReadOnlyList<SheetRow> top, IEnumerable<SheetRow> rows) = sheet.Peek();
        if (top.Count == 0)
        {
            return table;
        }

        SheetRow header = top.MaxBy(row => Headers.Match(row, fields).OfType<Field>().Distinct().Count());
        Field?[] matched = Headers.Match(header, fields);
        if (Array.TrueForAll(matched, field => field is null))
        {
            document.Faults.Add(new InputFault(schema.Name, null, null, NoHeader(schema, fields)) { Place = sheet.Label });
        }

        var sources = new List<int>();
        var fillers = new List<(int Source, Action<int, Cell> Fill)>();
        foreach (int source in Enumerable.Range(0, matched.Length).Where(source => !header[source].IsBlank))
        {
            int column = table.AddColumn(matched[source]?.Name ?? header[source].ToString());
            sources.Add(source);
            if (matched[source] is { } field)
            {
                fillers.Add((source, values.Filler(sheet, table, column, field.Kind)));
            }
        }

        var numbers = new List<int>();
        table.Locate = (row, column) => sheet.Place(row is { } index && index < numbers.Count ? numbers[index] : header.Number, column is null ? null : sources[column.Value]);
        var unheaded = new UnheadedCells(sheet, header, schema.Name, document);
        foreach (SheetRow row in rows)
        {
            if (row.Number > header.Number && IsData(row, header, fillers))
            {
                int index = table.AddRow();
                numbers.Add(row.Number);
                unheaded.Check(row, index);
                foreach ((int source, Action<int, Cell> fill) in fillers)
                {
                    fill(index, row[source]);
                }
            }
        }

        return table;
    }

    /// <summary>Removes a last row that is called a total and does hold the sum of a column. The values must be settled.</summary>
    public static void DropTotal(Table table, List<string> notes)
    {
        int last = table.RowCount - 1;
        IEnumerable<int> columns = Enumerable.Range(0, last < 1 ? 0 : table.Columns.Count);
        if (columns.Any(column => table[last, column].Text is { } text && TotalWords.Contains(Names.Key(text.TrimEnd(':')))) && columns.Any(IsSum))
        {
            notes.Add($"The total of {table.Name} ({table.Locate?.Invoke(last, null)}) was not read as a row.");
            table.RemoveLastRow();
        }

        bool IsSum(int column) => table[last, column].Number is { } total and not 0
            && Math.Abs(Enumerable.Range(0, last).Sum(row => table[row, column].Number ?? 0) - total) <= 1e-3 * Math.Abs(total);
    }

    /// <summary>Whether a row has a value in a column that is read, and is not the header again.</summary>
    private static bool IsData(SheetRow row, SheetRow header, List<(int Source, Action<int, Cell> Fill)> fillers)
    {
        bool isBlank = true;
        bool isHeader = fillers.Count > 1;
        foreach ((int source, _) in fillers)
        {
            isBlank &= row[source].IsBlank;
            isHeader = isHeader && row[source].Text == header[source].Text;
        }

        return !isBlank && !isHeader;
    }

    private static string NoHeader(TableSchema schema, IReadOnlyList<Field> fields) =>
        $"No row names its columns. Put a header above the data, from: {string.Join(", ", fields.Select(field => field.Name))}."
        + (schema.Pair is null ? "" : $" If it is a matrix, name it after its values: {string.Join(" or ", MatrixSheet.NamesFor(schema).Take(2))}.");

    /// <summary>Names the values that stand under no header.</summary>
    private sealed class UnheadedCells(Sheet sheet, SheetRow header, string table, Document document)
    {
        private const int MostFaults = 100;
        private readonly HashSet<int> noted = [];
        private int faults;

        public void Check(SheetRow row, int index)
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (!header[column].IsBlank || row[column].IsBlank)
                {
                    continue;
                }

                // In a CSV file, a value past the header means that the row's other values may have slipped too.
                if (sheet.Separator is not null && column >= header.Cells.Length)
                {
                    if (faults++ < MostFaults)
                    {
                        string message = "The row has more values than the header has names. Put quotes around a value that holds the separator, or name the column.";
                        document.Faults.Add(new InputFault(table, index + 1, null, message) { Place = sheet.Place(row.Number, column) });
                    }

                    return;
                }

                if (noted.Add(column))
                {
                    document.Notes.Add($"Column {Sheet.Letters(column)} of {sheet.Label} has no header, and was not read.");
                }
            }
        }
    }
}
