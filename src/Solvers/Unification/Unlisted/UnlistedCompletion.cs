using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Unification.Pairs;
using Lineup.Work;

namespace Lineup.Unification.Unlisted;

/// <summary>Makes plans from nodes where the pairs are not listed. A plan is saved as the size that meets each demand.</summary>
internal sealed class UnlistedCompletion(UnlistedCosts costs) : Completion
{
    /// <summary>With more candidates than this, local search first tries only those that the relaxation gives some weight.</summary>
    private const int FewCandidates = 1500;

    private readonly SwapSearch swaps = new(costs);
    private readonly UnlistedReader reader = costs.CreateReader();

    /// <summary>Offers the plan that local search reaches from some options, and gives its options.</summary>
    public Option[] Search(ReadOnlySpan<Option> start, ReadOnlySpan<Option> candidates, Incumbent best, CancellationToken stop)
    {
        (List<(int Size, int Piece)> offers, double cost) = swaps.Run(start, candidates, best.Cutoff, stop);
        Option[] reached = [.. offers.Select(offer => new Option(offer.Size, 0, 1, Forced: true, Counted: false))];
        if (cost < best.Cutoff * (1 + 1e-6))
        {
            Offer(reached, best);
        }

        return reached;
    }

    public override void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop)
    {
        double before = best.Cost;
        Option[] wider = Sifting.Applies(node) ? Array.FindAll(node.Options, option => option.Weight > 0) : node.Options;
        Option[] likely = wider.Length > FewCandidates ? Array.FindAll(wider, option => option.Weight > Sifting.InCore) : wider;
        Option[] reached = Search(leaf.Options, likely, best, stop);
        if (best.Cost < before && likely.Length < wider.Length)
        {
            Search(reached, wider, best, stop);
        }
    }

    public override double Close(OptionNode leaf, Incumbent best, CancellationToken stop) =>
        Offer(leaf.Options, best) * (1 - 1e-13) / costs.Unit;

    /// <summary>Offers the plan of some options, without those that meet no demand. Gives its cost with all of them.</summary>
    private double Offer(Option[] options, Incumbent best)
    {
        UnlistedModel model = costs.Model;
        int[] sizes = [.. options.Select(option => option.Item).Where(size => size != model.Unmet).Distinct()];
        (int[] sizeOf, double[] rates) = reader.Cheapest(sizes);
        double cost = costs.Constant;
        for (int demand = 0; demand < sizeOf.Length; demand++)
        {
            cost += rates[demand] * model.Quantities[demand];
        }

        int[] used = [.. sizeOf.Distinct().Where(size => size >= 0 && !costs.IsRequired(size))];
        if (used.Length <= costs.MostChosen)
        {
            best.Offer(cost + used.Sum(size => model.FixedCosts[size]), () => Bytes.Write(writer => writer.WriteArray<int>(sizeOf)));
        }

        return cost + sizes.Sum(size => costs.Intercept(size, 0));
    }
}
