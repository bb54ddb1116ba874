using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>Works on the nodes of a <see cref="SingleSourceSearch"/>: propagate, ascend, look for plans, fix, and split.</summary>
internal sealed class SingleSourceNodes : INodeSolver<PairNode>
{
    /// <summary>The most steps of one ascent, and its patience at the root and below. See <see cref="Bundle.Run"/>.</summary>
    private const int MostSteps = 50;
    private const double RootPatience = 200;
    private const double NodePatience = 15;

    /// <summary>When this much weight is fixed away, the node has changed enough to bound it again.</summary>
    private const double NotableLoss = 0.5;

    /// <summary>The rounds of a local search at the root and below, and the most nodes between two.</summary>
    private const int RootRounds = 100;
    private const int NodeRounds = 50;
    private const int LongestInterval = 10;
    private const int MostRootAscents = 30;

    private readonly SingleSourceModel model;
    private readonly Domain domain;
    private readonly Bundle bundle;
    private readonly Shares shares;
    private readonly PairFixing fixing;
    private readonly AssignmentSearch search;
    private readonly PairBranching branching;
    private readonly Assignment leaf;
    private readonly Neighbourhood? neighbourhood;
    private readonly NodeBounder? bounder;
    private readonly bool rootOnly;
    private int nodesToSearch;
    private int searchInterval = 1;

    /// <param name="model">The instance.</param>
    /// <param name="bounder">Gives the root its first multipliers. The search of a <see cref="Neighbourhood"/> has no root.</param>
    /// <param name="rootOnly">Whether to stop at the root's bound.</param>
    public SingleSourceNodes(SingleSourceModel model, NodeBounder? bounder = null, bool rootOnly = false)
    {
        neighbourhood = bounder is null ? null : new Neighbourhood(model);
        this.bounder = bounder;
        this.rootOnly = rootOnly;
        this.model = model;
        domain = new Domain(model);
        var pricing = new Pricing(model, domain);
        var cover = new CoverKnapsack(model, domain);
        var master = new ProximalMaster(model, domain);
        bundle = new Bundle(model, domain, pricing, cover, master);
        shares = new Shares(model, domain, master);
        fixing = new PairFixing(model, domain, pricing, cover, bundle);
        search = new AssignmentSearch(model, domain, shares, bundle, new Candidates(model, domain, fixing));
        branching = new PairBranching(model, domain, shares);
        leaf = new Assignment(model);
    }

    public PairNode Read(BinaryReader state) => PairNode.Read(state);

    public NodeEnd Process(PairNode node, SearchContext context, List<PairNode> children)
    {
        if (node.Ascents == 0 && bounder is not null)
        {
            bounder.Bound(node, context.Best.Cutoff, node.IsFresh ? Effort.None : Effort.Root(0), context.Stop);
            context.Findings.Count("iterations", bounder.Ascent.Steps);
        }

        NodeEnd end = node.Bound < context.Best.Cutoff ? Tighten(node, context) : NodeEnd.Bounded;
        if (end != NodeEnd.Branched || rootOnly)
        {
            return end == NodeEnd.Branched ? NodeEnd.Unresolved : end;
        }

        node.HandOver(context);
        (PairNode first, PairNode second) = branching.Split(node, context.Pseudocosts);
        children.AddRange(first, second);
        return end;
    }

    private NodeEnd Tighten(PairNode node, SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        bool isRoot = node.Depth == 0;
        node.Ascents += isRoot ? 1 : 0;

        // The bundle's multipliers are better than another ascent's, so the root is not to be fanned out again.
        node.IsFresh = true;
        domain.Read(node);
        if (Settles(node, best))
        {
            return NodeEnd.Solved;
        }

        (long steps, long start) = (bundle.Steps, WorkClock.Now);
        double cost = best.Cost;
        double before = node.Bound;
        bool isRising = bundle.Run(node, best.Cutoff, MostSteps, isRoot ? RootPatience : NodePatience, stop);
        context.Pseudocosts.Note(node.Origin, Math.Min(node.Bound, best.Cutoff) - before);
        node.Origin = default;
        long work = WorkClock.Now - start;
        context.Findings.Count("iterations", bundle.Steps - steps);
        if (node.Bound < best.Cutoff && !stop.IsCancellationRequested)
        {
            shares.Read();
            fixing.Measure();
            LookForPlans(isRoot, best, stop);
            neighbourhood?.Consider(node, domain, shares, work, context);
        }

        if (node.Bound >= best.Cutoff || stop.IsCancellationRequested)
        {
            return node.Bound >= best.Cutoff ? NodeEnd.Bounded : NodeEnd.Again;
        }

        context.Prune(fixing.Fix(best.Cutoff));
        double lost = shares.Lost();
        if (Settles(node, best))
        {
            return NodeEnd.Solved;
        }

        domain.Write(node);
        bool again = isRoot && node.Ascents < MostRootAscents && (isRising || best.Cost < cost);
        return again || lost > NotableLoss ? NodeEnd.Again : NodeEnd.Branched;
    }

    /// <summary>Propagates the domain. If that leaves one plan or none, it offers the plan and bounds the node by its cost.</summary>
    private bool Settles(PairNode node, Incumbent best)
    {
        if (!domain.Propagate())
        {
            node.Bound = double.PositiveInfinity;
            return true;
        }

        if (!domain.IsDecided)
        {
            return false;
        }

        domain.FixedPair.CopyTo(leaf.Pairs, 0);
        for (int product = 0; product < model.Products; product++)
        {
            leaf.Kinds[product] = domain.Allows(product, Developed) ? Developed : Undeveloped;
        }

        node.Bound = Math.Max(node.Bound, leaf.Offer(best));
        return true;
    }

    /// <summary>Always at the root, and below it less often while that fails.</summary>
    private void LookForPlans(bool isRoot, Incumbent best, CancellationToken stop)
    {
        if (!isRoot && --nodesToSearch > 0)
        {
            return;
        }

        double before = best.Cost;
        search.Run(isRoot ? RootRounds : NodeRounds, best, stop);
        nodesToSearch = searchInterval = best.Cost < before ? 1 : Math.Min(LongestInterval, searchInterval + 1);
    }
}
