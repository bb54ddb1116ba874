using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>Sets a row's label, coordinates and own columns beside it in the tables of a plan.</summary>
internal static class OwnColumns
{
    /// <summary>Adds columns to a plan's table. One whose name is taken has its row's noun before it, as <c>customer.region</c>.</summary>
    /// <param name="plan">A table that is the caller's to change.</param>
    /// <param name="reserved">The names that the table's schema has, whether or not the plan uses them.</param>
    /// <param name="source">The instance's tables.</param>
    /// <param name="known">Which of <see cref="Schema.Echoed"/> to add.</param>
    public static void Beside(Table plan, IEnumerable<string> reserved, Document source, IReadOnlyList<string> known)
    {
        var additions = (
            from column in Enumerable.Range(0, plan.RowCount > 0 ? plan.Columns.Count : 0)
            where plan[0, column].Text is not null
            let owners = References.TablesOf(plan.Name, plan.Columns[column], source)
            let rows = new Lazy<Dictionary<string, (Table, int)>>(() => RowsOf(owners))
            from name in owners.SelectMany(
                owner => known.Where(name => owner.Cells(name).Any(cell => !cell.IsBlank)).Concat(owner.OwnInOrder))
                .DistinctBy(Names.Key)
            let noun = plan.Columns[column] == "id" ? owners[0].Name.TrimEnd('s') : plan.Columns[column]
            select (Name: name, Noun: noun, Column: column, Rows: rows, IsOwn: owners.Any(owner => owner.Own.Contains(name)))).ToList();
        ILookup<string, string> names =
            plan.Columns.Union(reserved).Concat(additions.Select(addition => addition.Name)).ToLookup(Names.Key);
        foreach ((string name, string noun, int column, Lazy<Dictionary<string, (Table, int)>> rows, bool isOwn) in additions)
        {
            int added = plan.AddColumn(names[Names.Key(name)].Count() > 1 ? $"{noun}.{name}" : name);
            plan.Own.UnionWith(isOwn ? [plan.Columns[added]] : []);
            var indexes = new Dictionary<Table, int>();
            for (int row = 0; row < plan.RowCount; row++)
            {
                if (rows.Value.GetValueOrDefault(plan[row, column].ToString()) is ({ } owner, int at)
                    && (indexes.TryGetValue(owner, out int index) ? index : indexes[owner] = owner.IndexOf(name)) is >= 0 and var found)
                {
                    plan[row, added] = owner[at, found];
                }
            }
        }
    }

    /// <summary>
    /// A plan's table added up by an own column that it carries; <see langword="null"/> if it has none such, or no figures.
    /// </summary>
    public static Table? Grouped(Table plan, string own)
    {
        int by = plan.OwnInOrder.Where(name => Names.Same(name, own) || Names.Same(name.Split('.', 2)[^1], own)).Select(plan.IndexOf)
            .LastOrDefault(-1);
        string[] sums = [.. ((string[])["load", "quantity", "cost"]).Where(name => plan.Cells(name).Any(cell => cell.Number is not null))];
        int period = plan.IndexOf("period");
        (string, Func<int[], Cell>) second = period < 0 ? ("rows", rows => rows.Length) : ("period", rows => plan[rows[0], period]);
        return by < 0 || sums.Length == 0 ? null : Table.From<int[]>(
            $"{Figures.Heading(plan.Name)} by {own}",
            plan.RowsWhere(_ => true)
                .GroupBy(row => ($"{plan[row, by]}", period < 0 ? "" : $"{plan[row, period]}"), (_, rows) => rows.ToArray()),
            [(own, rows => plan[rows[0], by]), second, .. sums.Select(Sum)]);

        (string, Func<int[], Cell>) Sum(string name) => (name, rows => rows.Sum(row => plan[row, plan.IndexOf(name)].Number));
    }

    /// <summary>The table and the row of each id.</summary>
    private static Dictionary<string, (Table Table, int Row)> RowsOf(Table[] owners) =>
        owners.SelectMany(owner => References.Ids(owner).Select((id, row) => (id, (owner, row)))).DistinctBy(row => row.id).ToDictionary();
}
