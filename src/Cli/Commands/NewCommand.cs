using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup new</c>.</summary>
internal sealed class NewCommand : Subcommand
{
    private readonly ProblemArgument problem;
    private readonly Argument<string> path = new("FILE") { Description = $"What to write: {InstanceOutput.Forms}." };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };

    public NewCommand()
        : base("new", "Write a filled-in example to start from. In a workbook, a note on each header explains the column.")
    {
        problem = new ProblemArgument(this, format => format.Question + "?");
        Add(path);
        Add(force);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ProblemFormat format = problem.Read(parsed);
        string target = parsed.GetRequiredValue(path);
        var output = new InstanceOutput(target);
        if (File.Exists(target) && !parsed.GetValue(force))
        {
            throw new InvalidInputException($"'{target}' exists already. Choose another name, or add --force to replace it.");
        }

        byte[] example = Examples.Json(format);
        if (output.File is { Kind: FileKind.Json } json)
        {
            // The example has a row to a line, which is easier to edit than what the JSON writer makes.
            json.Save((stream, _) => stream.Write(example));
            terminal.Warn($"Saved {target}");
        }
        else
        {
            output.Save(terminal, Tidy.Of(InstanceFiles.Read(example), LoadedInstance.SchemaOf(format), withBlanks: true), format);
        }

        terminal.Print(
            $"Put in your own figures, then run: lineup "
                + $"solve {(target.Contains(' ', StringComparison.Ordinal) ? $"\"{target}\"" : target)} --out report.html");
        return ExitCode.Success;
    }
}
