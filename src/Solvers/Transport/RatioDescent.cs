using System.Numerics;

namespace Lineup.Transport;

/// <summary>What a descent minimises: a weighted total, divided by the total output if it is a ratio.</summary>
/// <param name="Numerator">The weights of the total cost and the total output.</param>
/// <param name="LeastOutput">For a ratio, a value that no plan's output is below; 0 if no positive one is known.</param>
internal readonly record struct Goal(Pair Numerator, double? LeastOutput = null)
{
    public double Of(Pair totals) => totals.Weigh(Numerator) / (LeastOutput is null ? 1 : totals.Output);

    /// <summary>The weights whose least total is 0 when the least ratio is this one.</summary>
    public Pair WeightsAt(double ratio) => LeastOutput is null ? Numerator : Numerator with { Output = Numerator.Output - ratio };
}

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
    /// <summary>The share of a total's terms that rounding may leave.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The share of a demand that may go unmet, as when supplies of 33.3333333333 are to make 100.</summary>
    private const double Forgiven = 1e-9;

    private NetworkSimplex simplex = null!;
    private Pair boundWeights;

    public Loading? Best { get; private set; }

    /// <summary>A value that the goal cannot fall below, or minus infinity.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The potentials of each node, if the descent ran to its end.</summary>
    public Pair[]? Potentials { get; private set; }

    /// <summary>Whether the last basis was priced at the best plan's own ratio, up to rounding.</summary>
    public bool IsPricedAtBest { get; private set; }

    public Shortfall? Shortfall { get; private set; }

    /// <summary>Routes that are not proven convex, and so void the bound. The list stops when it is long enough to show.</summary>
    public List<int> NotConvex { get; } = [];

    public int Rounds { get; private set; }

    public long Pivots => simplex?.Pivots ?? 0;

    /// <summary>
    /// Runs the descent, telling <paramref name="report"/> of each round. A ratio's descent ends at a plan with no positive
    /// output.
    /// </summary>
    public RatioDescent Run(Action<double, double?>? report = null)
    {
        double ratio = goal.LeastOutput is null ? 0 : FirstRatio.Guess(network, goal);
        var pieces = new Pieces(network, goal.WeightsAt(ratio), FirstStep());
        if (!MeetDemand(pieces, out bool optimal))
        {
            return this;
        }

        while (true)
        {
            Rounds++;
            var loading = Loading.Of(network, simplex.Flow);
            if (goal.LeastOutput is not null && !(loading.Totals.Output > 0))
            {
                (Best, Bound) = (loading, double.NegativeInfinity);
                return this;
            }

            Best = Best is null || network.Curves is null || goal.Of(loading.Totals) < goal.Of(Best.Totals) ? loading : Best;
            if (!optimal)
            {
                break;
            }

            (bool settled, bool coarse) = Judge(loading, pieces, ratio);
            report?.Invoke(goal.Of(Best.Totals), network.Curves is null ? Bound : null);
            if (settled && !coarse)
            {
                Potentials = simplex.BothPotentials();
                IsPricedAtBest = goal.LeastOutput is null || Math.Abs(goal.Of(Best.Totals) - ratio) <= Rounding * Math.Abs(ratio);
                break;
            }

            ratio = goal.LeastOutput is null ? 0 : goal.Of(Best.Totals);
            pieces = new Pieces(network, goal.WeightsAt(ratio), coarse ? Math.Max(1, pieces.Step / 4) : pieces.Step);
            optimal = simplex.Optimize(pieces, stop);
        }

        ProveConvex();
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

    /// <summary>Finds a first feasible flow, which is optimal for these pieces unless stopped, or the proof that there is none.</summary>
    private bool MeetDemand(Pieces pieces, out bool optimal)
    {
        optimal = false;
        Shortfall = Shortfall.OfMinimums(network);
        simplex = Shortfall is null ? new NetworkSimplex(network) : simplex;
        while (Shortfall is null)
        {
            optimal = simplex.Optimize(pieces, stop);
            (bool met, bool forgivable) = (true, true);
            for (int node = network.Sources; node < network.Nodes; node++)
            {
                met &= simplex.Unused(node) == 0;
                forgivable &= simplex.Unused(node) <= (Forgiven * network.Demand[node - network.Sources] * network.Scale) + 4;
            }

            if (met || !optimal)
            {
                return met;
            }

            if (forgivable)
            {
                for (int node = network.Sources; node < network.Nodes; node++)
                {
                    network.Spare[node] -= simplex.Unused(node);
                }

                simplex = new NetworkSimplex(network);
                continue;
            }

            Shortfall = Shortfall.OfCut(network, simplex);
            simplex.Penalty *= 1000;
        }

        return false;
    }

    /// <summary>
    /// Raises the bound from an optimal basis, and says whether the ratio has stopped falling and whether the pieces are too
    /// long.
    /// </summary>
    private (bool Settled, bool Coarse) Judge(Loading loading, Pieces pieces, double ratio)
    {
        bool isRatio = goal.LeastOutput is not null;
        double best = goal.Of(Best!.Totals);
        double total = loading.Totals.Weigh(pieces.Weights);
        double rounding = Rounding * loading.Size.Weigh(new Pair(Math.Abs(pieces.Weights.Cost), Math.Abs(pieces.Weights.Output)));
        double divisor = !isRatio ? 1 : goal.LeastOutput > 0 ? goal.LeastOutput.Value : loading.Totals.Output;
        double allowed = network.Curves is null ? rounding : Math.Max(rounding, gap / 4 * Math.Abs(best) * divisor);
        double excess = CurveExcess.Sum(network, simplex, pieces, allowed / 4, stop);
        double unpriced = simplex.Tolerance * loading.Quantity is var noise && noise > 100 * rounding && !simplex.IsExact() ? noise : 0;

        // No plan's weighted total is below this, by weak duality.
        double least = total - unpriced - (excess > rounding ? excess : 0);
        double bound = !isRatio
            ? least
            : least >= -rounding ? ratio : goal.LeastOutput > 0 ? ratio + (least / divisor) : double.NegativeInfinity;
        bool settled = !isRatio || Math.Abs(best - ratio) * loading.Totals.Output <= allowed || (Rounds > 1 && best >= ratio);
        if (bound >= Bound || (settled && network.Curves is null))
        {
            (Bound, boundWeights) = (isRatio && Math.Abs(best - bound) * loading.Totals.Output <= rounding ? best : bound, pieces.Weights);
        }

        return (settled && (Rounds > 1 || !isRatio), !(excess <= allowed) && pieces.Step > 1);
    }

    private void ProveConvex()
    {
        long patience = long.MaxValue;
        foreach (int arc in network.CurvedArcs)
        {
            // After a stop there is still time for the usual proofs, which take a microsecond each.
            patience = stop.IsCancellationRequested ? Math.Min(patience, Environment.TickCount64 + 300) : patience;
            if (NotConvex.Count == 20 || Environment.TickCount64 > patience || double.IsInfinity(Bound))
            {
                Bound = double.NegativeInfinity;
                return;
            }

            if (!network.Curves![arc]!.IsConvex(boundWeights))
            {
                NotConvex.Add(network.Route[arc]);
            }
        }

        Bound = NotConvex.Count > 0 ? double.NegativeInfinity : Bound;
    }
}
