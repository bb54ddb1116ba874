using System.CommandLine;
using System.Globalization;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Problems.Minimax;
using Lineup.Minimax;

namespace Lineup.Cli.Commands;

/// <summary>
/// <c>lineup evaluate</c>. Its answer is a result like any other, whose plan is the user's and whose bound is the solver's.
/// </summary>
internal sealed class EvaluateCommand : SolvingCommand
{
    private readonly Option<string> file = new("--plan")
    {
        HelpName = "FILE",
        Description =
            "Your decisions, as a plan's tables in any form or an edited result. What they leave open is completed at least cost.",
    };

    public EvaluateCommand()
        : base("evaluate", "Cost your own plan, and set it beside the optimum.", new Argument<string[]>("SIZE")
        {
            Arity = ArgumentArity.ZeroOrMore,
            Description =
                "For minimax, in place of --plan: the sizes, each as ID or ID=QUANTITY. With no quantities, the best ones are found.",
        }) => Add(file);

    protected override int ExitCodeOf(SolveStatus status) => status == SolveStatus.Feasible ? ExitCode.Success : base.ExitCodeOf(status);

    protected override Solved Answer(ParseResult parsed, Question question)
    {
        if (parsed.GetValue(file) is { } path && question.Words.Length == 0)
        {
            Restricted given = PlanFiles.Read(path, question.Loaded.Format, question.Decisions);
            return Contrast.Evaluate(question.SolveWhole(), given, question.SolvePart, question.Stop);
        }

        if (question is not { Words.Length: > 0, Loaded.Instance: MinimaxInstance instance } || parsed.GetValue(file) is not null)
        {
            throw new InvalidInputException(
                "Give your plan with --plan FILE. Only for minimax instances may the sizes be named in its place.");
        }

        // A series past maxSizes is still costed, but the solver's bound does not hold for it.
        MinimaxPlan plan = Evaluate(instance, question.Words);
        Solved best = question.SolveWhole();
        string[] excess = plan.Sizes.Count > instance.MaxSizes
            ? [$"It has {plan.Sizes.Count} sizes, and maxSizes allows the solver only {instance.MaxSizes}."]
            : [];
        return new Contrast("This series", best).Beside(plan, excess.Length == 0 ? best.Result.Bound : null, "evaluation", excess, null);
    }

    /// <summary>An id may hold a comma or an equals sign, so a word is split only if it is no id.</summary>
    private static MinimaxPlan Evaluate(MinimaxInstance instance, string[] words)
    {
        return MinimaxDecisions.Evaluate(instance, [.. words.SelectMany(word => IsOneSize(word) ? [word] : word.Split(',')).Select(Read)]);

        bool IsId(string text) => instance.Index.Positions.ContainsKey(text);

        bool IsOneSize(string word) => IsId(word) || IsId(word[..Math.Max(0, word.LastIndexOf('='))]);

        (string, double?) Read(string word)
        {
            int split = IsId(word) ? -1 : word.LastIndexOf('=');
            return split < 0 ? (IsId(word) ? word : word.Trim(), null)
                : double.TryParse(word.AsSpan(split + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out double quantity)
                    ? (IsId(word[..split]) ? word[..split] : word[..split].Trim(), quantity)
                    : throw new InvalidInputException(
                        $"'{word[(split + 1)..]}' is not a quantity. Write a size as ID=QUANTITY, such as {word[..split]}=12.5.");
        }
    }
}
