using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>The status of each job, and the lists that find jobs by age and by upload.</summary>
internal sealed class JobStore(Containers containers)
{
    private const string JsonType = "application/json";

    /// <summary>Stores a job unless its id is taken, and gives the stored one: this very object, if this call stored it.</summary>
    public async Task<Job> CreateAsync(Job job)
    {
        Job stored = await StatusOf(job.Id).WriteOnceAsync(BinaryData.FromObjectAsJson(job, Blobs.Json), Blobs.OfType(JsonType))
            ? job
            : await GetAsync(job.Id);

        string?[] uploads = stored.Upload is null ? [null] : [null, stored.Upload.Name];
        await Task.WhenAll(
            uploads.Select(upload => containers.Index.GetBlobClient(EntryOf(stored, upload)).WriteOnceAsync(BinaryData.Empty)));
        return stored;
    }

    public async Task<Job> GetAsync(string id) => Parse(await StatusOf(id).DownloadContentAsync());

    /// <summary>The job that a user names, if there is one.</summary>
    public async Task<Job?> FindAsync(string id) =>
        JobIds.IsValid(id) && await StatusOf(id).DownloadContentAsync().OrAbsent() is { } blob ? Parse(blob) : null;

    /// <summary>Changes a job without losing another writer's change. A job that has ended stays as it is.</summary>
    public async Task<Job> UpdateAsync(string id, Func<Job, Job> change)
    {
        while (true)
        {
            BlobDownloadResult blob = await StatusOf(id).DownloadContentAsync();
            Job current = Parse(blob);
            Job changed = current.IsFinished ? current : change(current);
            if (changed == current)
            {
                return current;
            }

            try
            {
                BlobUploadOptions options = Blobs.OfType(JsonType);
                options.Conditions = new BlobRequestConditions { IfMatch = blob.Details.ETag };
                await StatusOf(id).UploadAsync(BinaryData.FromObjectAsJson(changed, Blobs.Json), options);
                return changed;
            }
            catch (RequestFailedException overtaken) when (overtaken.ErrorCode == BlobErrorCode.ConditionNotMet)
            {
                await Task.Delay(Random.Shared.Next(50));
            }
        }
    }

    /// <summary>A page of jobs, newest first, and the token of the next page.</summary>
    /// <exception cref="InvalidInputException">The token is not one that this gave.</exception>
    public async Task<(Job[] Jobs, string? Next)> ListAsync(JobKind kind, string? upload, int size, string? token)
    {
        try
        {
            Page<BlobItem> page = await containers.Index.GetBlobsAsync(
                BlobTraits.None, BlobStates.None, ListOf(kind, upload), CancellationToken.None)
                .AsPages(token, size)
                .FirstAsync();

            // An entry outlives a folder that someone deletes, and its id may be used again.
            Job?[] found = await Task.WhenAll(page.Values.Select(async entry =>
                await FindAsync(Path.GetFileName(entry.Name)) is { } job && EntryOf(job, upload) == entry.Name ? job : null));
            return ([.. found.OfType<Job>()], string.IsNullOrEmpty(page.ContinuationToken) ? null : page.ContinuationToken);
        }
        catch (RequestFailedException refused) when (token is not null && refused.Status == StatusCodes.Status400BadRequest)
        {
            throw new InvalidInputException(
                [new InputFault("options", null, "page", "This is not a page of the list. Follow next from the first page.")]);
        }
    }

    private static string ListOf(JobKind kind, string? upload) =>
        $"{(kind == JobKind.Solve ? "solves" : "sweeps")}/{(upload is null ? "all" : JobIds.Hash(upload, 32))}/";

    /// <summary>Storage lists by name, so a countdown puts the newest first.</summary>
    private static string EntryOf(Job job, string? upload) =>
        $"{ListOf(job.Kind, upload)}{DateTimeOffset.MaxValue.UtcTicks - job.Created.UtcTicks:D19}/{job.Id}";

    private static Job Parse(BlobDownloadResult blob) => blob.Content.ToObjectFromJson<Job>(Blobs.Json)!;

    private BlobClient StatusOf(string id) => containers.Results.GetBlobClient($"{id}/status.json");
}
