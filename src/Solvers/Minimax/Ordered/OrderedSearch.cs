using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>
/// The search of the ordered case. It gives each first size its shortest-path pass, and then runs the recurrence for those that are left,
/// best bound first. A node is split only to give idle workers a share.
/// </summary>
internal sealed class OrderedSearch(OrderedRates rates) : INodeSolver<StartsNode>
{
    /// <summary>A start for each first size.</summary>
    public static StartsNode Root(MinimaxModel model) =>
        new([.. Enumerable.Range(0, model.Count).Select(first => new SeriesStart([first], model.Fixed[^1], IsNew: true))]);

    /// <summary>Offers the largest size alone.</summary>
    public void Begin(Incumbent best) => Offer(best, [rates.Model.Count - 1]);

    public StartsNode Read(BinaryReader state) =>
        new(state.ReadList(() => new SeriesStart(state.ReadArray<int>(), state.ReadDouble(), state.ReadBoolean())));

    public NodeEnd Process(StartsNode node, SearchContext context, List<StartsNode> children)
    {
        List<SeriesStart> open = node.Starts;
        bool isDealtAtOnce = node.Depth == 0 && context.IdleWorkers > 0 && open.Count > 1;
        if (!isDealtAtOnce && !Screen(open, context) && open.Count > 0)
        {
            Recur(open, context);
        }

        open.RemoveAll(start => context.Prunes(start.Bound));
        node.Bound = open.Count == 0 ? double.PositiveInfinity : open.Min(start => start.Bound);
        if (open.Count < 2 || context.IdleWorkers == 0)
        {
            return open.Count == 0 ? NodeEnd.Solved : NodeEnd.Again;
        }

        int parts = Math.Min(open.Count, (2 * context.IdleWorkers) + 2);
        children.AddRange(open.OrderBy(start => start.Bound).Index().GroupBy(start => start.Index % parts, start => start.Item)
            .Select(share => new StartsNode([.. share]) { Bound = share.First().Bound }));
        return NodeEnd.Branched;
    }

    /// <summary>
    /// Runs the pass of the smallest first size that has had none, which bounds the larger ones too. Returns whether there was one.
    /// </summary>
    public bool Screen(List<SeriesStart> open, SearchContext context)
    {
        open.RemoveAll(start => context.Prunes(start.Bound));
        int first = int.MaxValue;
        foreach (SeriesStart start in open)
        {
            first = start.IsNew ? Math.Min(first, start.Sizes[0]) : first;
        }

        if (first == int.MaxValue || new SeriesPaths(rates, first) is var paths && !paths.Measure(context.Stop))
        {
            return false;
        }

        context.Findings.Count("passes");
        double[] bounds = paths.Bounds();
        if (bounds[first] < context.Best.Cost)
        {
            Offer(context.Best, paths.Shortest());
        }

        for (int index = 0; index < open.Count; index++)
        {
            if (open[index] is { Sizes: [var own, ..] } start && own >= first && rates.Surplus[own] >= rates.Surplus[first])
            {
                open[index] = start with { Bound = Math.Max(start.Bound, bounds[own]), IsNew = start.IsNew && own > first };
            }
        }

        return true;
    }

    private void Recur(List<SeriesStart> open, SearchContext context)
    {
        open.Sort((one, other) => other.Bound.CompareTo(one.Bound));
        int first = open[^1].Sizes[0];
        var paths = new SeriesPaths(rates, first);
        if (paths.Measure(context.Stop) && new Recurrence(paths, context) is var recurrence && !context.IsStopped)
        {
            List<SeriesStart> starts = open.FindAll(start => start.Sizes[0] == first);
            open.RemoveAll(start => start.Sizes[0] == first);
            open.AddRange(recurrence.Search(starts));
        }
    }

    private void Offer(Incumbent best, int[] series)
    {
        (double cost, double[] quantities, _) = rates.Solve(series);
        StockedSeries.Offer(best, series, quantities, cost);
    }
}
