using System.CommandLine;
using Lineup.Cli.Flags;
using Lineup.Cli.Terminals;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Commands;

/// <summary><c>lineup verify</c>.</summary>
internal sealed class VerifyCommand : Subcommand
{
    private const int MostShown = 50;
    private readonly InputFlags input;
    private readonly Argument<string[]> path = new("RESULT")
    {
        Description = "A result as JSON, a workbook or CSV. Its plan may have been edited.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public VerifyCommand()
        : base("verify",
            "Test a result's plan against every requirement of the instance, and cost it again. It does not repeat the proof of the bound.")
    {
        input = new InputFlags(this);
        Add(path);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (string? source, string[] words) = input.Split(parsed, parsed.GetValue(path) ?? [], 1);
        string file = words is [var only] ? only : throw new InvalidInputException("Name the instance and then the RESULT to verify.");
        var result = SavedResult.From(InstanceFiles.ReadPath(file, new ReadOptions { IsResult = true }));
        var loaded = LoadedInstance.From(input.Read(parsed, source));
        if (result.Format != loaded.Format)
        {
            throw new InvalidInputException(
                $"The result is for {result.Format.Name}, and the instance for {loaded.Format.Name}. Give the result of this instance.");
        }

        if (result.Plan is null)
        {
            terminal.Print("The result has no plan to verify, and the proof has not been repeated.");
            return ExitCode.Of(result.Status);
        }

        PlanCheck check = result.Verify(loaded.Instance);
        if (check.IsValid)
        {
            terminal.Print(loaded.Display.Decision(result.Plan));
            terminal.Print(
                $"The plan meets every requirement. Its {loaded.Format.ObjectiveName(loaded.Instance)} "
                    + $"is {Figures.Amount(check.Objective)}, as the result says.");
            terminal.Print("The proof has not been repeated: the bound is taken as the result states it. To repeat it, solve again.");
            return ExitCode.Success;
        }

        terminal.Print(
            $"The result is wrong in {Words.Count(check.Violations.Count, "way")}"
            + $"{(check.Violations.Count > MostShown ? $". The first {MostShown}" : "")}:");
        terminal.PrintList(check.Violations.Take(MostShown));
        return ExitCode.Failure;
    }
}
