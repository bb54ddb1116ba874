using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Lineup.Work;

/// <summary>Runs the rounds of a solve in this process, a part on each thread.</summary>
internal static class ThreadScheduler
{
    /// <summary>About what it takes to wake the pool's threads and to wait for them.</summary>
    private const double RoundSeconds = 100e-6;

    /// <summary>Short enough for live progress and for sharing a new plan, long enough that dealing costs little.</summary>
    private const long LongestSlice = 100 * WorkClock.Millisecond;
    private const long ShortestSlice = 2 * WorkClock.Millisecond;

    public static Result Solve(
        Instance instance, SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation, object? start = null)
    {
        var clock = Stopwatch.StartNew();
        options = options.CheckedFor(instance);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using Deadline? deadline = options.TimeLimit is { } limit ? new Deadline(limit, stop) : null;
        var run = new SolveRun(instance, options, stop.Token);
        if (start is not null)
        {
            run.StartFrom(start);
        }

        var schedule = new Schedule(options.Threads ?? Environment.ProcessorCount, RoundSeconds);
        for (long length = ShortestSlice; !run.Work.IsDone && !stop.IsCancellationRequested;)
        {
            IReadOnlyList<byte[]> parts = run.Work.Split(schedule);

            // While some threads have no part, or run out of work, rounds are short, so that they soon get more.
            length = schedule.Parts == 1 ? LongestSlice : parts.Count < schedule.Parts ? ShortestSlice : length;
            (byte[] Output, long Ticks)[] ended = RunParts(run.Work, parts, () => new Slice(length, stop.Token, Report));
            long least = ended.Min(part => part.Ticks);
            length = Math.Clamp(least < length ? Math.Max(least, length / 4) : length + (length / 2), ShortestSlice, LongestSlice);
            SolveProgress point = run.Merge(Array.ConvertAll(ended, part => part.Output), clock.Elapsed.TotalSeconds);
            progress?.Report(point);
        }

        StopReason? interruption = cancellation.IsCancellationRequested ? StopReason.Cancelled
            : stop.IsCancellationRequested ? StopReason.TimeLimit
            : null;
        return run.Finish(() => clock.Elapsed.TotalSeconds, interruption);

        void Report(double? objective, double? bound)
        {
            SolveProgress point = run.Note(clock.Elapsed.TotalSeconds, objective, bound);
            progress?.Report(point);
        }
    }

    /// <summary>Runs the parts side by side, each for its own slice of work, so that none depends on how fast another is.</summary>
    private static (byte[] Output, long Ticks)[] RunParts(SplitWork work, IReadOnlyList<byte[]> parts, Func<Slice> begin)
    {
        if (parts.Count == 1)
        {
            return [Run(0)];
        }

        var ended = new (byte[], long)[parts.Count];
        try
        {
            Parallel.For(0, parts.Count, index => ended[index] = Run(index));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return ended;

        (byte[], long) Run(int index)
        {
            Slice slice = begin();
            return (work.Run(parts[index], slice), slice.Ticks);
        }
    }
}
