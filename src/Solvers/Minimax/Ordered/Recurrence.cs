using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>
/// Shamardin's recurrence (20) for one first size, exactly. A label is the start of a series. Its cost is a convex
/// piecewise-linear function of the running surplus, whose slopes can only be the sizes' values of g, so its conjugate at
/// those values holds it exactly: the most that it costs if the chance of high demand has risen to each level at most.
/// </summary>
/// <remarks>
/// Labels are extended depth first. They are pruned by dominance, and by the value of a game from their state on, in which
/// the planner and the chance move in turn. That bound costs O(levels) for each interval that the shortest paths leave.
/// </remarks>
internal sealed class Recurrence
{
    /// <summary>The labels that each state remembers for dominance.</summary>
    private const int Remembered = 32;

    private readonly SeriesPaths paths;
    private readonly SearchContext context;
    private readonly List<Stretch>[] intervals;
    private readonly double surplus;
    private readonly double[] levels;
    private readonly double[]?[][] game;
    private readonly Dictionary<int, List<double[]>> seen = [];
    private readonly Stack<Label> labels = [];
    private readonly long began = WorkClock.Now;

    /// <summary>Prepares the bounds. If it is stopped meanwhile, it must not be used.</summary>
    public Recurrence(SeriesPaths paths, SearchContext context)
    {
        CancellationToken stop = context.Stop;
        (this.paths, this.context, surplus) = (paths, context, paths.Rates.Surplus[paths.First]);
        (intervals, double[][] fromStart) = paths.Survivors(context);
        var found = new HashSet<double> { 1 };
        foreach (double[] layer in fromStart)
        {
            for (int size = paths.First; size < paths.Count; size++)
            {
                found.Add(double.IsFinite(layer[size + 1]) ? paths.Rates.Balance(size, surplus) : 1);
            }
        }

        found.CopyTo(levels = new double[found.Count]);
        Array.Sort(levels);
        game = new double[paths.Layers][][];
        for (int layer = 0; layer < game.Length; layer++)
        {
            game[layer] = new double[paths.Count + 1][];
            game[layer][paths.Count] = new double[levels.Length];
            for (int state = paths.Count - 1; state > paths.First && paths.Below(layer) >= 0 && !stop.IsCancellationRequested; state--)
            {
                game[layer][state] = double.IsFinite(fromStart[layer][state]) ? Play(state, game[paths.Below(layer)]) : null;
            }
        }
    }

    /// <summary>Searches the series that start in these ways, and gives what the slice leaves of them.</summary>
    public List<SeriesStart> Search(List<SeriesStart> starts)
    {
        // Preparing again for each slice must not take most of the time.
        long earliestPause = WorkClock.Now + (2 * (WorkClock.Now - began));
        int waiting = starts.Count;
        bool started = false;
        while (labels.Count + waiting > 0 && !context.IsStopped && !(started && context.IsOver && WorkClock.Now > earliestPause))
        {
            if ((labels.Count > 0 ? labels.Pop() : Follow(starts[--waiting])) is { } label && !context.Prunes(label.Bound))
            {
                Expand(label);
                started = true;
            }
        }

        return [.. starts[..waiting], .. labels.Select(label => new SeriesStart(label.Series(), label.Bound))];
    }

    private double[] Play(int state, double[]?[] onward)
    {
        (OrderedRates rates, double[] chances, double[] values) = (paths.Rates, levels, new double[levels.Length]);
        Array.Fill(values, double.PositiveInfinity);
        WorkClock.Add(3L * levels.Length * intervals[state].Count);
        foreach ((int last, double low, double high) in intervals[state])
        {
            if (onward[last + 1] is { } rest)
            {
                double most = double.NegativeInfinity;
                for (int level = chances.Length - 1; level >= 0; level--)
                {
                    most = double.MaxNative(most, rates.Cost(last, low, high, surplus, chances[level]) + rest[level]);
                    values[level] = double.MinNative(values[level], most);
                }
            }
        }

        return values;
    }

    /// <summary>The label of a start, or <see langword="null"/> if the shortest paths have pruned it.</summary>
    private Label? Follow(SeriesStart start)
    {
        Label? label = new(null, -1, paths.Layers, new double[levels.Length], start.Bound);
        foreach (int size in start.Sizes)
        {
            int index = label is null ? -1 : intervals[label.Last + 1].FindIndex(interval => interval.Last == size);
            label = index < 0 ? null : Extend(label!, intervals[label!.Last + 1][index], new double[levels.Length]);
        }

        return label;
    }

    private Label? Extend(Label label, Stretch interval, double[] costs)
    {
        int layer = paths.Below(label.Layer);
        if (layer < 0 || game[layer][interval.Last + 1] is not { } rest)
        {
            return null;
        }

        (OrderedRates rates, double[] before, double most, double bound) = (paths.Rates, label.Costs, double.NegativeInfinity, label.Bound);
        for (int level = 0; level < costs.Length; level++)
        {
            costs[level] = most = double.MaxNative(
                most, before[level] + rates.Cost(interval.Last, interval.Low, interval.High, surplus, levels[level]));
            bound = double.MaxNative(bound, most + rest[level]);
        }

        return context.Prunes(bound) ? null : new Label(label, interval.Last, layer, costs, bound);
    }

    private void Expand(Label label)
    {
        context.Findings.Count("nodes");
        if (label.Last == paths.Count - 1)
        {
            int[] series = label.Series();
            (double cost, double[] quantities, _) = paths.Rates.Solve(series);
            StockedSeries.Offer(context.Best, series, quantities, cost);
            context.Prune(label.Bound);
            return;
        }

        WorkClock.Add(200 + (3L * levels.Length * intervals[label.Last + 1].Count));
        var children = new List<Label>();
        var costs = new double[levels.Length];
        foreach (Stretch interval in intervals[label.Last + 1])
        {
            if (Extend(label, interval, costs) is { } child && !IsDominated(child))
            {
                children.Add(child);
                costs = new double[levels.Length];
            }
        }

        children.Sort((first, second) => second.Bound.CompareTo(first.Bound));
        children.ForEach(labels.Push);
    }

    /// <summary>
    /// Whether an earlier label in the same state costs no more at any surplus. If none does, the state remembers this one.
    /// </summary>
    private bool IsDominated(Label label)
    {
        int key = (label.Layer * paths.Count) + label.Last;
        List<double[]> earlier = seen.TryGetValue(key, out List<double[]>? known) ? known : seen[key] = [];
        double rounding = 1e-14 * label.Bound;
        foreach (double[] other in earlier)
        {
            int level = other.Length - 1;
            while (level >= 0 && other[level] <= label.Costs[level] + rounding)
            {
                level--;
            }

            if (level < 0)
            {
                return true;
            }
        }

        earlier.RemoveRange(0, earlier.Count / Remembered);
        earlier.Add(label.Costs);
        return false;
    }

    private sealed record Label(Label? Parent, int Last, int Layer, double[] Costs, double Bound)
    {
        public int[] Series()
        {
            var series = new List<int>();
            for (Label label = this; label.Parent is not null; label = label.Parent)
            {
                series.Add(label.Last);
            }

            series.Reverse();
            return series.ToArray();
        }
    }
}
