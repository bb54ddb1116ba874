using System.Diagnostics;
using Lineup.Work;

namespace Lineup.Unification;

/// <summary>Solves an instance for each limit on the number of sizes.</summary>
internal static class SizeFrontier
{
    /// <summary>The least time that a solve gets, so that each limit still has a result when the time is up.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromTicks(1);

    public static IReadOnlyList<Result<UnificationPlan>> Solve(UnificationInstance instance, int mostSizes, SolveOptions options, CancellationToken cancellation)
    {
        options = options.CheckedFor(instance);
        if (mostSizes < 1)
        {
            throw new InvalidInputException($"A frontier of up to {mostSizes} sizes has no points. Ask for 1 or more.");
        }

        var clock = Stopwatch.StartNew();
        var results = new Result<UnificationPlan>[Math.Min(mostSizes, instance.Sizes.Length)];

        // From the top down: a plan with fewer sizes than its limit answers every limit down to its own count, and no
        // plan under one limit means none under a lower one.
        for (int limit = results.Length; limit >= 1; limit--)
        {
            Result<UnificationPlan>? above = limit < results.Length ? results[limit] : null;
            if (above is { Status: SolveStatus.Optimal } && above.Plan?.Sizes.Count <= limit)
            {
                results[limit - 1] = above;
            }
            else if (above is { Status: SolveStatus.Infeasible } || cancellation.IsCancellationRequested || clock.Elapsed >= options.TimeLimit)
            {
                results[limit - 1] = Unsolved(above, limit);
            }
            else
            {
                TimeSpan? share = (options.TimeLimit - clock.Elapsed) / limit;
                results[limit - 1] = instance.WithMaxSizes(limit).Solve(options with { TimeLimit = share < Moment ? Moment : share }, null, cancellation);
            }
        }

        for (int index = 1; index < results.Length; index++)
        {
            results[index] = NoWorseThan(results[index], results[index - 1], options.Gap);
        }

        return results;
    }

    private static Result<UnificationPlan> Unsolved(Result<UnificationPlan>? above, int limit)
    {
        bool infeasible = above?.Status == SolveStatus.Infeasible;
        string message = infeasible ? $"There is no plan even when maxSizes is above {limit}." : "Stopped before this limit was reached.";
        var statistics = new Dictionary<string, double> { ["seconds"] = 0 };
        return new(new Verdict(infeasible ? SolveStatus.Infeasible : SolveStatus.Unknown, null, above?.Bound, above?.Method ?? "none", statistics, [message], []), null);
    }

    /// <summary>Takes over the plan of a lower limit where that is better, as it can be when a solve stopped early.</summary>
    private static Result<UnificationPlan> NoWorseThan(Result<UnificationPlan> result, Result<UnificationPlan> below, double gap)
    {
        if (below.Objective is not { } objective || result.Objective <= objective)
        {
            return result;
        }

        double? bound = result.Bound > objective ? objective : result.Bound;
        return new(result.Verdict with { Status = SolveRun.StatusOf(objective, bound, gap), Objective = objective, Bound = bound }, below.Plan);
    }
}
