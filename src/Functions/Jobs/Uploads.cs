using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Jobs;

/// <summary>Makes one solve of each version of each blob in <c>instances/</c>. The blob's metadata has the options.</summary>
internal sealed class Uploads(
    Settings settings, Containers containers, JobStore jobs, JobLists lists, JobFiles files, Intake intake, AwaitedEvents awaited)
{
    /// <summary>Takes in a blob as it is now, and gives the id of its solve if that is new.</summary>
    /// <param name="name">The blob.</param>
    /// <param name="isAnnounced">
    /// Whether an event said that it was uploaded. Setting metadata changes a blob's ETag too, so without an event only new
    /// content counts as a new version.
    /// </param>
    /// <param name="client">Starts the solve.</param>
    public async Task<string?> TakeAsync(string name, bool isAnnounced, DurableTaskClient client)
    {
        // A version that is deleted or replaced before it is read is not solved; its replacement has an event of its own.
        BlobClient blob = containers.Instances.GetBlobClient(name);
        if (await blob.GetPropertiesAsync().OrAbsent() is not { } properties)
        {
            return null;
        }

        var upload = new Upload(name, properties.ETag.Bare());
        var job = new Job(JobIds.ForUpload(upload, properties.LastModified), JobKind.Solve)
        {
            Upload = upload,
            Team = JobOptions.TeamIn(properties.Metadata),
        };
        List<string> earlier = await lists.Ids(JobKind.Solve, name).ToListAsync();
        if (earlier.Contains(job.Id) && !isAnnounced)
        {
            return null;
        }

        // The note is made before the job and removed after it, so an event finds it however the two overlap.
        bool isNoted = !isAnnounced && await awaited.AddAsync(job.Id);
        bool wasDeleted = earlier.Contains(job.Id) && await jobs.FindAsync(job.Id) is null;
        bool isNew = !wasDeleted && await SubmitAsync(job, blob, properties, isAnnounced ? [] : earlier, client);
        if (isAnnounced || (isNoted && !isNew))
        {
            await awaited.RemoveAsync(job.Id);
        }

        return isNew ? job.Id : null;
    }

    /// <exception cref="InvalidInputException">It is too large, or storage will never give it out.</exception>
    private static async Task<byte[]?> ReadAsync(BlobClient blob, BlobProperties properties)
    {
        try
        {
            return await blob.ReadVersionAsync(properties.ContentLength, properties.ETag);
        }
        catch (RequestFailedException refused) when (refused.Status is StatusCodes.Status400BadRequest or StatusCodes.Status409Conflict)
        {
            throw new InvalidInputException(
                $"Storage does not let the upload be read ({refused.ErrorCode}). Upload it again, as a plain blob that is not archived.");
        }
    }

    /// <summary>Tells whether it made a new job. It makes none if the newest of <paramref name="earlier"/> had the same content.</summary>
    private async Task<bool> SubmitAsync(
        Job job, BlobClient blob, BlobProperties properties, List<string> earlier, DurableTaskClient client)
    {
        try
        {
            if (await ReadAsync(blob, properties) is not { } instance || await IsUnchangedAsync(earlier, instance))
            {
                return false;
            }

            job = job with { Options = JobOptions.FromMetadata(job.Kind, properties.Metadata).AllowedBy(settings) };
            await files.SaveInputAsync(job, instance);
            return ReferenceEquals(await intake.SubmitAsync(job, instance.Length, client), job);
        }
        catch (InvalidInputException bad)
        {
            await intake.RefuseAsync(job, bad);
            return true;
        }
    }

    private async Task<bool> IsUnchangedAsync(List<string> earlier, byte[] instance) =>
        earlier is [var newest, ..] && await jobs.FindAsync(newest) is { } job && await files.HasInputAsync(job, instance);
}
