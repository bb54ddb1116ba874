using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Unification.Pairs;

/// <summary>Makes series from nodes, and splits the secants of power laws where they matter.</summary>
internal sealed class SeriesCompletion(UnificationModel model, CostBlocks blocks) : Completion
{
    /// <summary>The share of a node's shortfall that the secants in use may account for: at the root, and below it.</summary>
    private const double RootError = 0.2;
    private const double NodeError = 0.5;

    private readonly SwapSearch swaps = new(blocks);
    private readonly bool anyCurved = Array.Exists(model.Costs, cost => cost.IsCurved);
    private readonly bool allStraight = Array.TrueForAll(model.Costs, cost => cost.IsStraight);

    /// <summary>The best series that local search reaches from a set of options, if it may cost less than the cutoff.</summary>
    public Series? Search(ReadOnlySpan<Option> start, ReadOnlySpan<Option> candidates, double cutoff, CancellationToken stop)
    {
        (List<(int Size, int Piece)> offers, double cost) = swaps.Run(start, candidates, cutoff, stop);

        // A bent cost may lie below the piece that stood for it, so such a set is worth costing even when it seems dearer.
        return cost < cutoff * (allStraight ? 1 + 1e-6 : 1.05)
            ? Series.Assign(model, offers.ConvertAll(offer => (offer.Size, model.Costs[offer.Size].Piece(offer.Piece).Slope)))
            : null;
    }

    public override void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop) =>
        Offer(Search(leaf.Options, node.Options, best.Cutoff, stop), best);

    public override double Close(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        var offers = new List<(int Size, double Slope)>();
        double bound = model.Constant;
        foreach (Option option in leaf.Options)
        {
            Line line = model.Costs[option.Item].Piece(option.Kind);
            offers.Add((option.Item, line.Slope));
            bound += line.Intercept;
        }

        Offer(Series.Assign(model, offers), best);
        return (bound + Series.VariableCost(model, offers)) * (1 - 1e-13) / blocks.Unit;
    }

    public override bool Refine(OptionNode node, double shortfall)
    {
        if (!anyCurved)
        {
            return false;
        }

        bool isLeaf = node.IsLeaf;
        double[] errors = Array.ConvertAll(node.Options, option => model.Costs[option.Item].Error(option.Kind) / blocks.Unit);
        double[] weighted = [.. node.Options.Select((option, index) => errors[index] * (isLeaf ? 1 : option.Weight))];
        if (weighted.Sum() <= (node.Depth == 0 ? RootError : NodeError) * shortfall)
        {
            return false;
        }

        double enough = weighted.Max() / 16;

        // At the root, a coarse secant that is not in use would only take the weight of one that has been split.
        double coarse = node.Depth == 0 ? RootError * shortfall : shortfall;
        var finer = new List<Option>();
        for (int index = 0; index < errors.Length; index++)
        {
            Option option = node.Options[index];
            Option half = option with { Kind = 2 * option.Kind, Weight = option.Weight / 2 };
            finer.AddRange(weighted[index] >= enough || errors[index] > coarse ? [half, half with { Kind = half.Kind + 1 }] : [option]);
        }

        node.Options = [.. finer];
        return true;
    }

    public void Offer(Series? series, Incumbent best)
    {
        if (series?.Cost < best.Cost && series.Chosen(model) <= model.MostChosen)
        {
            best.Offer(series.Cost, () => Bytes.Write(writer => writer.WriteArray<int>(series.SizeOf)));
        }
    }
}
