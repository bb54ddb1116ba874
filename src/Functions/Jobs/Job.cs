using System.Text.Json.Serialization;
using Lineup.Formats.Problems;
using Lineup.Scenarios;

namespace Lineup.Functions.Jobs;

internal enum JobKind
{
    Solve,
    Sweep,
}

internal enum JobState
{
    Queued,
    Running,
    Completed,
    Failed,
}

/// <summary>
/// Where a solve or a sweep stands. It is stored as <c>status.json</c> and served as it is, so its members are public contract.
/// </summary>
internal sealed record Job(string Id, JobKind Kind)
{
    /// <summary>The <see cref="Status"/> of a scheduled run that was left out. Its state is failed, as of any job with no result.</summary>
    public const string Skipped = "skipped";

    private const int MostWarnings = 50;
    private const int MostPoints = 60;

    public JobState State { get; init; }

    /// <summary>Who started it, if they had signed in.</summary>
    public Owner? Owner { get; init; }

    /// <summary>Whose members may see it.</summary>
    public string? Team { get; init; }

    /// <summary>The blob that started it.</summary>
    public Upload? Upload { get; init; }

    /// <summary>The time for which the timer started it.</summary>
    public DateTimeOffset? Due { get; init; }

    /// <summary>For a solve that is a scenario of a sweep, which one.</summary>
    public ScenarioOf? PartOf { get; init; }

    /// <summary>The name of the file that a form sent.</summary>
    public string? File { get; init; }

    /// <summary>The title in the instance or the sweep.</summary>
    public string? Name { get; init; }

    /// <summary>Its question, what was changed for it, or what a sweep varies.</summary>
    public string? Varied { get; init; }

    /// <summary>The instance's label for money.</summary>
    public string? Currency { get; init; }

    public JobOptions Options { get; init; } = new();

    public DateTimeOffset Created { get; init; } = DateTimeOffset.UtcNow;

    /// <summary>When work began. The time limit counts from here.</summary>
    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Ended { get; init; }

    public bool CancelRequested { get; init; }

    /// <summary>When it was first asked to stop.</summary>
    public DateTimeOffset? Cancelled { get; init; }

    /// <summary>How often it was found stalled, and went on from its saved work.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Restarts { get; init; }

    public string? Problem { get; init; }

    /// <summary>The status of the result, once there is one.</summary>
    public string? Status { get; init; }

    public StopReason? StoppedBy { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Objective { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Bound { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Gap { get => field ?? SolveProgress.GapBetween(Objective, Bound); init; }

    public double? Seconds { get; init; }

    /// <summary>How the plan and the bound have moved, while it runs.</summary>
    public IReadOnlyList<ProgressPoint>? Progress { get; init; }

    public int? Rounds { get; init; }

    public int? Activities { get; init; }

    /// <summary>How many scenarios a sweep has, with the base.</summary>
    public int? Scenarios { get; init; }

    /// <summary>How many of them are finished.</summary>
    public int? Solved { get; init; }

    /// <summary>How many have a plan, once the sweep has ended.</summary>
    public int? Compared { get; init; }

    public string? Decision { get; init; }

    public IReadOnlyList<string>? Messages { get; init; }

    /// <summary>What in the input may make the result the answer to another question than the one meant.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>The forms of the result that were made, by the last step of their routes.</summary>
    public IReadOnlyList<string>? Forms { get; init; }

    public Problem? Error { get; init; }

    [JsonIgnore]
    public bool IsFinished => State is JobState.Completed or JobState.Failed;

    /// <summary>How it ended, in a word.</summary>
    [JsonIgnore]
    public string Outcome => Status == Skipped ? Skipped : State.ToString().ToLowerInvariant();

    public static string? Listed(params IEnumerable<string?> parts) =>
        string.Join(", ", parts.OfType<string>()) is { Length: > 0 } all ? all : null;

    public double SecondsSoFar() => Math.Max(0, (DateTimeOffset.UtcNow - Started)?.TotalSeconds ?? 0);

    /// <summary>With what its instance, or a sweep's base, says of it.</summary>
    public Job Of(LoadedInstance loaded) => this with
    {
        Name = loaded.Name,
        Problem = loaded.Format.Name,
        Currency = loaded.Labels.Currency,
        Warnings = [.. loaded.Warnings.Take(MostWarnings)],
    };

    public Job Begun(LoadedInstance loaded) => Of(loaded) with { State = JobState.Running, Started = Started ?? DateTimeOffset.UtcNow };

    /// <param name="point">Where a solve stands.</param>
    /// <param name="aggregate">For the solve of all scenarios as one, what its figures are of.</param>
    public Job At(SolveProgress point, Aggregate? aggregate = null)
    {
        point = aggregate?.ValuesAt(point) ?? point;
        IEnumerable<ProgressPoint> points = (Progress ?? []).Where((_, index) => Progress!.Count < MostPoints || index % 2 == 0);
        return this with
        {
            Objective = point.Objective,
            Bound = point.Bound,
            Gap = (point.Objective - point.Bound) / aggregate?.GapUnit,
            Seconds = point.Seconds,
            Progress = point is { Objective: { } plan, Bound: { } bound } && (plan, bound) != (Objective, Bound)
                ? [.. points, new ProgressPoint(Math.Round(point.Seconds, 1), plan, bound)]
                : Progress,
        };
    }
}

internal sealed record ProgressPoint(double Seconds, double Objective, double Bound);

/// <summary>A user or a program, by its id at the provider of sign-in.</summary>
internal sealed record Owner(string Id, string? Name)
{
    /// <summary>How the audit names them, on one line.</summary>
    [JsonIgnore]
    public string Actor => (Name is null ? Id : $"{Name} ({Id})").ReplaceLineEndings(" ");
}

/// <summary>One version of a blob.</summary>
internal sealed record Upload(string Name, string ETag);

/// <summary>A solve of a sweep, by the sweep's id and its number. A scenario's is its row of the comparison, from 0.</summary>
internal sealed record ScenarioOf(string Sweep, int Scenario)
{
    /// <summary>Whether it solves all scenarios as one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsJoint { get; init; }
}
