using Lineup.Linear.Engines;
using Lineup.Minimax;

namespace Lineup.Tests.Minimax;

/// <summary>The problem as the paper states it, in the instance's own units, by plain LPs and enumeration.</summary>
internal static class MinimaxOracle
{
    private const double Infinity = double.PositiveInfinity;

    public static IEnumerable<int[]> AllSeries(MinimaxInstance instance) =>
        from mask in Enumerable.Range(0, 1 << (instance.Sizes.Length - 1))
        let series = Enumerable.Range(0, instance.Sizes.Length).Where(size => size == instance.Sizes.Length - 1 || (mask >> size & 1) == 1)
            .ToArray()
        where !(series.Length > instance.MaxSizes)
        select series;

    public static double Optimum(MinimaxInstance instance) => AllSeries(instance).Min(series => WorstCase(instance, series));

    /// <summary>
    /// The worst case over the staircases, or over every corner of the demand box, with the best quantities unless they are
    /// given.
    /// </summary>
    public static double WorstCase(MinimaxInstance instance, int[] series, double[]? quantities = null, bool allCorners = false)
    {
        using var lp = new LinearModel(Engine.Clp);
        StockSize[] sizes = [.. series.Select(size => instance.Sizes[size])];
        int[] made = [.. sizes.Select((size, k) => lp.AddVariable(quantities?[k] ?? 0, quantities?[k] ?? Infinity, size.UnitCost))];
        int worst = lp.AddVariable(0, Infinity, 1);
        foreach (int lowMask in allCorners
            ? Enumerable.Range(0, 1 << series.Length)
            : Enumerable.Range(0, series.Length + 1).Select(low => (1 << low) - 1))
        {
            int total = lp.AddRow(0, Infinity, (worst, 1));
            int[] handed = [.. made.Select(quantity => lp.AddRow(0, 0, (quantity, -1)))];
            foreach ((int k, StockSize size) in sizes.Index())
            {
                double demand = Demand(instance, k == 0 ? 0 : series[k - 1] + 1, series[k], (lowMask >> k & 1) == 1);
                int shortage = lp.AddVariable(-Infinity, Infinity, 0);
                int balance = lp.AddRow(demand, demand, (shortage, 1));
                for (int by = k; by < sizes.Length; by++)
                {
                    int sent = lp.AddVariable(0, Infinity, 0);
                    Replacement own = instance.Replacements.FirstOrDefault(row => row.Size == size.Id && row.By == sizes[by].Id);
                    lp.Set(handed[by], sent, 1);
                    lp.Set(balance, sent, own.Size is null ? sizes[by].Capacity / size.Capacity : own.Ratio);
                }

                int penalty = lp.AddVariable(0, Infinity, 0);
                lp.Set(total, penalty, -1);
                foreach ((PenaltySide side, int sign, double first) in
                    new[] { (PenaltySide.Surplus, -1, size.SurplusPenalty), (PenaltySide.Shortage, 1, size.ShortagePenalty) })
                {
                    (double rate, double intercept) = (first, 0);
                    lp.AddRow(0, Infinity, (penalty, 1), (shortage, -sign * rate));
                    foreach (PenaltyStep step in instance.Penalties.Where(step => step.Size == size.Id && step.Side == side)
                        .OrderBy(step => step.From))
                    {
                        (rate, intercept) = (step.Penalty, intercept - ((step.Penalty - rate) * step.From));
                        lp.AddRow(intercept, Infinity, (penalty, 1), (shortage, -sign * rate));
                    }
                }
            }
        }

        Assert.Equal(LinearStatus.Optimal, lp.Solve());
        return Math.Max(0, lp.Objective) + sizes.Sum(size => size.FixedCost);
    }

    private static double Demand(MinimaxInstance instance, int first, int last, bool low)
    {
        IntervalDemand own = instance.Intervals.FirstOrDefault(
            row => row.First == instance.Sizes[first].Id && row.Last == instance.Sizes[last].Id);
        return own.First is not null
            ? low ? own.DemandLow : own.DemandHigh
            : instance.Sizes[first..(last + 1)].Sum(size =>
                (low ? size.DemandLow : size.DemandHigh) * size.Capacity) / instance.Sizes[last].Capacity;
    }
}
