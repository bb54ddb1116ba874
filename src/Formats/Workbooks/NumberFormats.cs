using System.Globalization;
using System.Text.RegularExpressions;
using ExcelNumberFormat;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>What a cell's format makes of its number.</summary>
/// <param name="Code">The format as Excel writes it.</param>
/// <param name="DateParts">Its letters that stand for parts of a date; none for a plain number.</param>
/// <param name="IsPercent">Whether it shows per cent.</param>
internal sealed record NumberLook(string Code, string DateParts, bool IsPercent);

/// <summary>
/// A workbook keeps a date as a number with a format. Here it becomes text: a whole date in ISO form, and a month or a
/// year as it is shown. One date has one text throughout the workbook, and no two dates share a text.
/// </summary>
internal sealed partial class NumberFormats(bool countsFrom1904)
{
    private const double LastSerial = 2_958_465;
    private readonly Dictionary<double, string> texts = [];
    private readonly HashSet<string> taken = [];

    /// <param name="id">The format's number, which alone defines those that are built in.</param>
    /// <param name="code">The format, if the workbook spells it out.</param>
    public static NumberLook LookOf(int id, string? code)
    {
        code = id switch
        {
            9 or 10 => "0%",
            17 => "mmm-yy",
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58) => "d",
            _ => code ?? "",
        };

        // A format with a digit's place is a number with a unit, whatever letters it has.
        string codes = Literals().Replace(code, "").ToLowerInvariant().Replace("s.0", "s", StringComparison.Ordinal);
        bool isNumber = codes.Contains('#', StringComparison.Ordinal)
            || (codes.Contains('0', StringComparison.Ordinal) && !codes.Contains(':', StringComparison.Ordinal));
        return new(
            code, isNumber ? "" : string.Concat(codes.Where("ymdhs".Contains).Distinct()), codes.Contains('%', StringComparison.Ordinal));
    }

    /// <summary>A date or a time that a file gives in ISO form.</summary>
    public static Cell OfIso(string text) =>
        Cell.OfDate(text.TrimEnd('Z').Replace("T00:00:00", "", StringComparison.Ordinal).Replace('T', ' '));

    public Cell Of(double number, NumberLook look)
    {
        if (look.DateParts == "" || number is < 0 or > LastSerial)
        {
            return look.IsPercent ? Cell.OfPercent(number) : number;
        }

        if (!texts.TryGetValue(number, out string? text))
        {
            double serial = number + (countsFrom1904 && number >= 1 ? 1462 : 0);
            text = look.DateParts.AsSpan().ContainsAny("dhs")
                ? "" : new NumberFormat(look.Code).Format(serial, CultureInfo.InvariantCulture);
            texts[number] = text = text != "" && taken.Add(text) ? text : Iso(serial);
        }

        return Cell.OfDate(text);
    }

    private static string Iso(double serial) => DateTime.FromOADate(Math.Min(serial, LastSerial)).ToString(
        serial < 1 ? "HH:mm:ss" : double.IsInteger(serial) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Quoted and escaped text, colours, locales and padding: all of a format that is not a code.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]|General", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();
}
