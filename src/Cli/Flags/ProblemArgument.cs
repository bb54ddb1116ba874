using System.CommandLine;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;

namespace Lineup.Cli.Flags;

/// <summary>The name of a problem on the command line.</summary>
internal sealed class ProblemArgument
{
    private readonly Argument<string> name = new("PROBLEM");

    /// <summary>Adds the argument, with a line of help for each problem.</summary>
    public ProblemArgument(Command command, Func<ProblemFormat, string> describe)
    {
        name.Description = string.Join("\n", ProblemFormats.All.Select(format => $"{format.Name}: {describe(format)}"));
        command.Add(name);
    }

    /// <exception cref="InvalidInputException">There is no such problem.</exception>
    public ProblemFormat Read(ParseResult parsed)
    {
        try
        {
            return ProblemFormats.Find(parsed.GetRequiredValue(name));
        }
        catch (InvalidInputException unknown)
        {
            throw new InvalidInputException(unknown.Faults[0].Message);
        }
    }
}
