using Lineup.Formats.Csv;
using Lineup.Formats.Json;
using Lineup.Formats.Sheets;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;
using Lineup.Formats.Workbooks;

namespace Lineup.Formats.Files;

/// <summary>Opens a file that holds one table.</summary>
internal static class TableFiles
{
    /// <exception cref="InvalidInputException">The file cannot be read, or has no such sheet.</exception>
    public static Sheet Open(TableFile table)
    {
        using Stream file = Archives.Open(table.Path);
        byte[] bytes = Archives.ReadAll(file);
        bytes = Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes;
        string label = Path.GetFileName(table.Path);
        Sheet sheet = WorkbookSheets.Read(bytes, label) is { } sheets ? Choose(table, sheets, label) : FromText(bytes, label);
        return sheet with { Name = table.Name, IsForeign = true };
    }

    private static Sheet FromText(byte[] bytes, string label)
    {
        FileSignatures.Check(bytes, label);
        if (Archives.IsZip(bytes))
        {
            throw new InvalidInputException($"{label} is a zip. Unpack it, and name the file that holds the table.");
        }

        ArraySegment<byte> text = TextEncodings.ToUtf8([new(label, bytes)], [])[0];
        return JsonRecords.Open(label, text) ?? CsvSheets.Open(label, text);
    }

    private static Sheet Choose(TableFile table, List<Sheet> sheets, string label)
    {
        string name = table.SheetName ?? table.Name;
        return (table.SheetName is null && sheets is [var only] ? only : sheets.Find(other => Names.Same(other.Name, name)))
            ?? throw new InvalidInputException(
                $"{label} has the sheets {Words.Ids(sheets.Select(other => other.Name))}. "
                + $"Name one, as in --table {table.Name}={label}#SHEET.");
    }
}
