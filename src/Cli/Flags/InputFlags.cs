using System.CommandLine;
using Lineup.Formats.BenchmarkFiles;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Flags;

/// <summary>The instance that a command reads: <c>INPUT [--format F] [--capacity N]</c>.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> path = new("INPUT")
    {
        Description = "The instance: a workbook, a JSON file, or a folder or zip of CSV files. - is standard input.",
    };

    private readonly Option<string> format = new("--format")
    {
        HelpName = "F",
        Description = $"Read a public benchmark file: {string.Join(", ", BenchmarkFormats.Names)}.",
    };

    private readonly Option<double?> capacity = NumberOption.Real("--capacity", "N", "The capacity of each facility in an orlib-cap file.");

    public InputFlags(Command command)
    {
        command.Add(path);
        command.Add(format);
        command.Add(capacity);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(path);

    public ReadOptions Options(ParseResult parsed) => new(parsed.GetValue(format), parsed.GetValue(capacity));

    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public Document Read(ParseResult parsed) => Path(parsed) == "-"
        ? InstanceFiles.Read(Console.OpenStandardInput(), "Standard input", Options(parsed))
        : InstanceFiles.ReadPath(Path(parsed), Options(parsed));

    /// <exception cref="InvalidInputException">The file cannot be read, or the instance has faults.</exception>
    public LoadedInstance Load(ParseResult parsed) => LoadedInstance.From(Read(parsed));
}
