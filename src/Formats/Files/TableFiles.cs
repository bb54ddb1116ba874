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
        string label = Path.GetFileName(table.Path);
        List<Sheet> sheets = Sheets(table.Sent?.Bytes ?? ReadFile(table.Path), label, out bool isWorkbook);
        return (isWorkbook ? Choose(table, sheets, label) : sheets[0]) with { Name = table.Name, IsForeign = true };
    }

    /// <summary>The sheets of a workbook, or the one table of any other file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public static List<Sheet> Sheets(byte[] bytes, string label, out bool isWorkbook)
    {
        try
        {
            bytes = Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes;
        }
        catch (InvalidDataException)
        {
            throw new InvalidInputException($"{label} is damaged and cannot be unpacked. Save or copy it again.");
        }

        List<Sheet>? sheets = WorkbookSheets.Read(bytes, label);
        isWorkbook = sheets is not null;
        return sheets ?? [FromText(bytes, label)];
    }

    private static byte[] ReadFile(string path)
    {
        using Stream file = Archives.Open(path);
        return Archives.ReadAll(file);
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
