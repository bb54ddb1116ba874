using Lineup.Work;

namespace Lineup.Location.Centres;

/// <summary>
/// Looks for a cover by so many columns, after Zhang, Lü, Su, Li, Fang and Ma, "Vertex weighting-based tabu search for p-center problem".
/// Each step covers one uncovered row by the swap that leaves the least weight uncovered, and rows that stay uncovered gain weight.
/// </summary>
internal sealed class CoverSearch
{
    private readonly SetCover cover;
    private readonly Random random = new(1);

    /// <summary>By place in the cover: its column or -1, and the weight of the rows that it alone covers.</summary>
    private readonly int[] chosen;
    private readonly long[] losses;
    private readonly long[] trial;

    /// <summary>By row: its weight, how many places cover it, and the XOR of those.</summary>
    private readonly long[] weights;
    private readonly int[] counts;
    private readonly int[] owners;

    /// <summary>By column: the step at which it last came or went.</summary>
    private readonly int[] moved;
    private readonly List<int> uncovered;

    /// <param name="cover">The problem.</param>
    /// <param name="most">How many columns there may be.</param>
    /// <param name="given">How many of the first columns to start from.</param>
    public CoverSearch(SetCover cover, int most, int given)
    {
        this.cover = cover;
        int rows = cover.ColumnsOf.Length;
        chosen = [.. Enumerable.Repeat(-1, most)];
        losses = new long[most];
        trial = new long[most];
        weights = [.. Enumerable.Repeat(1L, rows)];
        counts = new int[rows];
        owners = new int[rows];
        moved = new int[cover.RowsOf.Length];
        uncovered = [.. Enumerable.Range(0, rows)];
        for (int place = 0; place < given; place++)
        {
            Put(place, place);
        }
    }

    /// <summary>The sites of a cover, if one is found within so many ticks.</summary>
    public int[]? Run(long ticks, CancellationToken stop)
    {
        long end = WorkClock.Now + ticks;
        for (int step = 3; uncovered.Count > 0 && WorkClock.Now < end && !stop.IsCancellationRequested; step++)
        {
            if (BestSwap(uncovered[random.Next(uncovered.Count)], step) is ( >= 0, _) and var (column, place))
            {
                Clear(place, step);
                Put(place, column);
                moved[column] = step;
            }

            uncovered.ForEach(row => weights[row]++);
        }

        return uncovered.Count > 0 ? null : [.. chosen.Where(column => column >= 0).Select(column => cover.Sites[column])];
    }

    /// <summary>A column that moved in the last step stays where it is. Of equal swaps, the one that has waited longest is made.</summary>
    private (int Column, int Place) BestSwap(int row, int step)
    {
        (int Column, int Place, long Change, int Moved) best = (-1, -1, long.MaxValue, 0);
        long work = 50;
        foreach (int column in cover.ColumnsOf[row])
        {
            if (moved[column] == step - 1)
            {
                continue;
            }

            long gain = Try(column);
            work += 20 + (2 * (cover.RowsOf[column].Length + chosen.Length));
            for (int place = 0; place < chosen.Length; place++)
            {
                long change = trial[place] - gain;
                int last = change > best.Change || chosen[place] < 0 ? 0 : moved[chosen[place]];
                if (change <= best.Change && last != step - 1 && (change < best.Change || last + moved[column] < best.Moved))
                {
                    best = (column, place, change, last + moved[column]);
                }
            }
        }

        WorkClock.Add(work);
        return (best.Column, best.Place);
    }

    /// <summary>
    /// The weight that a column would newly cover. It leaves in <see cref="trial"/> what each place would then alone cover.
    /// </summary>
    private long Try(int column)
    {
        long gain = 0;
        losses.CopyTo(trial, 0);
        foreach (int row in cover.RowsOf[column])
        {
            if (counts[row] == 0)
            {
                gain += weights[row];
            }
            else if (counts[row] == 1)
            {
                trial[owners[row]] -= weights[row];
            }
        }

        return gain;
    }

    private void Put(int place, int column)
    {
        chosen[place] = column;
        foreach (int row in cover.RowsOf[column])
        {
            if (counts[row] <= 1)
            {
                losses[counts[row] == 0 ? place : owners[row]] += counts[row] == 0 ? weights[row] : -weights[row];
            }

            counts[row]++;
            owners[row] ^= place;
        }

        uncovered.RemoveAll(row => counts[row] > 0);
    }

    private void Clear(int place, int step)
    {
        if (chosen[place] < 0)
        {
            return;
        }

        moved[chosen[place]] = step;
        losses[place] = 0;
        foreach (int row in cover.RowsOf[chosen[place]])
        {
            owners[row] ^= place;
            if (--counts[row] == 0)
            {
                uncovered.Add(row);
            }
            else if (counts[row] == 1)
            {
                losses[owners[row]] += weights[row];
            }
        }
    }
}
