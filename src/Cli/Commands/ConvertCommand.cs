using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup convert</c>.</summary>
internal sealed class ConvertCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly Argument<string[]> path = new("OUTPUT")
    {
        Description = $"What to write: {InstanceOutput.Forms}.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public ConvertCommand()
        : base("convert", "Check an instance and write it in another form, without titles and notes.")
    {
        input = new InputFlags(this);
        Add(path);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (string? source, string[] words) = input.Split(parsed, parsed.GetValue(path) ?? [], 1);
        string target = words is [var only] ? only : throw new InvalidInputException("Name the instance and then the OUTPUT to write.");
        var output = new InstanceOutput(target, [source ?? "", .. input.Paths(parsed).Skip(1)]);
        Document document = input.Read(parsed, source);
        var loaded = LoadedInstance.From(document);
        terminal.PrintWarnings(loaded.Warnings);
        terminal.PrintList(loaded.Notes);
        output.Save(terminal, Tidy.Of(document, LoadedInstance.SchemaOf(loaded.Format)), loaded.Format);
        return ExitCode.Success;
    }
}
