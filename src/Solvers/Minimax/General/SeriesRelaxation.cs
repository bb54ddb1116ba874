using Lineup.Linear.Engines;
using Lineup.Minimax.Ordered;

namespace Lineup.Minimax.General;

/// <summary>
/// A lower bound on every series of a core that holds some sizes and lacks others: the scenario LP of the core's sizes, with a
/// fractional path of its intervals.
/// </summary>
internal sealed class SeriesRelaxation : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>A scenario is added if the LP's cost falls short of it by more than this share of the distance to the cutoff.</summary>
    private const double LeastViolation = 0.1;

    private readonly MinimaxModel model;
    private readonly ScenarioLp scenarios;

    /// <summary>The intervals by their last size, as their first size and high demand.</summary>
    private readonly ILookup<int, (int Start, double High)> ending;

    public SeriesRelaxation(MinimaxModel model, Core core, CancellationToken stop)
    {
        this.model = model;
        Core = core;
        int[] sizes = core.Sizes;
        (int Start, Stretch Interval)[] intervals =
            [.. core.Intervals.SelectMany((own, start) => own.Select(interval => (start, interval)))];
        ending = intervals.ToLookup(row => row.Interval.Last, row => (row.Start, row.Interval.High));
        scenarios = new ScenarioLp(model, sizes, core.BestCost, SurplusLimits(intervals), stop);
        int[] arriving = [.. scenarios.Chosen.Select(chosen => Lp.AddRow(0, 0, (chosen, -1)))];
        int[] leaving = [Lp.AddRow(1, 1), .. scenarios.Chosen.SkipLast(1).Select(chosen => Lp.AddRow(0, 0, (chosen, -1)))];
        int[] lowRows = [.. scenarios.Low.Select(low => Lp.AddRow(0, 0, (low, -1)))];
        int[] highRows = [.. scenarios.High.Select(high => Lp.AddRow(0, 0, (high, -1)))];
        int[] useful = [.. scenarios.Made.Select(made => Lp.AddRow(0, Infinity, (made, -1)))];
        double efficiency = model.Efficiency.Values.Append(1).Min();
        var below = new Dictionary<(int, int), double>();
        foreach ((int start, (int last, double low, double high)) in intervals.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            (int k, int interval) = (Array.BinarySearch(sizes, last), Lp.AddVariable(0, 1, 0));
            Lp.Set(leaving[start == 0 ? 0 : Array.BinarySearch(sizes, start - 1) + 1], interval, 1);
            Lp.Set(arriving[k], interval, 1);
            Lp.Set(lowRows[k], interval, low / scenarios.Amount);
            Lp.Set(highRows[k], interval, high / scenarios.Amount);
            Lp.Set(useful[k], interval, (ServedBelow(start, last, below) + high) / (efficiency * scenarios.Amount));
        }

        Lp.AddRow(0, model.Limit ?? sizes.Length, [.. scenarios.Chosen.Select(chosen => (chosen, 1.0))]);
    }

    public Core Core { get; }

    private LinearModel Lp => scenarios.Lp;

    /// <summary>The bound, or <see langword="null"/> if the LP was stopped or failed.</summary>
    /// <param name="held">For each size, whether the series holds it, or <see langword="null"/> if that is open.</param>
    /// <param name="cutoff">A bound that is enough.</param>
    /// <param name="stop">Abandons the LP.</param>
    public double? Solve(bool?[] held, double cutoff, CancellationToken stop)
    {
        foreach ((int k, int size) in Core.Sizes.Index())
        {
            scenarios.Choose(k, held[size]);
        }

        return scenarios.Solve(cost => cost >= cutoff ? Infinity : LeastViolation * (cutoff - cost), stop);
    }

    /// <summary>
    /// How far each size is in the series, from 0 to 1, and how far from being either properly in it or wholly out of it.
    /// </summary>
    public (double[] Shares, double[] Fractionality) Read()
    {
        (double[] shares, double[] fractionality) = (new double[model.Count], new double[model.Count]);
        foreach ((int k, int size) in Core.Sizes.Index())
        {
            double share = shares[size] = Lp.Value(scenarios.Chosen[k]);
            fractionality[size] = Math.Min(share, 1 - share) + ((1 - share) * scenarios.MeanSurplus(k) / 10);
        }

        return (shares, fractionality);
    }

    public void Dispose() => scenarios.Dispose();

    /// <summary>
    /// The most that a size need stock for the demand below <paramref name="start"/>. It need stock nothing for an earlier size
    /// whose unit cost is lower even after its dearer surplus, nor for any below that: the stock would be better made there.
    /// </summary>
    private double ServedBelow(int start, int size, Dictionary<(int, int), double> known)
    {
        // With ratios of their own any size may serve all below it, so one figure holds for all.
        size = model.Efficiency.Count == 0 ? size : model.Count - 1;
        if (known.TryGetValue((start, size), out double most) || start == 0)
        {
            return most;
        }

        double dearer = Math.Max(0, model.SteepestSurplus(start - 1) - model.Surplus.Take(start..(size + 1)).Min());
        return known[(start, size)] = model.Efficiency.Count == 0 && model.Unit[start - 1] + dearer <= model.Unit[size]
            ? 0
            : ending[start - 1].Select(interval => interval.High + ServedBelow(interval.Start, size, known)).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// For each size that would tempt the LP to leave surplus there without choosing it, the most that it ever needs to take: the
    /// whole range of demand, since no stock need exceed the high demand at and below its size. Infinite for the others.
    /// </summary>
    private double[] SurplusLimits((int Start, Stretch Interval)[] intervals)
    {
        var range = new double[model.Count + 1];
        foreach ((int start, Stretch interval) in intervals)
        {
            range[interval.Last + 1] = Math.Max(range[interval.Last + 1], range[start] + interval.High - interval.Low);
        }

        double usual = Core.Intervals[0].Select(interval => model.Surplus[interval.Last]).DefaultIfEmpty().Max();
        return [.. Core.Sizes.Select(size => model.Efficiency.Count == 0 && model.Surplus[size] < usual ? range[^1] : Infinity)];
    }
}
