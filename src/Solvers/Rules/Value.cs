using System.Globalization;

namespace Lineup.Rules;

/// <summary>
/// What a column holds in one row: nothing, a number, text or a truth value. Text that spells a number is also that number.
/// </summary>
internal readonly struct Value
{
    /// <summary>Figures this close, relative to their size, are the same figure worked out in two ways.</summary>
    private const double Arithmetic = 1e-11;

    private readonly string? text;

    private Value(string? text, double? number)
    {
        this.text = text;
        Number = number;
    }

    public double? Number { get; }

    public bool IsBlank => text is null && Number is null;

    public bool IsText => text is not null;

    public static implicit operator Value(double number) => new(null, number);

    public static implicit operator Value(double? number) => new(null, number);

    public static implicit operator Value(bool flag) => new(flag ? "true" : "false", flag ? 1 : 0);

    public static implicit operator Value(string? text) => string.IsNullOrWhiteSpace(text) ? default : new(
        text,
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && double.IsFinite(read) ? read : null);

    /// <summary>The value of an own column.</summary>
    public static Value Of(object? value) => value switch
    {
        null => default,
        bool flag => flag,
        double number => number,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    public static int Compare(double one, double other) =>
        Math.Abs(one - other) <= Arithmetic * Math.Min(Math.Abs(one), Math.Abs(other)) ? 0 : one.CompareTo(other);

    /// <summary>Two texts are compared as texts, so that the ids 01 and 1 stay apart.</summary>
    public bool Matches(Value other) => IsText && other.IsText ? text == other.text
        : Number is { } own && other.Number is { } theirs ? Compare(own, theirs) == 0
        : IsBlank && other.IsBlank;

    public override string ToString() => text ?? Number?.ToString(CultureInfo.InvariantCulture) ?? "";
}
