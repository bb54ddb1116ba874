using System.Numerics.Tensors;

namespace Lineup.Unification;

/// <summary>
/// The sizes in lexicographic order, each taken to cover the demands of all before it. A demand stands at the first size
/// that truly covers it. Goldengorin's DP solves that exactly for any concave costs, in O(sizes²), times the limit where
/// one binds. It is the instance itself when the covers are nested, as with one parameter, and a lower bound otherwise.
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

    /// <summary>Whether the chain is the instance itself: parameters decide, and of any two sizes one covers all that the other does.</summary>
    public static bool IsExact(UnificationModel model)
    {
        if (!model.Instance.Substitutions.IsEmpty)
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
        (int[] SizeOf, double Cost)? free = Solve(counts: 1, isLimited: false, stop);
        return free is { } found && new Series(found.SizeOf, found.Cost).Chosen(model) > model.MostChosen ? Solve(model.MostChosen + 1, isLimited: true, stop) : free;
    }

    private int Compare(int first, int second)
    {
        int comparison = model.Instance.Substitutions.IsEmpty
            ? model.Instance.Sizes[first].Parameters.AsSpan().SequenceCompareTo(model.Instance.Sizes[second].Parameters.AsSpan())
            : model.MostVolume[first].CompareTo(model.MostVolume[second]);
        return comparison != 0 ? comparison : first - second;
    }

    /// <summary><c>best[end, count]</c> is the least cost of the places before <c>end</c>, with the last of them in use and at most that many sizes.</summary>
    private (int[] SizeOf, double Cost)? Solve(int counts, bool isLimited, CancellationToken stop)
    {
        var best = new double[(order.Length + 1) * counts];
        var offered = new double[counts];
        best.AsSpan(counts).Fill(double.PositiveInfinity);
        for (int end = 1; end <= order.Length; end++)
        {
            if (stop.IsCancellationRequested)
            {
                return null;
            }

            int uses = Uses(end, isLimited);
            SizeCost cost = model.Costs[order[end - 1]];
            Span<double> row = best.AsSpan((end * counts) + uses, counts - uses);
            double volume = 0;
            for (int start = end - 1; start >= 0 && !row.IsEmpty; start--)
            {
                if ((volume += volumeAt[start]) > 0 && row.Length == 1)
                {
                    row[0] = double.MinNative(row[0], best[start * counts] + cost.At(volume));
                }
                else if (volume > 0)
                {
                    TensorPrimitives.Add(best.AsSpan(start * counts, row.Length), cost.At(volume), offered);
                    TensorPrimitives.Min(row, offered.AsSpan(0, row.Length), row);
                }
            }
        }

        return WalkBack(best, counts, isLimited);
    }

    private int Uses(int end, bool isLimited) => isLimited && !model.Required[order[end - 1]] ? 1 : 0;

    private (int[] SizeOf, double Cost) WalkBack(double[] best, int counts, bool isLimited)
    {
        int count = counts - 1;
        int end = Array.FindLastIndex(volumeAt, volume => volume > 0) + 1;
        for (int later = end + 1; later <= order.Length; later++)
        {
            end = best[(later * counts) + count] < best[(end * counts) + count] ? later : end;
        }

        double total = best[(end * counts) + count];
        var sizeAt = new int[order.Length];
        for (int start; end > 0 && double.IsFinite(total); end = start)
        {
            (double target, double volume) = (best[(end * counts) + count], 0);
            count -= Uses(end, isLimited);
            start = end;
            do
            {
                volume += volumeAt[--start];
                sizeAt[start] = order[end - 1];
            }
            while (volume == 0 || best[(start * counts) + count] + model.Costs[order[end - 1]].At(volume) != target);
        }

        return (Array.ConvertAll(placeOf, place => sizeAt[place]), constant + total);
    }
}
