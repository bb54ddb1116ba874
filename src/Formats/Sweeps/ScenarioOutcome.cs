using Lineup.Formats.Problems;

namespace Lineup.Formats.Sweeps;

/// <summary>What the comparison keeps of one scenario. The pipeline stores it as JSON between activities.</summary>
/// <param name="Index">Its place in <see cref="Sweep.Scenarios"/>.</param>
/// <param name="Status">The status of its result; <c>invalid</c> for bad input, or <c>failed</c> if Lineup could not solve it.</param>
/// <param name="Messages">Why it has no plan, or no proof.</param>
internal sealed record ScenarioOutcome(int Index, string Status, IReadOnlyList<string> Messages)
{
    private const int MostMessages = 5;

    public double? Objective { get; init; }

    public double? Bound { get; init; }

    public double? Seconds { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public static ScenarioOutcome Of(int index, Solved solved) => new(index, solved.Status, FirstOf(solved.Result.Messages))
    {
        Objective = solved.Result.Objective,
        Bound = solved.Result.Bound,
        Seconds = solved.Result.Statistics["seconds"],
        Choices = solved.Result.UntypedPlan is { } plan ? solved.Input.Display.Choices(plan) : [],
    };

    public static ScenarioOutcome Of(int index, Exception failure) => failure is InvalidInputException bad
        ? new(index, "invalid", FirstOf([.. bad.Faults.Select(fault => fault.ToString())]))
        : new(index, "failed", [$"Lineup failed, through no fault of the input: {failure.Message}"]);

    public static ScenarioOutcome NotStarted(int index) => new(index, "unknown", ["The sweep was stopped before this scenario began."]);

    private static string[] FirstOf(IReadOnlyList<string> messages) =>
        messages.Count <= MostMessages
            ? [.. messages]
            : [.. messages.Take(MostMessages), $"{messages.Count - MostMessages} more are not listed."];
}
