using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Work;

namespace Lineup.Functions.Jobs;

internal enum QuestionKind
{
    /// <summary>What does the planner's own plan cost, beside the best?</summary>
    Evaluate,

    /// <summary>What would it cost to force some choices the other way than in the best plan?</summary>
    Explain,

    /// <summary>What does the best plan cost for each limit on its sites or sizes?</summary>
    Frontier,
}

/// <summary>What a solve is to answer, in place of the best plan alone. Its members are public contract.</summary>
internal sealed record Question(QuestionKind Kind)
{
    /// <summary>The choices to force.</summary>
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>The last limit of a frontier.</summary>
    public int? Most { get; init; }

    /// <exception cref="InvalidInputException">The plan cannot be read, or is not one of this instance.</exception>
    public static Restricted PlanOf(LoadedInstance loaded, byte[] plan) =>
        PlanFiles.Read(plan, "The plan", loaded.Format, loaded.Format.Decisions(loaded, loaded.Source));

    /// <summary>For a list of jobs.</summary>
    public string InWords() => Kind switch
    {
        QuestionKind.Evaluate => "own plan beside the best",
        QuestionKind.Explain => $"why or why not {Words.List(Ids ?? [], 3)}",
        _ => "frontier",
    };

    /// <summary>The other plan beside the best. It takes one more solve at most, which has the time limit to itself.</summary>
    /// <exception cref="InvalidInputException">An id is unknown.</exception>
    public Solved Beside(Solved best, byte[]? plan, SolveOptions options, CancellationToken stop)
    {
        LoadedInstance loaded = best.Input;
        return Kind == QuestionKind.Evaluate
            ? Contrast.Evaluate(best, PlanOf(loaded, plan!), Solve, stop)
            : Contrast.Explain(best, loaded.Format.Decisions(loaded, loaded.Source), Ids!, Solve);

        Result Solve(Instance instance) => ThreadScheduler.Solve(instance, options with { Method = null }, null, stop);
    }
}
