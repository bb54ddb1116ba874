using System.CommandLine;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup solve</c>.</summary>
internal sealed class SolveCommand : SolvingCommand
{
    private readonly Option<string> start =
        new("--start") { HelpName = "FILE", Description = "Begin from this plan, as evaluate --plan reads it." };

    public SolveCommand()
        : base("solve", "Find the best plan and prove it. Ctrl-C stops early with the best plan so far.") => Add(start);

    protected override Solved Answer(ParseResult parsed, Question question)
    {
        if (parsed.GetValue(start) is not { } path)
        {
            return question.SolveWhole();
        }

        // The start is worth having however short the time limit is, so its completion is not held to that.
        Restricted given = PlanFiles.Read(path, question.Loaded.Format, question.Decisions);
        TimeSpan? limit = question.Loaded.Options.TimeLimit is { TotalSeconds: < 10 }
            ? TimeSpan.FromSeconds(10)
            : question.Loaded.Options.TimeLimit;
        Question patient = question with { Loaded = question.Loaded with { Options = question.Loaded.Options with { TimeLimit = limit } } };
        (object? plan, _, IReadOnlyList<string> breaches) = Contrast.Complete(question.Loaded.Instance, given, patient.SolvePart);
        Solved solved = question.SolveWhole(plan);
        string[] notes = plan is null ? [$"The plan to start from was not used. {string.Join(' ', breaches.Take(3))}"] : [];
        return solved with { Input = solved.Input with { Notes = [.. solved.Input.Notes, .. notes] } };
    }
}
