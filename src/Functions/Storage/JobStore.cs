using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>The status of each job.</summary>
internal sealed class JobStore(Settings settings, Containers containers)
{
    private const string StatusName = "status.json";

    /// <summary>Stores a job unless its id is taken, and gives the stored one: this very object, if this call stored it.</summary>
    public async Task<Job> CreateAsync(Job job)
    {
        Job stored = await StatusOf(job.Id).WriteOnceAsync(BinaryData.FromObjectAsJson(job, Blobs.Json), OptionsFor(job))
            ? job
            : await GetAsync(job.Id);

        string?[] uploads = stored.Upload is null ? [null] : [null, stored.Upload.Name];
        await Task.WhenAll(uploads.Select(upload =>
            containers.Index.GetBlobClient(JobLists.EntryOf(stored, upload))
                .WriteOnceAsync(BinaryData.Empty, JobLists.EntryOptionsOf(stored))));
        return stored;
    }

    public async Task<Job> GetAsync(string id) => Parse(await StatusOf(id).DownloadContentAsync());

    /// <summary>The job of this id, unless there never was one or it has been deleted.</summary>
    public async Task<Job?> FindAsync(string id) =>
        JobIds.IsValid(id) && await StatusOf(id).DownloadContentAsync().OrAbsent() is { } blob ? Parse(blob) : null;

    /// <summary>The ids of the jobs whose status was last written before a time.</summary>
    public IAsyncEnumerable<string> UnchangedSince(DateTimeOffset time) => containers.Results.Under("")
        .Where(blob => Path.GetFileName(blob.Name) == StatusName && blob.Properties.LastModified < time)
        .Select(blob => blob.Name.Split('/')[0]);

    /// <summary>The sweep that a job is part of, or else the job itself.</summary>
    public async Task<Job?> FindWholeAsync(Job job) => job.PartOf is { } scenario ? await FindAsync(scenario.Sweep) : job;

    /// <summary>Whether it is a sweep that has used the time that the service gives to one.</summary>
    public bool IsOutOfTime(Job job) => job.Kind == JobKind.Sweep && job.SecondsSoFar() > settings.LongestSweep?.TotalSeconds;

    /// <summary>Why work on a job must stop, if it must: it or its sweep was cancelled, has ended or is out of time.</summary>
    public async Task<StopReason?> CalledOffAsync(Job? job) =>
        job is not { CancelRequested: false, IsFinished: false }
            || await FindWholeAsync(job) is not { CancelRequested: false, IsFinished: false } whole ? StopReason.Cancelled
        : IsOutOfTime(whole) ? StopReason.TimeLimit
        : null;

    public async Task<bool> IsCalledOffAsync(Job? job) => await CalledOffAsync(job) is not null;

    /// <summary>Changes a job without losing another writer's change. A job that has ended stays as it is.</summary>
    public Task<Job> UpdateAsync(string id, Func<Job, Job> change) =>
        StatusOf(id).UpdateAsync<Job>(current => current.IsFinished ? current : change(current), OptionsFor);

    /// <summary>The solves that a sweep's large scenarios became.</summary>
    public async Task<List<Job>> ScenariosOfAsync(string sweep)
    {
        var found = new List<Job>();
        await foreach (BlobItem blob in containers.Results.Under($"{sweep}-").Where(blob => Path.GetFileName(blob.Name) == StatusName))
        {
            if (await FindAsync(blob.Name.Split('/')[0]) is { } job && job.PartOf?.Sweep == sweep)
            {
                found.Add(job);
            }
        }

        return found;
    }

    /// <summary>
    /// Removes a job's folder, the status last so that a broken attempt can be repeated. Its entry in the list of its upload
    /// stays, as the sign that this version of the blob has been solved.
    /// </summary>
    public async Task DeleteAsync(Job job)
    {
        await containers.Results.DeleteUnderAsync($"{job.Id}/", blob => Path.GetFileName(blob.Name) != StatusName);
        await containers.Index.DeleteBlobIfExistsAsync(JobLists.EntryOf(job, null));
        await StatusOf(job.Id).DeleteIfExistsAsync();
    }

    /// <summary>The state is metadata too, for listings of the container and for the local host's saves.</summary>
    private static BlobUploadOptions OptionsFor(Job job)
    {
        BlobUploadOptions options = Blobs.OfType("application/json");
        string state = job is { CancelRequested: true, IsFinished: false } ? "cancelling" : job.State.ToString().ToLowerInvariant();
        options.Metadata = new Dictionary<string, string> { ["state"] = state };
        return options;
    }

    private static Job Parse(BlobDownloadResult blob) => blob.Content.ToObjectFromJson<Job>(Blobs.Json)!;

    private BlobClient StatusOf(string id) => containers.Results.GetBlobClient($"{id}/{StatusName}");
}
