namespace Lineup.Transport.Flows;

/// <summary>What is minimised: a weighted total, divided by the total output if it is a ratio.</summary>
/// <param name="Numerator">The weights of the total cost and the total output.</param>
/// <param name="LeastOutput">
/// For a ratio, a value that the output of no plan that matters is below; 0 if no positive one is known.
/// </param>
internal readonly record struct Goal(Pair Numerator, double? LeastOutput = null)
{
    /// <summary>The share of a total's terms that rounding may leave.</summary>
    public const double Rounding = 1e-12;

    public bool IsRatio => LeastOutput is not null;

    /// <summary>A plan's value, which is infinite if a ratio has no positive output.</summary>
    public double Of(Pair totals) =>
        !IsRatio ? totals.Weigh(Numerator) : totals.Output > 0 ? totals.Weigh(Numerator) / totals.Output : double.PositiveInfinity;

    /// <summary>The weights whose least total is 0 when the least ratio is this one.</summary>
    public Pair WeightsAt(double ratio) => IsRatio ? Numerator with { Output = Numerator.Output - ratio } : Numerator;

    /// <summary>The weighted total of a plan of this value, at the weights for it.</summary>
    public double TotalAt(double value) => IsRatio ? 0 : value;

    /// <summary>A bound on plans whose total, at the weights for <paramref name="value"/>, is at least <paramref name="total"/>.</summary>
    public double BoundFrom(double total, double value) =>
        !IsRatio ? total : total >= 0 ? value : LeastOutput > 0 ? value + (total / LeastOutput.Value) : double.NegativeInfinity;
}
