using System.Collections.Concurrent;
using Lineup.Work;

namespace Lineup.Minimax;

/// <summary>
/// Branch and bound over the series of any instance. A branch's choices are sizes that it holds and, as their complements
/// (<c>~size</c>), sizes that it lacks. The first plan and bound come from the nearest ordered instance.
/// </summary>
internal sealed class GeneralSearch(OrderedRates rates, double gap)
{
    /// <summary>Beyond this, the relaxation's O(M²) variables take longer than a search is worth.</summary>
    public const int MostSizes = 150;

    private readonly MinimaxModel model = rates.Model;

    /// <summary>Relaxations that no thread is using. Each keeps its basis from one slice to the next.</summary>
    private readonly ConcurrentBag<SeriesRelaxation> idle = [];

    public Frontier Begin()
    {
        var frontier = new Frontier(gap);
        int[] largest = [model.Count - 1];
        Offer(frontier, largest, rates.Solve(largest).Quantities);
        frontier.Open.Add(new Branch([], model.Fixed[^1], IsNew: true));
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

        // A relaxation that was scaled for a far dearer plan would lose the digits that matter now.
        if (!idle.TryTake(out SeriesRelaxation? relaxation) || relaxation.TypicalCost > 10 * frontier.Cost)
        {
            relaxation?.Dispose();
            relaxation = new SeriesRelaxation(model, frontier.Cost, slice.Stop);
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

    private void Start(Frontier frontier, CancellationToken stop)
    {
        Frontier ordered = Screen(rates, stop);
        double bound = (model.Efficiency.Count == 0 ? ordered : Screen(OrderedRates.ForAnyRatios(model), stop)).Bound;
        Offer(frontier, ordered.Series, ordered.Quantities);
        if (ordered.Series.Length <= MostSizes)
        {
            Value(frontier, ordered.Series, stop);
        }

        frontier.Open.Clear();
        if (model.Count <= MostSizes || stop.IsCancellationRequested)
        {
            frontier.Open.Add(new Branch([], bound, IsNew: stop.IsCancellationRequested));
        }
        else
        {
            frontier.Close(bound);
        }
    }

    private Frontier Screen(OrderedRates easier, CancellationToken stop)
    {
        Frontier ordered = OrderedSearch.Begin(easier, gap);
        while (OrderedSearch.Screen(easier, ordered, stop))
        {
            ordered.Prune();
        }

        return ordered;
    }

    private void Expand(Frontier frontier, Branch branch, SeriesRelaxation relaxation, CancellationToken stop)
    {
        bool?[] held = Decode(branch);
        int[] open = [.. Enumerable.Range(0, held.Length).Where(size => held[size] is null)];
        double? relaxed = open.Length == 0 ? null : relaxation.Solve(held, stop);
        double bound = Math.Max(branch.Bound, relaxed ?? 0);
        frontier.Nodes++;
        if (frontier.Prunes(bound))
        {
            return;
        }

        double[] shares = relaxed is null ? [.. held.Select(holds => holds == true ? 1.0 : 0)] : relaxation.Shares();
        double[] doubts = [.. open.Select(size => relaxed is null ? 1 : relaxation.Doubt(size, shares[size]))];
        double value = open.Length == 0 || doubts.Max() < 1e-6 || branch.Choices.Length == 0
            ? Value(frontier, Round(shares), stop)
            : double.NaN;
        if (stop.IsCancellationRequested)
        {
            frontier.Open.Add(branch with { Bound = bound });
        }
        else if (open.Length == 0)
        {
            frontier.Close(double.MaxNumber(bound, value));
        }
        else
        {
            int size = open[Array.IndexOf(doubts, doubts.Max())];
            int likelier = shares[size] >= 0.5 ? size : ~size;
            frontier.Open.Add(new Branch([.. branch.Choices, ~likelier], bound));
            frontier.Open.Add(new Branch([.. branch.Choices, likelier], bound));
        }
    }

    private bool?[] Decode(Branch branch)
    {
        var held = new bool?[model.Count];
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
    private void Offer(Frontier frontier, int[] series, double[] quantities) =>
        frontier.Offer(series, quantities, new Staircase(model.Instance, model.ToStock(series, quantities)).Costs().Max());
}
