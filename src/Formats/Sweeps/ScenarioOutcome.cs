using System.Text.Json.Serialization;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>What a sweep keeps of one solve. The pipeline stores it as JSON between activities.</summary>
/// <param name="Index">Its number in its <see cref="SweepStage"/>. A scenario's is its place in <see cref="Sweep.Scenarios"/>.</param>
/// <param name="Status">The status of its result; <c>invalid</c> for bad input, or <c>failed</c> if Lineup could not solve it.</param>
/// <param name="Messages">Why it has no plan, or no proof.</param>
internal sealed record ScenarioOutcome(int Index, string Status, IReadOnlyList<string> Messages)
{
    /// <summary>The rows of all plans that a sweep keeps, unless it decides. Each scenario has an equal part.</summary>
    public const int MostRowsKept = 2_000_000;

    private const int MostMessages = 5;

    public double? Objective { get; init; }

    public double? Bound { get; init; }

    public double? Seconds { get; init; }

    public string? Method { get; init; }

    public StopReason? StoppedBy { get; init; }

    public string? BoundSource { get; init; }

    public IReadOnlyList<SolvePhase> Phases { get; init; } = [];

    public IReadOnlyDictionary<string, double> Statistics { get; init; } = new Dictionary<string, double>();

    public string? Decision { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public IReadOnlyList<Purchase> Purchases { get; init; } = [];

    [JsonIgnore]
    public object? Plan { get; init; }

    /// <summary>The plan, while it is in storage.</summary>
    public byte[]? SavedPlan { get; init; }

    public static ScenarioOutcome Of(Sweep sweep, int index, Solved solved)
    {
        Result result = solved.Result;
        var outcome = new ScenarioOutcome(index, solved.Status, FirstOf(result.Messages))
        {
            Objective = result.Objective,
            Bound = result.Bound,
            Seconds = result.Statistics.GetValueOrDefault("seconds"),
            Method = result.Method,
            StoppedBy = result.StoppedBy,
            BoundSource = result.Verdict.BoundSource,
            Phases = sweep.IsJoint(index) ? result.Phases : [],
            Statistics = solved.Statistics.Where(row => double.IsFinite(row.Value)).ToDictionary(),
            Plan = result.UntypedPlan,
        };
        if (index >= sweep.Scenarios.Count || result.UntypedPlan is not { } plan)
        {
            return outcome;
        }

        ProblemFormat format = sweep.Base.Format;
        bool isKept = index == 0 || sweep.Study is not null
            || format.WritePlan(plan).Tables.Sum(table => table.RowCount) <= MostRowsKept / sweep.Scenarios.Count;
        return outcome with
        {
            Decision = solved.Decision,
            Choices = solved.Input.Display.Choices(plan),
            Purchases = [.. format.Purchases(solved.Input.Display.Of(plan))],
            Plan = isKept ? plan : null,
        };
    }

    public static ScenarioOutcome Of(int index, Exception failure) => failure is InvalidInputException bad
        ? new(index, "invalid", FirstOf([.. bad.Faults.Select(fault => fault.ToString())]))
        : new(index, "failed", [$"Lineup failed, through no fault of the input: {failure.Message}"]);

    public static ScenarioOutcome NotStarted(int index) =>
        new(index, "unknown", ["The sweep was stopped before this scenario began."]) { StoppedBy = StopReason.Cancelled };

    public static ScenarioOutcome NotNeeded(int index) => new(index, "unknown", []);

    /// <summary>The outcomes as a <see cref="Study"/> takes them.</summary>
    public static Dictionary<int, Answer> Answers(IEnumerable<ScenarioOutcome> outcomes) => outcomes.DistinctBy(outcome => outcome.Index)
        .ToDictionary(outcome => outcome.Index, outcome => new Answer(
            ResultTables.StatusNamed(outcome.Status) ?? SolveStatus.Unknown, outcome.Objective, outcome.Bound, outcome.Plan)
        {
            Method = outcome.Method,
            StoppedBy = outcome.StoppedBy,
            BoundSource = outcome.BoundSource,
            Phases = outcome.Phases,
            Messages = outcome.Messages,
            Statistics = outcome.Statistics,
        });

    private static string[] FirstOf(IReadOnlyList<string> messages) =>
        messages.Count <= MostMessages
            ? [.. messages]
            : [.. messages.Take(MostMessages), $"{messages.Count - MostMessages} more are not listed."];
}
