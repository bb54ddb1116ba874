using Lineup.Minimax.Ordered;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax.General;

/// <summary>Some series of any instance.</summary>
/// <param name="Choices">Sizes that they hold and, as their complements (<c>~size</c>), sizes that they lack.</param>
/// <param name="IsNew">Whether it is the root, and has had no shortest paths yet.</param>
internal sealed record SeriesNode(int[] Choices, bool IsNew = false) : Node
{
    public bool IsNew { get; set; } = IsNew;

    public override int Size => 96 + (4 * Choices.Length);

    public override void WriteState(BinaryWriter writer)
    {
        writer.WriteArray<int>(Choices);
        writer.Write(IsNew);
    }
}

/// <summary>
/// Branch and bound over the series of any instance. Shortest paths give the first plans, the first bound and the <see cref="Core"/>,
/// on which a <see cref="SeriesRelaxation"/> bounds each node.
/// </summary>
internal sealed class GeneralSearch(OrderedRates rates) : INodeSolver<SeriesNode>
{
    private readonly MinimaxModel model = rates.Model;
    private Core? latest;

    /// <summary>It keeps its basis from node to node.</summary>
    private SeriesRelaxation? relaxation;

    /// <summary>Offers the shortest series.</summary>
    public void Begin(Incumbent best)
    {
        int[] least = WithForced([model.Count - 1]);
        Offer(best, least, rates.Solve(least).Quantities);
    }

    public SeriesNode Read(BinaryReader state) => new(state.ReadArray<int>(), state.ReadBoolean());

    public NodeEnd Process(SeriesNode node, SearchContext context, List<SeriesNode> children)
    {
        if (node.IsNew)
        {
            node.Bound = Math.Max(node.Bound, Start(context));
            node.IsNew = context.IsStopped;
            return NodeEnd.Again;
        }

        Core core = FindCore(context);
        if (core.Sizes.Length > 0 && relaxation?.Core != core && !context.IsStopped)
        {
            // A stop may cut its building short.
            relaxation = new SeriesRelaxation(model, core, context.Stop) is var built && context.IsStopped ? null : built;
        }

        if (context.IsStopped)
        {
            return NodeEnd.Again;
        }

        context.Prune(core.Closed);
        return core.Sizes.Length > 0 && Decode(node, core) is var held && core.Allows(held)
            ? Expand(node, held, relaxation!, context, children)
            : NodeEnd.Infeasible;
    }

    /// <summary>A quick plan and bound from the nearest ordered instance, and then the better ones of the core.</summary>
    private double Start(SearchContext context)
    {
        var easier = new OrderedSearch(OrderedRates.Below(model, [.. Enumerable.Range(0, model.Count)]).Rates);
        var own = new SearchContext(new Incumbent(context.Best.Costing, context.Best.Gap), context.Slice);
        List<SeriesStart> open = OrderedSearch.Root(model).Starts;
        easier.Begin(own.Best);
        while (easier.Screen(open, own))
        {
            context.Findings.Count("passes");
        }

        (int[] series, double[] quantities) = StockedSeries.Read(own.Best.Plan!);
        Offer(context.Best, series, quantities);
        if (model.Limit is not null)
        {
            Value(context.Best, series, context.Stop);
        }

        return Math.Max(open.Select(start => start.Bound).Append(own.Findings.LeastPruned).Min(), FindCore(context).Bound);
    }

    /// <summary>The last core, unless the best series has since come much nearer to its bound.</summary>
    private Core FindCore(SearchContext context)
    {
        if (latest is { } known && context.Best.Cost - known.Bound >= (known.BestCost - known.Bound) / 2)
        {
            return known;
        }

        var tried = new HashSet<string>();
        var core = new Core(model, context.Best, Try, context.Stop);
        latest = context.IsStopped ? latest : core;
        return core;

        void Try(int[] series)
        {
            if (tried.Add(string.Join(',', series)))
            {
                Value(context.Best, WithForced(series), context.Stop);
            }
        }
    }

    private NodeEnd Expand(SeriesNode node, bool?[] held, SeriesRelaxation lp, SearchContext context, List<SeriesNode> children)
    {
        int[] open = [.. Enumerable.Range(0, held.Length).Where(size => held[size] is null)];
        double? relaxed = open.Length == 0 ? null : lp.Solve(held, context.Best.Cutoff, context.Stop);
        node.Bound = Math.Max(node.Bound, relaxed ?? 0);
        if (node.Bound >= context.Best.Cutoff)
        {
            return NodeEnd.Bounded;
        }

        (double[] shares, double[] fractionality) = relaxed is null
            ? ([.. held.Select(holds => holds == true ? 1.0 : 0)], [.. held.Select(_ => 1.0)])
            : lp.Read();
        int size = open.Length == 0 ? -1 : open.MaxBy(own => fractionality[own]);
        double value =
            size < 0 || fractionality[size] < 1e-6 || node.Depth == 0 ? Value(context.Best, Round(shares), context.Stop) : double.NaN;
        if (context.IsStopped || size < 0)
        {
            node.Bound = context.IsStopped ? node.Bound : double.MaxNumber(node.Bound, value);
            return context.IsStopped ? NodeEnd.Again : NodeEnd.Solved;
        }

        int likelier = shares[size] >= 0.5 ? size : ~size;
        children.AddRange(new SeriesNode([.. node.Choices, likelier]), new SeriesNode([.. node.Choices, ~likelier]));
        return NodeEnd.Branched;
    }

    private bool?[] Decode(SeriesNode node, Core core)
    {
        bool?[] held = [.. Enumerable.Repeat<bool?>(false, model.Count)];
        Array.ForEach(core.Sizes, size => held[size] = null);
        held[^1] = true;
        foreach (int choice in node.Choices)
        {
            held[choice < 0 ? ~choice : choice] = choice >= 0;
        }

        return held.Count(holds => holds == true) == model.Limit ? [.. held.Select(holds => (bool?)(holds ?? false))] : held;
    }

    /// <summary>The largest size, and as many as are allowed of those that are at least half in the series.</summary>
    private int[] Round(double[] shares) =>
        [.. Enumerable.Range(0, model.Count - 1).Where(size => shares[size] >= 0.5).OrderByDescending(size => shares[size])
            .Take((model.Limit ?? model.Count) - 1).Order(), model.Count - 1];

    /// <summary>
    /// Offers a series with its best quantities, and returns a bound on their cost, or NaN if the LP was stopped or failed.
    /// </summary>
    private double Value(Incumbent best, int[] series, CancellationToken stop)
    {
        if (ScenarioLp.Solve(model, series, best.Cost, stop) is not var (cost, quantities))
        {
            return double.NaN;
        }

        if (cost < best.Cost)
        {
            Offer(best, series, quantities);
        }

        return cost;
    }

    /// <summary>Only the exact cost of the quantities may prune, not the LP's figure for them.</summary>
    private void Offer(Incumbent best, int[] series, double[] quantities)
    {
        if (!(series.Length > model.Limit) && series.SequenceEqual(WithForced(series)))
        {
            StockedSeries.Offer(best, series, quantities, new Staircase(model.Instance, model.ToStock(series, quantities)).Costs().Max());
        }
    }

    private int[] WithForced(int[] series) =>
        [.. series.Union(model.Instance.Forced).Where(size => size >= 0 && !model.Instance.Forced.Contains(~size)).Order()];
}
