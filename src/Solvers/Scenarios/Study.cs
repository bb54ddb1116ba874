using System.Collections.Concurrent;
using System.Diagnostics;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>A scenario, whose instance is built when it is asked for. An invalid one that has no say gives none.</summary>
internal sealed record Future(string Name, double Weight, Func<Instance?> Load);

/// <summary>One solve of a <see cref="Study"/>, with a plan to start from.</summary>
internal sealed record Step(Instance Instance, object? Start = null);

/// <summary>
/// The search for one commitment over several scenarios, which is a two-stage program with recourse (Birge and Louveaux, "Introduction
/// to Stochastic Programming"). It is numbered solves in four stages, of which each needs only the answers of the stages before:
/// <list type="number">
/// <item>Each scenario alone. That gives the regrets their optima, and every criterion its wait-and-see bound.</item>
/// <item>The commitments of a few of those plans, each held in every scenario. The best is the first plan.</item>
/// <item>All scenarios that have a say, as one <see cref="JointInstance{TPlan}"/>.</item>
/// <item>Its commitment, held in each scenario. The joint plan need not be the cheapest where that is not the worst case.</item>
/// </list>
/// So threads and activities run it as they run any sweep. <see cref="Standing"/> says what each solve is.
/// </summary>
internal sealed class Study
{
    /// <summary>The base's, the planner's own, the commonest and that of the dearest scenario.</summary>
    public const int MostTrials = 4;

    /// <exception cref="InvalidInputException">A weight is out of range, or the scenarios cannot share a plan.</exception>
    public Study(IReadOnlyList<Future> futures, Criterion criterion, string? commitThrough)
    {
        Futures = futures;
        Criterion = criterion;
        WithSay = [.. Enumerable.Range(0, futures.Count).Where(row => futures[row].Weight > 0)];
        if (WithSay.Length == 0 || futures.Any(future => future.Weight is not (>= 0 and <= Limits.Magnitude)))
        {
            throw new InvalidInputException("Each scenario's weight must be 0 or more, and one at least must be above 0.");
        }

        Stages = TwoStage.Of(futures[0].Load()!, commitThrough);
        var faults = new FaultList();
        foreach (Future future in futures)
        {
            if (future.Load() is { } instance && Stages.Obstacle(instance) is { } obstacle)
            {
                faults.Add(new InputFault(null, null, null, obstacle) { Place = $"scenario '{future.Name}'" });
            }
        }

        faults.ThrowIfAny();
    }

    public IReadOnlyList<Future> Futures { get; }

    public Criterion Criterion { get; }

    public TwoStage Stages { get; }

    /// <summary>The scenarios whose weight is above 0.</summary>
    public int[] WithSay { get; }

    /// <summary>A plan of the planner's own, whose commitment is costed too.</summary>
    public object? Today { get; set; }

    /// <summary>The number of the joint solve.</summary>
    public int Joint => (1 + MostTrials) * Futures.Count;

    /// <summary>The numbers of each stage's solves.</summary>
    public (int First, int End)[] Numbers =>
        [(0, Futures.Count), (Futures.Count, Joint), (Joint, Joint + 1), (Joint + 1, Joint + 1 + Futures.Count)];

    /// <summary>Runs every stage in this process.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or the criterion does not suit the optima.</exception>
    public Conclusion Solve(SolveOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        options = options.CheckedFor(Futures[0].Load()!);
        var answers = new ConcurrentDictionary<int, Answer>();
        foreach ((int first, int end) in Numbers)
        {
            var standing = new Standing(this, new Dictionary<int, Answer>(answers));
            Lanes.Run(first, end, options.Threads, (number, threads) =>
            {
                if (standing.StepAt(number) is { } step)
                {
                    answers[number] = Answer.Of(
                        ThreadScheduler.Solve(step.Instance, options with { Threads = threads }, null, cancellation, step.Start));
                }
            }, cancellation);
        }

        return new Standing(this, answers).Conclude(options.Gap, cancellation.IsCancellationRequested, clock.Elapsed.TotalSeconds);
    }
}
