using System.Diagnostics;
using Lineup.Work;

namespace Lineup.Functions.Activities;

/// <summary>Runs a solve's rounds inside one activity for as long as the work does not ask to be spread.</summary>
/// <param name="run">The solve.</param>
/// <param name="seconds">The time since it began.</param>
internal sealed class SoloRounds(SolveRun run, Func<double> seconds)
{
    /// <summary>How often the work is asked again whether to spread, and its progress is noted.</summary>
    private static readonly TimeSpan SliceLength = TimeSpan.FromMilliseconds(100);
    private readonly Lock gate = new();
    private SolveProgress? latest;

    /// <summary>Where the solve stands, for any thread to read.</summary>
    public SolveProgress? Latest
    {
        get
        {
            lock (gate)
            {
                return latest;
            }
        }
    }

    public void Merge(IReadOnlyList<byte[]> outputs) => Note(run.Merge(outputs, seconds()));

    /// <summary>
    /// Gives the parts of the first round that has several; or none, if the work is done or stopped or the budget is spent.
    /// </summary>
    public IReadOnlyList<byte[]> Run(Schedule schedule, TimeSpan budget, CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp();
        while (!run.Work.IsDone && !stop.IsCancellationRequested && Stopwatch.GetElapsedTime(start) < budget)
        {
            IReadOnlyList<byte[]> parts = run.Work.Split(schedule);
            if (parts.Count > 1)
            {
                return parts;
            }

            var slice = new Slice(SliceLength, stop, (objective, bound) => Note(run.Note(seconds(), objective, bound)));
            Merge([run.Work.Run(parts[0], slice)]);
        }

        return [];
    }

    private void Note(SolveProgress point)
    {
        lock (gate)
        {
            latest = point;
        }
    }
}
