using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>
/// An empty blob for each unfinished job, whose time of change is the job's heartbeat. It is made before the job's status
/// and removed after its scratch blobs, so the watchdog finds all that a crash leaves half done.
/// </summary>
internal sealed class OpenJobs(Containers containers)
{
    private const string Prefix = "open/";
    private const string ExpressKey = "express";

    /// <summary>Lists a job as open, and tells whether it was not before.</summary>
    /// <param name="job">The job.</param>
    /// <param name="isExpress">Whether the express lane may try it, until its first heartbeat.</param>
    public Task<bool> AddAsync(Job job, bool isExpress = false)
    {
        Dictionary<string, string> metadata = isExpress ? new() { [ExpressKey] = $"{DateTimeOffset.UtcNow:O}" } : [];
        return EntryOf(job).WriteOnceAsync(BinaryData.Empty, new BlobUploadOptions { Metadata = metadata });
    }

    /// <summary>Notes that a job, and so the sweep that it is part of, is being worked on.</summary>
    public Task BeatAsync(Job job) =>
        Task.WhenAll(BeatAsync(EntryOf(job)), job.PartOf is { } scenario ? BeatAsync(EntryOf(scenario.Sweep, null)) : Task.CompletedTask);

    /// <summary>Gives a heartbeat unless the job had one since it was listed, so that only one who saw it waiting takes it.</summary>
    public async Task<bool> ClaimAsync(OpenJob job)
    {
        try
        {
            return await BeatAsync(EntryOf(job.Id, job.Sweep), new BlobRequestConditions { IfMatch = job.Version }) is not null;
        }
        catch (RequestFailedException taken) when (taken.ErrorCode == BlobErrorCode.ConditionNotMet)
        {
            return false;
        }
    }

    public async Task<bool> HasAsync(Job job) => await EntryOf(job).ExistsAsync();

    public Task RemoveAsync(Job job) => EntryOf(job).DeleteIfExistsAsync();

    public Task RemoveAsync(OpenJob job) => EntryOf(job.Id, job.Sweep).DeleteIfExistsAsync();

    public async Task<List<OpenJob>> ListAsync() => await containers.Index.Under(Prefix, BlobTraits.Metadata).Select(Parse).ToListAsync();

    private static Task<BlobInfo?> BeatAsync(BlobClient entry, BlobRequestConditions? conditions = null) =>
        entry.SetMetadataAsync(new Dictionary<string, string>(), conditions).OrAbsent();

    private static OpenJob Parse(BlobItem entry)
    {
        string[] steps = entry.Name[Prefix.Length..].Split('/');
        return new OpenJob(steps[^1], steps.Length > 1 ? steps[0] : null, entry.Properties.LastModified.GetValueOrDefault())
        {
            Opened = entry.Properties.CreatedOn.GetValueOrDefault(),
            Version = entry.Properties.ETag,
            ExpressSince = entry.Metadata.TryGetValue(ExpressKey, out string? since)
                ? DateTimeOffset.Parse(since, CultureInfo.InvariantCulture)
                : null,
        };
    }

    private BlobClient EntryOf(Job job) => EntryOf(job.Id, job.PartOf?.Sweep);

    private BlobClient EntryOf(string id, string? sweep) =>
        containers.Index.GetBlobClient(sweep is null ? $"{Prefix}{id}" : $"{Prefix}{sweep}/{id}");
}

/// <summary>An unfinished job.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Sweep">For a scenario, the id of its sweep.</param>
/// <param name="Beat">Its last heartbeat, or when it was accepted. Storage rounds this down to the second.</param>
internal sealed record OpenJob(string Id, string? Sweep, DateTimeOffset Beat)
{
    public DateTimeOffset Opened { get; init; }

    public ETag? Version { get; init; }

    /// <summary>Since when it has waited, if it is small and no work on it has begun.</summary>
    public DateTimeOffset? ExpressSince { get; init; }
}
