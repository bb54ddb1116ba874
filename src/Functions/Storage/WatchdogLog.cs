using Azure.Storage.Blobs;

namespace Lineup.Functions.Storage;

/// <summary>What the watchdog keeps from one run to the next, and health reports.</summary>
internal sealed class WatchdogLog(Containers containers)
{
    private BlobClient Blob => containers.Index.GetBlobClient("watchdog.json");

    public async Task<WatchdogState> ReadAsync() => await Blob.ReadJsonAsync<WatchdogState>() ?? new WatchdogState();

    public Task UpdateAsync(Func<WatchdogState, WatchdogState> change) => Blob.UpsertAsync(change);
}

/// <summary>The watchdog's place in its work, and the times of its restarts in the last day.</summary>
internal sealed record WatchdogState
{
    public DateTimeOffset? LastRun { get; init; }

    /// <summary>When health was first asked for, if the watchdog had not run by then.</summary>
    public DateTimeOffset? AwaitedSince { get; init; }

    /// <summary>When the last pass of retention began.</summary>
    public DateTimeOffset Expired { get; init; }

    /// <summary>Whether the unfinished jobs of a release that kept no heartbeats have been given one.</summary>
    public bool HasAdopted { get; init; }

    /// <summary>Every blob of <c>instances</c> that was changed before this has been seen to.</summary>
    public DateTimeOffset UploadsChecked { get; init; }

    public IReadOnlyList<DateTimeOffset> Restarts { get; init; } = [];

    public static IEnumerable<DateTimeOffset> Recent(IEnumerable<DateTimeOffset> times) =>
        times.Where(time => DateTimeOffset.UtcNow - time < TimeSpan.FromDays(1));

    public static DateTimeOffset[] AndNow(IEnumerable<DateTimeOffset> times) => [.. Recent(times), DateTimeOffset.UtcNow];
}
