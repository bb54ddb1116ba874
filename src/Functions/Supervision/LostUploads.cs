using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Supervision;

/// <summary>
/// Finds the uploads whose events were dropped, misread or poisoned. The container is the record of what is to be solved,
/// and events only make it prompt.
/// </summary>
internal sealed class LostUploads(
    Settings settings, Containers containers, Uploads uploads, AwaitedEvents awaited, WatchdogLog log, ILogger<LostUploads> logger)
{
    /// <summary>Sees to the blobs changed since a time. A storage fault leaves that time as it is, for the next run.</summary>
    public async Task FindAsync(DateTimeOffset since, DurableTaskClient client)
    {
        // Storage's times are in whole seconds.
        var until = DateTimeOffset.FromUnixTimeSeconds((DateTimeOffset.UtcNow - settings.Grace).ToUnixTimeSeconds());
        await Parallel.ForEachAsync(
            containers.Instances.Under("").Where(blob => blob.Properties.LastModified >= since && blob.Properties.LastModified < until),
            Blobs.Several,
            async (blob, _) =>
            {
                if (await uploads.TakeAsync(blob.Name, isAnnounced: false, client) is { } id)
                {
                    logger.Recovered(id);
                }
            });
        await log.UpdateAsync(state => state with { UploadsChecked = until });
        await awaited.ForgetOldAsync();
    }
}
