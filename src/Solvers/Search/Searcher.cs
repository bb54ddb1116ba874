using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Search;

/// <summary>Lagrangian branch and bound on one thread: bound a node, look for a plan, strike out options, and branch.</summary>
internal sealed class Searcher
{
    /// <summary>When this much weight is struck out, the node has changed enough to bound it again.</summary>
    private static readonly float NotableLoss = Tune.P("RP", 0.15);
    private static readonly float NearlyDecided = Tune.P("ND", 0.5);
    private static readonly float RootGain = Tune.P("RG", 0.1);
    private static readonly float NodeGain = Tune.P("NG", 0.7);
    private static readonly float ProbeGrowth = Tune.P("PG", 0.5);
    private static readonly bool Trace = Tune.P("TRACE", 0) > 0;
    private static readonly float LeafGain = Tune.P("LG", 0.1);
    private const int MostRootAscents = 30;

    /// <summary>Below this share of the cutoff, single precision cannot tell whether a bound reaches it.</summary>
    private const double FloatNoise = 1e-6;

    /// <summary>Rounding at a lower threshold takes more items, and takes them earlier, so it is likelier to give a plan.</summary>
    private static readonly float[] RootThresholds = [0.5f, 0.3f, 0.1f, 0.02f];

    private readonly SearchProblem problem;
    private readonly Relaxation relaxation;
    private readonly Completion completion;
    private readonly Selection selection = new();
    private readonly HashSet<int> probed = [];
    private float[] reach = [];
    private int nodesToProbe;
    private int probeInterval = 1;

    public Searcher(SearchProblem problem)
    {
        this.problem = problem;
        (relaxation, completion) = problem.CreateWorker();
        Ascent = new Ascent(relaxation);
    }

    private enum Next
    {
        Drop,
        Repeat,
        Branch,
    }

    public Ascent Ascent { get; }

    /// <summary>Works on the open nodes until they are gone or it is time to hand them back. It plunges from the best one.</summary>
    /// <param name="open">The nodes; what is left stays in it.</param>
    /// <param name="best">The best plan.</param>
    /// <param name="orders">How far to go.</param>
    /// <param name="slice">The time.</param>
    public Tally Search(OpenNodes open, Incumbent best, Orders orders, Slice slice)
    {
        var tally = new Tally();
        long stepsBefore = Ascent.Steps;
        Node? node = null;
        while (!slice.IsStopped && (node ?? open.Take()) is { } current)
        {
            node = current;
            bool isRoot = node.Depth == 0;
            Next next = node.Bound < best.Cutoff ? Tighten(node, best, orders.RootOnly, tally, slice.Stop) : Next.Drop;
            if (Trace && (isRoot || tally.Nodes % 1000 < 40))
            {
                Console.Error.WriteLine($"d{node.Depth} {next} b={node.Bound * problem.Unit:G9} ub={best.Cost:G9} opts={node.Options.Length} ind={Branching.Indecision(node):F2} [{node.Least},{node.Most}] steps={Ascent.Steps} t={slice.Seconds:F4}");
            }

            if (next == Next.Drop || (next == Next.Branch && orders.RootOnly))
            {
                tally.Drop(node.Bound);
                node = null;
            }
            else if (next == Next.Branch)
            {
                tally.Nodes++;
                (node, Node second) = Branching.Split(node, reach);
                open.Add(second);
            }

            if (slice.IsOver || (isRoot && orders.OneRootAscent) || (open.Count >= orders.EnoughNodes && slice.Seconds >= orders.LeastSeconds))
            {
                break;
            }
        }

        if (node is not null)
        {
            open.Add(node);
        }

        tally.Steps = Ascent.Steps - stepsBefore;
        return tally;
    }

    /// <summary>One ascent of a node, and all that follows from its bound.</summary>
    private Next Tighten(Node node, Incumbent best, bool rootOnly, Tally tally, CancellationToken stop)
    {
        bool isRoot = node.Depth == 0;
        (double before, double cutoff) = (node.Bound, best.Cutoff);
        Bound(node, cutoff, node.IsFresh ? 1 : isRoot ? Ascent.StepsAtRoot(node.Ascents) : 0, stop);
        node.Ascents += isRoot ? 1 : 0;
        if (node.Bound >= cutoff || stop.IsCancellationRequested)
        {
            return node.Bound >= cutoff ? Next.Drop : Next.Repeat;
        }

        reach = reach.Length < node.Options.Length ? new float[2 * node.Options.Length] : reach;
        Ascent.Reach.CopyTo(reach);
        (double lost, double leastStruck) = selection.Strike(node, cutoff, reach);
        tally.Drop(leastStruck);
        if (node.IsLeaf)
        {
            return Close(node, best, stop);
        }

        Probe(node, best, stop);
        if (node.Bound >= best.Cutoff)
        {
            return Next.Drop;
        }

        // The shares of the distance to the cutoff that the bound and the plan have just closed.
        double distance = best.Cutoff - node.Bound;
        double gain = 1 - (distance / (cutoff - before));
        bool rising = node.Bound - before > 0.2 * node.Bound;
        bool again = isRoot
            ? node.Ascents < (rootOnly ? 6 : 3) || (node.Ascents < MostRootAscents && gain > (rootOnly ? 0.01 : RootGain))
            : gain > NodeGain && distance > FloatNoise * cutoff;
        return completion.Refine(node, distance + best.Tolerance) || again || rising || lost > NotableLoss ? Next.Repeat : Next.Branch;
    }

    /// <summary>Raises a node's bound by an ascent, and leaves the selection ready to strike.</summary>
    private void Bound(Node node, double cutoff, int steps, CancellationToken stop)
    {
        node.IsFresh = false;
        if (!Ascent.Begin(node, cutoff, steps, patient: problem.HasSlowLeaves && node.IsLeaf))
        {
            node.Bound = double.PositiveInfinity;
            return;
        }

        Ascent.Run(stop);
        Ascent.End(node);
        double bound = Certify(node, closely: false);
        if (bound < cutoff && bound > cutoff * (1 - FloatNoise))
        {
            bound = Math.Max(bound, Certify(node, closely: true));
        }

        node.Bound = Math.Max(node.Bound, bound);
    }

    private double Certify(Node node, bool closely) =>
        selection.Bound(node, relaxation.Constant + relaxation.Certify(Ascent.Best, selection.Values(node.Options.Length), closely));

    private Next Close(Node leaf, Incumbent best, CancellationToken stop)
    {
        leaf.Bound = MayBeat(leaf, best, stop) ? Math.Max(leaf.Bound, completion.Close(leaf, best, stop)) : leaf.Bound;
        bool unfinished = leaf.Bound < best.Cutoff && (stop.IsCancellationRequested || completion.Refine(leaf, best.Cutoff + best.Tolerance - leaf.Bound));
        return unfinished ? Next.Repeat : Next.Drop;
    }

    /// <summary>Rounds a node to look for a plan: always at the root or when it is nearly a leaf, and otherwise less often while that fails.</summary>
    private void Probe(Node node, Incumbent best, CancellationToken stop)
    {
        bool due = --nodesToProbe <= 0;
        if (!due && node.Depth > 0 && Branching.Indecision(node) > NearlyDecided)
        {
            return;
        }

        double before = best.Cost;
        foreach (float threshold in RootThresholds.AsSpan(0, node.Depth == 0 ? RootThresholds.Length : 1))
        {
            Node leaf = Branching.Round(node, threshold);
            if (best.Cost == before && IsNew(leaf) && MayBeat(leaf, best, stop))
            {
                completion.Improve(leaf, node, best, stop);
            }
        }

        if (due || best.Cost < before)
        {
            nodesToProbe = probeInterval = best.Cost < before ? 1 : Math.Min(200, probeInterval + 1 + (int)(probeInterval * ProbeGrowth));
        }
    }

    private bool MayBeat(Node leaf, Incumbent best, CancellationToken stop)
    {
        for (double before = double.NegativeInfinity; problem.HasSlowLeaves && leaf.Bound < best.Cutoff && !stop.IsCancellationRequested;)
        {
            Bound(leaf, best.Cutoff, 0, stop);
            if (!(leaf.Bound - before > LeafGain * (best.Cutoff - leaf.Bound)))
            {
                break;
            }

            before = leaf.Bound;
        }

        return leaf.Bound < best.Cutoff;
    }

    /// <summary>Whether a leaf has not been tried lately. A clash of hashes only costs a probe.</summary>
    private bool IsNew(Node leaf)
    {
        if (probed.Count > 10_000)
        {
            probed.Clear();
        }

        int hash = 0;
        foreach (Option option in leaf.Options)
        {
            hash = (((hash * 1_000_003) + option.Item) * 8191) + option.Kind;
        }

        return probed.Add(hash);
    }
}
