using Azure.Storage.Blobs;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary>Solves each version of each blob in <c>instances/</c> once. The blob's metadata has the options.</summary>
internal sealed class UploadTrigger(Containers containers, JobFiles files, Intake intake)
{
    [Function(nameof(SolveUpload))]
    public async Task SolveUpload(
        [BlobTrigger(Containers.InstancesName + "/{name}", Source = BlobTriggerSource.EventGrid)] BlobClient announced,
        [DurableClient] DurableTaskClient client)
    {
        // A version that is deleted or replaced before it is read is not solved; its replacement has an event of its own.
        BlobClient blob = containers.Instances.GetBlobClient(announced.Name);
        if (await blob.GetPropertiesAsync().OrAbsent() is not { } properties)
        {
            return;
        }

        var upload = new Upload(blob.Name, properties.ETag.Bare());
        var job = new Job(JobIds.ForUpload(upload, properties.LastModified), JobKind.Solve) { Upload = upload };
        try
        {
            job = job with { Options = JobOptions.FromMetadata(job.Kind, properties.Metadata) };
            if (await blob.ReadVersionAsync(properties.ContentLength, properties.ETag) is { } instance)
            {
                await files.SaveInputAsync(job, instance);
                await intake.SubmitAsync(job, client);
            }
        }
        catch (InvalidInputException bad)
        {
            await intake.RefuseAsync(job, bad);
        }
    }
}
