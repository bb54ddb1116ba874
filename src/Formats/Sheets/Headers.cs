using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Matches what people write above a column, or beside a setting, to a field.</summary>
internal static class Headers
{
    /// <summary>The field of that name, which may be followed by a unit: <c>Fixed cost (EUR)</c>, <c>Length, cm</c>.</summary>
    public static Field? Find(string header, IReadOnlyList<Field> fields) =>
        Exact(header, fields) ?? (header.AsSpan().IndexOfAny("([,*") is > 0 and var end ? Exact(header[..end], fields) : null);

    /// <summary>The field of each cell of a row. A name with a unit gives way to the bare name, as <c>Cost (old)</c> does to <c>Cost</c>.</summary>
    public static Field?[] Match(SheetRow row, IReadOnlyList<Field> fields)
    {
        Field?[] exact = [.. row.Cells.Select(cell => Exact(cell.ToString(), fields))];
        Field[] absent = [.. fields.Where(field => !exact.Contains(field))];
        return [.. exact.Select((field, column) => field ?? Find(row[column].ToString(), absent))];
    }

    private static Field? Exact(string header, IReadOnlyList<Field> fields)
    {
        string key = Names.Key(header);
        return key == "" ? null : fields.FirstOrDefault(field => Names.Key(field.Name) == key);
    }
}
