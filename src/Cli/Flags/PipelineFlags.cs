using System.CommandLine;
using Lineup.Cli.Pipeline;
using Lineup.Formats.Files;

namespace Lineup.Cli.Flags;

/// <summary>The pipeline that does the work: <c>[--url URL] [--key KEY] [--partitions N]</c>.</summary>
internal sealed class PipelineFlags
{
    private readonly Option<string> url = new("--url") { HelpName = "URL" };
    private readonly Option<string> key = new("--key")
    {
        HelpName = "KEY",
        Description = "Its function key, or an access token. Default: LINEUP_KEY, which keeps it out of the shell's history.",
    };

    private readonly Option<int?> partitions =
        NumberOption.Whole("--partitions", "N", "Spread the work over N activities. Default: the pipeline chooses.");

    public PipelineFlags(Command command, string urlDescription)
    {
        url.Description = urlDescription;
        Array.ForEach<Option>([url, key, partitions], command.Add);
    }

    /// <summary>Whether a flag asks for a pipeline. The variables alone do not.</summary>
    public bool IsGiven(ParseResult parsed) => Array.Exists<Option>([url, key, partitions], flag => parsed.GetResult(flag) is not null);

    /// <exception cref="InvalidInputException">There is no usable address.</exception>
    public PipelineAddress Address(ParseResult parsed) => PipelineAddress.Parse(
        parsed.GetValue(url) ?? Environment.GetEnvironmentVariable("LINEUP_URL"),
        parsed.GetValue(key) ?? Environment.GetEnvironmentVariable("LINEUP_KEY"));

    public (string Name, object? Value)[] Query(ParseResult parsed, ReadOptions reading) =>
        [("strict", reading.Overrides.IsStrict ? "true" : null), ("partitions", parsed.GetValue(partitions))];
}
