using System.Diagnostics;
using Lineup.Formats.Problems;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Work;

namespace Lineup.Functions.Activities;

/// <summary>Scenarios that share one activity. Whether a scenario is small is not guessed: it is tried for a few seconds.</summary>
/// <param name="stage">The stage of the sweep.</param>
/// <param name="prepare">Gives the solve of a number with its options, if it needs one.</param>
/// <param name="isOutOfTime">Whether the sweep has used its time.</param>
/// <param name="logDefect">Told of a scenario that failed through no fault of its input.</param>
internal sealed class Batch(SweepStage stage, Func<int, SolveInput?> prepare, Func<bool> isOutOfTime, Action<Exception> logDefect)
{
    /// <summary>No scenario begins after this, so that progress shows and other jobs get their turn.</summary>
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(5);

    /// <summary>Several times what a solve of its own costs beyond its work.</summary>
    private static readonly TimeSpan Trial = TimeSpan.FromSeconds(2);

    private readonly List<ScenarioOutcome> outcomes = [];

    public IReadOnlyList<ScenarioOutcome> Outcomes => outcomes;

    /// <summary>The saved work of the scenario that outlasted its trial.</summary>
    public (byte[] State, TimeSpan Spent)? Unfinished { get; private set; }

    public BatchEnd Run(Lane lane, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        int next = lane.Next;
        int? handedOver = null;
        while (next < stage.End && handedOver is null && clock.Elapsed < Length && !stop.IsCancellationRequested)
        {
            try
            {
                handedOver = TrySolve(next, stop) ? null : next;
            }
            catch (Exception failure)
            {
                outcomes.Add(ScenarioOutcome.Of(next, failure));
                if (failure is not InvalidInputException)
                {
                    logDefect(failure);
                }
            }

            next += lane.Lanes;
        }

        return new BatchEnd(outcomes.Count, next < stage.End ? next : null, handedOver);
    }

    private bool TrySolve(int scenario, CancellationToken sweepStop)
    {
        if (prepare(scenario) is not { } input)
        {
            outcomes.Add(ScenarioOutcome.NotNeeded(scenario));
            return true;
        }

        // The solve of all scenarios as one always has its own progress, and may fan out.
        if (stage.Sweep.IsJoint(scenario))
        {
            return false;
        }

        var clock = Stopwatch.StartNew();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(sweepStop);
        stop.CancelAfter(input.Options.TimeLimit.GetValueOrDefault());
        SolveRun run = input.FirstRun();
        new SoloRounds(run, Seconds).RunAlone(Trial, stop.Token);
        if (!run.Work.IsDone && !stop.IsCancellationRequested)
        {
            Unfinished = (run.Save(), clock.Elapsed);
            return false;
        }

        StopReason? interruption = sweepStop.IsCancellationRequested && !isOutOfTime() ? StopReason.Cancelled
            : stop.IsCancellationRequested ? StopReason.TimeLimit
            : null;
        outcomes.Add(ScenarioOutcome.Of(stage.Sweep, scenario, new Solved(input.Loaded, run.Finish(Seconds, interruption))));
        return true;

        double Seconds() => clock.Elapsed.TotalSeconds;
    }
}
