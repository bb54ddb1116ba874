using Lineup.Functions.Jobs;
using Lineup.Functions.Orchestrations;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Supervision;

/// <summary>The timer that finishes what crashes and lost messages have left undone. It works from blobs alone.</summary>
internal sealed class Watchdog(
    Settings settings, OpenJobs open, JobStore jobs, JobLists lists, RoundStore rounds, Endings endings, Cancellations cancellations,
    LostUploads uploads, Deletions deletions, WatchdogLog log, HealthCheck health, Metrics metrics)
{
    [Function(nameof(Supervise))]
    public async Task Supervise(
        [TimerTrigger($"%{Settings.SweepTimerName}%", UseMonitor = false)] TimerInfo timer, [DurableClient] DurableTaskClient client)
    {
        WatchdogState state = await log.ReadAsync();
        if (!state.HasAdopted)
        {
            await AdoptAsync();
        }

        await Task.WhenAll(SeeToJobsAsync(client), uploads.FindAsync(state.UploadsChecked, client), deletions.FinishAsync(client));
        await log.UpdateAsync(current => current with { LastRun = DateTimeOffset.UtcNow, HasAdopted = true });
        metrics.WatchdogRan(await health.ReadAsync());
    }

    /// <summary>Opens the unfinished jobs that release 0.1 stored, which kept no list of them.</summary>
    private Task AdoptAsync() => Parallel.ForEachAsync(
        lists.Ids(JobKind.Solve, null).Concat(lists.Ids(JobKind.Sweep, null)),
        Blobs.Several,
        async (id, _) => await (await jobs.FindAsync(id) is { IsFinished: false } job ? open.AddAsync(job) : Task.CompletedTask));

    private async Task SeeToJobsAsync(DurableTaskClient client)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        List<OpenJob> entries = await open.ListAsync();
        var silence = new Silence(now - settings.Stall);
        if (entries.Exists(entry => entry.Sweep is null && entry.Beat < silence.Since))
        {
            await StorageFaults.IgnoreAsync(() => client.ScheduleNewOrchestrationInstanceAsync(nameof(ProbeOrchestration.Probe), silence));
        }

        await Parallel.ForEachAsync(
            entries.Where(entry => now - entry.Opened > settings.Grace),
            Blobs.Several,
            async (entry, _) => await StorageFaults.IgnoreAsync(() => SeeToAsync(entry, entries, now)));
    }

    private async Task SeeToAsync(OpenJob entry, List<OpenJob> entries, DateTimeOffset now)
    {
        Job? job = await jobs.FindAsync(entry.Id);
        if (job is null)
        {
            // Its folder was deleted, or the request that opened it died before it was answered.
            if (now - entry.Beat > settings.Stall)
            {
                await rounds.DeleteAllAsync(entry.Id);
                await open.RemoveAsync(entry);
            }
        }
        else if (job.IsFinished)
        {
            await endings.TidyAsync(job);
        }
        else if (await jobs.IsCalledOffAsync(job) && (now - entry.Beat > settings.Grace || now - job.Cancelled > settings.Stall))
        {
            // No activity has it, or the one that has does not heed the cancellation.
            await cancellations.EndAsync(job, entries.Where(other => other.Sweep == job.Id).Select(other => other.Id));
        }
    }
}
