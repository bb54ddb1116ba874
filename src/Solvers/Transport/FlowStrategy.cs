using Lineup.Linear.Cuts;
using Lineup.Transport.Flows;
using Lineup.Transport.Ranges;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport;

/// <summary>How a transport or campaign instance is solved.</summary>
internal sealed class FlowStrategy(FlowProblem problem, SolveOptions options)
{
    private const string ByTree = "branch and bound";
    private const int GoalBytes = 1 + sizeof(double);

    private double Sign => problem.Instance.Maximizes ? -1 : 1;

    public TreeWork Start() => new(Describe(), options.Gap);

    public Strategy Describe()
    {
        var ranges = new SearchMethod<RangeNode>(context => new RangeNodes(new Network(problem.Model), GoalIn(context.Root)))
        {
            FirstState = Bytes.Write(new RangeNode([]).WriteState),
            Memory = 100 << 20,
        };
        Phase[] phases =
        [
            new("network simplex", "network simplex", "It settles straight and convex routes.") { Step = Descend },
            new("short tree of ranges", ByTree, "Some tables of costs are not convex.")
            {
                Search = ranges,
                When = now => ArePolygons(now.Root),
                Budget = _ => 50 * WorkClock.Millisecond,
                Patience = 0.7,
            },
            new("branch and cut", "branch and cut", "The curves are straight between their points, and a short search did not settle them.")
            {
                Search = new SearchMethod<LpNode>(CreateCuts) { FirstState = LpNode.RootState },
                When = now => now.HasOpenNodes && !problem.IsRatio,
            },
            new("general MIP", "mip", "The goal is a ratio of such curves, and a short search did not settle it.")
            {
                Step = context => PiecewiseMip.Solve(new Network(problem.Model), GoalIn(context.Root), context),
                When = now => now.HasOpenNodes && problem.IsRatio,
            },
            new("tree of ranges", ByTree, "Some curves are not convex.") { Search = ranges, When = now => now.Root is not [] },
        ];
        return new Strategy(new Costing(), ReadPlan, phases)
        {
            Maximizes = problem.Instance.Maximizes,
            Counts = ["pivots", "ratioSteps"],
            WhyNoProof = "No proof: rounding, or a best value that is approached at a jump but never reached, keeps the gap open.",
            Remark = Remark,
            ReadFirstFormPlan = state => FirstForm.ReadPlan(state, problem.ReadFirstFormPlan),
        };
    }

    /// <summary>The root of a search says whether all curves are polygons, and then gives the goal's least output.</summary>
    private static bool ArePolygons(byte[] root) => root is [1, ..];

    private Goal GoalIn(byte[] root) => new(new Pair(Sign, 0), Bytes.Read(root[1..]).ReadOptional());

    /// <summary>The root of branch and cut goes on with the size of the first plan, which sets its scale, and then with its LP.</summary>
    private BranchAndCut CreateCuts(SearchContext context)
    {
        using BinaryReader saved = Bytes.Read(context.Root[GoalBytes..]);
        bool isKnown = context.Root.Length > GoalBytes;
        double size = isKnown ? saved.ReadDouble() : CostedFlow.Read(Bytes.Read(context.Best.Plan!)).Size.Cost;
        var formulation = new FlowFormulation(new Network(problem.Model), GoalIn(context.Root), size);
        return new BranchAndCut(formulation, 1, [.. context.Root[..GoalBytes], .. BitConverter.GetBytes(size)], isKnown ? saved : null);
    }

    private object ReadPlan(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return problem.ToPlan(CostedFlow.Read(reader), reader.ReadArray<Pair>() is [_, ..] potentials ? potentials : null);
    }

    private Outcome Remark(Outcome outcome)
    {
        if (outcome.Bound is { } bound)
        {
            problem.Vet(bound);
        }

        return outcome.Plan is { } plan ? outcome with { Messages = [.. problem.Remarks(plan), .. outcome.Messages] } : outcome;
    }

    /// <summary>Proves that a ratio is defined, and descends, which settles all convex cases. For the others it leaves a root.</summary>
    /// <exception cref="InvalidInputException">A ratio's output is not positive on some plan.</exception>
    private void Descend(SearchContext context)
    {
        if (problem.Obstacle is { } obstacle)
        {
            context.ProveInfeasible(obstacle);
            return;
        }

        var network = new Network(problem.Model);
        (Goal goal, CostedFlow? start) = GoalOf(network, context.Stop);

        // The LP is a cross-check of the optimum. Only the network can say why there is no plan.
        if (options.Method == "lp" && CharnesCooper.Solve(problem, goal, context))
        {
            context.Findings.Method = "lp";
            return;
        }

        RatioDescent descent = new RatioDescent(network, goal, problem.DescentGap(options.Gap), context.Stop)
            .Run((objective, bound) => context.Slice.Report(Sign * objective, Sign * bound), start);
        context.Findings.Method = network.Curves is null ? null : "piecewise network simplex";
        context.Findings.Count("pivots", descent.Pivots);
        context.Findings.Count("ratioSteps", descent.Rounds);
        context.Prove(new Bound(descent.Bound));
        if (descent.Shortfall is { } shortfall)
        {
            context.ProveInfeasible(problem.Explain(shortfall));
        }
        else if (descent.Best is { } best && !(context.IsStopped && double.IsInfinity(goal.Of(best.Totals))))
        {
            _ = double.IsInfinity(goal.Of(best.Totals)) ? throw problem.NoOutput(best) : 0;

            // Where figures of wildly different size leave the ratio unsteady, the potentials may not meet the criterion.
            Pair[]? potentials = descent.IsConvex ? descent.Potentials : null;
            bool prove = potentials is not null && (descent.IsPricedAtBest || network.Curves is not null
                || problem.Instance.CheckUntyped(problem.ToPlan(best, potentials)).IsValid);
            best.Offer(goal, context.Best, prove ? potentials : null);
            context.Root = potentials is not null ? [] : Bytes.Write(writer =>
            {
                writer.Write(network.CurvedArcs.TrueForAll(arc => network.Curves![arc]!.IsPolygon));
                writer.WriteOptional(goal.LeastOutput);
            });
        }
    }

    private (Goal Goal, CostedFlow? Start) GoalOf(Network network, CancellationToken stop)
    {
        var goal = new Goal(new Pair(Sign, 0));
        if (!problem.IsRatio)
        {
            return (goal, null);
        }

        (double least, CostedFlow? witness) = Denominator.Bound(network, stop);
        (least, CostedFlow? start) = witness is null ? (least, null)
            : problem.MayShipNothing ? Denominator.BoundBetterPlans(network, stop)
            : (0, null);
        return witness is null || start is not null || stop.IsCancellationRequested
            ? (goal with { LeastOutput = least }, start)
            : throw problem.NoOutput(witness);
    }
}
