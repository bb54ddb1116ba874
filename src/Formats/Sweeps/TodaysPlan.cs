using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Work;

namespace Lineup.Formats.Sweeps;

/// <summary>Reads the plan that a planner has today, so that its commitment is costed in every scenario.</summary>
internal static class TodaysPlan
{
    /// <summary>What the file leaves open is completed in the base, or else in the first scenario that the plan can meet.</summary>
    /// <exception cref="InvalidInputException">The sweep does not decide, the file has faults, or the plan meets no scenario.</exception>
    public static void Give(Sweep sweep, string path, SolveOptions options, CancellationToken stop)
    {
        if (sweep.Study is not { } study)
        {
            throw new InvalidInputException(
                "Today's plan is set beside one plan for all scenarios. Add --decide, as in --decide expected.");
        }

        IReadOnlyList<string>? first = null;
        foreach (int row in study.WithSay.Prepend(0).Distinct().TakeWhile(_ => study.Today is null))
        {
            LoadedInstance input = sweep.Load(row);
            Restricted given = PlanFiles.Read(path, input.Format, input.Format.Decisions(input, input.Source));
            (study.Today, _, IReadOnlyList<string> breaches) =
                Contrast.Complete(input.Instance, given, rest => ThreadScheduler.Solve(rest, options with { Method = null }, null, stop));
            first ??= breaches;
        }

        if (study.Today is null && !stop.IsCancellationRequested)
        {
            throw new InvalidInputException($"'{path}' meets none of the scenarios. In the base: {string.Join(' ', first!.Take(3))}");
        }
    }
}
