using System.IO.Compression;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Csv;

/// <summary>A CSV file for each table and one for the settings, in a folder or a zip.</summary>
internal static class CsvFolder
{
    /// <summary>Whether a zip's entry or a folder's file is a folder, or something that macOS or an open spreadsheet left there.</summary>
    public static bool IsHidden(string path) =>
        BaseName(path) is "" or ['.' or '~', ..] || path.StartsWith("__MACOSX", StringComparison.Ordinal);

    public static bool IsTable(string path) => !IsHidden(path) && Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt";

    /// <summary>The table that a file holds. Google Sheets saves one as <c>Workbook - sheet.csv</c>.</summary>
    public static string TableName(string path) => Path.GetFileNameWithoutExtension(BaseName(path)).Split(" - ")[^1];

    /// <exception cref="InvalidInputException">The folder has no tables, or they are too large.</exception>
    public static NamedBytes[] Read(string folder)
    {
        FileInfo[] files =
            [.. new DirectoryInfo(folder).EnumerateFiles().Where(file => IsTable(file.Name)).OrderBy(
                file => file.Name, StringComparer.Ordinal)];
        InputLimits.CheckBytes("The folder's CSV files are", files.Sum(file => file.Length));
        return files.Length > 0
            ? [.. files.Select(file => new NamedBytes(file.Name, ReadAll(file.FullName)))]
            : throw new InvalidInputException($"The folder '{folder}' has no CSV files. It needs settings.csv and a file for each table.");
    }

    /// <summary>The name and the rows of each file of a document.</summary>
    public static IEnumerable<(string Name, IEnumerable<Cell[]> Rows)> Files(Document document) =>
        document.Sheets().Select(sheet => (sheet.Name + ".csv", sheet.Rows));

    public static void WriteZip(Stream stream, Document document) =>
        WriteZip(stream, Files(document).Select(file => (file.Name, (Action<Stream>)(entry => CsvRows.Write(entry, file.Rows)))));

    /// <summary>Packs files with a fixed date, so that the same tables give the same bytes.</summary>
    public static void WriteZip(Stream stream, IEnumerable<(string Name, Action<Stream> Write)> files)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, Action<Stream> write) in files)
        {
            ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.Fastest);
            entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream content = entry.Open();
            write(content);
        }
    }

    private static string BaseName(string path) => path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    private static byte[] ReadAll(string path)
    {
        using Stream file = Archives.Open(path);
        return Archives.ReadAll(file);
    }
}
