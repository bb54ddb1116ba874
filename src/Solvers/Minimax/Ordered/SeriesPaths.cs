using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>
/// The shortest paths through the intervals for one first size, at fixed chances of high demand: those of the series that
/// holds every size. Where g never rises they are <c>1 − g</c>, a path's length is Shamardin's closed form (23), and the
/// shortest is the best series. Otherwise it is a lower bound. O(M²), times the limit on sizes if there is one.
/// </summary>
/// <remarks>
/// A state is the first size not yet served, in a layer that counts the sizes still allowed. With no limit there is one layer.
/// </remarks>
internal sealed class SeriesPaths
{
    private readonly MinimaxModel model;
    private readonly double[] chances;
    private readonly double[] low;
    private readonly double[] high;
    private readonly double[] costs;

    /// <summary>The shortest way to the end, by layer and state.</summary>
    private readonly double[][] toEnd;

    public SeriesPaths(OrderedRates rates, int first)
    {
        (Rates, First, model) = (rates, first, rates.Model);
        (chances, low, high, costs) = (new double[Count], new double[Count], new double[Count], new double[Count]);
        var all = new int[Count - first];
        for (int index = 0; index < all.Length; index++)
        {
            all[index] = first + index;
        }

        rates.Solve(all).Chances.CopyTo(chances, first);
        toEnd = NewTable();
    }

    public OrderedRates Rates { get; }

    public int First { get; }

    public int Count => model.Count;

    public int Layers => model.Limit ?? 1;

    /// <summary>The layer after the first size.</summary>
    public int TopLayer => Layers - 1;

    /// <summary>The layer after one more size, or -1 if none is allowed.</summary>
    public int Below(int layer) => model.Limit is null ? 0 : layer - 1;

    /// <summary>Finds the shortest ways to the end. Returns <see langword="false"/> if stopped first.</summary>
    public bool Measure(CancellationToken stop)
    {
        WorkClock.Add((long)(Count - First) * (Count - First) * (2 + Layers) / 3);
        foreach (double[] layer in toEnd)
        {
            layer[Count] = 0;
        }

        for (int state = Count - 1; state > First && !stop.IsCancellationRequested; state--)
        {
            Price(state);
            for (int layer = TopLayer; layer >= 0 && Below(layer) >= 0; layer--)
            {
                double[] onward = toEnd[Below(layer)];
                double least = double.PositiveInfinity;
                for (int last = state; last < costs.Length; last++)
                {
                    least = double.MinNative(least, costs[last] + onward[last + 1]);
                }

                toEnd[layer][state] = least;
            }
        }

        return !stop.IsCancellationRequested;
    }

    /// <summary>
    /// A bound for each first size from this one on. It holds for those whose ρ is at least as large, which cost no less than
    /// at this ρ.
    /// </summary>
    public double[] Bounds()
    {
        Price(0);
        var bounds = new double[Count];
        for (int first = First; first < Count; first++)
        {
            bounds[first] = costs[first] + toEnd[TopLayer][first + 1];
        }

        return bounds;
    }

    /// <summary>The shortest path from the first size. It must have one.</summary>
    public int[] Shortest()
    {
        var series = new List<int> { First };
        for (int layer = TopLayer; series[^1] + 1 is var state && state < Count; layer = Below(layer))
        {
            Price(state);
            int last = Count - 1;
            while (costs[last] + toEnd[Below(layer)][last + 1] > toEnd[layer][state])
            {
                last--;
            }

            series.Add(last);
        }

        return series.ToArray();
    }

    /// <summary>
    /// The intervals from each state, and the states of each layer, that lie on a path which the search does not prune.
    /// </summary>
    public (List<Stretch>[] Intervals, double[][] FromStart) Survivors(SearchContext context)
    {
        CancellationToken stop = context.Stop;
        var intervals = new List<Stretch>[Count];
        double[][] fromStart = NewTable();
        Price(0);
        intervals[0] = [new Stretch(First, low[First], high[First])];
        fromStart[TopLayer][First + 1] = costs[First];
        var kept = new bool[Count];
        (double cutoff, double closed) = (context.Best.Cutoff, double.PositiveInfinity);
        for (int state = First + 1; state < Count && !stop.IsCancellationRequested; state++)
        {
            Price(state);
            Array.Clear(kept);
            intervals[state] = [];
            for (int layer = TopLayer; layer >= 0 && Below(layer) >= 0; layer--)
            {
                (double here, double[] onward, double[] reached) = (fromStart[layer][state], toEnd[Below(layer)], fromStart[Below(layer)]);
                for (int last = state; last < costs.Length && here < double.PositiveInfinity; last++)
                {
                    double length = here + costs[last] + onward[last + 1];
                    if (length >= cutoff)
                    {
                        closed = double.MinNative(closed, length);
                        continue;
                    }

                    reached[last + 1] = double.MinNative(reached[last + 1], here + costs[last]);
                    if (!kept[last])
                    {
                        kept[last] = true;
                        intervals[state].Add(new Stretch(last, low[last], high[last]));
                    }
                }
            }
        }

        context.Prune(closed);
        return (intervals, fromStart);
    }

    private double[][] NewTable()
    {
        var table = new double[Layers][];
        for (int layer = 0; layer < table.Length; layer++)
        {
            table[layer] = new double[Count + 1];
            Array.Fill(table[layer], double.PositiveInfinity);
        }

        return table;
    }

    private void Price(int state)
    {
        model.Demands(state, low, high);
        (OrderedRates rates, double surplus) = (Rates, Rates.Surplus[First]);
        for (int last = state; last < costs.Length; last++)
        {
            costs[last] = rates.Cost(last, low[last], high[last], surplus, chances[last]);
        }

        for (int last = state; rates.AreOwn && state > 0 && last < costs.Length; last++)
        {
            costs[last] = model.Supersedes(last, state - 1) ? double.PositiveInfinity : costs[last];
        }
    }
}

/// <summary>An interval, by its last size and its demand.</summary>
internal readonly record struct Stretch(int Last, double Low, double High);
