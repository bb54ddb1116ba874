using Lineup.Unification.Presolve;

namespace Lineup.Unification.Chains;

/// <summary>
/// The sizes in lexicographic order, each taken to cover the demands of all before it. A demand stands at the first size
/// that truly covers it. The <see cref="ChainDp"/> solves that exactly.
/// It is the instance itself when the covers are nested, as with one parameter, and a lower bound otherwise.
/// </summary>
internal sealed class Chain
{
    private readonly UnificationModel model;
    private readonly int[] order;
    private readonly int[] placeOf;
    private readonly double[] volumeAt;
    private readonly double constant;

    /// <param name="model">An instance in which every demand has a cover.</param>
    public Chain(UnificationModel model)
    {
        this.model = model;
        order = [.. Enumerable.Range(0, model.Sizes).Where(size => model.MostVolume[size] > 0)];
        Array.Sort(order, Compare);
        placeOf = new int[model.Demands];
        volumeAt = new double[order.Length];
        var least = new Cover[model.Demands];
        Array.Fill(least, new Cover(0, double.PositiveInfinity, double.PositiveInfinity));
        for (int place = order.Length - 1; place >= 0; place--)
        {
            foreach (Cover cover in model.Coverage.Of(order[place]))
            {
                ref Cover known = ref least[cover.Demand];
                known = new Cover(cover.Demand, double.MinNative(known.Volume, cover.Volume), double.MinNative(known.Cost, cover.Cost));
                placeOf[cover.Demand] = place;
            }
        }

        constant = model.Constant;
        foreach (Cover cover in least)
        {
            volumeAt[placeOf[cover.Demand]] += Math.Max(cover.Volume, double.Epsilon);
            constant += cover.Cost;
        }
    }

    /// <summary>
    /// Whether the chain is the instance itself: parameters decide, and of any two sizes one covers all that the other does.
    /// </summary>
    public static bool IsExact(UnificationModel model)
    {
        if (!model.Instance.Substitutions.IsEmpty || model.Instance.Index.HasUnmet)
        {
            return false;
        }

        // Merged demands have different covers, so nested ones differ in number; most instances fail that at once.
        if (new HashSet<int>(model.CoverCount).Count < model.Demands)
        {
            return false;
        }

        var chain = new Chain(model);
        return Enumerable.Range(0, model.Demands).All(demand => model.CoverCount[demand] == chain.order.Length - chain.placeOf[demand]);
    }

    /// <summary>The chain's best series, as the size for each demand, and its cost: infinite if the limit allows none.</summary>
    /// <returns><see langword="null"/> if stopped.</returns>
    public (int[] SizeOf, double Cost)? Solve(CancellationToken stop)
    {
        var dp = new ChainDp(
            Array.ConvertAll(order, size => model.Costs[size]), Array.ConvertAll(order, size => model.Required[size]), volumeAt);
        return dp.Solve(model.MostChosen, stop) is (int[] meets, double cost)
            ? (Array.ConvertAll(placeOf, place => order[meets[place]]), constant + cost)
            : null;
    }

    private int Compare(int first, int second)
    {
        int comparison = model.Instance.Substitutions.IsEmpty
            ? model.Rows[first].Parameters.AsSpan().SequenceCompareTo(model.Rows[second].Parameters.AsSpan())
            : model.MostVolume[first].CompareTo(model.MostVolume[second]);
        return comparison != 0 ? comparison : first - second;
    }
}
