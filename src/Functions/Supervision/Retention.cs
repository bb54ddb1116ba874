using Azure.Storage.Blobs.Models;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Supervision;

/// <summary>Deletes results, uploads and histories that are older than the settings allow. Without a setting, each is kept.</summary>
internal sealed class Retention(Settings settings, Containers containers, JobStore jobs, Deletions deletions, WatchdogLog log)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private static readonly OrchestrationRuntimeStatus[] Ended =
        [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated];

    /// <summary>A pass lists whole containers, so it is made once an hour, unless something is kept for less.</summary>
    [Function(nameof(Expire))]
    public async Task Expire(
        [TimerTrigger($"%{Settings.SweepTimerName}%", UseMonitor = false)] TimerInfo timer, [DurableClient] DurableTaskClient client)
    {
        if (new[] { settings.KeepResults, settings.KeepUploads, settings.KeepHistory }.Min() is not { } shortest)
        {
            return;
        }

        DateTimeOffset now = DateTimeOffset.UtcNow;
        WatchdogState state = await log.ReadAsync();
        if (now - state.Expired < (shortest < LongestPause ? shortest : LongestPause))
        {
            return;
        }

        await Task.WhenAll(
            now - settings.KeepResults is { } ended ? ExpireResultsAsync(ended, client) : Task.CompletedTask,
            now - settings.KeepUploads is { } uploaded ? ExpireUploadsAsync(uploaded, state.UploadsChecked) : Task.CompletedTask,
            now - settings.KeepHistory is { } begun
                ? client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, begun, Ended))
                : Task.CompletedTask);
        await log.UpdateAsync(current => current with { Expired = now });
    }

    /// <summary>A scenario goes with its sweep.</summary>
    private Task ExpireResultsAsync(DateTimeOffset before, DurableTaskClient client) =>
        Parallel.ForEachAsync(jobs.UnchangedSince(before), Blobs.Several, async (id, _) =>
        {
            if (await jobs.FindAsync(id) is { IsFinished: true, PartOf: null } job && !(job.Ended > before))
            {
                await deletions.DeleteAsync(job, "retention", client);
            }
        });

    /// <summary>An upload stays if it is replaced meanwhile, or if the watchdog has not seen to it, so that it may be unsolved.</summary>
    private Task ExpireUploadsAsync(DateTimeOffset before, DateTimeOffset seenTo) => Parallel.ForEachAsync(
        containers.Instances.Under("").Where(blob => blob.Properties.LastModified < before && blob.Properties.LastModified < seenTo),
        Blobs.Several,
        async (blob, cancellation) => await StorageFaults.IgnoreAsync(() => containers.Instances.DeleteBlobIfExistsAsync(
            blob.Name,
            DeleteSnapshotsOption.IncludeSnapshots,
            new BlobRequestConditions { IfMatch = blob.Properties.ETag },
            cancellation)));
}
