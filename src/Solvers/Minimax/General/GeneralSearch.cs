using System.Collections.Concurrent;
using Lineup.Minimax.Ordered;
using Lineup.Work;

namespace Lineup.Minimax.General;

/// <summary>
/// Branch and bound over the series of any instance. A branch's choices are sizes that it holds and, as their complements
/// (<c>~size</c>), sizes that it lacks. Shortest paths give the first plans, the first bound and the <see cref="Core"/>,
/// on which a <see cref="SeriesRelaxation"/> bounds each branch.
/// </summary>
internal sealed class GeneralSearch(OrderedRates rates, double gap)
{
    private readonly MinimaxModel model = rates.Model;

    /// <summary>Relaxations that no thread is using. Each keeps its basis from one slice to the next.</summary>
    private readonly ConcurrentBag<SeriesRelaxation> idle = [];

    /// <summary>Any core is valid for any part, so threads may share the last one or replace it.</summary>
    private volatile Core? latest;

    public Frontier Begin()
    {
        var frontier = new Frontier(gap);
        int[] least = WithForced([model.Count - 1]);
        Offer(frontier, least, rates.Solve(least).Quantities);
        frontier.Open.Add(new Branch(model.Instance.Forced, model.Fixed[^1], IsNew: true));
        return frontier;
    }

    /// <summary>Dives from the branch with the least bound, again and again.</summary>
    public void Explore(Frontier frontier, Slice slice)
    {
        if (frontier.Open is [{ IsNew: true }])
        {
            Start(frontier, slice.Stop);
            return;
        }

        if (Relax(frontier, slice.Stop) is not { } relaxation)
        {
            return;
        }

        frontier.Open.Sort((one, other) => other.Bound.CompareTo(one.Bound));
        while (frontier.Open.Count > 0 && !slice.IsStopped)
        {
            Branch branch = frontier.Open[^1];
            frontier.Open.RemoveAt(frontier.Open.Count - 1);
            if (!frontier.Prunes(branch.Bound))
            {
                Expand(frontier, branch, relaxation, slice.Stop);
                if (slice.IsOver)
                {
                    break;
                }
            }
        }

        // A stop may have cut its building short.
        if (slice.IsStopped)
        {
            relaxation.Dispose();
        }
        else
        {
            idle.Add(relaxation);
        }
    }

    public void Release()
    {
        while (idle.TryTake(out SeriesRelaxation? relaxation))
        {
            relaxation.Dispose();
        }
    }

    /// <summary>A quick plan and bound from the nearest ordered instance, and then the better ones of the core.</summary>
    private void Start(Frontier frontier, CancellationToken stop)
    {
        OrderedRates easier = OrderedRates.Below(model, [.. Enumerable.Range(0, model.Count)]).Rates;
        Frontier ordered = OrderedSearch.Begin(easier, gap);
        while (OrderedSearch.Screen(easier, ordered, stop))
        {
            ordered.Prune();
        }

        Offer(frontier, ordered.Series, ordered.Quantities);
        if (model.Limit is not null)
        {
            Value(frontier, ordered.Series, stop);
        }

        Core core = FindCore(frontier, stop);
        frontier.Open[0] = new Branch(model.Instance.Forced, Math.Max(ordered.Bound, core.Bound), IsNew: stop.IsCancellationRequested);
    }

    /// <summary>The last core, unless the best series has since come much nearer to its bound.</summary>
    private Core FindCore(Frontier frontier, CancellationToken stop)
    {
        if (latest is { } known && frontier.Cost - known.Bound >= (known.BestCost - known.Bound) / 2)
        {
            return known;
        }

        var tried = new HashSet<string>();
        var core = new Core(model, frontier, Try, stop);
        latest = stop.IsCancellationRequested ? latest : core;
        return core;

        void Try(int[] series)
        {
            if (tried.Add(string.Join(',', series)))
            {
                Value(frontier, WithForced(series), stop);
            }
        }
    }

    /// <summary>A relaxation of the present core, or <see langword="null"/> if it was stopped or nothing is left to search.</summary>
    private SeriesRelaxation? Relax(Frontier frontier, CancellationToken stop)
    {
        Core core = FindCore(frontier, stop);
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        frontier.Close(core.Closed);
        if (core.Sizes.Length == 0)
        {
            frontier.Open.Clear();
            return null;
        }

        if (idle.TryTake(out SeriesRelaxation? relaxation) && relaxation.Core == core)
        {
            return relaxation;
        }

        relaxation?.Dispose();
        return new SeriesRelaxation(model, core, stop);
    }

    private void Expand(Frontier frontier, Branch branch, SeriesRelaxation relaxation, CancellationToken stop)
    {
        bool?[] held = Decode(branch, relaxation.Core);
        if (!relaxation.Core.Allows(held))
        {
            return;
        }

        int[] open = [.. Enumerable.Range(0, held.Length).Where(size => held[size] is null)];
        double? relaxed = open.Length == 0 ? null : relaxation.Solve(held, frontier.Cutoff, stop);
        double bound = Math.Max(branch.Bound, relaxed ?? 0);
        frontier.Nodes++;
        if (frontier.Prunes(bound))
        {
            return;
        }

        (double[] shares, double[] fractionality) = relaxed is null
            ? ([.. held.Select(holds => holds == true ? 1.0 : 0)], [.. held.Select(_ => 1.0)])
            : relaxation.Read();
        int size = open.Length == 0 ? -1 : open.MaxBy(own => fractionality[own]);
        double value = size < 0 || fractionality[size] < 1e-6 || branch.Choices.Length == model.Instance.Forced.Length
            ? Value(frontier, Round(shares), stop)
            : double.NaN;
        if (stop.IsCancellationRequested)
        {
            frontier.Open.Add(branch with { Bound = bound });
        }
        else if (size < 0)
        {
            frontier.Close(double.MaxNumber(bound, value));
        }
        else
        {
            int likelier = shares[size] >= 0.5 ? size : ~size;
            frontier.Open.Add(new Branch([.. branch.Choices, ~likelier], bound));
            frontier.Open.Add(new Branch([.. branch.Choices, likelier], bound));
        }
    }

    private bool?[] Decode(Branch branch, Core core)
    {
        bool?[] held = [.. Enumerable.Repeat<bool?>(false, model.Count)];
        Array.ForEach(core.Sizes, size => held[size] = null);
        held[^1] = true;
        foreach (int choice in branch.Choices)
        {
            held[choice < 0 ? ~choice : choice] = choice >= 0;
        }

        return held.Count(holds => holds == true) == model.Limit ? [.. held.Select(holds => (bool?)(holds ?? false))] : held;
    }

    /// <summary>The largest size, and as many as are allowed of those that are at least half in the series.</summary>
    private int[] Round(double[] shares) =>
        [.. Enumerable.Range(0, model.Count - 1).Where(size => shares[size] >= 0.5).OrderByDescending(size => shares[size])
            .Take((model.Limit ?? model.Count) - 1).Order(), model.Count - 1];

    /// <summary>Offers a series with its best quantities, and returns their cost, or NaN if the LP was stopped or failed.</summary>
    private double Value(Frontier frontier, int[] series, CancellationToken stop)
    {
        if (ScenarioLp.Solve(model, series, frontier.Cost, stop) is not var (cost, quantities))
        {
            return double.NaN;
        }

        if (cost < frontier.Cost)
        {
            Offer(frontier, series, quantities);
        }

        return cost;
    }

    /// <summary>Only the exact cost of the quantities may prune, not the LP's figure for them.</summary>
    private void Offer(Frontier frontier, int[] series, double[] quantities)
    {
        if (!(series.Length > model.Limit) && series.SequenceEqual(WithForced(series)))
        {
            frontier.Offer(series, quantities, new Staircase(model.Instance, model.ToStock(series, quantities)).Costs().Max());
        }
    }

    private int[] WithForced(int[] series) =>
        [.. series.Union(model.Instance.Forced).Where(size => size >= 0 && !model.Instance.Forced.Contains(~size)).Order()];
}
