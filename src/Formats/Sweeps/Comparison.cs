using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>The scenarios of a sweep side by side.</summary>
internal sealed class Comparison
{
    /// <param name="sweep">The sweep.</param>
    /// <param name="outcomes">In any order. A scenario with none was not started.</param>
    /// <param name="gap">The gap that was asked for.</param>
    /// <param name="seconds">How long the sweep took.</param>
    public Comparison(Sweep sweep, IEnumerable<ScenarioOutcome> outcomes, double gap = Answer.ProofGap, double seconds = 0)
    {
        Sweep = sweep;
        Dictionary<int, ScenarioOutcome> known = outcomes.DistinctBy(outcome => outcome.Index).ToDictionary(outcome => outcome.Index);
        ScenarioOutcome[] all =
            [.. sweep.Scenarios.Select((_, index) => known.GetValueOrDefault(index) ?? ScenarioOutcome.NotStarted(index))];
        Rows = [.. all.Zip(sweep.Scenarios, (outcome, scenario) => new ComparedScenario(scenario, outcome, all[0]))];
        Plans = all.Count(outcome => outcome.Objective is not null);
        Choices =
            [.. all.SelectMany(outcome => outcome.Choices.Distinct()).CountBy(choice => choice).OrderByDescending(choice => choice.Value)];
        Finished = all.Count(outcome => outcome.StoppedBy != StopReason.Cancelled);
        InEveryScenario = [.. Choices.Where(choice => choice.Value == Plans && Compares).Select(choice => choice.Key)];
        if (sweep.Study is { } study)
        {
            bool isCancelled = SweepStage.NextNumber(sweep, known.Values) is not null
                || known.Values.Any(outcome => outcome.StoppedBy == StopReason.Cancelled);
            Advice = new SweepAdvice(
                sweep, study, new Standing(study, ScenarioOutcome.Answers(known.Values)).Conclude(gap, isCancelled, seconds));
        }
    }

    /// <summary>The columns of <see cref="ScenarioTable"/> beside the axes, which may not take these names.</summary>
    public static IReadOnlyList<string> Columns { get; } =
    [
        "scenario", "status", "objective", "difference", "relativeDifference", "bound", "gap",
        "choices", "added", "dropped", "inEveryScenario", "messages",
    ];

    public Sweep Sweep { get; }

    public IReadOnlyList<ComparedScenario> Rows { get; }

    /// <summary>The one plan for all scenarios, if the sweep decides.</summary>
    public SweepAdvice? Advice { get; }

    /// <summary>How many scenarios ran to their end, and were not cancelled.</summary>
    public int Finished { get; }

    /// <summary>The widest gap of any plan, where some plan is not proven best. It is infinite where one has no bound.</summary>
    public double? WidestGap => Rows.Where(row => row.Outcome.Objective is not null)
        .Max(row => (double?)(row.Gap ?? double.PositiveInfinity))
        is > Answer.ProofGap and var widest ? widest : null;

    /// <summary>What a reader should see first.</summary>
    public string Headline => Advice?.Headline ?? Finding;

    /// <summary>What was guessed or passed over, what was not kept, and how to go from choices to a plan.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            int lost = Rows.Count(row => row.Outcome is { Objective: not null, Plan: null });
            string[] large = lost == 0 ? []
                : [$"The plans of {Words.Count(lost, "scenario")} were not kept, for their size. Sweep fewer at once."];
            string[] hint = Advice is null && InEveryScenario.Count < Choices.Count && Compares && TwoStage.Suits(Sweep.Base.Instance)
                ? ["The choices that scenarios share are not a plan, and may do badly alone. For one plan for all, set decide to expected."]
                : [];
            return [.. Sweep.Notes, .. large, .. hint];
        }
    }

    /// <summary>How many scenarios have a plan.</summary>
    public int Plans { get; }

    /// <summary>Each choice with the number of plans that make it, the commonest first.</summary>
    public IReadOnlyList<KeyValuePair<string, int>> Choices { get; }

    /// <summary>The choices of every scenario that has a plan.</summary>
    public IReadOnlyList<string> InEveryScenario { get; }

    public string ObjectiveName => Sweep.Base.Format.ObjectiveName(Sweep.Base.Instance);

    /// <summary>What holds whatever happens, in a sentence.</summary>
    public string Finding => (Plans, InEveryScenario.Count) switch
    {
        (0, _) => $"No scenario has a plan.{(Finished < Rows.Count ? " The sweep was stopped." : "")}",
        _ when Finished < Rows.Count =>
            $"The sweep was stopped with {Finished} of {Words.Count(Rows.Count, "scenario")} solved, so it has no finding.",
        (1, _) => "Only one scenario has a plan, so there is nothing to compare.",
        (_, 0) => Moving is [_, ..] ? $"Chosen in every scenario, though not always in the same period: {Words.List(Moving, 12)}."
            : "No choice holds in every scenario.",
        _ => $"Chosen in every scenario{(Plans < Rows.Count ? " that has a plan" : "")}: {Words.List(InEveryScenario, 12)}."
            + (Moving is [_, ..] ? $" Also, though not always in the same period: {Words.List(Moving, 12)}." : ""),
    } + (Compares && WidestGap is not null ? " Not every plan is proven best, so the best ones may choose otherwise." : "");

    /// <summary>How the scenarios ended, in a sentence.</summary>
    public string Statuses =>
        $"{Words.Count(Rows.Count, "scenario")} with the base: "
        + $"{string.Join(", ", Rows.CountBy(row => row.Outcome.Status).Select(status => $"{status.Value} {status.Key}"))}.";

    /// <summary>How they ended, and how far apart they are.</summary>
    public string Spread => Plans == 0
        ? Statuses
        : $"{Statuses} The {ObjectiveName} runs from {Sweep.Base.Labels.Amount(Rows.Min(row => row.Outcome.Objective))} "
            + $"to {Sweep.Base.Labels.Amount(Rows.Max(row => row.Outcome.Objective))}."
            + (WidestGap is not { } gap ? ""
                : double.IsFinite(gap) ? $" A plan may be up to {Figures.Percent(gap)} from its best."
                : " A plan has no bound.");

    /// <summary>Whether there are plans to compare, and no scenario was cut short.</summary>
    private bool Compares => Plans > 1 && Finished == Rows.Count;

    /// <summary>What every plan chooses, but not all in the same way.</summary>
    private string[] Moving => [.. Choices.Where(choice => choice.Value < Plans)
        .GroupBy(choice => Sweep.Base.Format.SubjectOf(Sweep.Base.Instance, choice.Key), choice => choice.Value)
        .Where(subject => subject.Sum() == Plans).Select(subject => subject.Key)];

    /// <summary>The comparison as one table.</summary>
    public Table ScenarioTable()
    {
        Cell always = Joined(InEveryScenario);
        return Table.From<ComparedScenario>(
            "scenarios",
            Rows,
            [
                ("scenario", row => row.Scenario.Name),
                .. Sweep.Axes.Select((axis, index) => (axis.Name, (Func<ComparedScenario, Cell>)(row => row.ValueOn(index)))),
                ("status", row => row.Outcome.Status),
                ("objective", row => row.Outcome.Objective),
                ("difference", row => row.Difference),
                ("relativeDifference", row => row.RelativeDifference),
                ("bound", row => row.Outcome.Bound),
                ("gap", row => row.Gap),
                ("choices", row => Joined(row.Outcome.Choices)),
                ("added", row => Joined(row.Added)),
                ("dropped", row => Joined(row.Dropped)),
                ("inEveryScenario", row => row.Outcome.Objective is null ? default : always),
                ("messages", row => Joined(row.Outcome.Messages, " ")),
                .. Advice is null ? [] : ((string, Func<ComparedScenario, Cell>)[])
                [
                    ("recommendationObjective", row => Advice.Found.Chosen?.Costs[row.Outcome.Index].Objective),
                    ("recommendationRegret", row => Advice.RegretIn(row.Outcome.Index)),
                ],
            ]);
    }

    /// <summary>The comparison in the few columns that fit a screen.</summary>
    public Table ShortTable()
    {
        string money = Sweep.Base.Labels.Currency is { } currency ? $" ({currency})" : "";
        (string, Func<ComparedScenario, Cell>)[] gaps =
            WidestGap is null ? [] : [("gap", row => row.Gap is null ? "" : Figures.Percent(row.Gap))];
        return Table.From<ComparedScenario>(
            Advice is null ? "scenarios" : "eachScenarioAlone",
            Rows,
            [
                ("scenario", row => row.Scenario.Name),
                ("status", row => row.Outcome.Status),
                ("objective" + money, row => row.Outcome.Objective),
                .. gaps,
                ("difference" + money, row => row.Difference),
                ("againstTheBase", row => row.InWords),
            ]);
    }

    /// <summary>A scenario's own plan, if it has one that was kept.</summary>
    public Solved? PlanOf(int row) => Rows[row].Outcome.Plan is { } plan ? Sweep.Holding(row, plan) : null;

    public Table ChoiceTable() => Table.From(
        "choices",
        Choices,
        ("choice", choice => choice.Key),
        ("scenarios", choice => choice.Value),
        ("share", choice => (double)choice.Value / Plans),
        ("inEveryScenario", choice => choice.Value == Plans && Compares));

    private static Cell Joined(IEnumerable<string> items, string separator = "; ") => string.Join(separator, items);
}

/// <summary>A scenario's outcome beside that of the base.</summary>
internal sealed record ComparedScenario(Scenario Scenario, ScenarioOutcome Outcome, ScenarioOutcome Base)
{
    /// <summary>Two solves of one instance may differ by this share of the objective through rounding alone.</summary>
    private const double Rounding = 1e-12;

    public double? Difference => Outcome.Objective - Base.Objective is { } difference
        ? Math.Abs(difference) <= Rounding * Math.Abs(Base.Objective.GetValueOrDefault()) ? 0 : difference
        : null;

    public double? RelativeDifference => Base.Objective is { } reference and not 0 ? Difference / Math.Abs(reference) : null;

    public double? Gap => SolveProgress.GapBetween(Outcome.Objective, Outcome.Bound);

    public IReadOnlyList<string> Added => Difference is null ? [] : [.. Outcome.Choices.Except(Base.Choices)];

    public IReadOnlyList<string> Dropped => Difference is null ? [] : [.. Base.Choices.Except(Outcome.Choices)];

    /// <summary>How its choices differ from the base's, or why it has none.</summary>
    public string InWords =>
        Outcome.Objective is null ? string.Join(" ", Outcome.Messages)
        : Outcome.Index == 0 ? ""
        : Difference is null ? Words.List(Outcome.Choices, 8)
        : ((string[])[.. Added.Select(choice => $"adds {choice}"), .. Dropped.Select(choice => $"drops {choice}"), .. Building])
            is [_, ..] changes
            ? Words.List(changes, 8)
        : "same choices";

    /// <summary>How what it builds differs from the base's.</summary>
    private IEnumerable<string> Building =>
        from purchase in Outcome.Purchases.Concat(Base.Purchases.Select(other => other with { Quantity = -other.Quantity }))
        group purchase by purchase.Subject into same
        let more = Math.Round(same.Sum(row => row.Quantity), 2)
        where same.GroupBy(row => row.Period).Any(period => Math.Round(period.Sum(row => row.Quantity), 2) != 0)
        select more == 0
            ? $"builds {same.Key} at other times"
            : $"builds {Figures.Amount(Math.Abs(more))} {(more > 0 ? "more" : "fewer")} {same.Key}";

    public Cell ValueOn(int axis) => Scenario.Point.Count == 0 ? default : Scenario.Point[axis].Shown;
}
