using Azure.Storage.Blobs;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Access;

/// <summary>
/// Limits the open jobs of each caller. One blob lists a caller's, so requests that come at once cannot both take the last
/// place. A place is freed when the next request finds its job ended, so no crash can keep one taken.
/// </summary>
internal sealed class Allowances(Settings settings, Containers containers, JobStore jobs)
{
    /// <summary>Takes a place for a job that is about to be stored. False if its owner has none left.</summary>
    public async Task<bool> TryTakeAsync(Job job)
    {
        if (settings.OpenJobsPerCaller is not { } most || await jobs.FindAsync(job.Id) is not null)
        {
            return true;
        }

        Place[] held = (await PlacesOf(job).ReadJsonAsync<Places>())?.Taken ?? [];
        bool[] areFree = await Task.WhenAll(held.Select(IsFreeAsync));
        Place[] freed = [.. held.Where((_, index) => areFree[index])];
        Places places = await PlacesOf(job).UpsertAsync<Places>(current =>
        {
            Place[] others = [.. current.Taken.Except(freed).Where(place => place.Job != job.Id)];
            return others.Length < most ? new Places { Taken = [.. others, new Place(job.Id, DateTimeOffset.UtcNow)] } : current;
        });
        return places.Taken.Except(freed).Any(place => place.Job == job.Id);
    }

    /// <summary>Frees the place of a job that is deleted, which would otherwise pass for one that is being stored.</summary>
    public async Task ReleaseAsync(Job job)
    {
        if (settings.OpenJobsPerCaller is not null)
        {
            await PlacesOf(job).UpsertAsync<Places>(
                current => new Places { Taken = [.. current.Taken.Where(place => place.Job != job.Id)] });
        }
    }

    private async Task<bool> IsFreeAsync(Place place) =>
        (await jobs.FindAsync(place.Job))?.IsFinished ?? DateTimeOffset.UtcNow - place.Since > settings.Stall;

    private BlobClient PlacesOf(Job job) => containers.Index.GetBlobClient($"callers/{JobIds.Hash(job.Owner?.Id ?? "", 32)}");

    private sealed record Place(string Job, DateTimeOffset Since);

    private sealed record Places
    {
        public Place[] Taken { get; init; } = [];
    }
}
