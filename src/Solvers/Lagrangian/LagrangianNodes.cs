using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Lagrangian;

/// <summary>Lagrangian branch and bound on one thread: bound a node, look for a plan, fix options by reduced cost, and branch.</summary>
/// <param name="problem">The problem.</param>
/// <param name="completion">Makes its plans.</param>
/// <param name="rootOnly">Whether to stop at the root's bound.</param>
internal sealed class LagrangianNodes(LagrangianProblem problem, Completion completion, bool rootOnly) : INodeSolver<OptionNode>
{
    /// <summary>When this much weight is fixed away, the node has changed enough to bound it again.</summary>
    private const double NotableLoss = 0.15;

    /// <summary>A node is bounded again while that closes more than this share of its distance to the cutoff.</summary>
    private const double NodeGain = 0.7;

    /// <summary>The same for the root, where more hangs on the bound.</summary>
    private const double SmallGain = 0.1;

    /// <summary>An ascent that closes less than this share has stalled, and branching on it is blind once so many do.</summary>
    private const double NoGain = 0.01;
    private const double ManyStalls = 0.4;
    private const double FarGain = 0.02;
    private const float NearlyDecided = 0.5f;
    private const float Unsettled = 2;
    private const int LongestRoundingInterval = 200;
    private const int MostRootAscents = 30;
    private const int SiftingRounds = 25;

    /// <summary>Rounding at a lower threshold takes more items, and takes them earlier, so it is likelier to give a plan.</summary>
    private static readonly float[] RootThresholds = [0.5f, 0.3f, 0.1f, 0.02f];

    private readonly NodeBounder bounder = new(problem.CreateRelaxation());
    private readonly HashSet<int> rounded = [];
    private float[] covered = [];

    /// <summary>The share of the last ten or so node ascents that stalled.</summary>
    private double stalls;
    private int nodesToRounding;
    private int roundingInterval = 1;

    public double DeepestPlunge => problem.HasWideGaps ? 0.3 : double.PositiveInfinity;

    private Effort NodeEffort => problem.HasWideGaps ? Effort.Patient : Effort.Node;

    public OptionNode Read(BinaryReader state) => OptionNode.Read(state);

    public NodeEnd Process(OptionNode node, SearchContext context, List<OptionNode> children)
    {
        long steps = bounder.Ascent.Steps;
        NodeEnd end = Tighten(node, context);
        context.Findings.Count("iterations", bounder.Ascent.Steps - steps);
        if (end != NodeEnd.Branched || rootOnly)
        {
            return end == NodeEnd.Branched ? NodeEnd.Unresolved : end;
        }

        node.HandOver(context);
        children.AddRange(
            (problem.HasWideGaps ? new StrongBranching(bounder.Ascent, problem.Families).Split(node, context) : null)
                ?? Branching.Split(node, covered));
        return end;
    }

    /// <summary>One ascent of a node, and all that follows from its bound.</summary>
    private NodeEnd Tighten(OptionNode node, SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        bool isRoot = node.Depth == 0;
        (double before, double cutoff, long start) = (node.Bound, best.Cutoff, WorkClock.Now);
        bool sifted = Sifting.Applies(node) && bounder.Sift(node, cutoff, stop);
        if (!sifted)
        {
            bounder.Bound(node, cutoff, node.IsFresh ? Effort.None : isRoot ? problem.RootEffort(node, rootOnly) : NodeEffort, stop);
        }

        if (!isRoot && !sifted && node.Bound < cutoff && StallsAgain((node.Bound - before) / (cutoff - before)))
        {
            bounder.Bound(node, cutoff, Effort.Stalled, stop);
        }

        // Ascents stay short while they are only limited by how far the multipliers may rise.
        bool isFar = problem.HasWideGaps && node.Bound - before > FarGain * Math.Abs(node.Bound);
        node.Ascents += isRoot && (!isFar || node.Ascents == 0) ? 1 : 0;
        StrongBranching.Learn(node, before, node.Bound, context);
        node.Origin = default;
        if (node.Bound >= cutoff || stop.IsCancellationRequested)
        {
            return node.Bound >= cutoff ? NodeEnd.Bounded : NodeEnd.Again;
        }

        covered = covered.Length < node.Options.Length ? new float[2 * node.Options.Length] : covered;
        Array.Fill(covered, 1, 0, sifted ? node.Options.Length : 0);
        bounder.Ascent.Covered[..(sifted ? 0 : node.Options.Length)].CopyTo(covered);
        (double lost, double leastFixed) = bounder.Selection.FixByReducedCost(node, cutoff, covered);
        context.Prune(leastFixed);
        if (isRoot && !rootOnly && !node.IsReady && node.Ascents <= problem.RootAscents && problem.PrefersCuts(node))
        {
            return node.Ascents < problem.RootAscents ? NodeEnd.Again : HandOver(node, context);
        }

        if (node.IsLeaf)
        {
            return Close(node, best, stop);
        }

        TryRounding(node, best, stop);
        completion.Polish(node, WorkClock.Now - start, best, stop);
        if (node.Bound >= best.Cutoff)
        {
            return NodeEnd.Bounded;
        }

        // The gain is the share of the distance to the cutoff that the bound and the plan have just closed between them.
        double distance = best.Cutoff - node.Bound;
        double gain = 1 - (distance / (cutoff - before));
        bool rising = node.Bound - before > (!problem.HasWideGaps ? 0.2 : isRoot ? 0.002 : 0.01) * Math.Abs(node.Bound);
        bool again = isRoot && sifted ? node.Ascents < SiftingRounds || (node.Ascents < 4 * SiftingRounds && gain > 0.01)
            : isRoot ? node.Ascents < LeastAscents(node)
                || (node.Ascents < MostRootAscents && gain > (rootOnly ? 0.01 : SmallGain))
            : gain > NodeGain && distance > NodeBounder.FloatNoise * cutoff;
        bool hasChanged = completion.Refine(node, distance + best.Tolerance) || lost > NotableLoss;
        return hasChanged || again || rising ? NodeEnd.Again : NodeEnd.Branched;
    }

    /// <summary>
    /// Short ascents can stall far from the optimum while many weights are fractional, so the root then goes on to long ones.
    /// </summary>
    private int LeastAscents(OptionNode root) =>
        rootOnly ? 6 : problem.HasWideGaps || Branching.Fractionality(root) > Unsettled ? problem.RootAscents : 2;

    /// <summary>
    /// Notes a node's gain. Among many like options short ascents circle, and the tree would grow with no rise in its bound.
    /// </summary>
    private bool StallsAgain(double gain)
    {
        stalls += 0.1 * ((gain < NoGain ? 1 : 0) - stalls);
        return gain < NoGain && stalls > ManyStalls && !problem.HasSlowLeaves;
    }

    /// <summary>Branch and cut makes its own plans, so the root is rounded only once, for the sake of its fixings.</summary>
    private NodeEnd HandOver(OptionNode root, SearchContext context)
    {
        Incumbent best = context.Best;
        foreach (float threshold in RootThresholds.AsSpan(0, problem.HasSlowLeaves ? RootThresholds.Length : 1))
        {
            double before = best.Cost;
            completion.Improve(completion.Round(root, threshold), root, best, context.Stop);
            if (best.Cost < before)
            {
                break;
            }
        }

        completion.Polish(root, context.Slice.Ticks + (WorkClock.Second / 4), best, context.Stop);
        root.HandOver(context);
        return root.Bound < best.Cutoff ? NodeEnd.Again : NodeEnd.Bounded;
    }

    private NodeEnd Close(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        leaf.Bound = MayBeat(leaf, best, stop) ? Math.Max(leaf.Bound, completion.Close(leaf, best, stop)) : leaf.Bound;
        bool unfinished = leaf.Bound < best.Cutoff
            && (stop.IsCancellationRequested || completion.Refine(leaf, best.Cutoff + best.Tolerance - leaf.Bound));
        return unfinished ? NodeEnd.Again : NodeEnd.Solved;
    }

    /// <summary>
    /// Rounds a node to look for a plan: always at the root or when it is nearly a leaf, and otherwise less often while that fails.
    /// </summary>
    private void TryRounding(OptionNode node, Incumbent best, CancellationToken stop)
    {
        bool due = --nodesToRounding <= 0;
        if (!due && node.Depth > 0 && Branching.Fractionality(node) > NearlyDecided)
        {
            return;
        }

        double before = best.Cost;
        foreach (float threshold in RootThresholds.AsSpan(0, node.Depth == 0 ? RootThresholds.Length : 1))
        {
            if (best.Cost == before && completion.Round(node, threshold) is var leaf && IsNew(leaf) && MayBeat(leaf, best, stop))
            {
                completion.Improve(leaf, node, best, stop);
            }
        }

        if (due || best.Cost < before)
        {
            nodesToRounding = roundingInterval = best.Cost < before
                ? 1
                : Math.Min(LongestRoundingInterval, roundingInterval + 1 + (roundingInterval / 2));
        }
    }

    private bool MayBeat(OptionNode leaf, Incumbent best, CancellationToken stop) =>
        problem.HasSlowLeaves ? bounder.MayBeat(leaf, best.Cutoff, stop) : leaf.Bound < best.Cutoff;

    /// <summary>Whether a leaf has not been tried lately. A clash of hashes only costs a try.</summary>
    private bool IsNew(OptionNode leaf)
    {
        if (rounded.Count > 10_000)
        {
            rounded.Clear();
        }

        int hash = 0;
        foreach (Option option in leaf.Options)
        {
            hash = (((hash * 1_000_003) + option.Item) * 8191) + option.Kind;
        }

        return rounded.Add(hash);
    }
}
