using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>
/// Turns a table with a column for each period or age into one with a row for each. Its rows name their figure, as <c>budget</c>
/// and <c>emissions</c> do, unless the table needs just one.
/// </summary>
internal static class WideSheet
{
    /// <summary>The sheet as a list, or <see langword="null"/> if it is not laid out in this way.</summary>
    public static Sheet? AsList(Sheet sheet, TableSchema schema, Headers headers, Document document)
    {
        string across = schema.Pair?.Top == "age" ? "age" : "period";
        HashSet<string> periods = References.IdsFor(schema.Name, "period", document)!;
        IReadOnlyList<SheetRow> top = schema.Columns.Any(field => field.Name == across) ? sheet.Glance() : [];
        if (top.Where(row => row.Cells.Count(IsAcross) > 1).Take(1).ToList() is not [var header]
            || headers.Best(top, sheet).Matches.Any(match => match.Field.IsNumeric && match.Field.Name != across))
        {
            return null;
        }

        // A year that is no period stays among the years, so that it is refused and not passed over.
        int[] columns = [.. Enumerable.Range(0, header.Cells.Length)];
        int first = Array.FindIndex(header.Cells, IsAcross);
        int[] years = [.. columns.Where(at => IsAcross(header[at]) || (at >= first && CellValues.AsNumber(header[at]) is not null))];
        SheetRow[] rows = [.. sheet.Rows.Where(row => row.Number > header.Number && years.Any(at => !row[at].IsBlank))];
        int named = Array.FindIndex(columns, at => at < first && rows.Any(row => headers.FieldOf(row[at].ToString())?.IsNumeric == true));
        Field[] needed =
            [.. schema.Columns.Where(field => field.IsNumeric && field.Name != across && (field.Required || field.IsExpected))];
        if (named < 0 && needed.Length != 1)
        {
            return null;
        }

        int[] keys = [.. columns.Except(years)
            .Where(at => at != named && !Vocabulary.MaySaySummary(header[at].ToString()) && rows.Any(row => !row[at].IsBlank))];
        string NameOf(SheetRow row) => named < 0 ? needed[0].Name : row[named].ToString();

        // A figure that is given twice for one key takes a second column, which is refused.
        var groups = rows.GroupBy(row => string.Join('\u001f', keys.Select(at => row[at].ToString()))).ToList();
        (string Name, int Nth)[] figures =
            [.. groups.SelectMany(group => group.GroupBy(NameOf).SelectMany(same => same.Select((_, nth) => (same.Key, nth)))).Distinct()];
        InputLimits.CheckTable(sheet.Name, (long)groups.Count * years.Length, keys.Length + figures.Length + 1);
        List<SheetRow> list =
        [
            new(0, [.. keys.Select(at => header[at].IsBlank && at < first ? schema.Pair?.Side : header[at]), across,
                .. figures.Select(figure => (Cell)figure.Name)]),
        ];
        List<(SheetRow[] Rows, int Year)> origins = [([.. figures.Select(_ => header)], first)];
        foreach (IGrouping<string, SheetRow> group in groups)
        {
            SheetRow[] sources = [.. figures.Select(figure =>
                group.Where(row => NameOf(row) == figure.Name).Skip(figure.Nth).FirstOrDefault(group.First() with { Cells = [] }))];
            foreach (int year in years.Where(at => sources.Any(row => !row[at].IsBlank)))
            {
                Cell[] cells = [.. keys.Select(at => group.First()[at]), header[year], .. sources.Select(row => row[year])];
                list.Add(group.First() with { Number = list.Count, Cells = cells });
                origins.Add((sources, year));
            }
        }

        document.Notes.Add($"{sheet.Label} was read with a column for each {across}.");
        return sheet with { Rows = list, Spans = new Dictionary<(int, int), int>(), Locate = Locate };

        bool IsAcross(Cell cell) => across == "age" ? CellValues.AsNumber(cell) is >= 0 and < 100 : periods.Contains(cell.ToString());

        string Locate(int row, int? column) => (column - keys.Length) switch
        {
            null => sheet.Place(origins[row].Rows[0].Number, null),
            < 0 => sheet.Place(origins[row].Rows[0].Number, keys[column!.Value]),
            0 => sheet.Place(header.Number, origins[row].Year),
            var figure => sheet.Place(origins[row].Rows[figure.Value - 1].Number, origins[row].Year),
        };
    }
}
