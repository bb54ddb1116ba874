using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Problems;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup frontier</c>.</summary>
internal sealed class FrontierCommand : Subcommand
{
    private readonly Option<int?> most = NumberOption.Whole(
        "--max-sizes", "K", $"The last number of sizes or sites. Default: the instance's own limit, or {FrontierResult.DefaultMost}.");

    private readonly InputFlags input;
    private readonly OutputFlags output;
    private readonly SolveFlags limits;

    public FrontierCommand()
        : base("frontier", "Find the best cost for each number of sizes or sites from 1 to K. The time limit is for all of them.")
    {
        input = new InputFlags(this);
        most.Aliases.Add("--max-sites");
        Add(most);
        output = new OutputFlags(this);
        limits = new SolveFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Outputs outputs = output.Read(parsed, input.Paths(parsed));
        LoadedInstance loaded = input.Load(parsed);
        FrontierResult frontier;
        using (var interrupt = new Interrupt())
        {
            frontier = loaded.Format.Frontier(loaded, parsed.GetValue(most), limits.Over(loaded.Options, parsed), interrupt.Token);
        }

        foreach (string note in loaded.Warnings.Select(warning => $"Warning: {warning}").Concat(loaded.Notes))
        {
            terminal.Warn(note);
        }

        outputs.Deliver(terminal, frontier.Write, () =>
        {
            terminal.Print(frontier.Decision);
            terminal.Print();
            TextTable.Print(terminal, loaded.Labels.Of(frontier.Table));
        });
        return ExitCode.Of(frontier.Status);
    }
}
