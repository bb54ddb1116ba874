using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>One column of a pair table, typed with ids down the side and across the top. A blank cell is no pair.</summary>
internal static class MatrixSheet
{
    private static readonly string[] NoteHeaders = ["note", "notes", "comment", "comments", "remark", "remarks"];

    /// <summary>The columns of a table that can be given as matrices.</summary>
    public static IEnumerable<Field> Fields(TableSchema table) =>
        table.Pair is var (side, top) ? table.Columns.Where(field => field.Name != side && field.Name != top) : [];

    public static IEnumerable<string> NamesFor(TableSchema table) => Fields(table).Select(field => $"{table.Name}.{field.Name}");

    /// <summary>A table of the two ids and the value.</summary>
    public static Table Read(Sheet sheet, TableSchema schema, Field field, SheetValues values, Document document)
    {
        var table = new Table(schema.Name);
        table.AddColumn(schema.Pair!.Value.Side);
        table.AddColumn(schema.Pair.Value.Top);
        Action<int, Cell> fill = values.Filler(sheet, table, table.AddColumn(field.Name), field.Kind);
        (IReadOnlyList<SheetRow> top, IEnumerable<SheetRow> rows) = sheet.Peek();
        if (top.Count == 0)
        {
            return table;
        }

        // The header is the first row that is about as full as any. Titles are shorter, and a remark may make a later row longer.
        int side = top.Where(row => row.Filled() > 1).Select(row => row.First).DefaultIfEmpty(0).Min();
        int fullest = top.Max(row => row.Filled(side + 1));
        SheetRow header = top.First(row => row.Filled(side + 1) >= 0.6 * fullest);
        Cell[] ids = [.. header.Cells.Select(values.Id)];
        var places = new List<(int Row, int Column)>();
        var noted = new HashSet<int>();
        foreach (SheetRow row in rows.Where(row => row.Number > header.Number))
        {
            Cell id = values.Id(row[side]);
            for (int column = side + 1; column < row.Cells.Length; column++)
            {
                if (row[column].IsBlank)
                {
                    continue;
                }

                if (IsRemark(row[column], header[column]))
                {
                    if (noted.Add(column))
                    {
                        document.Notes.Add($"The remarks in column {Sheet.Letters(column)} of {sheet.Label} were not read.");
                    }

                    continue;
                }

                int index = table.AddRow();
                places.Add((row.Number, column));
                table[index, 0] = id;
                table[index, 1] = column < ids.Length ? ids[column] : default;
                fill(index, row[column]);
            }
        }

        table.Locate = (row, column) => row is not { } index || index >= places.Count ? sheet.Label
            : sheet.Place(column == 1 ? header.Number : places[index].Row, column == 0 ? side : places[index].Column);
        return table;
    }

    private static bool IsRemark(Cell cell, Cell header) =>
        cell.Text is { } text && (header.IsBlank || NoteHeaders.Contains(header.Text, StringComparer.OrdinalIgnoreCase)) && NumberText.Parse(text) == default;
}
