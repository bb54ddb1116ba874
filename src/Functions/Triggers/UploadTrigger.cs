using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.DurableTask.Client;

namespace Lineup.Functions.Triggers;

/// <summary>Takes in each upload that Event Grid announces. Its retries have no delay, so what fails is left to the watchdog.</summary>
internal sealed class UploadTrigger(Uploads uploads)
{
    private const string Subject = $"/blobServices/default/containers/{Containers.InstancesName}/blobs/";

    [Function(nameof(SolveUpload))]
    public Task SolveUpload(
        [BlobTrigger(Containers.InstancesName + "/{name}", Source = BlobTriggerSource.EventGrid)] BlobClient announced,
        [DurableClient] DurableTaskClient client) =>
        uploads.TakeAsync(announced.Name, isAnnounced: true, client);

    /// <summary>Event Grid cannot call an app on a private network, so there it leaves its events in a queue.</summary>
    [Function(nameof(SolveQueuedUpload))]
    public Task SolveQueuedUpload([QueueTrigger(Containers.UploadEventsName)] string message, [DurableClient] DurableTaskClient client) =>
        (string?)JsonNode.Parse(message)?["subject"] is { } subject && subject.StartsWith(Subject, StringComparison.Ordinal)
            ? uploads.TakeAsync(subject[Subject.Length..], isAnnounced: true, client)
            : Task.CompletedTask;
}
