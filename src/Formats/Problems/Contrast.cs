using Lineup.Formats.Tables;
using Lineup.Work;

namespace Lineup.Formats.Problems;

/// <summary>Sets another plan beside the best: a planner's own, or the best with some choices forced.</summary>
/// <param name="Subject">The other plan, to begin a sentence.</param>
/// <param name="Best">The instance's own result.</param>
internal sealed record Contrast(string Subject, Solved Best)
{
    /// <summary>The plan that some decisions come to, at least cost, or why there is none.</summary>
    public static (object? Plan, Result? Solve, IReadOnlyList<string> Breaches) Complete(
        Instance instance, Restricted restricted, Func<Instance, Result> solve)
    {
        Result? result = restricted.Instance is null ? null : solve(restricted.Instance);
        if (result is { UntypedPlan: null })
        {
            return (null, result, restricted.Breaches().ToList() is [_, ..] breaches ? breaches : result.Messages);
        }

        object plan = restricted.ToPlan(result?.UntypedPlan);
        return instance.CheckUntyped(plan) is { IsValid: false } check ? (null, result, check.Violations) : (plan, result, []);
    }

    /// <summary>A planner's plan as a result: its objective is its own, and its bound the solver's.</summary>
    public static Solved Evaluate(Solved best, Restricted given, Func<Instance, Result> solve)
    {
        (object? plan, Result? completion, IReadOnlyList<string> breaches) = Complete(best.Input.Instance, given, solve);
        string[] doubt = plan is not null && completion?.Status == SolveStatus.Feasible
            ? ["What the plan left open is completed as cheaply as was found in the time, which is not proven to be the least."]
            : [];
        return new Contrast("This plan", best).Beside(plan, best.Result.Bound, "evaluation", [.. breaches, .. doubt], completion);
    }

    /// <summary>The best plan with some choices forced. Its status and bound are those among such plans.</summary>
    public static Solved Explain(Solved best, Decisions decisions, IReadOnlyList<string> ids, Func<Instance, Result> solve)
    {
        if (best.Result.UntypedPlan is not { } chosen)
        {
            return best;
        }

        List<(string Name, bool IsIn)> forced = [];
        (object? plan, Result? result, IReadOnlyList<string> breaches) =
            Complete(best.Input.Instance, decisions.Reverse(ids, chosen, forced), solve);
        string how = string.Join(" and ", forced.GroupBy(choice => choice.IsIn, choice => choice.Name)
            .Select(names => $"{(names.Key ? "with" : "without")} {Words.List(names)}"));
        return new Contrast($"The best plan {how}", best).Beside(plan, result?.Bound, result?.Method ?? "evaluation", breaches, result);
    }

    /// <summary>A plan as a result beside the best.</summary>
    public Solved Beside(object? plan, double? bound, string method, IReadOnlyList<string> messages, Result? completion)
    {
        Instance instance = Best.Input.Instance;
        double? objective = plan is null ? null : instance.CheckUntyped(plan).Objective;
        bound = plan is null ? null : Audit.Bound(bound, objective, instance.Maximizes);
        var statistics = new Dictionary<string, double>(Best.Result.Statistics);
        statistics["seconds"] += completion?.Statistics["seconds"] ?? 0;
        if (Best.Result.Objective is { } least)
        {
            statistics["bestObjective"] = least;
        }

        if (Excess(objective) is { } excess)
        {
            statistics["excess"] = excess;
        }

        double gap = Best.Result.Verdict.RequestedGap;
        SolveStatus status = objective is { } value ? Audit.StatusOf(value, bound, gap)
            : completion?.Status == SolveStatus.Unknown ? SolveStatus.Unknown
            : SolveStatus.Infeasible;
        var verdict = new Verdict(status, objective, bound, method, statistics, [Finding(objective, status), .. messages], [])
        {
            RequestedGap = gap,
            BoundSource = (completion ?? Best.Result).Verdict.BoundSource,
            Interruption = completion?.Verdict.Interruption ?? Best.Result.Verdict.Interruption,
        };
        return new Solved(Best.Input, instance.CreateResult(verdict, plan)) { Contrast = this };
    }

    /// <summary>How much worse than the best an objective is. A difference that is only rounding is none.</summary>
    public double? Excess(double? objective) => (objective - Best.Result.Objective) * (Best.Input.Instance.Maximizes ? -1 : 1) is { } excess
        ? Math.Abs(excess) <= 1e-9 * Math.Abs(objective.GetValueOrDefault()) ? 0 : excess
        : null;

    /// <summary>The choices that only one of the two plans makes.</summary>
    public Table Changes(object plan)
    {
        Display shown = Best.Input.Display;
        IReadOnlyList<string> own = shown.Choices(plan), best = Best.Result.UntypedPlan is { } other ? shown.Choices(other) : own;
        return Table.From<(string Choice, bool IsOwn)>(
            "whatChanges",
            [.. own.Except(best).Select(choice => (choice, true)), .. best.Except(own).Select(choice => (choice, false))],
            ("choice", row => row.Choice),
            ("thisPlan", row => row.IsOwn),
            ("bestPlan", row => !row.IsOwn));
    }

    private string Finding(double? objective, SolveStatus status)
    {
        string rival =
            $"{(Best.Result.Status == SolveStatus.Optimal ? "the optimum" : "the best plan found")}, {Best.Figure(Best.Result.Objective)}";
        double least = Math.Abs(Best.Result.Objective.GetValueOrDefault());
        (string verb, string worse) = Best.Input.Instance.Maximizes ? ("scores", "less") : ("costs", "more");
        return (Excess(objective), status) switch
        {
            (_, SolveStatus.Unknown) => $"{Subject} was not completed in the time allowed.",
            (_, SolveStatus.Infeasible) => $"{Subject} cannot meet every requirement.",
            (null, _) => $"{Subject} meets every requirement, and no other plan was found in the time allowed.",
            ( <= 0, _) => $"{Subject} {verb} no {worse} than {rival}.",
            (var excess, _) =>
                $"{Subject} {verb} {Best.Figure(excess)}{(least > 0 ? $" ({Figures.Percent(excess / least)})" : "")} {worse} than {rival}.",
        };
    }
}
