using Microsoft.Azure.WebJobs.Extensions.Timers;

namespace Lineup.LocalHost.Hosting;

/// <summary>
/// The app's timers keep no record of their runs. The extension's own monitor is made all the same, and throws if the path of
/// the current folder has "jobs" in it.
/// </summary>
internal sealed class NoScheduleMonitor : ScheduleMonitor
{
    public override Task<ScheduleStatus?> GetStatusAsync(string timerName) => Task.FromResult<ScheduleStatus?>(null);

    public override Task UpdateStatusAsync(string timerName, ScheduleStatus status) => Task.CompletedTask;
}
