using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;

namespace Lineup.Functions.Notices;

/// <summary>
/// A blob for each notice that is still to be delivered, whose time of change is its last attempt. It is written before its
/// job stops being open and removed only after its delivery, so a crash at any moment repeats a notice and never loses one.
/// </summary>
internal sealed class Outbox(Settings settings, Containers containers, Courier courier, Metrics metrics, ILogger<Outbox> logger)
{
    private const string Prefix = "notices/";
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    /// <summary>The notices that the end of a job calls for. A scenario is part of its sweep's.</summary>
    public IReadOnlyList<Notice> NoticesOf(Job job) => job.PartOf is not null ? [] :
    [
        .. job.Options.Notify is { } address ? [Notice.Of(job, address)] : Array.Empty<Notice>(),
        .. settings.EventQueue is not null ? [Notice.Of(job, null)] : Array.Empty<Notice>(),
    ];

    /// <summary>Stores a notice, and begins its first attempt without waiting for it.</summary>
    public async Task PostAsync(Notice notice)
    {
        string receiver = notice.Address is null ? "queue" : JobIds.Hash(notice.Address.Split('?')[0], 16);
        BlobClient blob = containers.Index.GetBlobClient($"{Prefix}{receiver}/{notice.Id}");
        if (await blob.WriteOnceAsync(BinaryData.FromObjectAsJson(notice, Blobs.Json)))
        {
            _ = Task.Run(() => StorageFaults.IgnoreAsync(() => AttemptAsync(blob, notice)));
        }
    }

    public async Task<List<BlobItem>> ListAsync() => await containers.Index.Under(Prefix).ToListAsync();

    /// <summary>Tries again what is due. Each receiver has its own line, so one that hangs delays only its own notices.</summary>
    [Function(nameof(DeliverNotices))]
    public async Task DeliverNotices([TimerTrigger($"%{Settings.SweepTimerName}%", UseMonitor = false)] TimerInfo timer)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        await Task.WhenAll(
            from entry in await ListAsync()
            where IsDue(entry.Properties, now)
            orderby entry.Properties.LastModified
            group entry by entry.Name.Split('/')[1] into line
            select Parallel.ForEachAsync(
                line.TakeWhile(_ => DateTimeOffset.UtcNow - now < courier.Patience),
                Blobs.Several,
                async (entry, _) => await StorageFaults.IgnoreAsync(() => RetryAsync(entry, now))));
    }

    /// <summary>The pause between attempts is a quarter of the notice's age.</summary>
    private bool IsDue(BlobItemProperties entry, DateTimeOffset now) =>
        now - entry.LastModified > settings.Grace
        && (now - entry.LastModified > (now - entry.CreatedOn) / 4 || now - entry.LastModified > LongestPause);

    private async Task RetryAsync(BlobItem entry, DateTimeOffset now)
    {
        BlobClient blob = containers.Index.GetBlobClient(entry.Name);
        if (await blob.ReadJsonAsync<Notice>() is { } notice)
        {
            await blob.SetMetadataAsync(new Dictionary<string, string>());
            if (!await AttemptAsync(blob, notice) && now - entry.Properties.CreatedOn > Lifetime)
            {
                logger.GaveUpNotice(notice.Job);
                await blob.DeleteIfExistsAsync();
            }
        }
    }

    private async Task<bool> AttemptAsync(BlobClient blob, Notice notice)
    {
        string? fault = await courier.SendAsync(notice);
        metrics.Attempted(notice, isDelivered: fault is null);
        if (fault is not null)
        {
            logger.Undelivered(notice.Job, fault);
            return false;
        }

        await blob.DeleteIfExistsAsync();
        return true;
    }
}
