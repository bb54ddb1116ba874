namespace Lineup.Formats.Tables;

/// <summary>
/// Restates a checked document in its schema's own names, order and types, with the planner's own columns and without other notes.
/// </summary>
internal static class Tidy
{
    /// <param name="document">A document that its schema accepts.</param>
    /// <param name="schema">Its schema.</param>
    /// <param name="withBlanks">Whether to add the optional settings, tables and columns that it lacks, for a person to fill in.</param>
    public static Document Of(Document document, Schema schema, bool withBlanks = false) => new()
    {
        Settings =
        [
            .. from field in schema.Settings
               let values = document.FindSetting(field.Name)?.Values ?? []
               where values.Count > 0 || (withBlanks && field.Name != "formatVersion")
               select new Setting(field.Name, [.. values.Select(cell => Typed(cell, field.Kind))], field.Kind == FieldKind.TextList),
        ],
        Tables =
        [
            .. from table in schema.Tables
               let found = document.FindTable(table.Name) ?? new Table(table.Name)
               where found.RowCount > 0 || withBlanks
               select Restate(table.Name, found, table.ColumnsIn(document), withBlanks),
        ],
    };

    private static Table Restate(string name, Table table, Field[] fields, bool withBlanks)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
        var columns =
            from field in fields
            let index = table.IndexOf(field.Name)
            where withBlanks || (index >= 0 && rows.Any(row => !table[row, index].IsBlank))
            select (field.Name, (Func<int, Cell>)(row => index < 0 ? default : Typed(table[row, index], field.Kind)));
        var own = table.OwnInOrder.Select(table.IndexOf)
            .Select(index => (table.Columns[index], (Func<int, Cell>)(row => table[row, index])));
        var restated = Table.From(name, rows, [.. columns, .. own]);
        restated.Own.UnionWith(table.Own);
        return restated;
    }

    public static Cell Typed(Cell cell, FieldKind kind) => kind switch
    {
        _ when cell.IsBlank => cell,
        FieldKind.Text or FieldKind.TextList => cell.ToString(),
        FieldKind.Flag => CellValues.AsFlag(cell) ?? cell,
        _ => CellValues.AsNumber(cell) is { } number ? number : cell,
    };
}
