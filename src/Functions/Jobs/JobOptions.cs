using System.Globalization;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Functions.Jobs;

/// <summary>What a request's query or a blob's metadata asks for. It overrides the options in the instance.</summary>
internal sealed record JobOptions
{
    private const string StrictName = "strict";
    private static readonly string[] SweepNames = ["partitions", "timeLimit", "gap", "method", StrictName];
    private static readonly string[] SolveNames = [.. SweepNames, "format", "capacity"];

    public int? Partitions { get; init; }

    public double? TimeLimit { get; init; }

    public double? Gap { get; init; }

    public string? Method { get; init; }

    /// <summary>Whether warnings are faults.</summary>
    public bool? Strict { get; init; }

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
        metadata.Where(entry => IsMeantAsOption(entry.Key))
            .Select(entry => KeyValuePair.Create(entry.Key, Uri.UnescapeDataString(entry.Value))));

    public ReadOptions ForReading() => new(Format, Capacity) { Overrides = new Overrides { IsStrict = Strict == true } };

    /// <summary>The options of a solve: checked, with a time limit, and on one thread, since an activity has one.</summary>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public SolveOptions Over(LoadedInstance input)
    {
        TimeSpan limit = LoadedInstance.Seconds(TimeLimit) ?? input.Options.TimeLimit ?? PipelineLimits.DefaultTimeLimit;
        if (limit <= TimeSpan.Zero || limit > PipelineLimits.LongestTimeLimit)
        {
            string most = PipelineLimits.LongestTimeLimit.TotalSeconds.ToString(CultureInfo.InvariantCulture);
            throw new InvalidInputException(
                [new InputFault("options", null, "timeLimit", $"Use a number of seconds above 0 and up to {most}.")]);
        }

        var options = new SolveOptions { TimeLimit = limit, Gap = Gap ?? input.Options.Gap, Method = Method ?? input.Options.Method };
        return (options with { Threads = 1 }).CheckedFor(input.Instance);
    }

    /// <summary>Words such as <c>district</c> and <c>script</c> resemble <c>strict</c>, so that one must be spelled right.</summary>
    private static bool IsMeantAsOption(string name) =>
        Names.Closest(name, SolveNames) is { } option && (option != StrictName || Names.Same(name, option));
}
