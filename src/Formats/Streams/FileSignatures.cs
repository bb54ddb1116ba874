using System.IO.Compression;
using System.Text;

namespace Lineup.Formats.Streams;

/// <summary>Names the kinds of file that are not read, so that their owner knows what to do.</summary>
internal static class FileSignatures
{
    /// <summary>How a file begins, as Latin-1. The first that fits holds.</summary>
    private static readonly (string Start, string Kind)[] Starts =
    [
        ("%PDF-", "a PDF document"),
        ("PAR1\u0015", "a Parquet file"),
        ("ARROW1\0", "an Arrow file"),
        ("SQLite format 3", "an SQLite or GeoPackage database"),
        ("\0\u0001\0\0Standard ", "an Access database"),
        ("\0\0'\n", "a shapefile"),
        ("\u0089PNG", "a picture"),
        ("\u00ff\u00d8\u00ff", "a picture"),
        ("7z\u00bc\u00af", "a 7-Zip archive"),
        ("Rar!\u001a", "a RAR archive"),
        ("{\\rtf", "a text document"),
        ("MIME-Version:", "a web page"),
    ];

    /// <summary>What stands near the start of a file that begins with a tag.</summary>
    private static readonly (string Tag, string Kind)[] Tags =
    [
        ("<html", "a web page"), ("<!doctype html", "a web page"), ("<kml", "a KML map"), ("<gpx", "a GPX track"),
        ("<Workbook", "an XML spreadsheet of Excel 2003"), ("<table", "a web page"), ("<?xml", "an XML file"),
    ];

    private static readonly (string End, string Kind)[] Entries =
    [
        ("word/document.xml", "a Word document"), ("ppt/presentation.xml", "a PowerPoint presentation"), ("doc.kml", "a KMZ map"),
        ("Index/Document.iwa", "an Apple Numbers file"), (".shp", "a shapefile"),
    ];

    /// <exception cref="InvalidInputException">The bytes are of a kind that is not read.</exception>
    public static void Check(byte[] bytes, string name)
    {
        string head = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 2048));
        string text = head.Replace("\0", "", StringComparison.Ordinal).TrimStart("\u00ef\u00bb\u00bf\u00ff\u00fe \t\r\n".ToCharArray());
        string? kind = Array.Find(Starts, known => head.StartsWith(known.Start, StringComparison.Ordinal)).Kind
            ?? Array.Find(Tags, known => text.StartsWith('<') && text.Contains(known.Tag, StringComparison.OrdinalIgnoreCase)).Kind;
        if (kind is not null)
        {
            throw Refusal(name, kind);
        }
    }

    public static string? OfZip(ZipArchive zip) => zip.Entries.Any(entry => entry.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        ? null
        : Array.Find(Entries, known => zip.Entries.Any(entry => entry.FullName.EndsWith(known.End, StringComparison.Ordinal))).Kind;

    public static InvalidInputException Refusal(string name, string kind) =>
        new($"{name} is {kind}, which is not read. Open it, and save its table as .xlsx or CSV.");
}
