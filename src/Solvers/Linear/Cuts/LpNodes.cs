using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>Works on the nodes of branch and cut: solve a node's LP, fix by reduced cost, and branch.</summary>
/// <param name="lp">This thread's LP.</param>
/// <param name="plans">Takes its whole solutions, and looks for other plans.</param>
/// <param name="isHeuristic">A tree that only looks for plans goes depth first, does no strong branching, and drops no cuts.</param>
internal sealed class LpNodes(NodeLp lp, PlanFinder plans, bool isHeuristic) : INodeSolver<LpNode>
{
    private const int NodesBetweenLooks = 30;

    /// <summary>A node with this many changes gets no more from reduced-cost fixing, since it has to be stored.</summary>
    private const int MostChanges = 200;
    private const int CutsAtANode = 50;
    private const int FewChoices = 12;

    private readonly ReliabilityBranching branching = new(lp);
    private long nodes;
    private long roundingTicks;

    public double DeepestPlunge => isHeuristic ? double.PositiveInfinity : 0.5;

    /// <summary>If given, separates at each node.</summary>
    public ZeroHalfCuts? ZeroHalf { get; set; }

    /// <summary>If given, separates at nodes for as much work as a share of the pivots has paid for.</summary>
    public RoundingCuts? Rounding { get; set; }

    public LpNode Read(BinaryReader state) => new(state.ReadArray<BoundChange>());

    public NodeEnd Process(LpNode node, SearchContext context, List<LpNode> children)
    {
        double cutoff = context.Best.Cutoff;
        LpEnd end = Bound(node, context);
        if (end != LpEnd.Optimal)
        {
            return end == LpEnd.Stopped ? NodeEnd.Again : NodeEnd.Bounded;
        }

        List<int> fractional = lp.Fractional();
        if (fractional.Count == 0)
        {
            plans.Offer(context);

            // What lies within the LP's tolerances can be worth more than the gap, so a node that is still open is solved without them.
            if (node.Bound < context.Best.Cutoff && lp.Narrow(node.Changes))
            {
                // With every choice made, the duals that led there only widen the bound's margins.
                if (lp.Formulation.Choices.TrueForAll(choice => lp.Program.Low[choice] == lp.Program.High[choice]) && !isHeuristic)
                {
                    lp.Simplex.Basis.Reset(lp.Program);
                    lp.Solve(context.Best.Cutoff, rounds: 0, context.Stop);
                }

                end = lp.SolveClosely(context.Best.Cutoff, context.Stop);
                node.Bound = Math.Max(node.Bound, lp.Bound);
                children.AddRange(end != LpEnd.Optimal || node.Bound >= context.Best.Cutoff ? []
                    : lp.Fractional(1e-13) is [_, ..] nearlyWhole ? Split(node.Changes, nearlyWhole, isStrong: false)
                    : Narrowed(node));
            }

            return children.Count > 0 ? NodeEnd.Branched : context.IsStopped ? NodeEnd.Again : NodeEnd.Solved;
        }

        if (!isHeuristic && plans.LookIfDue(node.Changes, context))
        {
            // The node goes on at once, or slices too short for two steps would only ever look for plans.
            return node.Bound < context.Best.Cutoff ? Process(node, context, children) : NodeEnd.Bounded;
        }

        List<BoundChange> fixings =
            node.Changes.Length < MostChanges || isHeuristic ? lp.FixByReducedCost(cutoff, lp.Formulation.Choices) : [];
        context.Prune(fixings.Count > 0 ? cutoff : double.PositiveInfinity);
        children.AddRange(Split([.. node.Changes, .. fixings.Take(MostChanges)], fractional, isStrong: !isHeuristic));
        return NodeEnd.Branched;

        LpNode[] Split(BoundChange[] shared, List<int> candidates, bool isStrong)
        {
            (int variable, bool isUp) = branching.Choose(candidates, cutoff, isStrong, context.Pseudocosts);
            return [Child(isUp), Child(!isUp)];

            LpNode Child(bool up) =>
                new([.. shared, up ? lp.Up(variable) : lp.Down(variable)])
                {
                    Bound = node.Bound,
                    Origin = branching.BranchOf(variable, up),
                };
        }
    }

    /// <summary>
    /// Splits a node whose solution is whole, and whose bound has lost too much to its margins, on a choice that is still open. With all
    /// of them made, the duals are small. A node with many is left unresolved, since this would enumerate them.
    /// </summary>
    private LpNode[] Narrowed(LpNode node)
    {
        (double[] low, double[] high) = (lp.Program.Low, lp.Program.High);
        if (lp.Formulation.Choices.FindAll(choice => low[choice] < high[choice]) is not [var variable, ..] open || open.Count > FewChoices)
        {
            return [];
        }

        double value = Math.Round(lp.Values[variable]);
        double last = value > low[variable] ? value - 1 : value;
        return [new([.. node.Changes, new(variable, low[variable], last)]),
            new([.. node.Changes, new(variable, last + 1, high[variable])])];
    }

    private List<Cut> Separate(SearchContext context)
    {
        List<Cut> cuts = ZeroHalf?.Separate(CutsAtANode) ?? [];
        long start = WorkClock.Now;
        cuts.AddRange(roundingTicks < lp.Simplex.Ticks / 3 ? Rounding?.Separate(CutsAtANode, context.Stop) ?? [] : []);
        roundingTicks += WorkClock.Now - start;
        context.Findings.Count("nodeCuts", cuts.Count);
        return cuts;
    }

    private LpEnd Bound(LpNode node, SearchContext context)
    {
        (double cutoff, double before) = (context.Best.Cutoff, node.Bound);
        if (!isHeuristic && ++nodes % NodesBetweenLooks == 0)
        {
            lp.DropIdleCuts();
        }

        if (!lp.Narrow(node.Changes))
        {
            node.Bound = cutoff;
            return LpEnd.Cutoff;
        }

        LpEnd end = lp.Solve(cutoff, rounds: 1, context.Stop);
        if (end == LpEnd.Optimal && Separate(context) is [_, ..] cuts)
        {
            cuts.ForEach(lp.Add);
            end = lp.Solve(cutoff, rounds: 0, context.Stop);
        }

        node.Bound = Math.Max(before, lp.Bound);
        if (end != LpEnd.Stopped)
        {
            context.Pseudocosts.Note(node.Origin, lp.ToProgram(Math.Min(node.Bound, cutoff)) - lp.ToProgram(before));
            node.Origin = default;
        }

        return end;
    }
}
