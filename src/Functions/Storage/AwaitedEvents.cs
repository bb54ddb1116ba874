using Azure.Storage.Blobs;

namespace Lineup.Functions.Storage;

/// <summary>
/// An empty blob for each upload that the watchdog took in before its event. An event that is only late removes it again, so
/// what stays counts the events that were lost.
/// </summary>
internal sealed class AwaitedEvents(Settings settings, Containers containers)
{
    private const string Prefix = "awaited/";
    private static readonly TimeSpan Counted = TimeSpan.FromDays(1);

    public Task<bool> AddAsync(string id) => EntryOf(id).WriteOnceAsync(BinaryData.Empty);

    public Task RemoveAsync(string id) => EntryOf(id).DeleteIfExistsAsync();

    public async Task<int> CountLostAsync() => await containers.Index.Under(Prefix)
        .CountAsync(entry => DateTimeOffset.UtcNow - entry.Properties.LastModified is { } age && age > settings.Stall && age < Counted);

    public Task ForgetOldAsync() =>
        containers.Index.DeleteUnderAsync(Prefix, entry => DateTimeOffset.UtcNow - entry.Properties.LastModified > Counted);

    private BlobClient EntryOf(string id) => containers.Index.GetBlobClient(Prefix + id);
}
