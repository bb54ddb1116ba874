namespace Lineup.Formulas;

/// <summary>Encloses a function and its first three derivatives over a range. The operators apply the rules of differentiation.</summary>
internal readonly record struct Enclosure(Interval Value, Interval Slope = default, Interval Bend = default, Interval Twist = default)
{
    public static Enclosure operator +(Enclosure left, Enclosure right) =>
        new(left.Value + right.Value, left.Slope + right.Slope, left.Bend + right.Bend, left.Twist + right.Twist);

    public static Enclosure operator *(double factor, Enclosure value) =>
        new(factor * value.Value, factor * value.Slope, factor * value.Bend, factor * value.Twist);

    public static Enclosure operator *(Enclosure left, Enclosure right) => new(
        left.Value * right.Value,
        (left.Slope * right.Value) + (left.Value * right.Slope),
        (left.Bend * right.Value) + (2 * left.Slope * right.Slope) + (left.Value * right.Bend),
        (left.Twist * right.Value) + (3 * ((left.Bend * right.Slope) + (left.Slope * right.Bend))) + (left.Value * right.Twist));

    public Enclosure Exp()
    {
        Interval exp = Value.Exp();
        return Through(new Enclosure(exp, exp, exp, exp));
    }

    public Enclosure Log() => Through(new Enclosure(Value.Log(), Value.Power(-1), -Value.Power(-2), 2 * Value.Power(-3)));

    public Enclosure Power(double exponent)
    {
        Interval value = Value;
        return Through(new Enclosure(
            value.Power(exponent),
            Term(1, exponent),
            Term(2, exponent * (exponent - 1)),
            Term(3, exponent * (exponent - 1) * (exponent - 2))));

        Interval Term(int order, double factor) => factor == 0 ? 0 : factor * value.Power(exponent - order);
    }

    /// <summary>The chain rule, given an outer function and its derivatives over <see cref="Value"/>.</summary>
    private Enclosure Through(Enclosure outer) => new(
        outer.Value,
        outer.Slope * Slope,
        (outer.Bend * Slope.Power(2)) + (outer.Slope * Bend),
        (outer.Twist * Slope.Power(3)) + (3 * outer.Bend * Slope * Bend) + (outer.Slope * Twist));
}
