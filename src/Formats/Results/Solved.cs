using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Results;

/// <summary>An instance with its result: all that a writer of results needs.</summary>
internal sealed record Solved(LoadedInstance Input, Result Result)
{
    /// <summary>What the scheduler adds to the solver's statistics, such as <c>rounds</c> and <c>activities</c>.</summary>
    public IReadOnlyDictionary<string, double> SchedulerStatistics { get; init; } = new Dictionary<string, double>();

    public string Status => Result.Status.ToString().ToLowerInvariant();

    public IEnumerable<string> Messages => Result.Messages.Concat(Input.Notes);

    public IEnumerable<KeyValuePair<string, double>> Statistics => Result.Statistics.Concat(SchedulerStatistics);

    public Document? PlanTables() => Result.UntypedPlan is { } plan ? Input.Format.WritePlan(plan) : null;
}
