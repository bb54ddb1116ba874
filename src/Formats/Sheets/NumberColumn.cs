using System.Globalization;
using System.Text.RegularExpressions;
using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Reads the cells of a column as numbers, notes their units, and holds back those that wait for the decimal mark.</summary>
internal sealed partial class NumberColumn(Sheet sheet, Figure figure)
{
    private readonly Table table = figure.Table;
    private readonly int index = figure.Column;
    private readonly bool holdsFormulas = figure.Field.Kind == FieldKind.Formula;
    private readonly bool holdsDegrees = figure.Kind is Kind.Latitude or Kind.Longitude;
    private readonly Dictionary<string, Unit?> units = [];

    /// <summary>The rows that wait, as text, for the decimal mark.</summary>
    private readonly List<int> waiting = [];

    private bool hasWholeNumbers;
    private bool hasDollars;

    public Sheet Sheet => sheet;

    public Figure Figure => figure;

    /// <summary>Whether it is the planner's own, so that text which is no number is no fault.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Whether its degrees count southwards or westwards.</summary>
    public bool IsReversed { get; init; }

    /// <summary>The decimal marks of the numbers that can be read in one way only.</summary>
    public DecimalMarks Seen { get; private set; }

    public void Store(int row, Cell cell)
    {
        if (cell.IsPercent)
        {
            figure.Percents.Add(row);
        }

        cell = cell.Text is not { } text ? cell
            : figure.Kind == Kind.Year && YearOfDate().Match(text) is { Success: true } year
            ? int.Parse(year.ValueSpan, CultureInfo.InvariantCulture)
            : cell.IsDate
            ? Cell.Flawed(text, $"'{cell}' is a date or a time, which is not a number. Excel may have changed what was typed: "
                + "format the cell as a number, and type it again.")
            : Read(row, text);
        table[row, index] = holdsDegrees && IsReversed && cell.Number > 0 ? -cell.Number : cell;
    }

    public void Settle(DecimalMarks marks, Document document)
    {
        // Nobody pads 1.2 to 1.200 beside a bare 850, whatever other columns show.
        string? padded = Seen != DecimalMarks.None || !hasWholeNumbers || IsOwn ? null
            : waiting.Select(row => table[row, index].ToString())
            .FirstOrDefault(text => text is [.., '0'] && NumberText.Parse(text).IsAmbiguous);
        if (padded is not null && marks == (padded.Contains('.', StringComparison.Ordinal) ? DecimalMarks.Point : DecimalMarks.Comma))
        {
            marks = marks == DecimalMarks.Point ? DecimalMarks.Comma : DecimalMarks.Point;
            document.Warnings.Add($"'{padded}' under {figure.Name} in {sheet.Label} was read as thousands, though other columns have that "
                + "mark before decimals. Remove the separator, or the last 0 of the decimals.");
        }

        marks = marks == DecimalMarks.None && hasDollars && sheet.Separator != ';' ? DecimalMarks.Point : marks;
        foreach (int row in waiting)
        {
            string text = table[row, index].ToString();
            var number = NumberText.Parse(text);

            // A file separated by commas has decimal points unless it shows otherwise.
            bool isPoint = marks == DecimalMarks.Point
                || (marks == DecimalMarks.None && sheet.Separator == ',' && text.Contains('.', StringComparison.Ordinal));
            table[row, index] =
                !number.IsAmbiguous ? marks == DecimalMarks.Comma ? CommaInNumber().Replace(text, ".") : text
                : isPoint ? number.WithPoint
                : marks == DecimalMarks.Comma ? number.WithComma
                : IsOwn ? (Cell)text
                : Cell.Flawed(text, number.Doubt(text));
        }
    }

    [GeneratedRegex("(?<=[0-9]),(?=[0-9])")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex("[0-9],(?:[0-9]{1,2}|[0-9]{4,})(?![0-9])|(?<![0-9])0,[0-9]")]
    private static partial Regex SureDecimalComma();

    [GeneratedRegex(@"^(?:19|20)[0-9]{2}(?=[-/.][0-9]{1,2}[-/.][0-9])|(?<=^\w{1,9}[-/. ](?:\w{1,9}[-/. ])?)(?:19|20)[0-9]{2}$")]
    private static partial Regex YearOfDate();

    [GeneratedRegex(@"^(?<before>[^0-9]*?)(?<number>[-−]?[0-9](?:[0-9.,'’\s]*[0-9])?)(?<after>.*)$")]
    private static partial Regex NumberAndUnit();

    private Cell Read(int row, string text)
    {
        if (text.Length < 10 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int whole))
        {
            hasWholeNumbers = true;
            return whole;
        }

        // Once the column has shown points, and has a cell waiting in case it shows commas too, a plain number needs one reading.
        if (Seen == DecimalMarks.Point && waiting.Count > 0 && !holdsFormulas
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) && !double.IsNaN(plain))
        {
            return plain;
        }

        if (Vocabulary.SaysNull(text))
        {
            return default;
        }

        var number = NumberText.Parse(text);
        if (holdsDegrees && (number == default || number.IsAmbiguous) && Degrees.Parse(text) is var (degrees, kind))
        {
            return (kind ?? figure.Kind) == figure.Kind ? degrees
                : Cell.Flawed(
                text, $"'{text}' is a {kind.ToString()!.ToLowerInvariant()}. The columns lat and lon may have changed places.");
        }

        if (!IsOwn && !(holdsFormulas && number == default) && text.AsSpan().ContainsAnyExceptInRange(',', '9')
            && WithoutUnit(row, text, number) is { } digits)
        {
            number = NumberText.Parse(text = digits);
        }

        if (number.Value is { } value)
        {
            Seen |= number.WithComma is null ? DecimalMarks.Point : number.WithPoint is null ? DecimalMarks.Comma : DecimalMarks.None;
            return value;
        }

        if (number.IsAmbiguous && waiting.Count > 0 && Seen is DecimalMarks.Point or DecimalMarks.Comma)
        {
            return Seen == DecimalMarks.Point ? number.WithPoint : number.WithComma;
        }

        if (number.IsAmbiguous || (holdsFormulas && text.Contains(',', StringComparison.Ordinal)))
        {
            Seen |= !number.IsAmbiguous && SureDecimalComma().IsMatch(text) ? DecimalMarks.Comma : DecimalMarks.None;
            waiting.Add(row);
        }

        return text;
    }

    /// <summary>Notes the unit beside a number. Gives the digits alone, where the text is no number with its unit.</summary>
    private string? WithoutUnit(int row, string text, NumberText number)
    {
        Match match = NumberAndUnit().Match(text);
        string before = match.Groups["before"].Value;
        string words = $"{before} {match.Groups["after"]}".Trim(' ', '(', ')', '-', '+');
        if (!units.TryGetValue(words, out Unit? unit) && units.Count < InputLimits.Names)
        {
            units[words] = unit = Unit.Parse(words, figure.Kind, isWhole: true);
        }

        // Anything but a sign of money before the digits, as in "<5 t" or "-€4k", would be lost with the unit.
        if (unit is null || !match.Success || (number == default
            && (!UnitAgreement.Suits(unit, figure.Kind) || unit.IsPercent || !before.All(IsWordy)
            || match.Groups["after"].Value.Any("-+?<>~".Contains))))
        {
            return null;
        }

        hasDollars |= before.AsSpan().ContainsAny('$', '£');
        if (unit.IsPercent)
        {
            figure.Percents.Add(row);
        }
        else
        {
            figure.CellUnits[row] = unit;
        }

        return number == default ? match.Groups["number"].Value : null;

        static bool IsWordy(char letter) =>
            char.IsLetter(letter) || letter == ' ' || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
    }
}
