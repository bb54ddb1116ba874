namespace Lineup.Formulas;

/// <summary>
/// Encloses every value that an expression takes over a range, up to rounding. Its ends are NaN where the expression may
/// be undefined there.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);

    public double Width => High - Low;

    public double Middle => Low + (Width / 2);

    public static implicit operator Interval(double value) => new(value, value);

    public static Interval operator +(Interval left, Interval right) => new(left.Low + right.Low, left.High + right.High);

    public static Interval operator -(Interval value) => new(-value.High, -value.Low);

    public static Interval operator -(Interval left, Interval right) => left + -right;

    public static Interval operator *(double factor, Interval value) => Between(Times(factor, value.Low), Times(factor, value.High));

    public static Interval operator *(Interval left, Interval right)
    {
        Interval first = Between(Times(left.Low, right.Low), Times(left.Low, right.High));
        Interval second = Between(Times(left.High, right.Low), Times(left.High, right.High));
        return new Interval(Math.Min(first.Low, second.Low), Math.Max(first.High, second.High));
    }

    public Interval Exp() => new(Math.Exp(Low), Math.Exp(High));

    public Interval Log() => new(Math.Log(Low), Math.Log(High));

    public Interval Power(double exponent)
    {
        if (exponent is 0 or 1)
        {
            return exponent == 0 ? 1 : this;
        }

        // A zero end takes the sign of the side that the interval lies on, so that a pole there has the right sign.
        Interval ends = Between(Formula.Raise(Low == 0 ? 0.0 : Low, exponent), Formula.Raise(High == 0 && Low < 0 ? -0.0 : High, exponent));
        if (!(Low < 0 && High > 0) || double.IsNaN(ends.Low))
        {
            return ends;
        }

        return exponent < 0 ? new Interval(double.NegativeInfinity, double.PositiveInfinity) : ends with { Low = Math.Min(ends.Low, 0) };
    }

    private static Interval Between(double first, double second) => new(Math.Min(first, second), Math.Max(first, second));

    /// <summary>An infinite end stands for large finite values, so zero times it is zero.</summary>
    private static double Times(double left, double right) =>
        (left == 0 && double.IsInfinity(right)) || (right == 0 && double.IsInfinity(left)) ? 0 : left * right;
}
