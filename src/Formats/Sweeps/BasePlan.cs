using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Work;

namespace Lineup.Formats.Sweeps;

/// <summary>Gives the base's plan to each scenario that ended with no proof, where that plan holds there and does better.</summary>
/// <remarks>It comes after the scenarios, so that none waits for the base, and a proven one costs nothing more.</remarks>
internal static class BasePlan
{
    /// <summary>Every decision is given, so this is seldom reached.</summary>
    private static readonly SolveOptions Completing = new() { TimeLimit = TimeSpan.FromSeconds(10), Threads = 1 };

    public static List<ScenarioOutcome> Carry(Sweep sweep, List<ScenarioOutcome> outcomes, CancellationToken stop) =>
        outcomes.Find(outcome => outcome.Index == 0)?.Plan is not { } plan ? outcomes : outcomes.ConvertAll(outcome =>
            outcome is { Index: > 0, Status: "feasible" or "unknown" } && outcome.Index < sweep.Scenarios.Count
            && !stop.IsCancellationRequested
                ? Improved(sweep, outcome, plan, stop) ?? outcome
                : outcome);

    private static ScenarioOutcome? Improved(Sweep sweep, ScenarioOutcome outcome, object basePlan, CancellationToken stop)
    {
        LoadedInstance input = sweep.Load(outcome.Index);
        Decisions decisions = input.Format.Decisions(input, input.Source);
        var tables = new Document { Tables = input.Format.WritePlan(basePlan).Tables, MayHoldNotes = true };
        object? plan;
        try
        {
            Restricted given = new DocumentReader(tables, decisions.Schema).Build(decisions.Given);
            plan = Contrast.Complete(input.Instance, given, rest => ThreadScheduler.Solve(rest, Completing, null, stop)).Plan;
        }
        catch (InvalidInputException)
        {
            // The plan names what the scenario does not have.
            return null;
        }

        double? objective = plan is null ? null : input.Instance.CheckUntyped(plan).Objective;
        if (objective is not { } found || (input.Instance.Maximizes ? found <= outcome.Objective : found >= outcome.Objective))
        {
            return null;
        }

        string[] messages = ["This is the base's plan. No better one was found in the time allowed."];
        double? bound = Audit.Bound(outcome.Bound, found, input.Instance.Maximizes);
        var verdict = new Verdict(SolveStatus.Feasible, found, bound, outcome.Method ?? "none", outcome.Statistics, messages, [])
        {
            Interruption = outcome.StoppedBy,
        };
        return ScenarioOutcome.Of(sweep, outcome.Index, new Solved(input, input.Instance.CreateResult(verdict, plan)));
    }
}
