namespace Lineup.Work;

/// <summary>Runs work on this thread for so many ticks at most, as a step of another solve may. Its outcome is not checked.</summary>
internal static class Probe
{
    private const long SliceTicks = 20 * WorkClock.Millisecond;

    /// <param name="work">The work.</param>
    /// <param name="ticks">The most that it may take. A step that cannot pause may take more.</param>
    /// <param name="stop">Stops it.</param>
    /// <param name="isEnough">Whether a plan of this objective will do.</param>
    public static Outcome Run(SplitWork work, long ticks, CancellationToken stop, Func<double, bool>? isEnough = null)
    {
        for (long end = WorkClock.Now + ticks; !work.IsDone && !stop.IsCancellationRequested && WorkClock.Now < end;)
        {
            work.Merge([work.Run(work.Split(new Schedule(1, 0))[0], new Slice(SliceTicks, stop))]);
            if (work.Objective is { } objective && isEnough?.Invoke(objective) == true)
            {
                break;
            }
        }

        return work.Finish();
    }

    /// <summary>Solves an instance by its default method.</summary>
    public static Outcome Run(Instance instance, double gap, long ticks, CancellationToken stop, Func<double, bool>? isEnough = null)
    {
        try
        {
            return Run(instance.Start(new SolveOptions { Gap = gap }.CheckedFor(instance), stop), ticks, stop, isEnough);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new Outcome("none");
        }
    }
}
