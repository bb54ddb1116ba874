using Lineup.Minimax.Ordered;
using Lineup.Tree;

namespace Lineup.Minimax.General;

/// <summary>
/// The sizes and intervals that a series needs if it is to beat the best one, by reduced-cost fixing on <see cref="MakerPaths"/>.
/// The penalties of the paths are the least among the sizes that are left, so each round of fixing tightens the next.
/// </summary>
internal sealed class Core
{
    /// <summary>The halvings of the multiplier of a limit on sizes.</summary>
    private const int Halvings = 12;

    private readonly MinimaxModel model;
    private readonly Action<int[]> offer;
    private readonly CancellationToken stop;
    private double price;

    /// <summary>Works out the core. If it is stopped meanwhile, only <see cref="Bound"/> may be used.</summary>
    /// <param name="model">The instance.</param>
    /// <param name="best">Holds the series to beat.</param>
    /// <param name="offer">Takes promising series, and may improve the best series with them.</param>
    /// <param name="stop">Abandons the work.</param>
    public Core(MinimaxModel model, Incumbent best, Action<int[]> offer, CancellationToken stop)
    {
        this.model = model;
        this.offer = offer;
        this.stop = stop;
        Sizes = [.. Enumerable.Range(0, model.Count)];
        for (int before = int.MaxValue; Sizes.Length > 0 && Sizes.Length < 0.95 * before && !stop.IsCancellationRequested;)
        {
            before = Sizes.Length;
            Narrow(best);
        }

        BestCost = best.Cost;
    }

    /// <summary>Smallest first. Empty if no series can beat the best.</summary>
    public int[] Sizes { get; private set; }

    /// <summary>The intervals by their first size, in rising order.</summary>
    public List<Stretch>[] Intervals { get; private set; } = [];

    /// <summary>A cost that no series is below.</summary>
    public double Bound { get; private set; }

    /// <summary>A cost that no series outside the core is below.</summary>
    public double Closed { get; private set; } = double.PositiveInfinity;

    /// <summary>The cost of the series that it was to beat.</summary>
    public double BestCost { get; }

    /// <summary>Whether some series of the core holds and lacks these sizes, within the limit on their number.</summary>
    public bool Allows(bool?[] held)
    {
        var fewest = new int[model.Count + 1];
        fewest.AsSpan(1).Fill(model.Count + 1);
        for (int start = 0, needed = -1; start < model.Count; start++)
        {
            needed = needed < start ? Array.IndexOf(held, true, start) : needed;
            foreach (Stretch interval in Intervals[start])
            {
                if (interval.Last <= needed && held[interval.Last] != false)
                {
                    fewest[interval.Last + 1] = Math.Min(fewest[interval.Last + 1], fewest[start] + 1);
                }
            }
        }

        return fewest[^1] <= (model.Limit ?? model.Count);
    }

    /// <summary>One pass for each run of first sizes with the same ρ. A pass bounds all later runs too, so most need none.</summary>
    private void Narrow(Incumbent best)
    {
        (OrderedRates rates, double[] unit) = OrderedRates.Below(model, Sizes);
        var kept = new HashSet<int>?[model.Count];
        double bound = Closed;
        for (int first = Sizes[0], last; first < model.Count; first = last + 1)
        {
            last = Array.LastIndexOf(rates.Surplus, rates.Surplus[first]);
            var paths = new MakerPaths(rates, unit, first);
            if (!(first == Sizes[0] && model.Limit is not null ? FindPrice(paths, first, best.Cost) : paths.Measure(price, stop)))
            {
                return;
            }

            (int[] series, double length) = paths.Shortest(first, last);
            if (length < best.Cutoff && !(series.Length > model.Limit))
            {
                offer(series);
            }

            bound = Math.Min(bound, length);
            Closed = Math.Min(Closed, paths.Mark(last, best.Cutoff, (start, end) => (kept[start] ??= []).Add(end), stop));
            if (paths.Shortest(last + 1, model.Count - 1).Length is var later && later >= best.Cutoff)
            {
                (bound, Closed) = (Math.Min(bound, later), Math.Min(Closed, later));
                break;
            }
        }

        Bound = Math.Max(Bound, bound);
        (double[] low, double[] high) = (new double[model.Count], new double[model.Count]);
        Intervals = new List<Stretch>[model.Count];
        for (int start = 0; start < model.Count; start++)
        {
            model.Demands(start, kept[start] is null ? [] : low, high);
            Intervals[start] = [.. (kept[start] ?? []).Order().Select(last => new Stretch(last, low[last], high[last]))];
        }

        Sizes = [.. Intervals.SelectMany(own => own).Select(interval => interval.Last).Distinct().Order()];
        Sizes = Sizes.Contains(model.Count - 1) ? Sizes : [];
    }

    /// <summary>
    /// Seeks the multiplier at which the shortest path just keeps to the limit, and leaves the paths measured at the best.
    /// </summary>
    private bool FindPrice(MakerPaths paths, int first, double cost)
    {
        (double low, double high, double longest) = (0, cost / model.Limit!.Value, double.NegativeInfinity);
        int[]? allowed = null;
        for (int step = 0; step <= Halvings && high > 0; step++)
        {
            double trial = step == 0 ? 0 : low == 0 ? high / 8 : Math.Sqrt(low * high);
            if (!paths.Measure(trial, stop))
            {
                return false;
            }

            (int[] series, double length) = paths.Shortest(first, model.Count - 1);
            (price, longest) = length > longest ? (trial, length) : (price, longest);
            (low, high, allowed) = series.Length > model.Limit ? (trial, high, allowed) : (low, trial, series);
        }

        if (allowed is [_, ..])
        {
            offer(allowed);
        }

        return paths.Measure(price, stop);
    }
}
