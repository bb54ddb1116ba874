using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>Where a <see cref="Study"/> stands with some answers: what its further solves are, and what it can conclude.</summary>
/// <remarks>Any thread may ask. The same answers give the same solves in every process.</remarks>
internal sealed class Standing
{
    private readonly Study study;
    private readonly TwoStage stages;
    private readonly IReadOnlyDictionary<int, Answer> answers;
    private readonly int count;

    /// <summary>By scenario: its own answer.</summary>
    private readonly Answer[] own;

    /// <summary>The commitments of the second stage.</summary>
    private readonly Trial[] trials;

    /// <exception cref="InvalidInputException">The criterion does not suit the optima.</exception>
    public Standing(Study study, IReadOnlyDictionary<int, Answer> answers)
    {
        this.study = study;
        this.answers = answers;
        stages = study.Stages;
        count = study.Futures.Count;
        own = [.. Enumerable.Range(0, count).Select(AnswerTo)];
        if (study.Criterion == Criterion.RelativeRegret && NamesWhere(answer => answer.Objective <= 0) is [_, ..] free)
        {
            throw new InvalidInputException(
                $"A relative regret needs each optimum to be above 0, and that of {Words.Ids(free)} is not. Decide by regret instead.");
        }

        // Where an optimum is not proven its bound stands for it, so that no regret is understated.
        Aggregate = NamesWhere(IsInfeasible) is [_, ..] ? null : Aggregate.Of(
            study.Criterion,
            [.. study.WithSay.Select(row => study.Futures[row].Weight)],
            [.. study.WithSay.Select(row => own[row].IsProven ? own[row].Objective : own[row].Bound)]);
        trials = [.. Candidates().Select((plan, trial) => Costed(plan, row => AnswerTo(((1 + trial) * count) + row)))];
    }

    /// <summary>What the joint solve minimises, unless the scenarios' own answers rule that solve out.</summary>
    public Aggregate? Aggregate { get; }

    private Trial? FirstPlan => trials.Where(trial => trial.Objective is not null).MinBy(AggregateOf);

    /// <summary>No commitment does better than planning for each scenario alone.</summary>
    private double? WaitAndSee => Aggregate is not { } aggregate ? null
        : aggregate.Level ?? (aggregate.IsSum ? aggregate.Over(study.WithSay.Select(row => own[row].Bound))
            : study.WithSay.Max(row => own[row].Bound));

    /// <summary>A solve by its number, or <see langword="null"/> if its answer is known or is not needed.</summary>
    public Step? StepAt(int number)
    {
        if (number < count)
        {
            return study.Futures[number].Load() is { } alone ? new Step(alone) : null;
        }

        if (number < study.Joint)
        {
            return (number / count) - 1 is var trial && trial < trials.Length ? Holding(trials[trial].Plan, number % count, null) : null;
        }

        if (number == study.Joint)
        {
            return JointStep();
        }

        int row = number - study.Joint - 1;
        return AnswerTo(study.Joint).Plan is object[] plans && TrialOf(plans[0]) is not { Objective: not null }
            ? Holding(plans[0], row, PlanIn(plans, row))
            : null;
    }

    /// <summary>The best commitment so far, which the checker costs in every scenario.</summary>
    /// <exception cref="InvalidOperationException">The solvers and the checker disagree, which is a defect in Lineup.</exception>
    public Conclusion Conclude(double gap, bool isCancelled, double seconds)
    {
        Answer joint = AnswerTo(study.Joint);
        Trial? chosen = ((Trial?[])[FirstPlan, joint.Plan is object[] plans ? Adapted(plans) : null]).OfType<Trial>().MinBy(AggregateOf);
        chosen = chosen is null ? null : Checked(chosen);
        double?[] best = [.. own.Select((answer, row) => trials.Append(chosen).Select(trial => trial?.Costs[row]).Append(answer)
            .Min(cost => cost?.Objective))];
        double? least = Audit.Bound(((double?[])[joint.Bound, WaitAndSee]).Max(), chosen is null ? null : AggregateOf(chosen));
        bool isInfeasible = chosen is null && (IsInfeasible(joint) || NamesWhere(IsInfeasible) is [_, ..]);
        double? bound = isInfeasible ? null : Aggregate?.ValueAt(Aggregate.Allowing(least, [.. study.WithSay.Select(row => best[row])]));
        var statistics = new Dictionary<string, double>(joint.Statistics) { ["seconds"] = seconds, ["scenarios"] = study.WithSay.Length };
        var verdict = new Verdict(SolveStatus.Unknown, chosen?.Objective, bound, joint.Method ?? "wait-and-see", statistics, [], [])
        {
            RequestedGap = gap,
            BoundSource = joint.BoundSource ?? own.Select(answer => answer.BoundSource).FirstOrDefault(source => source is not null),
            Phases = joint.Phases,
            GapUnit = Aggregate?.GapUnit,
            Interruption = isCancelled ? StopReason.Cancelled
                : answers.Values.Any(answer => answer.StoppedBy == StopReason.TimeLimit) ? StopReason.TimeLimit
                : null,
        };
        verdict = verdict with
        {
            Status = isInfeasible ? SolveStatus.Infeasible
                : chosen is null ? SolveStatus.Unknown
                : verdict.Gap <= gap ? SolveStatus.Optimal : SolveStatus.Feasible,
            Messages = [.. Doubts(chosen, isCancelled), .. joint.Messages],
        };
        return new Conclusion(verdict, chosen, best) { OfBase = TrialOf(own[0].Plan), Today = TrialOf(study.Today) };
    }

    private static bool IsInfeasible(Answer answer) => answer.Status == SolveStatus.Infeasible;

    private Answer AnswerTo(int number) => answers.GetValueOrDefault(number) ?? Answer.Unknown;

    private string[] NamesWhere(Func<Answer, bool> test) => [.. study.WithSay.Where(row => test(own[row])).Select(NameOf)];

    private string NameOf(int row) => study.Futures[row].Name;

    private object? PlanIn(object[] joint, int row) => Array.BinarySearch(study.WithSay, row) is >= 0 and var place ? joint[place] : null;

    private Trial? TrialOf(object? plan) => plan is null ? null : Array.Find(trials, trial => stages.Agree(trial.Plan, plan));

    private double? AggregateOf(Trial trial) => Aggregate?.Over(study.WithSay.Select(row => trial.Costs[row].Objective));

    /// <summary>The dearest scenario's commitment is the likeliest to meet them all.</summary>
    private List<object> Candidates()
    {
        int[] planned = [.. study.WithSay.Where(row => own[row].Plan is not null)];
        IEnumerable<object?> plans = planned.Length == 0 ? [] :
        [
            own[planned.GroupBy(row => stages.KeyOf(own[row].Plan!))
                .MaxBy(same => same.Sum(row => study.Futures[row].Weight))!.First()].Plan,
            own[planned.MaxBy(row => own[row].Objective)].Plan,
        ];
        var distinct = new List<object>();
        foreach (object plan in plans.Prepend(study.Today).Prepend(own[0].Plan).OfType<object>())
        {
            distinct.AddRange(distinct.Exists(other => stages.Agree(other, plan)) ? [] : [plan]);
        }

        return distinct;
    }

    /// <summary>Whether a scenario's own plan makes a commitment, and so is its cost there.</summary>
    private bool Makes(int row, object plan) => own[row].Plan is { } found && stages.Agree(found, plan);

    private Step? Holding(object plan, int row, object? start) =>
        Makes(row, plan) || IsInfeasible(own[row]) || study.Futures[row].Load() is not { } instance
            ? null
            : new Step(stages.Held(instance, plan), start);

    private Trial Costed(object plan, Func<int, Answer> held) => Valued(new Trial(plan, [.. own.Select((answer, row) =>
        Makes(row, plan) || IsInfeasible(answer) ? answer
        : held(row) is { Plan: { } found } cost
            ? stages.Agree(found, plan) ? cost with { Plan = stages.Released(found) } : Answer.Infeasible
        : held(row))]));

    private Trial Valued(Trial trial) => trial with { Objective = Aggregate?.ValueAt(AggregateOf(trial)) };

    /// <summary>The joint plan, with each scenario's part replaced by the cheapest that makes the commitment.</summary>
    private Trial Adapted(object[] plans)
    {
        Trial held = TrialOf(plans[0]) is { Objective: not null } known ? known : Costed(plans[0], row => AnswerTo(study.Joint + 1 + row));
        return Valued(held with { Costs = [.. held.Costs.Select(Cheaper)] });

        Answer Cheaper(Answer cost, int row) => PlanIn(plans, row) is { } plan && study.Futures[row].Load()!.CheckUntyped(plan).Objective
            is var objective && !(cost.Objective <= objective + (1e-9 * Math.Abs(objective)))
            ? new Answer(SolveStatus.Feasible, objective, cost.Bound, plan)
            : cost;
    }

    private Trial Checked(Trial trial) => Valued(trial with
    {
        Costs =
        [
            .. trial.Costs.Select((cost, row) => cost.Plan is { } plan
                ? cost with { Objective = Audit.Objective(study.Futures[row].Load()!, plan, cost.Objective) }
                : cost),
        ],
    });

    private Step? JointStep()
    {
        if (Aggregate is null)
        {
            return null;
        }

        Trial? first = FirstPlan;
        var joint = new Joint([.. study.WithSay.Select(row => study.Futures[row])], Aggregate)
        {
            Least = WaitAndSee,
            Most = first is null ? null : AggregateOf(first),
        };
        return stages.StepFor(joint, first is null ? null : study.WithSay.Select(row => first.Costs[row].Plan!));
    }

    private IEnumerable<string> Doubts(Trial? chosen, bool isCancelled)
    {
        if (NamesWhere(IsInfeasible) is [_, ..] impossible)
        {
            yield return $"No plan meets {Words.Ids(impossible)}, even alone. Correct that, or give it weight 0.";
        }
        else if (isCancelled && chosen is null)
        {
            yield return "It was stopped before any commitment was costed in every scenario.";
        }
        else if (study.Criterion is Criterion.Regret or Criterion.RelativeRegret && NamesWhere(answer => !answer.IsProven) is [_, ..] open)
        {
            yield return $"The optimum of {Words.Ids(open, 5)} is not proven, "
                + (Aggregate is null ? "and has no bound to measure a regret from. Allow more time." : "so its regret is from its bound.");
        }

        int[] unsure = [.. Enumerable.Range(0, count).Where(row => chosen?.Costs[row] is { Status: SolveStatus.Feasible })];
        if (unsure.Length > 0)
        {
            yield return $"In {Words.Ids(unsure.Select(NameOf), 5)}, the commitment's cost is the least found, and is not proven.";
        }
    }
}
