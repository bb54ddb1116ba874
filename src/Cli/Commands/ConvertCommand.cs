using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup convert</c>.</summary>
internal sealed class ConvertCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly Argument<string> path = new("OUTPUT") { Description = $"What to write: {InstanceOutput.Forms}." };

    public ConvertCommand()
        : base("convert", "Check an instance and write it in another form, without titles and notes.")
    {
        input = new InputFlags(this);
        Add(path);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var output = new InstanceOutput(parsed.GetRequiredValue(path), input.Path(parsed));
        Document document = input.Read(parsed);
        var loaded = LoadedInstance.From(document);
        terminal.PrintList(loaded.Notes);
        output.Save(terminal, Tidy.Of(document, LoadedInstance.SchemaOf(loaded.Format)), loaded.Format);
        return ExitCode.Success;
    }
}
