using System.Globalization;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sheets;
using Lineup.Formats.Sweeps;
using Lineup.Formats.Tables;
using Lineup.Functions.Storage;
using Lineup.Scenarios;

namespace Lineup.Functions.Jobs;

/// <summary>What a request's query or a blob's metadata asks for. It overrides the options in the instance.</summary>
internal sealed record JobOptions
{
    private const string DecideName = "decide";
    private const string StrictName = "strict";
    private const string TeamName = "team";
    private const string NotifyName = "notify";
    private const int LongestText = 2000;

    /// <summary>Words such as <c>district</c> and <c>term</c> resemble these, so in metadata they must be spelled right.</summary>
    private static readonly string[] ExactNames = [StrictName, TeamName, NotifyName];
    private static readonly string[] SharedNames = ["partitions", "timeLimit", "gap", "method", .. ExactNames];
    private static readonly string[] SweepNames = [.. SharedNames, DecideName];
    private static readonly string[] SolveNames = [.. SharedNames, "format", "capacity"];

    public int? Partitions { get; init; }

    public double? TimeLimit { get; init; }

    public double? Gap { get; init; }

    public string? Method { get; init; }

    /// <summary>Whether warnings are faults.</summary>
    public bool? Strict { get; init; }

    /// <summary>Who may see the job besides its owner, in small letters.</summary>
    public string? Team { get; init; }

    /// <summary>The webhook that is told of the job's end.</summary>
    public string? Notify { get; init; }

    /// <summary>Set by the route, and not by a parameter.</summary>
    public Question? Question { get; init; }

    /// <summary>How a sweep chooses one plan for all its scenarios.</summary>
    public Criterion? Decide { get; init; }

    public string? Format { get; init; }

    public double? Capacity { get; init; }

    public static IReadOnlyList<string> NamesFor(JobKind kind) => kind == JobKind.Solve ? SolveNames : SweepNames;

    /// <exception cref="InvalidInputException">A name is unknown or repeated, or a value is not of its kind.</exception>
    public static JobOptions Read(JobKind kind, IEnumerable<KeyValuePair<string, string>> given)
    {
        var faults = new FaultList();
        var values = new OptionValues(given, NamesFor(kind), faults);
        var options = new JobOptions
        {
            Partitions = values.WholeNumber("partitions", PipelineLimits.Partitions),
            TimeLimit = values.Number("timeLimit"),
            Gap = values.Number("gap"),
            Method = values.Text("method"),
            Strict = values.Flag(StrictName),
            Team = values.Text(TeamName, LongestText)?.Trim().ToLowerInvariant(),
            Notify = values.Text(NotifyName, LongestText)?.Trim(),
            Decide = Deciding.Read(values.Text(DecideName), fault => faults.Add("options", null, DecideName, fault)),
            Format = values.Text("format"),
            Capacity = values.Number("capacity"),
        };
        faults.ThrowIfAny();
        return options;
    }

    /// <summary>Tools stamp blobs with metadata of their own, so only a name that resembles an option counts as a misspelling.</summary>
    /// <exception cref="InvalidInputException">A name is misspelled, or a value is not of its kind.</exception>
    public static JobOptions FromMetadata(JobKind kind, IDictionary<string, string> metadata) => Read(
        kind,
        metadata.Where(entry => IsMeantAsOption(entry.Key) || (kind == JobKind.Sweep && Names.Same(entry.Key, DecideName)))
            .Select(entry => KeyValuePair.Create(entry.Key, Uri.UnescapeDataString(entry.Value))));

    /// <summary>The team of a blob, which holds even where its other metadata has faults.</summary>
    public static string? TeamIn(IDictionary<string, string> metadata) =>
        metadata.Text(TeamName)?.Trim() is { Length: > 0 and <= LongestText } team ? team.ToLowerInvariant() : null;

    /// <exception cref="InvalidInputException">They ask for more time, or for another webhook, than the service allows.</exception>
    public JobOptions AllowedBy(Settings settings)
    {
        var faults = new FaultList();
        if (TimeLimit > settings.LongestSolve.TotalSeconds)
        {
            faults.Add("options", null, "timeLimit", SecondsUpTo(settings.LongestSolve));
        }

        if (Notify is not null && !settings.Webhooks.Allows(Notify))
        {
            faults.Add("options", null, NotifyName, "This address is not allowed for webhooks. Whoever runs this service can allow it.");
        }

        faults.ThrowIfAny();
        return this;
    }

    public ReadOptions ForReading() => new(Format, Capacity) { Overrides = new Overrides { IsStrict = Strict == true } };

    /// <summary>The options of a solve: checked, with a time limit, and on one thread, since an activity has one.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public SolveOptions Over(LoadedInstance input)
    {
        TimeSpan limit = LoadedInstance.Seconds(TimeLimit) ?? input.Options.TimeLimit ?? PipelineLimits.DefaultTimeLimit;
        if (limit <= TimeSpan.Zero || limit > PipelineLimits.LongestTimeLimit)
        {
            throw new InvalidInputException([new InputFault("options", null, "timeLimit", SecondsUpTo(PipelineLimits.LongestTimeLimit))]);
        }

        var options = new SolveOptions { TimeLimit = limit, Gap = Gap ?? input.Options.Gap, Method = Method ?? input.Options.Method };
        return (options with { Threads = 1 }).CheckedFor(input.Instance);
    }

    private static string SecondsUpTo(TimeSpan most) =>
        string.Create(CultureInfo.InvariantCulture, $"Use a number of seconds above 0 and up to {most.TotalSeconds}.");

    private static bool IsMeantAsOption(string name) =>
        Names.Closest(name, SolveNames) is { } option && (!ExactNames.Contains(option) || Names.Same(name, option));
}
