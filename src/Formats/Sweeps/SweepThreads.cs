using Lineup.Formats.Problems;
using Lineup.Work;

namespace Lineup.Formats.Sweeps;

/// <summary>Solves a sweep in this process. Scenarios run side by side, which beats sharing the threads within each.</summary>
internal static class SweepThreads
{
    /// <param name="sweep">The sweep.</param>
    /// <param name="adjust">Gives the options to use from those in a scenario's instance. Their threads are the whole sweep's.</param>
    /// <param name="solved">Told how many scenarios are finished, from any thread.</param>
    /// <param name="cancellation">Stops running scenarios with their best plans, and starts no more.</param>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public static Comparison Run(Sweep sweep, Func<SolveOptions, SolveOptions> adjust, Action<int>? solved, CancellationToken cancellation)
    {
        int threads = adjust(sweep.Base.Options).CheckedFor(sweep.Base.Instance).Threads ?? Environment.ProcessorCount;
        var outcomes = new ScenarioOutcome?[sweep.Scenarios.Count];
        int lanes = Math.Min(threads, outcomes.Length);
        int taken = -1;
        int finished = 0;
        Task.WaitAll(
            [.. Enumerable.Range(0, lanes).Select(_ => Task.Factory.StartNew(RunLane, TaskCreationOptions.LongRunning))],
            CancellationToken.None);
        return new Comparison(sweep, outcomes.OfType<ScenarioOutcome>());

        void RunLane()
        {
            while (!cancellation.IsCancellationRequested && Interlocked.Increment(ref taken) is var index && index < outcomes.Length)
            {
                outcomes[index] = Solve(index);
                solved?.Invoke(Interlocked.Increment(ref finished));
            }
        }

        ScenarioOutcome Solve(int index)
        {
            try
            {
                LoadedInstance input = sweep.Load(index);
                Result result = ThreadScheduler.Solve(
                    input.Instance, adjust(input.Options) with { Threads = threads / lanes }, null, cancellation);
                return ScenarioOutcome.Of(index, new Solved(input, result));
            }
            catch (Exception failure)
            {
                return ScenarioOutcome.Of(index, failure);
            }
        }
    }
}
