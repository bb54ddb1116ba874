using Lineup.Minimax.Ordered;
using Lineup.Work;

namespace Lineup.Minimax.General;

/// <summary>
/// Shortest paths that bound every series from below when unit costs are in no order. A size's stock is best made as its
/// <i>maker</i>, the cheapest size of the series from it on, so a state is a size with its maker. The penalties are the ordered
/// ones below them, and an interval costs <see cref="OrderedRates.Cost(int, double, double, double, double, double)"/> at its
/// maker's price. O(M² · makers of a size).
/// </summary>
internal sealed class MakerPaths
{
    private readonly OrderedRates rates;
    private readonly MinimaxModel model;
    private readonly double[] unit;
    private readonly int first;
    private readonly double[] chances;

    /// <summary>For each size, itself and the later sizes that cost less; nothing for one that is ruled out.</summary>
    private readonly int[][] makers;

    /// <summary>The shortest way on from each size, by its maker.</summary>
    private readonly double[][] toEnd;
    private readonly double[] byMaker;
    private readonly double[] low;
    private readonly double[] high;
    private double toll;

    /// <param name="rates">Ordered rates that no size's are below.</param>
    /// <param name="unit">Each size's own unit cost, or infinity if it is ruled out.</param>
    /// <param name="first">The smallest size that a series may hold. Its surplus penalty holds for all.</param>
    public MakerPaths(OrderedRates rates, double[] unit, int first)
    {
        this.rates = rates;
        this.unit = unit;
        this.first = first;
        model = rates.Model;
        int count = model.Count;
        (chances, byMaker, low, high) = (new double[count], new double[count], new double[count], new double[count]);
        rates.Solve([.. Enumerable.Range(first, count - first)]).Chances.CopyTo(chances, first);
        makers = new int[count][];
        toEnd = new double[count][];
        for (int size = 0; size < count; size++)
        {
            makers[size] = size < first || double.IsInfinity(unit[size])
                ? []
                : [size, .. Enumerable.Range(size, count - size).Where(later => unit[later] < unit[size])];
            toEnd[size] = new double[makers[size].Length];
        }
    }

    /// <summary>Finds the shortest ways to the end. Returns <see langword="false"/> if stopped first.</summary>
    /// <param name="price">The multiplier of the limit on sizes: what each size pays, and each that is allowed earns back.</param>
    /// <param name="stop">Abandons the pass.</param>
    public bool Measure(double price, CancellationToken stop)
    {
        toll = price;
        WorkClock.Add(5L * model.Count * model.Count);
        toEnd[^1][0] = -price * model.Limit ?? 0;
        for (int size = model.Count - 2; size >= first && !stop.IsCancellationRequested; size--)
        {
            if (makers[size].Length == 0)
            {
                continue;
            }

            Array.Fill(byMaker, double.PositiveInfinity);
            model.Demands(size + 1, low, high);
            double least = double.PositiveInfinity;
            for (int last = size + 1; last < model.Count; last++)
            {
                int[] own = model.Supersedes(last, size) ? [] : makers[last];
                for (int index = 0; index < own.Length; index++)
                {
                    double length = Cost(last, own[index]) + toEnd[last][index];
                    byMaker[own[index]] = double.MinNative(byMaker[own[index]], length);
                    least = double.MinNative(least, length);
                }
            }

            for (int index = 0; index < makers[size].Length; index++)
            {
                toEnd[size][index] = index == 0 ? least : byMaker[makers[size][index]];
            }
        }

        return !stop.IsCancellationRequested;
    }

    /// <summary>The shortest path whose first size is in a range, which is empty if there is none, and its length.</summary>
    public (int[] Series, double Length) Shortest(int from, int to)
    {
        var series = new List<int>();
        (int size, int maker, double whole) = Step(-1, -1, from, to);
        while (size >= 0)
        {
            series.Add(size);
            (size, maker, _) = Step(size, maker == size ? -1 : maker, size + 1, model.Count - 1);
        }

        return ([.. series], whole);
    }

    /// <summary>
    /// Marks the intervals of each path that is shorter than the cutoff and has a first size up to <paramref name="lastFirst"/>.
    /// Returns the least length of the other paths.
    /// </summary>
    public double Mark(int lastFirst, double cutoff, Action<int, int> keep, CancellationToken stop)
    {
        double closed = double.PositiveInfinity;
        double[][] fromStart = Array.ConvertAll(makers, own => Array.ConvertAll(own, _ => double.PositiveInfinity));
        for (int size = -1; size < model.Count - 1 && !stop.IsCancellationRequested; size++)
        {
            if (size >= 0 && !Array.Exists(fromStart[size], double.IsFinite))
            {
                continue;
            }

            Array.Fill(byMaker, size < 0 ? 0 : fromStart[size][0]);
            for (int index = 1; size >= 0 && index < makers[size].Length; index++)
            {
                byMaker[makers[size][index]] = Math.Min(fromStart[size][0], fromStart[size][index]);
            }

            model.Demands(size + 1, low, high);
            for (int last = size + 1; last <= (size < 0 ? lastFirst : model.Count - 1); last++)
            {
                int[] own = size >= 0 && model.Supersedes(last, size) ? [] : makers[last];
                bool isKept = false;
                for (int index = 0; index < own.Length; index++)
                {
                    double reached = byMaker[own[index]] + Cost(last, own[index]);
                    if (reached + toEnd[last][index] < cutoff)
                    {
                        fromStart[last][index] = double.MinNative(fromStart[last][index], reached);
                        isKept = true;
                    }
                    else
                    {
                        closed = double.MinNative(closed, reached + toEnd[last][index]);
                    }
                }

                if (isKept)
                {
                    keep(size + 1, last);
                }
            }
        }

        return closed;
    }

    private double Cost(int last, int maker) =>
        toll + rates.Cost(last, low[last], high[last], rates.Surplus[first], chances[last], unit[maker]);

    /// <summary>The best next size in a range after <paramref name="size"/>, with this maker unless that is -1.</summary>
    private (int Size, int Maker, double Length) Step(int size, int maker, int from, int to)
    {
        (int Size, int Maker, double Length) best = (-1, -1, double.PositiveInfinity);
        for (int last = from; last <= to; last++)
        {
            if (last == from)
            {
                model.Demands(size + 1, low, high);
            }

            int[] own = size >= 0 && model.Supersedes(last, size) ? [] : makers[last];
            for (int index = 0; index < own.Length; index++)
            {
                double length = Cost(last, own[index]) + toEnd[last][index];
                best = length < best.Length && (maker < 0 || own[index] == maker) ? (last, own[index], length) : best;
            }
        }

        return best;
    }
}
