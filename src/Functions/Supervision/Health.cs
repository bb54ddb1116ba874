using System.Reflection;
using Lineup.Functions.Notices;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Supervision;

/// <summary>How the service stands. Anyone may ask, so it has counts and no ids.</summary>
/// <param name="Reasons">Why it is degraded, if it is.</param>
/// <param name="OpenJobs">The solves and sweeps that are queued or running.</param>
/// <param name="StalledJobs">Those that have long had no heartbeat, though no other job is being worked on.</param>
/// <param name="RestartedJobs">The watchdog's restarts in the last day.</param>
/// <param name="WatchdogRan">When it last finished a run.</param>
internal sealed record Health(IReadOnlyList<string> Reasons, int OpenJobs, int StalledJobs, int RestartedJobs, DateTimeOffset? WatchdogRan)
{
    public static TimeSpan Overdue { get; } = TimeSpan.FromMinutes(15);

    public string Status => Reasons.Count > 0 ? "degraded" : "healthy";

    /// <summary>The release, and after a plus sign its commit.</summary>
    public string? Version { get; } =
        typeof(Health).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    /// <summary>The uploads of the last day whose events never came.</summary>
    public int RecoveredUploads { get; init; }

    /// <summary>The notices that have long been undelivered. That is their receivers' fault, and does not degrade the service.</summary>
    public int OverdueNotices { get; init; }

    public static Health Of(IEnumerable<OpenJob> open, WatchdogState watchdog, TimeSpan stall, DateTimeOffset now)
    {
        OpenJob[] jobs = [.. open.Where(job => job.Sweep is null)];
        bool isWorking = jobs.Any(job => job.Beat > job.Opened && now - job.Beat <= stall);
        int stalled = isWorking ? 0 : jobs.Count(job => now - job.Beat > stall);
        string?[] reasons =
        [
            stalled > 0 ? "Jobs are open, and none is being worked on." : null,
            now - watchdog.LastRun > Overdue ? "The watchdog has stopped running." : null,
            watchdog.LastRun is null && now - watchdog.AwaitedSince > stall
                ? $"The watchdog has never run. Check {Settings.SweepTimerName}, and that the app's timers are triggered."
                : null,
        ];
        return new Health(
            [.. reasons.OfType<string>()], jobs.Length, stalled, WatchdogState.Recent(watchdog.Restarts).Count(), watchdog.LastRun);
    }
}

/// <summary>Gathers <see cref="Health"/> from storage.</summary>
internal sealed class HealthCheck(Settings settings, OpenJobs open, WatchdogLog log, AwaitedEvents events, Outbox outbox)
{
    public async Task<Health> ReadAsync()
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        WatchdogState watchdog = await log.ReadAsync();
        if (watchdog is { LastRun: null, AwaitedSince: null })
        {
            await log.UpdateAsync(state => state with { AwaitedSince = state.AwaitedSince ?? now });
        }

        return Health.Of(await open.ListAsync(), watchdog, settings.Stall, now) with
        {
            RecoveredUploads = await events.CountLostAsync(),
            OverdueNotices = (await outbox.ListAsync()).Count(notice => now - notice.Properties.CreatedOn > Health.Overdue),
        };
    }
}
