using System.CommandLine;
using System.Globalization;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup generate</c>.</summary>
internal sealed class GenerateCommand : Subcommand
{
    private readonly ProblemArgument problem;
    private readonly Argument<string[]> sizes =
        new("SIZE") { Description = "The sizes, in the order above. One that is left out takes the default in brackets." };
    private readonly Option<int?> seed = NumberOption.Whole("--seed", "N", "The same seed and sizes give the same instance. Default 1.");
    private readonly Option<string> path =
        new("--out", "-o") { HelpName = "FILE", Description = $"What to write: {InstanceOutput.Forms}. Default: print JSON." };

    public GenerateCommand()
        : base("generate", "Make a random instance that has a plan, such as: lineup generate fleet 50 8 40 --seed 7 --out big.json")
    {
        problem = new ProblemArgument(this, Examples.Dimensions);
        Add(sizes);
        Add(seed);
        Add(path);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ProblemFormat format = problem.Read(parsed);
        InstanceOutput? output = parsed.GetValue(path) is { } target ? new InstanceOutput(target) : null;
        int[] counts =
            [.. (parsed.GetValue(sizes) ?? []).Select(
                text => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int size)
            ? size
            : throw new InvalidInputException(
                $"'{text}' is neither an option nor a size. The sizes of {format.Name} are whole "
                    + $"numbers: {Examples.Dimensions(format)}."))];
        Document document = Examples.Generate(format, parsed.GetValue(seed) ?? 1, counts);
        if (output is null)
        {
            terminal.WriteData(stream => JsonDocumentWriter.Write(stream, document));
        }
        else
        {
            output.Save(terminal, document, format);
        }

        return ExitCode.Success;
    }
}
