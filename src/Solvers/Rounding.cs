namespace Lineup;

/// <summary>What a checker forgives: the rounding of a figure, and never an amount that a planner could have meant.</summary>
internal static class Rounding
{
    /// <summary>The part of a unit, or of a share, that is lost when a figure is written with six decimals.</summary>
    public const double Written = 1e-6;

    /// <summary>
    /// All that a solver forgives of a limit: the rounding of its own sums, by which 0.1 + 0.2 fits in 0.3. It is the same in every method.
    /// </summary>
    public const double Solved = 1e-12;

    /// <summary>The relative error of a long sum in double precision.</summary>
    private const double Arithmetic = 1e-10;

    /// <summary>That of figures saved with twelve digits, which is forgiven however small the smallest thing is.</summary>
    private const double Saved = 5e-12;

    /// <summary>Whether an amount passes a limit by more than rounding. One that is not a number does.</summary>
    /// <param name="amount">A sum of terms that are not negative.</param>
    /// <param name="limit">The most that it may be.</param>
    /// <param name="smallest">The smallest thing that is summed, which must not vanish in what is forgiven.</param>
    public static bool Passes(double amount, double limit, double smallest = 1) =>
        !(amount <= limit + Math.Min(Arithmetic * Math.Abs(limit), (Saved * Math.Abs(limit)) + (smallest / 2))
            + (Written * Math.Min(Math.Min(1, smallest), Math.Abs(limit))));
}
