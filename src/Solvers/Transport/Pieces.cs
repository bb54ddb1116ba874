namespace Lineup.Transport;

/// <summary>
/// The straight pieces that stand for each arc, never listed: a curve breaks at its kinks and at the multiples of a step,
/// and a piece has the curve's slope at its middle. Dividing the step keeps every break, so a basis outlives refinement.
/// </summary>
/// <param name="Network">The arcs.</param>
/// <param name="Weights">What makes one number of cost and output.</param>
/// <param name="Step">The units between breaks: a power of two.</param>
internal sealed record Pieces(Network Network, Pair Weights, long Step)
{
    /// <summary>Stands for an infinite slope, and leaves room for sums of many.</summary>
    private const double Steepest = 1e250;

    /// <summary>The first break above a flow that is below the arc's most.</summary>
    public long After(int arc, long flow)
    {
        long most = Network.Most[arc];
        if (Network.Curves?[arc] is not { } curve)
        {
            return most;
        }

        int kink = KinksUpTo(curve, flow);
        most = kink < curve.Kinks.Length ? Math.Min(most, KinkAt(curve, kink)) : most;
        return curve.IsPolygon ? most : Math.Min(most, (flow & -Step) + Step);
    }

    /// <summary>The last break below a flow that is above the arc's least.</summary>
    public long Before(int arc, long flow)
    {
        long least = Network.Least[arc];
        if (Network.Curves?[arc] is not { } curve)
        {
            return least;
        }

        int kink = KinksUpTo(curve, flow - 1);
        least = kink > 0 ? Math.Max(least, KinkAt(curve, kink - 1)) : least;
        return curve.IsPolygon ? least : Math.Max(least, (flow - 1) & -Step);
    }

    public Pair Slope(int arc, long start, long end) =>
        Network.Curves?[arc]?.Slope((start + end) / (2 * Network.Scale)) ?? Network.Rate[arc];

    public double Weight(int arc, long start, long end) =>
        Slope(arc, start, end).Weigh(Weights) is var weight && weight < Steepest ? Math.Max(weight, -Steepest) : Steepest;

    private long KinkAt(Curve curve, int index) => (long)Math.Min(Math.Round(curve.Kinks[index] * Network.Scale), Network.Unlimited);

    private int KinksUpTo(Curve curve, long flow)
    {
        (int low, int high) = (0, curve.Kinks.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = KinkAt(curve, middle) <= flow ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
