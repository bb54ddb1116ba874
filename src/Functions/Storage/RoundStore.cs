using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Orchestrations;

namespace Lineup.Functions.Storage;

/// <summary>
/// The scratch blobs of a solve: for each round a deal, which is the saved state followed by the parts, and an output for
/// each part. Solving in time slices never goes the same way twice, so the deal is one blob that is written once: of two
/// attempts at a round, all of one counts and none of the other.
/// </summary>
internal sealed class RoundStore(Containers containers)
{
    /// <summary>
    /// Stores a round unless another attempt has, and gives the stored one: <paramref name="round"/> with its sizes, if this call
    /// stored it.
    /// </summary>
    public async Task<(Round Round, bool IsOwn)> DealAsync(Round round, byte[] state, IReadOnlyList<byte[]> parts)
    {
        round = round with { StateBytes = state.Length, PartBytes = [.. parts.Select(part => part.Length)] };
        using var content = new MemoryStream(round.StateBytes + round.PartBytes.Sum());
        foreach (byte[] bytes in parts.Prepend(state))
        {
            content.Write(bytes);
        }

        Round stored = await DealOf(round.Id, round.Number).WriteOnceAsync(new BinaryData(content.GetBuffer()), round);
        return (stored, ReferenceEquals(stored, round));
    }

    public Task<Round?> FindAsync(string id, int number) => DealOf(id, number).ReadNoteAsync<Round>();

    public Task<byte[]> ReadStateAsync(Round round) => ReadAsync(DealOf(round.Id, round.Number), 0, round.StateBytes);

    public Task<byte[]> ReadPartAsync(Part part) => ReadAsync(DealOf(part.Id, part.Round), part.Offset, part.Bytes);

    public Task SaveOutputAsync(Part part, byte[] output) =>
        OutputOf(part.Id, part.Round, part.Index).WriteOnceAsync(new BinaryData(output));

    public Task<byte[][]> ReadOutputsAsync(Round round) =>
        Task.WhenAll(round.PartBytes.Select((_, index) => OutputOf(round.Id, round.Number, index).ReadAsync()));

    public async Task<bool> HasAnyOutputAsync(Part part) => await containers.Scratch.Under($"{part.Id}/{part.Round}/output-").AnyAsync();

    /// <summary>Removes a round that has been merged into the next.</summary>
    public Task DeleteAsync(Round round) => round.Number == 0
        ? Task.CompletedTask
        : Task.WhenAll(round.PartBytes.Select((_, index) => OutputOf(round.Id, round.Number, index))
            .Append(DealOf(round.Id, round.Number))
            .Select(blob => blob.DeleteIfExistsAsync()));

    /// <summary>Removes every scratch blob of a solve or a sweep.</summary>
    public Task DeleteAllAsync(string id) => Parallel.ForEachAsync(
        containers.Scratch.Under($"{id}/"),
        new ParallelOptions { MaxDegreeOfParallelism = 8 },
        async (blob, cancellation) => await containers.Scratch.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation));

    private static async Task<byte[]> ReadAsync(BlobClient blob, long offset, int length) =>
        length == 0
            ? []
            : (await blob.DownloadContentAsync(new BlobDownloadOptions { Range = new HttpRange(offset, length) })).Value.Content.ToArray();

    private BlobClient DealOf(string id, int round) => containers.Scratch.GetBlobClient($"{id}/{round}/deal");

    private BlobClient OutputOf(string id, int round, int part) => containers.Scratch.GetBlobClient($"{id}/{round}/output-{part}");
}
