using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>The search of the ordered case. A branch is the start of a series; at first there is one for each first size.</summary>
internal static class OrderedSearch
{
    public static Frontier Begin(OrderedRates rates, double gap)
    {
        var frontier = new Frontier(gap);
        int largest = rates.Model.Count - 1;
        Offer(rates, frontier, [largest]);
        for (int first = 0; first <= largest; first++)
        {
            frontier.Open.Add(new Branch([first], rates.Model.Fixed[largest], IsNew: true));
        }

        return frontier;
    }

    /// <summary>
    /// Gives each first size its shortest-path pass, and then runs the recurrence for those that are left, best bound first.
    /// </summary>
    public static void Explore(OrderedRates rates, Frontier frontier, Slice slice)
    {
        do
        {
            if (!Screen(rates, frontier, slice.Stop) && frontier.Open.Count > 0)
            {
                Recur(rates, frontier, slice);
            }
        }
        while (frontier.Open.Count > 0 && !slice.IsOver);
    }

    /// <summary>
    /// Runs the pass of the smallest first size that has had none, which bounds the larger ones too. Returns whether there was
    /// one.
    /// </summary>
    public static bool Screen(OrderedRates rates, Frontier frontier, CancellationToken stop)
    {
        frontier.Prune();
        int first = int.MaxValue;
        foreach (Branch branch in frontier.Open)
        {
            first = branch.IsNew ? Math.Min(first, branch.Choices[0]) : first;
        }

        if (first == int.MaxValue || new SeriesPaths(rates, first) is var paths && !paths.Measure(stop))
        {
            return false;
        }

        frontier.Passes++;
        double[] bounds = paths.Bounds();
        if (bounds[first] < frontier.Cost)
        {
            Offer(rates, frontier, paths.Shortest());
        }

        for (int index = 0; index < frontier.Open.Count; index++)
        {
            if (frontier.Open[index] is { Choices: [var own, ..] } branch && own >= first && rates.Surplus[own] >= rates.Surplus[first])
            {
                frontier.Open[index] = branch with { Bound = Math.Max(branch.Bound, bounds[own]), IsNew = branch.IsNew && own > first };
            }
        }

        return true;
    }

    private static void Recur(OrderedRates rates, Frontier frontier, Slice slice)
    {
        frontier.Open.Sort((one, other) => other.Bound.CompareTo(one.Bound));
        int first = frontier.Open[^1].Choices[0];
        var paths = new SeriesPaths(rates, first);
        if (paths.Measure(slice.Stop) && new Recurrence(paths, frontier, slice.Stop) is var recurrence && !slice.IsStopped)
        {
            List<Branch> branches = frontier.Open.FindAll(branch => branch.Choices[0] == first);
            frontier.Open.RemoveAll(branch => branch.Choices[0] == first);
            recurrence.Search(branches, slice);
        }
    }

    private static void Offer(OrderedRates rates, Frontier frontier, int[] series)
    {
        (double cost, double[] quantities, _) = rates.Solve(series);
        frontier.Offer(series, quantities, cost);
    }
}
