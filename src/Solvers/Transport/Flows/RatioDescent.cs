using System.Numerics;

namespace Lineup.Transport.Flows;

/// <summary>
/// Minimises a goal over a network. Each round takes the simplex from its last basis to the least <c>cost − ratio·output</c>,
/// then lowers the ratio to that plan's (Dinkelbach) and, on curves, shortens the pieces (Chernov and Lange, §3–4).
/// </summary>
/// <param name="network">The problem.</param>
/// <param name="goal">What to minimise.</param>
/// <param name="gap">How closely to follow curves. Straight routes are always solved to the end.</param>
/// <param name="stop">Ends the descent with what it has.</param>
internal sealed class RatioDescent(Network network, Goal goal, double gap, CancellationToken stop)
{
    /// <summary>The round at which the ratio is near enough to tell whether finer pieces can lead to a proof.</summary>
    private const int ConvexityRound = 3;

    private readonly FlowSolver solver = new(network);
    private Pair boundWeights;
    private Pair? convexAt;

    public CostedFlow? Best { get; private set; }

    /// <summary>A value that the goal cannot fall below, or minus infinity.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The potentials of each node, if the descent ran to its end.</summary>
    public Pair[]? Potentials { get; private set; }

    /// <summary>Whether the last basis was priced at the best plan's own ratio, up to rounding.</summary>
    public bool IsPricedAtBest { get; private set; }

    public Shortfall? Shortfall => solver.Shortfall;

    /// <summary>Whether the curves were proven convex. If not, there is no bound, and the best plan may be a local one.</summary>
    public bool IsConvex { get; private set; }

    public int Rounds { get; private set; }

    public long Pivots => solver.Simplex.Pivots;

    /// <summary>Runs the descent. Unless it is given a start, a ratio's descent ends at a plan with no positive output.</summary>
    /// <param name="report">Told of the best value and the bound in each round.</param>
    /// <param name="start">A plan with a positive output.</param>
    public RatioDescent Run(Action<double, double?>? report = null, CostedFlow? start = null)
    {
        Best = start;
        double ratio = !goal.IsRatio ? 0 : start is null ? BestPaths.GuessRatio(network, goal) : goal.Of(start.Totals);
        var pieces = new GridPieces(network, goal.WeightsAt(ratio), FirstStep());
        while (solver.Optimize(pieces, stop) is var isOptimal && solver.IsFeasible)
        {
            Rounds++;
            var costed = CostedFlow.Of(network, solver.Simplex.Flow);
            double value = goal.Of(costed.Totals);
            if (start is null && double.IsPositiveInfinity(value))
            {
                (Best, Bound) = (costed, double.NegativeInfinity);
                return this;
            }

            Best = Best is null || (network.Curves is null && isOptimal) || value < goal.Of(Best.Totals) ? costed : Best;
            if (!isOptimal)
            {
                break;
            }

            if (Rounds == ConvexityRound && !ProveConvex(pieces.Weights))
            {
                Bound = double.NegativeInfinity;
                return this;
            }

            (bool settled, bool coarse) = Judge(costed, pieces, ratio);
            report?.Invoke(goal.Of(Best.Totals), network.Curves is null ? Bound : null);
            if (settled && !coarse)
            {
                Potentials = solver.Simplex.BothPotentials(pieces);
                IsPricedAtBest = !goal.IsRatio || Math.Abs(goal.Of(Best.Totals) - ratio) <= Goal.Rounding * Math.Abs(ratio);
                break;
            }

            ratio = goal.IsRatio ? goal.Of(Best.Totals) : 0;
            pieces = new GridPieces(network, goal.WeightsAt(ratio), coarse ? Math.Max(1, pieces.Step / 4) : pieces.Step);
        }

        IsConvex = network.Curves is null || (double.IsFinite(Bound) && ProveConvex(boundWeights));
        Bound = IsConvex ? Bound : double.NegativeInfinity;
        return this;
    }

    private long FirstStep()
    {
        long widest = 1;
        foreach (int arc in network.CurvedArcs)
        {
            widest = network.Curves![arc]!.IsPolygon ? widest : Math.Max(widest, network.Most[arc] - network.Least[arc]);
        }

        return Math.Max(1, (1L << BitOperations.Log2((ulong)widest)) / 4);
    }

    /// <summary>
    /// Raises the bound from an optimal basis, and says whether the ratio has stopped falling and whether the pieces are too
    /// long.
    /// </summary>
    private (bool Settled, bool Coarse) Judge(CostedFlow costed, GridPieces pieces, double ratio)
    {
        (bool isRatio, NetworkSimplex simplex) = (goal.IsRatio, solver.Simplex);
        double best = goal.Of(Best!.Totals);
        double total = costed.Totals.Weigh(pieces.Weights);
        double rounding = Goal.Rounding * costed.Size.Weigh(pieces.Weights.Magnitude);
        double divisor = !isRatio ? 1 : goal.LeastOutput > 0 ? goal.LeastOutput.Value : costed.Totals.Output;
        double allowed = network.Curves is null ? rounding : Math.Max(rounding, gap / 4 * Math.Abs(best) * divisor);
        double excess = CurveExcess.Sum(network, simplex, pieces, allowed / 4, stop);
        double unpriced = simplex.Tolerance * costed.Quantity is var noise && noise > 100 * rounding && !simplex.IsExact() ? noise : 0;

        // No plan's weighted total is below this, by weak duality.
        double least = total - unpriced - (excess > rounding ? excess : 0);
        double bound = goal.BoundFrom(isRatio && least >= -rounding ? 0 : least, ratio);
        bool settled = !isRatio || Math.Abs(best - ratio) * costed.Totals.Output <= allowed || (Rounds > 1 && best >= ratio);
        if (bound >= Bound || (settled && network.Curves is null))
        {
            (Bound, boundWeights) = (isRatio && Math.Abs(best - bound) * costed.Totals.Output <= rounding ? best : bound, pieces.Weights);
        }

        return (settled && (Rounds > 1 || !isRatio), !(excess <= allowed) && pieces.Step > 1);
    }

    private bool ProveConvex(Pair weights)
    {
        int patience = 100_000;
        foreach (int arc in weights == convexAt ? [] : network.CurvedArcs)
        {
            // After a stop there is still time for the usual proofs, which take a microsecond each.
            if ((stop.IsCancellationRequested && --patience < 0) || !network.Curves![arc]!.IsConvex(weights))
            {
                return false;
            }
        }

        convexAt = weights;
        return true;
    }
}
