using Cronos;

namespace Lineup.Formats.Sweeps;

/// <summary>When a sweep is due: a cron expression, read in a time zone.</summary>
internal sealed record SweepSchedule(CronExpression Cron, TimeZoneInfo Zone)
{
    /// <summary>Whether a run starts though an earlier one is still open.</summary>
    public bool MayOverlap { get; init; }

    /// <summary>The due times after one moment and up to another, oldest first. Of more than <paramref name="most"/>, the latest.</summary>
    public IReadOnlyList<DateTimeOffset> DueBetween(DateTimeOffset after, DateTimeOffset until, int most) =>
        after >= until ? [] : [.. Cron.GetOccurrences(after, until, Zone, fromInclusive: false, toInclusive: true).TakeLast(most)];
}
