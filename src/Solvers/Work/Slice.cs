using System.Diagnostics;

namespace Lineup.Work;

/// <summary>How long a part may run. It is made on the thread that runs the part.</summary>
/// <param name="ticks">After this much work, a part finishes the step that it is in and hands back the rest.</param>
/// <param name="stop">At this, a part abandons the step it is in, within a fraction of a second, and hands back the rest.</param>
/// <param name="report">Takes the objective and bound of a part that is the whole solve and cannot pause.</param>
internal sealed class Slice(long ticks, CancellationToken stop, Action<double?, double?>? report = null)
{
    private readonly long firstTick = WorkClock.Now;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan? length;
    private volatile bool ended;

    /// <summary>A slice of time, for the pipeline, whose grain follows what a round of activities is measured to cost.</summary>
    public Slice(TimeSpan length, CancellationToken stop, Action<double?, double?>? report = null)
        : this(long.MaxValue, stop, report) => this.length = length;

    public CancellationToken Stop => stop;

    /// <summary>The work done in it so far.</summary>
    public long Ticks => WorkClock.Now - firstTick;

    public bool IsStopped => stop.IsCancellationRequested;

    /// <summary>Whether to hand back at the next good moment. Unless stopped, a part takes one step before it asks.</summary>
    public bool IsOver => ended || IsStopped || Ticks >= ticks || (length is { } time && Stopwatch.GetElapsedTime(start) >= time);

    /// <summary>Ends the slice early, so that idle activities get work again.</summary>
    public void End() => ended = true;

    /// <summary>Drops what is reported from now on, since it is of another problem than the one that is asked.</summary>
    public void Mute() => report = null;

    public void Report(double? objective, double? bound) => report?.Invoke(objective, bound);
}
