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
    private readonly Option<bool> network = new("--network") { Description = "For location: the example with plants, products and rules." };

    public NewCommand()
        : base("new", "Write a filled-in example to start from. In a workbook, a note on each header explains the column.")
    {
        problem = new ProblemArgument(this, format => format.Question + "?");
        Add(path);
        Add(force);
        Add(network);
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

        byte[] example = !parsed.GetValue(network) ? Examples.Json(format)
            : format.Name == "location" ? Examples.Json(Examples.Network)
            : throw new InvalidInputException("--network is for location. Leave it out, or write: lineup new location FILE --network.");
        if (output.File is { Kind: FileKind.Json } json)
        {
            // The example has a row to a line, which is easier to edit than what the JSON writer makes.
            json.Save((stream, _) => stream.Write(example));
            terminal.Warn($"Saved {target}");
        }
        else
        {
            Document document = InstanceFiles.Read(example);
            document.Tables.AddRange(
                format.SampleRules.Count > 0 && document.FindTable("rules") is null ? [RuleTables.Samples(format.SampleRules)] : []);
            output.Save(terminal, Tidy.Of(document, LoadedInstance.SchemaOf(format), withBlanks: true), format);
        }

        terminal.Print(
            $"Put in your own figures, then run: lineup "
                + $"solve {(target.Contains(' ', StringComparison.Ordinal) ? $"\"{target}\"" : target)} --out report.html");
        return ExitCode.Success;
    }
}
