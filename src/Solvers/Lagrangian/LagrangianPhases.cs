using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Lagrangian;

/// <summary>The phases from which the strategy of a <see cref="LagrangianProblem"/> is made.</summary>
internal sealed class LagrangianPhases
{
    /// <summary>
    /// The work after which a tree that has not ended is first raced against branch and cut, and after which it is again.
    /// </summary>
    public const long Soon = 20 * WorkClock.Millisecond;
    public const long Later = 400 * WorkClock.Millisecond;

    /// <summary>With more, only building the LP would take longer than a trial may.</summary>
    private const long MostPairsOfATrial = 500_000;

    /// <summary>With so few, a tree that has not ended soon is stuck on what only cuts can see, and the trial is a longer one.</summary>
    private const long FewPairs = 2500;
    private const string ByTree = "lagrangian-branch-and-bound";
    private const string ByCuts = "lagrangian-branch-and-cut";

    private readonly LagrangianProblem problem;
    private readonly bool rootOnly;
    private readonly SearchMethod tree;
    private readonly SearchMethod cuts;

    /// <param name="problem">The problem.</param>
    /// <param name="rootOnly">Whether to stop at the root's bound.</param>
    public LagrangianPhases(LagrangianProblem problem, bool rootOnly = false)
    {
        this.problem = problem;
        this.rootOnly = rootOnly;
        tree = problem.CreateSearch(rootOnly, new SharedAscent(problem, rootOnly));
        cuts = new SearchMethod<LpNode>(CreateCuts) { FirstState = LpNode.RootState };
    }

    /// <summary>Ends when the root is ready to be split, or to go to branch and cut.</summary>
    public Phase Root => new("Lagrangian root", Method, "Pricing the demands splits the problem into one for each choice.")
    {
        Search = tree,
    };

    public Phase Tree => new("Lagrangian tree", ByTree, "The gap is still open.") { Search = tree };

    /// <summary>
    /// A little branch and cut, which leaves the Lagrangian tree as it is. It shows which of the two has the better bound.
    /// </summary>
    public Phase TrialOfCuts => new("trial of branch and cut", ByCuts, "A short Lagrangian tree left a gap.")
    {
        Step = TryCuts,
        When = now => now.HasOpenNodes && PairsOf(now) <= MostPairsOfATrial,
        Budget = now => PairsOf(now) <= FewPairs ? 2 * now.Ticks : now.Ticks / 2,
    };

    private string Method => rootOnly ? "lagrangian-bound" : ByTree;

    /// <summary>It has so much work, and twice what all before it took.</summary>
    public Phase ShortTree(long ticks) => new("short Lagrangian tree", ByTree, "The gap is still open.")
    {
        Search = tree,
        When = now => now.HasOpenNodes,
        Budget = now => (2 * now.Ticks) + ticks,
    };

    /// <summary>A short tree, a trial of branch and cut where that is allowed, and branch and cut if the trial has had a lead.</summary>
    public Phase[] Race(long ticks, Func<bool>? isAllowed = null, double lead = 0.5) =>
    [
        ShortTree(ticks),
        TrialOfCuts with { When = now => isAllowed?.Invoke() != false && TrialOfCuts.When(now) },
        BranchAndCut("Its trial gave a clearly better bound than the tree.", now => now.HasOpenNodes && now.Lead > lead),
        BranchAndCut(
            "The best plan pays a penalty that dwarfs the bound.",
            now => now is { HasOpenNodes: true, Gap: > 0.8 } && isAllowed?.Invoke() != false && PairsOf(now) <= MostPairsOfATrial),
    ];

    public Phase BranchAndCut(string reason, Func<Situation, bool> when) =>
        new("branch and cut", ByCuts, reason) { Search = cuts, When = when };

    public bool PrefersCuts(Situation now) => problem.PrefersCuts(OptionNode.Read(Bytes.Read(now.Root)));

    /// <summary>The presolve, and then these phases. Where only the root's bound is wanted, it is the presolve and the root.</summary>
    public Strategy Then(params IEnumerable<Phase> phases)
    {
        var presolve = new Phase("presolve", Method, "It fixes what it can, and makes a first plan.") { Step = Presolve };
        var costing = new Costing(problem.Unit, problem.Ceiling, problem.HasWholeCosts);
        var strategy = new Strategy(costing, problem.ReadPlan, [presolve, .. rootOnly ? [Root] : phases])
        {
            Counts = ["nodes", "iterations", "pivots"],
            WhyNoPlan = problem.WhyNoPlan,
            ReadFirstFormPlan = state => double.IsFinite(state.ReadDouble()) ? problem.ReadPlan(state.ReadArray<byte>()) : null,
        };
        return rootOnly
            ? strategy with { WhyNoProof = "This method stops at the Lagrangian bound. The default method goes on to a proof." }
            : strategy;
    }

    private static long PairsOf(Situation now) =>
        OptionNode.Read(Bytes.Read(now.Root)) is var root ? (long)root.Options.Length * root.Multipliers.Length : 0;

    private void Presolve(SearchContext context)
    {
        if (problem.Presolve(context) is { } root)
        {
            context.Root = Bytes.Write(root.WriteState);
            context.Prove(new Bound(root.Bound));
        }
        else if (!context.IsStopped)
        {
            context.ProveInfeasible();
        }
    }

    /// <summary>The root of branch and cut is the Lagrangian root with its last fixings, then their slack, and then the LP.</summary>
    private BranchAndCut? CreateCuts(SearchContext context)
    {
        using BinaryReader reader = Bytes.Read(context.Root);
        OptionNode root = problem.ReadNode(reader);
        bool isKnown = reader.BaseStream.Position < context.Root.Length;
        double cutoff = context.Best.Cutoff;
        double slack = isKnown ? reader.ReadDouble() : new NodeBounder(problem.CreateRelaxation()).Fix(root, cutoff, context.Stop);
        context.Prune(cutoff);
        if (slack <= 0)
        {
            context.Prove(new Bound(cutoff));
            return null;
        }

        byte[] head = Bytes.Write(writer =>
        {
            root.WriteState(writer);
            writer.Write(slack);
        });
        return problem.Formulate(root, slack, context.Stop) is { } formulation
            ? new BranchAndCut(formulation, problem.Unit, head, isKnown ? reader : null)
            : null;
    }

    private void TryCuts(SearchContext context)
    {
        byte[] root = context.Root;
        CreateCuts(context)?.Try(context);
        context.Root = root;
    }
}
