using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>The scenarios of a sweep side by side.</summary>
internal sealed class Comparison
{
    /// <param name="sweep">The sweep.</param>
    /// <param name="outcomes">In any order. A scenario with none was not started.</param>
    public Comparison(Sweep sweep, IEnumerable<ScenarioOutcome> outcomes)
    {
        Sweep = sweep;
        Dictionary<int, ScenarioOutcome> known = outcomes.DistinctBy(outcome => outcome.Index).ToDictionary(outcome => outcome.Index);
        ScenarioOutcome[] all =
            [.. sweep.Scenarios.Select((_, index) => known.GetValueOrDefault(index) ?? ScenarioOutcome.NotStarted(index))];
        Rows = [.. all.Zip(sweep.Scenarios, (outcome, scenario) => new ComparedScenario(scenario, outcome, all[0]))];
        Plans = all.Count(outcome => outcome.Objective is not null);
        Choices =
            [.. all.SelectMany(outcome => outcome.Choices.Distinct()).CountBy(choice => choice).OrderByDescending(choice => choice.Value)];
        InEveryScenario = [.. Choices.Where(choice => choice.Value == Plans).Select(choice => choice.Key)];
    }

    /// <summary>The columns of <see cref="ScenarioTable"/> beside the axes, which may not take these names.</summary>
    public static IReadOnlyList<string> Columns { get; } =
    [
        "scenario", "status", "objective", "difference", "relativeDifference", "bound", "gap",
        "choices", "added", "dropped", "inEveryScenario", "messages",
    ];

    public Sweep Sweep { get; }

    public IReadOnlyList<ComparedScenario> Rows { get; }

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
        (0, _) => "No scenario has a plan.",
        (_, 0) => Moving is [_, ..] ? $"Chosen in every scenario, though not always in the same period: {Words.List(Moving, 12)}."
            : "No choice holds in every scenario.",
        _ => $"Chosen in every scenario{(Plans < Rows.Count ? " that has a plan" : "")}: {Words.List(InEveryScenario, 12)}."
            + (Moving is [_, ..] ? $" Also, though not always in the same period: {Words.List(Moving, 12)}." : ""),
    };

    /// <summary>How the scenarios ended, in a sentence.</summary>
    public string Statuses =>
        $"{Words.Count(Rows.Count, "scenario")} with the base: "
        + $"{string.Join(", ", Rows.CountBy(row => row.Outcome.Status).Select(status => $"{status.Value} {status.Key}"))}.";

    /// <summary>How they ended, and how far apart they are.</summary>
    public string Spread => Plans == 0
        ? Statuses
        : $"{Statuses} The {ObjectiveName} runs from {Figures.Amount(Rows.Min(row => row.Outcome.Objective))} "
            + $"to {Figures.Amount(Rows.Max(row => row.Outcome.Objective))}.";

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
            ]);
    }

    /// <summary>The comparison in the few columns that fit a screen.</summary>
    public Table ShortTable() => Table.From(
        "scenarios",
        Rows,
        ("scenario", row => row.Scenario.Name),
        ("status", row => row.Outcome.Status),
        ("objective", row => row.Outcome.Objective),
        ("difference", row => row.Difference),
        ("againstTheBase", row => row.InWords));

    public Table ChoiceTable() => Table.From(
        "choices",
        Choices,
        ("choice", choice => choice.Key),
        ("scenarios", choice => choice.Value),
        ("share", choice => (double)choice.Value / Plans),
        ("inEveryScenario", choice => choice.Value == Plans));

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
        : Added.Count + Dropped.Count == 0 ? "same choices"
        : Words.List([.. Added.Select(choice => $"adds {choice}"), .. Dropped.Select(choice => $"drops {choice}")], 8);

    public Cell ValueOn(int axis) => Scenario.Point.Count == 0 ? default : Scenario.Point[axis].Shown;
}
