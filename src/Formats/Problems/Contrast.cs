using Lineup.Formats.Tables;
using Lineup.Rules;
using Lineup.Work;

namespace Lineup.Formats.Problems;

/// <summary>Sets another plan beside the best: a planner's own, or the best with some choices forced.</summary>
/// <param name="Subject">The other plan, to begin a sentence.</param>
/// <param name="Best">The instance's own result.</param>
internal sealed record Contrast(string Subject, Solved Best)
{
    /// <summary>What the other plan costs as it stands, where it breaks a requirement.</summary>
    public PlanCheck? Broken { get; init; }

    /// <summary>Whether the other plan is free of some rules, and so may do better.</summary>
    private bool IsFreer { get; init; }

    /// <summary>The plan that some decisions come to, at least cost, or why there is none.</summary>
    public static (object? Plan, Result? Solve, IReadOnlyList<string> Breaches) Complete(
        Instance instance, Restricted restricted, Func<Instance, Result> solve)
    {
        Result? result = restricted.Instance is null ? null : solve(restricted.Instance);
        if (result is { UntypedPlan: null })
        {
            return (null, result, restricted.Breaches().ToList() is [_, ..] breaches ? breaches : result.Messages);
        }

        object plan = instance.WithRuleValues(restricted.ToPlan(result?.UntypedPlan), []);
        PlanCheck check = instance.CheckUntyped(plan);
        return check.IsValid ? (instance.WithRuleValues(plan, check.Rules), result, []) : (null, result, check.Violations);
    }

    /// <summary>A planner's plan as a result: its objective is its own, and its bound the solver's.</summary>
    public static Solved Evaluate(Solved best, Restricted given, Func<Instance, Result> solve, CancellationToken stop = default)
    {
        (object? plan, Result? completion, IReadOnlyList<string> breaches) = Complete(best.Input.Instance, given, solve);
        if (plan is null && completion?.Status != SolveStatus.Unknown
            && AsItStands(best.Input.Instance, given, completion, stop) is { } broken)
        {
            return new Contrast("This plan", best) { Broken = broken }.Beside(null, null, "evaluation", broken.Violations, completion);
        }

        string[] doubt = plan is not null && completion?.Status == SolveStatus.Feasible
            ? ["What the plan left open is completed as cheaply as was found in the time, which is not proven to be the least."]
            : [];
        return new Contrast("This plan", best).Beside(plan, best.Result.Bound, "evaluation", [.. breaches, .. doubt], completion);
    }

    /// <summary>The best plan with some choices forced, or some rules left out. Its status and bound are those among such plans.</summary>
    public static Solved Explain(Solved best, Decisions decisions, IReadOnlyList<string> ids, Func<Instance, Result> solve)
    {
        Rule[] rules = RuleBook.Named(best.Input.Instance.OwnRules);
        ILookup<bool, string> isRule = ids.Distinct().ToLookup(id => Array.Exists(rules, rule => rule.Id == id));
        if (best.Result.UntypedPlan is null && isRule[false].Any())
        {
            return best;
        }

        List<(string Name, bool IsIn)> forced = [];
        Restricted other = isRule[false].Any()
            ? decisions.Reverse([.. isRule[false]], best.Result.UntypedPlan!, forced)
            : Restricted.To(best.Input.Instance);
        Instance instance = best.Input.Instance;
        if (isRule[true].Any())
        {
            Rule[] kept = Array.FindAll(rules, rule => !isRule[true].Contains(rule.Id));
            (instance, other) = (instance.WithOwnRules(kept), other with { Instance = other.Instance?.WithOwnRules(kept) });
            forced.AddRange(isRule[true].Select(id => ($"the rule '{id}'", false)));
        }

        (object? plan, Result? result, IReadOnlyList<string> breaches) = Complete(instance, other, solve);
        string how = string.Join(" and ", forced.GroupBy(choice => choice.IsIn, choice => choice.Name)
            .Select(names => $"{(names.Key ? "with" : "without")} {Words.List(names)}"));
        return new Contrast($"The best plan {how}", best) { IsFreer = isRule[true].Any() }
            .Beside(plan, result?.Bound, result?.Method ?? "evaluation", breaches, result, instance);
    }

    /// <summary>A plan as a result beside the best.</summary>
    public Solved Beside(
        object? plan, double? bound, string method, IReadOnlyList<string> messages, Result? completion, Instance? instance = null)
    {
        instance ??= Best.Input.Instance;
        double? objective = plan is null ? Broken?.Objective : instance.CheckUntyped(plan).Objective;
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
        SolveStatus status = plan is not null && objective is { } value ? Audit.StatusOf(value, bound, gap)
            : completion?.Status == SolveStatus.Unknown ? SolveStatus.Unknown
            : SolveStatus.Infeasible;
        var verdict = new Verdict(status, objective, bound, method, statistics, [Finding(objective, status), .. messages], [])
        {
            RequestedGap = gap,
            BoundSource = (completion ?? Best.Result).Verdict.BoundSource,
            Interruption = completion?.Verdict.Interruption ?? Best.Result.Verdict.Interruption,
        };
        return new Solved(Best.Input with { Instance = instance }, instance.CreateResult(verdict, plan)) { Contrast = this };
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

    /// <summary>The check of some decisions that break a requirement, once they are completed so as to break as little as can be.</summary>
    private static PlanCheck? AsItStands(Instance instance, Restricted given, Result? completion, CancellationToken stop)
    {
        object? found = completion?.UntypedPlan ?? (given.Instance is null ? null : new Remedies(given.Instance, stop).ClosestPlan());
        return (found is not null || given.Instance is null)
            && instance.CheckUntyped(instance.WithRuleValues(given.ToPlan(found), [])) is { IsValid: false } check
            && double.IsFinite(check.Objective)
            ? check
            : null;
    }

    private string Finding(double? objective, SolveStatus status)
    {
        string rival =
            $"{(Best.Result.Status == SolveStatus.Optimal ? "the optimum" : "the best plan found")}, {Best.Figure(Best.Result.Objective)}";
        double least = Math.Abs(Best.Result.Objective.GetValueOrDefault());
        (string verb, string worse) = Best.Input.Instance.Maximizes ? ("scores", "less")
            : Best.Input.Format.IsDistance(Best.Input.Instance) ? ("has a longest trip of", "more")
            : ("costs", "more");
        return (Excess(objective), status) switch
        {
            (_, SolveStatus.Unknown) => $"{Subject} was not completed in the time allowed.",
            (_, SolveStatus.Infeasible) when objective is not null =>
                $"{Subject} {verb} {Best.Figure(objective)}, but cannot meet every requirement.",
            (_, SolveStatus.Infeasible) => $"{Subject} cannot meet every requirement.",
            (null, _) when Best.Result.Status == SolveStatus.Infeasible =>
                $"{Subject} {verb} {Best.Figure(objective)}. Otherwise there is no plan.",
            (null, _) => $"{Subject} meets every requirement, and no other plan was found in the time allowed.",
            ( < 0 and var excess, _) when IsFreer =>
                $"{Subject} {verb} {Best.Figure(-excess)}{(least > 0 ? $" ({Figures.Percent(-excess / least)})" : "")} less than {rival}.",
            (0, _) when IsFreer => $"{Subject} does no better than {rival}.",
            ( <= 0, _) => $"{Subject} {verb} no {worse} than {rival}.",
            (var excess, _) =>
                $"{Subject} {verb} {Best.Figure(excess)}{(least > 0 ? $" ({Figures.Percent(excess / least)})" : "")} {worse} than {rival}.",
        };
    }
}
