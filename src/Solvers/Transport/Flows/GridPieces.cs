namespace Lineup.Transport.Flows;

/// <summary>
/// Pieces that are never listed: a curve breaks at its kinks and at the multiples of a step, and a piece has the curve's
/// slope at its middle. Dividing the step keeps every break, so a basis outlives refinement.
/// </summary>
internal sealed class GridPieces : Pieces
{
    private readonly Network network;

    public GridPieces(Network network, Pair weights, long step)
    {
        this.network = network;
        Weights = weights;
        Step = step;
    }

    /// <summary>The units between breaks: a power of two.</summary>
    public long Step { get; }

    public override long After(int arc, long flow)
    {
        long most = network.Most[arc];
        if (network.Curves?[arc] is not { } curve)
        {
            return most;
        }

        int kink = KinksUpTo(curve, flow);
        most = kink < curve.Kinks.Length ? Math.Min(most, network.Nearest(curve.Kinks[kink])) : most;
        return curve.IsPolygon ? most : Math.Min(most, (flow & -Step) + Step);
    }

    public override long Before(int arc, long flow)
    {
        long least = network.Least[arc];
        if (network.Curves?[arc] is not { } curve)
        {
            return least;
        }

        int kink = KinksUpTo(curve, flow - 1);
        least = kink > 0 ? Math.Max(least, network.Nearest(curve.Kinks[kink - 1])) : least;
        return curve.IsPolygon ? least : Math.Max(least, (flow - 1) & -Step);
    }

    public Pair Slope(int arc, long start, long end) =>
        network.Curves?[arc]?.Slope((start + end) / (2 * network.Scale)) ?? network.Rate[arc];

    public override double Weight(int arc, long start, long end) =>
        Slope(arc, start, end).Weigh(Weights) is var weight && weight < Steepest ? Math.Max(weight, -Steepest) : Steepest;

    private int KinksUpTo(Curve curve, long flow)
    {
        (int low, int high) = (0, curve.Kinks.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = network.Nearest(curve.Kinks[middle]) <= flow ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
