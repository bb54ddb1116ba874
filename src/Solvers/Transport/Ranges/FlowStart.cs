using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>The first round of a flow solve: the proof that a ratio is defined, and the descent, which settles all convex cases.</summary>
internal static class FlowStart
{
    /// <exception cref="InvalidInputException">A ratio's output is not positive on some plan.</exception>
    public static FlowState Run(FlowProblem problem, SolveOptions options, Slice slice)
    {
        double sign = problem.Instance.Maximizes ? -1 : 1;
        var goal = new Goal(new Pair(sign, 0));
        if (problem.Obstacle is { } obstacle)
        {
            return new FlowState(FlowStage.Done, new RangeTree(goal, options.Gap)) { Obstacle = obstacle };
        }

        var network = new Network(problem.Model);
        CostedFlow? start = null;
        if (problem.IsRatio)
        {
            (double least, CostedFlow? witness) = Denominator.Bound(network, slice.Stop);
            if (witness is not null)
            {
                (least, start) = problem.MayShipNothing ? Denominator.BoundBetterPlans(network, slice.Stop) : (0, null);
            }

            goal = witness is null || start is not null || slice.IsStopped
                ? goal with { LeastOutput = least }
                : throw problem.NoOutput(witness);
        }

        // The LP is a cross-check of the optimum. Only the network can say why there is no plan.
        var tree = new RangeTree(goal, options.Gap);
        if (options.Method == "lp" && CharnesCooper.Solve(problem, tree, slice.Stop) is { } byLp)
        {
            return byLp;
        }

        RatioDescent descent = new RatioDescent(network, goal, problem.DescentGap(options.Gap), slice.Stop)
            .Run((objective, bound) => slice.Report(sign * objective, sign * bound), start);
        tree.Pivots = descent.Pivots;
        var state = new FlowState(FlowStage.Descent, tree)
        {
            Method = network.Curves is null ? "network simplex" : "piecewise network simplex",
            Floor = descent.Bound,
            RatioSteps = descent.Rounds,
        };
        if (descent.Shortfall is { } shortfall)
        {
            return state with { Stage = FlowStage.Done, Obstacle = problem.Explain(shortfall) };
        }

        if (descent.Best is not { } best || (slice.IsStopped && double.IsInfinity(goal.Of(best.Totals))))
        {
            return state;
        }

        tree.Offer(double.IsInfinity(goal.Of(best.Totals)) ? throw problem.NoOutput(best) : best);
        if (descent is { IsConvex: true, Potentials: { } potentials })
        {
            // Where figures of wildly different size leave the ratio unsteady, the potentials may not meet the criterion.
            bool prove = descent.IsPricedAtBest || network.Curves is not null
                || problem.Instance.CheckUntyped(problem.ToPlan(best, potentials)).IsValid;
            tree.Close(descent.Bound);
            return state with { Stage = FlowStage.Done, Potentials = prove ? potentials : [] };
        }

        if (slice.IsStopped)
        {
            return state;
        }

        tree.Add(RangeNode.Root);
        bool arePolygons = network.CurvedArcs.TrueForAll(arc => network.Curves![arc]!.IsPolygon);
        return state with { Stage = arePolygons ? FlowStage.ShortSearch : FlowStage.Search, Method = "branch and bound" };
    }
}
