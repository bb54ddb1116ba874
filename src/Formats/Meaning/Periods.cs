using System.Globalization;
using System.Text.RegularExpressions;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>What the names of periods say of their length and their order.</summary>
internal static partial class Periods
{
    private const int MostCounted = 120;
    private const int MostYears = 20;

    /// <summary>The length of a period, where the names show it and all are as long.</summary>
    public static Term? LengthOf(Document document)
    {
        if (DatesOf(document) is not [{ PerYear: > 0 and var perYear }, ..] dates)
        {
            return null;
        }

        int[] steps = [.. dates.Zip(dates.Skip(1), (one, next) => next.Serial - one.Serial).Distinct().DefaultIfEmpty(1)];
        string name = perYear switch { 1 => "year", 4 => "quarter", _ => "month" };
        return steps switch
        {
            [1] => Unit.TermNamed(name),
            [> 1 and var step] => new Term($"span of {step} {name}s", Term.Calendar, (double)step / perYear),
            _ => null,
        };
    }

    /// <summary>How many whole periods lie between the start of a year and the first period, if the periods are dated.</summary>
    public static Func<int, int>? AgeByYear(Document document) =>
        (DatesOf(document), LengthOf(document)) is ([{ Serial: >= 1900 } first, ..], { } length)
            ? year => (int)Math.Floor(((((double)first.Serial / first.PerYear) - year) / length.Size) + 1e-9)
            : null;

    /// <summary>The periods that one cell stands for: a count, a range such as <c>2027-2030</c>, or years with spaces between.</summary>
    public static string[]? Expand(string text)
    {
        if (Range().Match(text) is { Success: true } range
            && (Number(range, "first"), Number(range, "last")) is var (first, last) && last - first is > 1 and < MostCounted
            && range.Groups["first"].Length + range.Groups["last"].Length is 2 or 3 or 8)
        {
            return [.. Enumerable.Range(first, last - first + 1).Select(number => $"{range.Groups["prefix"]}{number}")];
        }

        string[] words = text.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries);
        return int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count is > 1 and <= MostCounted
            ? [.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))]
            : words.Length > 1 && words.Select(word => DateOf(word)?.PerYear).Distinct().ToList() is [not null] ? words
            : null;
    }

    public static string? Doubt(Document document)
    {
        IReadOnlyList<Cell> ids = document.FindSetting("periods")?.Values ?? [];
        if (ids is [var only])
        {
            return Expand(only.ToString()) is not null || Range().Match(only.ToString()).Groups["last"].Length == 4
                ? $"periods is one period, called '{only}'. If it is several, list each of them."
                : null;
        }

        (int PerYear, int Serial)[] dates = DatesOf(document);
        bool countsTime = document.Number("discountRate") > 0 || document.HasValue("products", "life") || document.HasValue("ages", "age");
        for (int at = 1; at < dates.Length; at++)
        {
            int step = dates[at].Serial - dates[at - 1].Serial;
            if (step < 0 && dates[at].PerYear > 0)
            {
                return $"The periods seem out of order: '{ids[at]}' follows '{ids[at - 1]}'. They are taken as listed, earliest first.";
            }

            if (step is > 1 and < MostYears && countsTime && dates[at].PerYear > 0)
            {
                return $"The periods jump from '{ids[at - 1]}' to '{ids[at]}', which counts as one period for ages, costs and discounting. "
                    + "List those between, or give every figure for a whole step.";
            }
        }

        return null;
    }

    /// <summary>The periods' dates, if all are dated in one way.</summary>
    private static (int PerYear, int Serial)[] DatesOf(Document document)
    {
        (int PerYear, int Serial)?[] dates = [.. document.FindSetting("periods")?.Values.Select(cell => DateOf(cell.ToString())) ?? []];
        return dates.Select(date => date?.PerYear).Distinct().ToList() is [not null] ? [.. dates.Select(date => date!.Value)] : [];
    }

    /// <summary>How many such periods a year has, or 0 if that is not known, and the number of this one.</summary>
    private static (int PerYear, int Serial)? DateOf(string id)
    {
        if (Year().Match(id) is { Success: true } year
            && (!year.Groups["next"].Success || Number(year, "next") % 100 == (Number(year, "year") + 1) % 100))
        {
            return (1, Number(year, "year"));
        }

        if (Quarter().Match(id) is { Success: true } quarter)
        {
            return (4, (4 * Number(quarter, "year")) + Number(quarter, "quarter") - 1);
        }

        return DateTime.TryParseExact(
            id, ["yyyy-MM", "yyyy/MM", "MM/yyyy", "yyyy-MM-dd", "MMM-yy", "MMM yy", "MMM yyyy", "MMM-yyyy", "MMMM yyyy"],
            CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) && date.Day == 1
            ? (12, (12 * date.Year) + date.Month - 1)
            : int.TryParse(id, CultureInfo.InvariantCulture, out int number) ? (0, number) : null;
    }

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?:(?:FY ?)?(?<year>(?:19|20|21)[0-9]{2})(?:[/-](?<next>[0-9]{2}|[0-9]{4}))?|(?:FY|Y|Year) ?(?<year>[0-9]{1,2}))$",
            RegexOptions.IgnoreCase)]
    private static partial Regex Year();

    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})\W?Q(?<quarter>[1-4])|Q(?<quarter>[1-4])\W?(?<year>[0-9]{4}|[0-9]{2}))$", RegexOptions.IgnoreCase)]
    private static partial Regex Quarter();

    [GeneratedRegex(@"^(?<prefix>\p{L}* ?)(?<first>[0-9]{1,4}) *(?:[-–—:…]|\.\.\.?|to|bis|through) *\k<prefix>(?<last>[0-9]{1,4})$")]
    private static partial Regex Range();
}
