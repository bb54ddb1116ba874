using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup validate</c>.</summary>
internal sealed class ValidateCommand : Subcommand
{
    private readonly InputFlags input;

    public ValidateCommand()
        : base("validate", "Check an instance without solving it, and list all its faults.") => input = new InputFlags(this);

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Document document = input.Read(parsed);
        var loaded = LoadedInstance.From(document);
        terminal.Print($"This is a valid {loaded.Format.Name} instance{(loaded.Name is null ? "." : $": {loaded.Name}")}");
        TextTable.Print(
            terminal,
            Table.From("tables", document.Tables.Where(table => table.RowCount > 0), ("table", table => table.Name),
                ("rows", table => table.RowCount)));
        terminal.PrintWarnings(loaded.Warnings);
        terminal.PrintList(loaded.Notes);
        return ExitCode.Success;
    }
}
