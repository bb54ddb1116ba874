using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Search;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>Works on the nodes of a <see cref="SingleSourceSearch"/>: propagate, ascend, look for plans, fix, and split.</summary>
internal sealed class SingleSourceNodes : MipCompletion, INodeSolver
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
    private int nodesToSearch;
    private int searchInterval = 1;

    /// <param name="model">The instance.</param>
    /// <param name="isNested">Whether it serves a <see cref="Neighbourhood"/>, and so has none of its own.</param>
    public SingleSourceNodes(SingleSourceModel model, bool isNested = false)
        : base(model.Instance, model.Unit)
    {
        neighbourhood = isNested ? null : new Neighbourhood(model);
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

    /// <summary>The pairs and jobs that all of its steps have priced.</summary>
    public long Work { get; private set; }

    public Next Tighten(Node node, Incumbent best, bool rootOnly, Tally tally, CancellationToken stop)
    {
        bool isRoot = node.Depth == 0;
        node.Ascents += isRoot ? 1 : 0;

        // The bundle's multipliers are better than another ascent's, so the root is not to be fanned out again.
        node.IsFresh = true;
        domain.Read(node);
        if (Settles(node, best))
        {
            return Next.Drop;
        }

        long steps = bundle.Steps;
        double cost = best.Cost;
        double before = node.Bound;
        bool isRising = bundle.Run(node, best.Cutoff, MostSteps, isRoot ? RootPatience : NodePatience, stop);
        branching.Learn(node, Math.Min(node.Bound, best.Cutoff) - before);
        long work = (bundle.Steps - steps) * (domain.FreePairs + model.Jobs);
        Work += work;
        tally.Steps += bundle.Steps - steps;
        if (node.Bound < best.Cutoff && !stop.IsCancellationRequested)
        {
            shares.Read();
            fixing.Measure();
            LookForPlans(isRoot, best, stop);
            neighbourhood?.Consider(node, domain, shares, work, best, stop);
        }

        if (node.Bound >= best.Cutoff || stop.IsCancellationRequested)
        {
            return node.Bound >= best.Cutoff ? Next.Drop : Next.Repeat;
        }

        tally.Drop(fixing.Fix(best.Cutoff));
        double lost = shares.Lost();
        if (Settles(node, best))
        {
            return Next.Drop;
        }

        domain.Write(node);
        bool again = isRoot && node.Ascents < MostRootAscents && (isRising || best.Cost < cost);
        return again || lost > NotableLoss ? Next.Repeat : Next.Branch;
    }

    public (Node First, Node Second) Split(Node node) => branching.Split(node);

    /// <summary>Propagates the domain. If that leaves one plan or none, it offers the plan and bounds the node by its cost.</summary>
    private bool Settles(Node node, Incumbent best)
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
