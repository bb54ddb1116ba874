using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Problems;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup validate</c>.</summary>
internal sealed class ValidateCommand : Subcommand
{
    private readonly InputFlags input;

    public ValidateCommand()
        : base("validate", "Check an instance without solving it: say what was read, or list all its faults.") =>
        input = new InputFlags(this);

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoadedInstance loaded = input.Load(parsed);
        terminal.Print($"This is a valid {loaded.Format.Name} instance{(loaded.Name is null ? "." : $": {loaded.Name}")}");
        foreach (SummaryLine line in loaded.Summary)
        {
            terminal.Print($"  {line.Subject}: {line.Text}");
        }

        terminal.PrintWarnings(loaded.Warnings);
        terminal.PrintList(loaded.Notes);
        return ExitCode.Success;
    }
}
