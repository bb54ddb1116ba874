using Lineup.Formats.Problems;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>One solve of a sweep, with a plan to start from.</summary>
internal sealed record SweepStep(LoadedInstance Input, object? Start = null);

/// <summary>
/// Solves of a sweep that may run side by side. The first stage is the scenarios, and a sweep that decides has the further ones of its
/// <see cref="Study"/>. Threads and activities run each in the same way, and give every number an outcome.
/// </summary>
internal sealed class SweepStage
{
    private readonly Standing? standing;

    /// <param name="sweep">The sweep.</param>
    /// <param name="number">Any number of the stage.</param>
    /// <param name="outcomes">Those of the earlier stages at least.</param>
    /// <exception cref="InvalidInputException">The criterion does not suit the scenarios' optima.</exception>
    public SweepStage(Sweep sweep, int number, IEnumerable<ScenarioOutcome> outcomes)
    {
        Sweep = sweep;
        (First, End) = NumbersOf(sweep, number);
        standing = First == 0
            ? null
            : new Standing(sweep.Study!, ScenarioOutcome.Answers(outcomes.Where(outcome => outcome.Index < First)));
    }

    public Sweep Sweep { get; }

    /// <summary>For the stage that solves all scenarios as one: what its objective is.</summary>
    public Aggregate? Aggregate => Sweep.IsJoint(First) ? standing!.Aggregate : null;

    public int First { get; }

    public int End { get; }

    /// <summary>The numbers of the stage that has this one.</summary>
    public static (int First, int End) NumbersOf(Sweep sweep, int number) =>
        sweep.Study?.Numbers.First(numbers => number < numbers.End) ?? (0, sweep.Scenarios.Count);

    /// <summary>The first number that has no outcome, if there is one.</summary>
    public static int? NextNumber(Sweep sweep, IEnumerable<ScenarioOutcome> outcomes) =>
        Enumerable.Range(0, sweep.Study?.Numbers[^1].End ?? sweep.Scenarios.Count).Except(outcomes.Select(outcome => outcome.Index))
            .Cast<int?>().FirstOrDefault();

    /// <summary>The solve of a number, or <see langword="null"/> if it needs none.</summary>
    /// <exception cref="InvalidInputException">The scenario is invalid.</exception>
    public SweepStep? StepAt(int number) => standing is null ? new SweepStep(Sweep.Load(number))
        : standing.StepAt(number) is { } step ? new SweepStep(Sweep.Base with { Instance = step.Instance }, step.Start)
        : null;
}
