using Lineup.Tree;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Splits a domain on the number of products while that is fractional, then on a product, and then on a pair. Among those it takes the one
/// whose two sides promise the largest product of rises, by pseudocosts (Achterberg, Koch and Martin, <i>Branching rules revisited</i>).
/// A job's pairs share theirs, and a rise is measured for a unit of the capacity or the load that moves.
/// </summary>
internal sealed class PairBranching(SingleSourceModel model, Domain domain, Shares shares)
{
    /// <summary>How far from a whole number the count, and a product's share, must be to come before all that follows them.</summary>
    private const double CountMargin = 0.1;
    private const double ProductMargin = 0.05;

    /// <summary>From this share, a product is first tried as developed.</summary>
    private const double LikelyShare = 0.3;

    /// <summary>A branch that moves a share by less says nothing of its pseudocost.</summary>
    private const double LeastMove = 0.02;

    private readonly Twins twins = new(model);

    /// <summary>Splits a node that the domain holds, and that has a choice left. The likelier part comes first.</summary>
    public (PairNode First, PairNode Second) Split(PairNode node, Pseudocosts pseudocosts)
    {
        PairNode more = node with { };
        PairNode less = more with { };
        double count = shares.OfProduct.Sum();
        double fraction = count - Math.Floor(count);
        if (count > domain.Least && count < domain.Most && Fractionality(fraction) > CountMargin)
        {
            more.Least = (int)count + 1;
            less.Most = (int)count;
            return fraction > 0.5 ? (more, less) : (less, more);
        }

        (int product, double productScore) = BestProduct(pseudocosts);
        (int pair, double pairScore) = BestPair(pseudocosts);
        bool isFractional = product >= 0 && Fractionality(shares.OfProduct[product]) > ProductMargin;
        if (pair < 0 || (product >= 0 && (isFractional || productScore > pairScore)))
        {
            SplitOnProduct(node, product, more, less);
            return shares.OfProduct[product] > LikelyShare ? (more, less) : (less, more);
        }

        SplitOnPair(node, pair, more, less);
        return (more, less);
    }

    private static double Fractionality(double share) => Math.Min(share, 1 - share);

    /// <summary>A side of the decision on a job's or a product's row.</summary>
    private Branch BranchOf(int row, bool takes, double moved = 0, double size = 0) =>
        new(row, takes, moved > LeastMove ? (float)(moved * size) : 0, (byte)(row < model.Jobs ? 0 : 1));

    /// <summary>Where no share is fractional, the small terms favour one that is 1, whose other side is soon closed.</summary>
    private double Score(Pseudocosts pseudocosts, int row, double share, double size) =>
        pseudocosts.Mean(BranchOf(row, false), prior: 1) * (share + 1e-6)
        * pseudocosts.Mean(BranchOf(row, true), prior: 1) * (1 + 1e-4 - share) * size * size;

    private (int Product, double Score) BestProduct(Pseudocosts pseudocosts)
    {
        (int Product, double Score) best = (-1, double.NegativeInfinity);
        for (int product = 0; product < model.Products; product++)
        {
            if (domain.IsOpenChoice(product))
            {
                double score = Score(pseudocosts, model.RowOf(product), shares.OfProduct[product], domain.Gains[product]);
                best = best.Product < 0 || score > best.Score ? (product, score) : best;
            }
        }

        return best;
    }

    private (int Pair, double Score) BestPair(Pseudocosts pseudocosts)
    {
        (int Pair, double Score) best = (-1, double.NegativeInfinity);
        for (int product = 0; product < model.Products; product++)
        {
            foreach (ref readonly FreePair pair in domain.FreeOf(product))
            {
                if (best.Pair < 0 || shares.OfPair[pair.Pair] > 0)
                {
                    double score = Score(pseudocosts, pair.Job, shares.OfPair[pair.Pair], pair.Units);
                    best = best.Pair < 0 || score > best.Score ? (pair.Pair, score) : best;
                }
            }
        }

        return best;
    }

    private void SplitOnProduct(PairNode node, int product, PairNode more, PairNode less)
    {
        int row = model.RowOf(product);
        more.Origin = BranchOf(row, true, 1 - shares.OfProduct[product], domain.Gains[product]);
        less.Origin = BranchOf(row, false, shares.OfProduct[product], domain.Gains[product]);
        foreach (int twin in twins.OrbitOf(product, domain))
        {
            domain.Forbid(twin, Developed);
        }

        domain.Write(less);
        domain.Read(node);
        domain.Forbid(product, Undeveloped);
        domain.Write(more);
    }

    private void SplitOnPair(PairNode node, int pair, PairNode more, PairNode less)
    {
        int product = model.Product[pair];
        more.Origin = BranchOf(model.Job[pair], true, 1 - shares.OfPair[pair], model.Units[pair]);
        less.Origin = BranchOf(model.Job[pair], false, shares.OfPair[pair], model.Units[pair]);
        foreach (int twin in twins.OrbitOf(product, domain))
        {
            domain.Remove(pair - model.FirstPair[product] + model.FirstPair[twin]);
        }

        domain.Write(less);
        domain.Read(node);
        domain.Assign(pair);
        domain.Write(more);
    }
}
