using System.Globalization;

namespace Lineup.Formats.Tables;

/// <summary>One value of a table: blank, a number, text or a truth value, as the file gave it.</summary>
internal readonly struct Cell
{
    private static readonly object NumberMark = new();
    private static readonly object PercentMark = new();
    private static readonly object FlagMark = new();
    private readonly object? kind;
    private readonly double number;

    private Cell(object? kind, double number)
    {
        this.kind = kind;
        this.number = number;
    }

    public bool IsBlank => kind is null;

    public double? Number => kind == NumberMark || kind == PercentMark ? number : null;

    /// <summary>Whether it is a number that its workbook shows in per cent: 0.05 as 5 %.</summary>
    public bool IsPercent => kind == PercentMark;

    public bool? Flag => kind == FlagMark ? number != 0 : null;

    public string? Text => kind as string;

    /// <summary>Why the value cannot be used in any column, if the file's reader found it so.</summary>
    public string? Flaw => (kind as Flawing)?.Reason;

    /// <summary>Whether it is a workbook's date or time, whose text can be an id and never an amount.</summary>
    public bool IsDate => kind is string && number != 0;

    public static Cell OfPercent(double share) => new(PercentMark, share);

    public static Cell OfDate(string shown) => new(shown, 1);

    /// <summary>Text that is known not to be blank.</summary>
    public static Cell OfText(string text) => new(text, 0);

    public static Cell Flawed(string text, string reason) => new(new Flawing(text, reason), 0);

    public static Cell FormulaError(string code) =>
        Flawed(code, $"The cell's formula gives the error {code}. Correct the formula, or type the value.");

    /// <summary>Text from a spreadsheet, without the spaces around it that nobody can see there.</summary>
    public static Cell Typed(string text) => text.Trim() switch
    {
        "#DIV/0!" or "#N/A" or "#NAME?" or "#NULL!" or "#NUM!" or "#REF!" or "#VALUE!" => FormulaError(text.Trim()),
        var trimmed => trimmed,
    };

    public static implicit operator Cell(double value) => new(NumberMark, value);

    public static implicit operator Cell(double? value) => value is { } known ? new Cell(NumberMark, known) : default;

    public static implicit operator Cell(bool value) => new(FlagMark, value ? 1 : 0);

    public static implicit operator Cell(string? value) => new(string.IsNullOrWhiteSpace(value) ? null : value, 0);

    /// <summary>The value as text, so that the number 2027 and the text "2027" are the same id.</summary>
    public override string ToString() =>
        Text ?? Number?.ToString(CultureInfo.InvariantCulture)
            ?? Flag switch { true => "true", false => "false", null => (kind as Flawing)?.Text ?? "" };

    private sealed record Flawing(string Text, string Reason);
}
