using Lineup.Transport.Flows;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>Proves that a ratio's denominator, the total output, stays away from zero.</summary>
internal static class Denominator
{
    /// <summary>A gap that settles the sign of a total, and takes little search.</summary>
    private const double SignGap = 0.5;

    /// <summary>
    /// A value that no plan's output is below, or 0 if no positive one is proven; and a plan whose output is not positive, if
    /// one was found. It tries the cheapest proof first.
    /// </summary>
    public static (double Least, CostedFlow? Witness) Bound(Network network, CancellationToken stop)
    {
        double constant = network.Model.Fixed.Output;
        Pair[] floors = network.Curves is null ? network.Rate : [.. network.Rate];
        var rates = new Dictionary<int, Pair>();
        foreach (int arc in network.CurvedArcs)
        {
            if (stop.IsCancellationRequested)
            {
                return (0, null);
            }

            (double intercept, double rate) = network.Curves![arc]!.OutputFloor();
            rates[network.Route[arc]] = floors[arc] = new Pair(0, rate);
            constant += intercept;
        }

        var output = new Pair(0, 1);
        if (BestPaths.Of(network, floors, output) is var (worst, size) && constant + worst.Output > 1e-3 * (size + Math.Abs(constant)))
        {
            return (constant + worst.Output, null);
        }

        if (network.Curves is not null && double.IsFinite(constant))
        {
            var straight = new Network(network.Model with { Describe = Floor, Fixed = new Pair(0, constant) });
            if (Least(straight, output, stop) is ({ } low, var line) && line > 1e-12 * low.Size.Output)
            {
                return (line, null);
            }
        }

        (CostedFlow? lowest, double least) = Least(network, output, stop);
        double dust = 1e-12 * lowest?.Size.Output ?? 0;
        return least > dust ? (least, null) : (0, lowest?.Totals.Output <= dust ? lowest : null);

        Link Floor(int route) => network.Model.Describe(route) is var link && link.Curve is { } curve
            ? new Link(rates[route], curve.Range.Low, curve.Range.High)
            : link;
    }

    /// <summary>
    /// For a ratio to minimise whose plans may have no output, as when nothing need be shipped: a plan that has some, and a value
    /// that no better plan's output is below. That is the least cost over this plan's ratio, so every cost must be positive.
    /// </summary>
    public static (double Least, CostedFlow? Start) BoundBetterPlans(Network network, CancellationToken stop)
    {
        (CostedFlow? cheapest, double cost) = Least(network, new Pair(1, 0), stop);
        return cost > 1e-12 * cheapest?.Size.Cost && Least(network, new Pair(0, -1), stop).Best is { } fullest
            && fullest.Totals.Output > 1e-12 * fullest.Size.Output
            ? (cost * fullest.Totals.Output / fullest.Totals.Cost, fullest)
            : (0, null);
    }

    private static (CostedFlow? Best, double Bound) Least(Network network, Pair weights, CancellationToken stop)
    {
        var goal = new Goal(weights);
        RatioDescent descent = new RatioDescent(network, goal, 1e-3, stop).Run();
        if (descent.Best is null || descent.IsConvex || goal.Of(descent.Best.Totals) < 0)
        {
            return (descent.Best, descent.Bound);
        }

        var context = new SearchContext(new Incumbent(new Costing(), SignGap / 2), new Slice(long.MaxValue, stop));
        descent.Best.Offer(goal, context.Best);
        var root = new RangeNode([]) { Bound = double.NegativeInfinity };
        double bound = TreeSearch.From(new RangeNodes(network, goal), root, context, long.MaxValue);
        return (CostedFlow.Read(Bytes.Read(context.Best.Plan!)), bound);
    }
}
