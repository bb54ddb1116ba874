namespace Lineup.Formulas;

/// <summary>Encloses a function and its first two derivatives over a range. The operators apply the rules of differentiation.</summary>
internal readonly record struct Enclosure(Interval Value, Interval Slope, Interval Bend)
{
    public static Enclosure operator +(Enclosure left, Enclosure right) => new(left.Value + right.Value, left.Slope + right.Slope, left.Bend + right.Bend);

    public static Enclosure operator -(Enclosure value) => new(-value.Value, -value.Slope, -value.Bend);

    public static Enclosure operator *(Enclosure left, Enclosure right) => new(
        left.Value * right.Value,
        (left.Slope * right.Value) + (left.Value * right.Slope),
        (left.Bend * right.Value) + (2 * left.Slope * right.Slope) + (left.Value * right.Bend));

    public Enclosure Exp() => Through(Value.Exp(), Value.Exp(), Value.Exp());

    public Enclosure Log() => Through(Value.Log(), Value.Power(-1), -Value.Power(-2));

    public Enclosure Power(double exponent) => exponent is 0 or 1
        ? exponent == 0 ? new Enclosure(1, 0, 0) : this
        : Through(Value.Power(exponent), exponent * Value.Power(exponent - 1), exponent * (exponent - 1) * Value.Power(exponent - 2));

    /// <summary>The chain rule, given an outer function and its two derivatives over <see cref="Value"/>.</summary>
    private Enclosure Through(Interval outer, Interval slope, Interval bend) => new(outer, slope * Slope, (bend * Slope.Power(2)) + (slope * Bend));
}
