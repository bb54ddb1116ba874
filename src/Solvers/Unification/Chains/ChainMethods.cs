using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Unification.Chains;

/// <summary>The two methods of Goldengorin's paper that rest on the <see cref="Chain"/>.</summary>
internal static class ChainMethods
{
    /// <summary>The exact DP, for an instance whose chain is the instance itself.</summary>
    public static Outcome Exact(UnificationModel model, CancellationToken stop)
    {
        const string Method = "chain-dp";
        (int[] SizeOf, double Cost)? best = new Chain(model).Solve(stop);
        if (best?.Cost == double.PositiveInfinity)
        {
            return Outcome.Infeasible(Method, [Obstacles.LimitTooLow(model)]);
        }

        var series = Series.Of(model, best?.SizeOf ?? Fallback(model));
        bool allowed = series.Chosen(model) <= model.MostChosen;
        return new Outcome(Method)
        {
            Plan = allowed ? series.ToPlan(model) : null,
            Objective = allowed ? series.Cost : null,
            Bound = best?.Cost ?? model.Constant,
            Messages = best is null ? ["Stopped before the proof was complete."] : [],
        };
    }

    /// <summary>
    /// §3: the chain's cost below, its repaired plan above, their midpoint, and the midpoint's greatest relative error δ.
    /// </summary>
    public static Outcome Estimate(UnificationModel model, CancellationToken stop)
    {
        const string Method = "chain-estimate";
        if (new Chain(model).Solve(stop) is not (int[] sizeOf, double lower))
        {
            return new Outcome(Method) { Messages = ["Stopped before any plan was found."] };
        }

        if (double.IsInfinity(lower))
        {
            return Outcome.Infeasible(Method, [Obstacles.LimitTooLow(model)]);
        }

        int[] defects = [.. Enumerable.Range(0, model.Demands).Where(demand => !model.Coverage.Has(sizeOf[demand], demand))];
        var statistics = new Dictionary<string, double> { ["defects"] = defects.Length };
        if (Repair(model, sizeOf, defects, stop) is not { } series)
        {
            return new Outcome(Method)
            {
                Bound = lower,
                Statistics = statistics,
                Messages = ["The repair found no plan within maxSizes. The default method settles whether there is one."],
            };
        }

        lower = Math.Min(lower, series.Cost);
        statistics["midpoint"] = (lower + series.Cost) / 2;
        if (lower > 0)
        {
            statistics["delta"] = (series.Cost - lower) / (2 * lower);
        }

        return new Outcome(Method) { Plan = series.ToPlan(model), Objective = series.Cost, Bound = lower, Statistics = statistics };
    }

    /// <summary>The size that covers the most, for every demand: in a chain, it covers them all.</summary>
    private static int[] Fallback(UnificationModel model)
    {
        int hardest = Array.IndexOf(model.CoverCount, model.CoverCount.DefaultIfEmpty().Min());
        return [.. Enumerable.Repeat(
            Enumerable.Range(0, model.Sizes).FirstOrDefault(size => model.Coverage.Has(size, hardest)), model.Demands)];
    }

    /// <summary>
    /// Moves each demand that the chain gave to a size that cannot meet it: to another of the chain's sizes where one can,
    /// and else to its closest size. Where that breaks the limit, local search brings the series back within it.
    /// </summary>
    private static Series? Repair(UnificationModel model, int[] sizeOf, int[] defects, CancellationToken stop)
    {
        int[] closest = ClosestSizes.Find(model);
        List<int> sizes = [.. sizeOf.Distinct()];
        foreach (int demand in defects)
        {
            int known = sizes.FindIndex(size => model.Coverage.Has(size, demand));
            sizes.AddRange(known < 0 ? [closest[demand]] : []);
            sizeOf[demand] = sizes[known < 0 ? sizes.Count - 1 : known];
        }

        double[] volumes = Series.Of(model, sizeOf).Volumes(model);
        Series? series = Series.Assign(
            model, [.. sizes.Where(size => volumes[size] > 0).Select(size => (size, model.Costs[size].Tangent(volumes[size]).Slope))]);
        series = series?.Chosen(model) <= model.MostChosen ? series : new UnificationSearch(model).Improve(sizes, stop);
        return series?.Chosen(model) <= model.MostChosen ? series : null;
    }
}
