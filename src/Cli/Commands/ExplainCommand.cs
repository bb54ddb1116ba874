using System.CommandLine;
using Lineup.Formats.Problems;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup explain</c>.</summary>
internal sealed class ExplainCommand() : SolvingCommand(
    "explain",
    "Say why not: what it costs to force a size, product, site, plant or route in, or out if it was chosen, and what a rule costs.",
    new Argument<string[]>(
        "ID")
    { Arity = ArgumentArity.ZeroOrMore, Description = "What to force, or a rule to leave out. Name a route as \"FROM to TO\"." })
{
    protected override Solved Answer(ParseResult parsed, Question question) => question.Words.Length > 0
        ? Contrast.Explain(question.SolveWhole(), question.Decisions, question.Words, question.SolvePart)
        : throw new InvalidInputException("Name the instance, and then the ID of a size, product, site, plant, route or rule.");
}
