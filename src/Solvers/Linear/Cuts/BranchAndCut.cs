using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>Branch and cut on one thread: rounds of cuts at the root, and then <see cref="LpNodes"/>.</summary>
/// <remarks>
/// The root, with its cuts and its basis, becomes the <see cref="SearchContext.Root"/>, so that any thread or activity can take a node.
/// </remarks>
internal sealed class BranchAndCut : INodeSolver<LpNode>
{
    private const int MostRounds = 60;
    private const int ZeroHalfCutsInARound = 300;
    private const int RoundingCutsInARound = 200;
    private const int GomoryCutsInARound = 50;

    /// <summary>Gomory's cuts are denser, so they are taken only in a round with fewer {0, ½}-cuts than this.</summary>
    private const int FewCuts = 10;

    /// <summary>Cutting ends when three rounds gain less than this share both of what all have gained and of what is left.</summary>
    private const double LeastProgress = 0.05;

    /// <summary>Within this gap, the first rounds of cuts come before any heuristic, since they often leave a whole solution.</summary>
    private const double SmallGap = 0.01;

    private readonly NodeLp lp;
    private readonly PlanFinder plans;
    private readonly LpNodes tree;
    private readonly RoundingCuts rounding;
    private readonly byte[] head;

    /// <summary>The root's bound after each round of cuts.</summary>
    private readonly List<double> bounds = [];
    private bool isRootCut;

    /// <summary>The rounds in a row in which the tableau was too dense for Gomory's cuts.</summary>
    private int gomoryMisses;

    /// <param name="formulation">The program.</param>
    /// <param name="unit">The money that one unit of a bound stands for.</param>
    /// <param name="head">What the problem needs to make the same formulation again. The saved root starts with it.</param>
    /// <param name="saved">What follows the head in a saved root, if there is one.</param>
    /// <exception cref="OtherLayoutException">That was saved for another program.</exception>
    public BranchAndCut(Formulation formulation, double unit, byte[] head, BinaryReader? saved)
    {
        this.head = head;
        lp = new NodeLp(formulation, unit, saved);
        plans = new PlanFinder(lp);
        rounding = new RoundingCuts(lp);
        tree = new LpNodes(lp, plans, isHeuristic: false);
        if (saved is not null)
        {
            plans.Read(saved);
            tree.ZeroHalf = saved.ReadBoolean() ? new ZeroHalfCuts(lp) : null;
            tree.Rounding = saved.ReadBoolean() ? rounding : null;
            isRootCut = saved.ReadBoolean();
            bounds.AddRange(saved.ReadArray<double>());
        }
    }

    public double DeepestPlunge => tree.DeepestPlunge;

    public LpNode Read(BinaryReader state) => tree.Read(state);

    public NodeEnd Process(LpNode node, SearchContext context, List<LpNode> children)
    {
        long pivots = lp.Simplex.Pivots;
        NodeEnd end = isRootCut ? tree.Process(node, context, children) : CutRoot(node, context);
        context.Findings.Count("pivots", lp.Simplex.Pivots - pivots);
        return end;
    }

    /// <summary>Searches for the ticks that a step has, and gives the step the bound that it reaches.</summary>
    public void Try(SearchContext step)
    {
        lp.LastTick = WorkClock.Now + step.Limits.Ticks;
        SearchContext own = step.Nested(long.MaxValue, new Pseudocosts(), step.Limits.Ticks);
        step.Prove(new Bound(TreeSearch.From(this, new LpNode([]) { Bound = double.NegativeInfinity }, own, long.MaxValue)));
        step.Findings.Count("pivots", lp.Simplex.Pivots);
    }

    /// <summary>Bounds the root, looks for plans, and adds a round of cuts if the last ones have gained.</summary>
    private NodeEnd CutRoot(LpNode root, SearchContext context)
    {
        Incumbent best = context.Best;
        bool isSolved = Solve();
        bool mayLook = bounds.Count > 2 || best.Cutoff - lp.Bound > SmallGap * Math.Abs(lp.Bound);
        if (!isSolved || (mayLook && plans.LookIfDue([], context) && !Solve()))
        {
            return root.Bound < best.Cutoff ? NodeEnd.Again : NodeEnd.Bounded;
        }

        lp.NarrowRoot(
            lp.FixByReducedCost(best.Cutoff, Enumerable.Range(0, lp.Program.Columns).Where(column => lp.Program.IsWhole[column])));
        context.Prune(best.Cutoff);
        bounds.Add(lp.Bound);
        bool tailsOff = bounds is [var first, .., var earlier, _, _, var last]
            && last - earlier <= LeastProgress * Math.Min(best.Cutoff - last, Math.Max(last - first, SmallGap * Math.Abs(last) / 5));
        List<Cut> cuts = tailsOff || bounds.Count > MostRounds ? [] : Separate(context);
        isRootCut = cuts.Count == 0 && !context.IsStopped;
        if (isRootCut)
        {
            plans.Hasten(best);
        }

        lp.DropIdleCuts(isRootCut ? 1 : NodeLp.MostIdleLooks);
        cuts.ForEach(lp.Add);
        if (isRootCut || context.IsOver)
        {
            context.Root = Bytes.Write(Write);
        }

        return NodeEnd.Again;

        bool Solve()
        {
            LpEnd end = lp.Narrow([]) ? lp.Solve(best.Cutoff, rounds: 100, context.Stop) : LpEnd.Cutoff;
            root.Bound = Math.Max(root.Bound, end == LpEnd.Cutoff ? best.Cutoff : lp.Bound);
            return end == LpEnd.Optimal;
        }
    }

    private void Write(BinaryWriter writer)
    {
        writer.Write(head);
        lp.Write(writer);
        plans.Write(writer);
        writer.Write(tree.ZeroHalf is not null);
        writer.Write(tree.Rounding is not null);
        writer.Write(isRootCut);
        writer.WriteArray<double>([.. bounds]);
    }

    /// <summary>A round of the root's cuts. Once it has had {0, ½}-cuts, or rounding cuts for long, the nodes look for those too.</summary>
    private List<Cut> Separate(SearchContext context)
    {
        ZeroHalfCuts zeroHalf = tree.ZeroHalf ?? new ZeroHalfCuts(lp);
        List<Cut> cuts = zeroHalf.Separate(ZeroHalfCutsInARound);
        tree.ZeroHalf ??= cuts.Count > 0 ? zeroHalf : null;
        List<Cut> rounded = rounding.Separate(RoundingCutsInARound, context.Stop);
        List<Cut> gomory = cuts.Count < FewCuts && gomoryMisses < 2 ? new GomoryCuts(lp).Separate(GomoryCutsInARound, context.Stop) : [];
        gomoryMisses = gomory.Count == 0 && cuts.Count < FewCuts ? gomoryMisses + 1 : 0;
        context.Findings.Count("zeroHalfCuts", cuts.Count);
        context.Findings.Count("gomoryCuts", gomory.Count);
        tree.Rounding ??= bounds.Count > 2 && rounded.Count > 0 && lp.Formulation.RoundsAtNodes ? rounding : null;
        context.Findings.Count("roundingCuts", rounded.Count);
        return [.. cuts, .. rounded, .. gomory];
    }
}
