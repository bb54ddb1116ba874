using System.Numerics.Tensors;

namespace Lineup.Unification.Chains;

/// <summary>
/// Goldengorin's DP for sizes in a row, each of which covers the demand at its own place and all before it:
/// F(k) = min over i &lt; k of F(i) + gₖ(volume from i + 1 to k). It is exact for any concave costs g, and takes O(sizes²), times the limit
/// where one binds.
/// </summary>
/// <param name="costs">By place.</param>
/// <param name="required">By place: whether its size is outside the limit.</param>
/// <param name="volumeAt">The demand at each place.</param>
internal sealed class ChainDp(SizeCost[] costs, bool[] required, double[] volumeAt)
{
    /// <summary>The place whose size meets each place's demand, and the cost: infinite if the limit allows no series.</summary>
    /// <returns><see langword="null"/> if stopped.</returns>
    public (int[] Meets, double Cost)? Solve(int mostChosen, CancellationToken stop)
    {
        (int[] Meets, double Cost)? free = Solve(counts: 1, isLimited: false, stop);
        int chosen = free?.Meets.Where((size, place) => volumeAt[place] > 0 && !required[size]).Distinct().Count() ?? 0;
        return chosen > mostChosen ? Solve(mostChosen + 1, isLimited: true, stop) : free;
    }

    /// <summary>
    /// <c>best[end, count]</c> is the least cost of the places before <c>end</c>, with the last of them in use and at most that many sizes.
    /// </summary>
    private (int[] Meets, double Cost)? Solve(int counts, bool isLimited, CancellationToken stop)
    {
        var best = new double[(costs.Length + 1) * counts];
        var offered = new double[counts];
        best.AsSpan(counts).Fill(double.PositiveInfinity);
        for (int end = 1; end <= costs.Length; end++)
        {
            if (stop.IsCancellationRequested)
            {
                return null;
            }

            int uses = Uses(end, isLimited);
            SizeCost cost = costs[end - 1];
            Span<double> row = best.AsSpan((end * counts) + uses, counts - uses);
            if (row.Length == 1 && cost.IsStraight)
            {
                row[0] = LeastOfLine(best, counts, end, cost.Piece(0));
                continue;
            }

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

    private double LeastOfLine(double[] best, int counts, int end, Line line)
    {
        (double least, double volume) = (double.PositiveInfinity, 0);
        for (int start = end - 1; start >= 0; start--)
        {
            volume += volumeAt[start];
            least = volume > 0 ? double.MinNative(least, best[start * counts] + line.At(volume)) : least;
        }

        return least;
    }

    private int Uses(int end, bool isLimited) => isLimited && !required[end - 1] ? 1 : 0;

    private (int[] Meets, double Cost) WalkBack(double[] best, int counts, bool isLimited)
    {
        int count = counts - 1;
        int end = Array.FindLastIndex(volumeAt, volume => volume > 0) + 1;
        for (int later = end + 1; later <= costs.Length; later++)
        {
            end = best[(later * counts) + count] < best[(end * counts) + count] ? later : end;
        }

        double total = best[(end * counts) + count];
        var sizeAt = new int[costs.Length];
        for (int start; end > 0 && double.IsFinite(total); end = start)
        {
            (double target, double volume) = (best[(end * counts) + count], 0);
            count -= Uses(end, isLimited);
            start = end;
            do
            {
                volume += volumeAt[--start];
                sizeAt[start] = end - 1;
            }
            while (volume == 0 || best[(start * counts) + count] + costs[end - 1].At(volume) != target);
        }

        return (sizeAt, total);
    }
}
