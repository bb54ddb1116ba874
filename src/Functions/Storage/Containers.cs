using Azure.Storage.Blobs;
using Azure.Storage.Queues;

namespace Lineup.Functions.Storage;

/// <summary>The app's blob containers and queues.</summary>
internal sealed class Containers(Settings settings)
{
    public const string InstancesName = "instances";
    public const string SweepsName = "sweeps";
    public const string ResultsName = "results";
    public const string IndexName = "index";
    public const string ScratchName = "scratch";
    public const string UploadEventsName = "upload-events";

    /// <summary>Durable Functions names this queue after the <c>hubName</c> of <c>host.json</c>.</summary>
    public const string ActivitiesName = "lineup-workitems";

    /// <summary>A few quick tries ride out a hiccup. Longer faults are for the orchestration's or the caller's back-off.</summary>
    private static readonly BlobClientOptions Options = new() { Retry = { MaxRetries = 3, Delay = TimeSpan.FromMilliseconds(250) } };

    private readonly BlobServiceClient account = settings.ConnectionString is { } local
        ? new BlobServiceClient(local, Options)
        : new BlobServiceClient(new Uri($"https://{settings.StorageAccount}.blob.core.windows.net"), settings.Identity(), Options);

    private readonly QueueServiceClient queues = settings.ConnectionString is { } local
        ? new QueueServiceClient(local)
        : new QueueServiceClient(new Uri($"https://{settings.StorageAccount}.queue.core.windows.net"), settings.Identity());

    public static IReadOnlyList<string> Names { get; } = [InstancesName, SweepsName, ResultsName, IndexName, ScratchName];

    /// <summary>Where users upload instances.</summary>
    public BlobContainerClient Instances => account.GetBlobContainerClient(InstancesName);

    /// <summary>Where users keep scheduled sweeps and their bases.</summary>
    public BlobContainerClient Sweeps => account.GetBlobContainerClient(SweepsName);

    /// <summary>A folder for each job: its input, its status and its results.</summary>
    public BlobContainerClient Results => account.GetBlobContainerClient(ResultsName);

    /// <summary>The app's own records: lists of jobs, heartbeats, schedules, undelivered notices and the watchdog's log.</summary>
    public BlobContainerClient Index => account.GetBlobContainerClient(IndexName);

    /// <summary>The state of unfinished jobs.</summary>
    public BlobContainerClient Scratch => account.GetBlobContainerClient(ScratchName);

    public QueueClient Queue(string name) => queues.GetQueueClient(name);

    /// <summary>When the oldest activity that waits at the front of Durable Functions' queue was put there, if any does.</summary>
    public async Task<DateTimeOffset?> OldestActivityAsync() =>
        (await Queue(ActivitiesName).PeekMessagesAsync(32)).Value.Min(message => message.InsertedOn);

    public Task CreateAsync() => Task.WhenAll(
    [
        .. Names.Select(name => account.GetBlobContainerClient(name).CreateIfNotExistsAsync()),
        .. new[] { UploadEventsName, settings.EventQueue }.OfType<string>().Select(name => Queue(name).CreateIfNotExistsAsync()),
    ]);
}
