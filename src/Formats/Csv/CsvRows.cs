using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Csv;

/// <summary>Writes rows as CSV: commas, decimal points, and UTF-8 with the mark that Excel needs to see it as such.</summary>
internal static class CsvRows
{
    /// <summary>With the other separators, so that they are not taken for this file's.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Stream stream, IEnumerable<Cell[]> rows)
    {
        using var csv = new CsvWriter(new StreamWriter(stream, Encoding.UTF8, 1 << 16, leaveOpen: true), CultureInfo.InvariantCulture);
        foreach (Cell[] row in rows)
        {
            foreach (Cell cell in row)
            {
                string field = cell.Text is { } text && LooksLikeFormula(text) ? "'" + text : cell.ToString();
                csv.WriteField(field, field.AsSpan().ContainsAny(NeedQuotes));
            }

            csv.NextRecord();
        }
    }

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running a text as a formula.</summary>
    public static string Unguard(string field) => field is ['\'', ..] && LooksLikeFormula(field) ? field[1..] : field;

    /// <remarks>Apostrophes before the sign count too, so that <see cref="Unguard"/> gives every text back as it was.</remarks>
    private static bool LooksLikeFormula(string text) => text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..];
}
