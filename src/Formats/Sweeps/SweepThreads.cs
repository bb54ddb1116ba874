using System.Collections.Concurrent;
using System.Diagnostics;
using Lineup.Formats.Problems;
using Lineup.Scenarios;
using Lineup.Work;

namespace Lineup.Formats.Sweeps;

/// <summary>Solves a sweep in this process.</summary>
internal static class SweepThreads
{
    /// <param name="sweep">The sweep.</param>
    /// <param name="adjust">Gives the options to use from those in a scenario's instance. Their threads are the whole sweep's.</param>
    /// <param name="solved">Told how many solves are finished, from any thread. The scenarios' own come first.</param>
    /// <param name="cancellation">Stops running scenarios with their best plans, and starts no more.</param>
    /// <param name="progress">Told how the search for one plan for all scenarios stands.</param>
    /// <exception cref="InvalidInputException">An option is out of range, or the criterion does not suit the scenarios' optima.</exception>
    public static Comparison Run(
        Sweep sweep, Func<SolveOptions, SolveOptions> adjust, Action<int>? solved, CancellationToken cancellation,
        IProgress<SolveProgress>? progress = null)
    {
        var clock = Stopwatch.StartNew();
        SolveOptions options = adjust(sweep.Base.Options).CheckedFor(sweep.Base.Instance);
        var outcomes = new ConcurrentQueue<ScenarioOutcome>();
        while (!cancellation.IsCancellationRequested && SweepStage.NextNumber(sweep, outcomes) is { } next)
        {
            var stage = new SweepStage(sweep, next, outcomes);
            Lanes.Run(stage.First, stage.End, options.Threads, (number, threads) =>
            {
                outcomes.Enqueue(Solve(stage, number, threads));
                solved?.Invoke(outcomes.Count);
            }, cancellation);
        }

        return new Comparison(sweep, BasePlan.Carry(sweep, [.. outcomes], cancellation), options.Gap, clock.Elapsed.TotalSeconds);

        ScenarioOutcome Solve(SweepStage stage, int number, int threads)
        {
            try
            {
                if (stage.StepAt(number) is not var (input, start))
                {
                    return ScenarioOutcome.NotNeeded(number);
                }

                SolveOptions own = adjust(input.Options) with { Threads = threads };
                Relay? relay = stage.Aggregate is { } aggregate ? new Relay(point => progress?.Report(aggregate.ValuesAt(point))) : null;
                Result result = ThreadScheduler.Solve(input.Instance, own, relay, cancellation, start);
                return ScenarioOutcome.Of(sweep, number, new Solved(input, result));
            }
            catch (Exception failure)
            {
                return ScenarioOutcome.Of(number, failure);
            }
        }
    }

    private sealed class Relay(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
