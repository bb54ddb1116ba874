using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Queues;
using Lineup.LocalHost.Hosting;
using Lineup.LocalHost.Storage;

namespace Lineup.Pipeline.Rig;

/// <summary>A user of a running pipeline, by HTTP and by blob. A job is named by its path, such as <c>/api/solves/ID</c>.</summary>
internal sealed class PipelineClient(Uri address, StoragePorts storage) : IDisposable
{
    private readonly BlobServiceClient account = new(storage.ConnectionString);

    public HttpClient Http { get; } = new(Loopback.Handler())
    {
        BaseAddress = address,
        Timeout = Wait.Longest,
        DefaultRequestHeaders = { { "x-functions-key", HostProcess.Key } },
    };

    public string ConnectionString => storage.ConnectionString;

    public static bool HasEnded(JsonNode job) => (string?)job["state"] is "completed" or "failed";

    public static string IdOf(string job) => Path.GetFileName(job);

    public BlobContainerClient Container(string name) => account.GetBlobContainerClient(name);

    public QueueClient Queue(string name) =>
        new(storage.ConnectionString, name, new QueueClientOptions { MessageEncoding = QueueMessageEncoding.Base64 });

    public async Task<HttpResponseMessage> SendAsync(string method, string path, byte[]? body = null, string? idempotencyKey = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);
        request.Content = body is null ? null : new ByteArrayContent(body);
        request.Headers.Add("Idempotency-Key", idempotencyKey is null ? [] : [idempotencyKey]);
        return await Http.SendAsync(request);
    }

    public async Task<HttpStatusCode> StatusOfAsync(string method, string path, byte[]? body = null)
    {
        using HttpResponseMessage response = await SendAsync(method, path, body);
        return response.StatusCode;
    }

    public async Task<JsonNode> GetAsync(string path)
    {
        using HttpResponseMessage response = await Http.GetAsync(path);
        return await ReadAsync(response);
    }

    /// <summary>Posts a body, and gives the path of its job.</summary>
    public async Task<string> PostAsync(string path, byte[] body, string? idempotencyKey = null)
    {
        using HttpResponseMessage response = await SendAsync("POST", path, body, idempotencyKey);
        await ReadAsync(response);
        return response.Headers.Location!.ToString();
    }

    /// <summary>The status of a solve, once it has a plan and a bound and has reached a round.</summary>
    public Task<JsonNode> ProgressAsync(string job, int round) =>
        Wait.UntilAsync(() => GetAsync(job), status => status["gap"] is not null && (int?)status["rounds"] >= round);

    /// <summary>Cancels a job, and gives its result.</summary>
    public async Task<JsonNode> CancelAsync(string job)
    {
        using HttpResponseMessage response = await Http.DeleteAsync(job);
        await ReadAsync(response);
        return await ResultOfAsync(job);
    }

    public Task<JsonNode> EndOfAsync(string job) => Wait.UntilAsync(() => GetAsync(job), HasEnded);

    public async Task<JsonNode> ResultOfAsync(string job)
    {
        await EndOfAsync(job);
        return await GetAsync($"{job}/result");
    }

    public async Task<JsonNode> SolveAsync(byte[] instance, string query = "") =>
        await ResultOfAsync(await PostAsync($"/api/solves?{query}", instance));

    public async Task<BlobContentInfo> UploadAsync(string name, byte[] content, Dictionary<string, string>? metadata = null) =>
        await Container("instances").GetBlobClient(name)
            .UploadAsync(new BinaryData(content), new BlobUploadOptions { Metadata = metadata });

    /// <summary>Every job of a list, through all its pages.</summary>
    public async Task<List<JsonNode>> ListAsync(string path)
    {
        var jobs = new List<JsonNode>();
        for (string? next = path; next is not null;)
        {
            JsonNode page = await GetAsync(next);
            jobs.AddRange(page["items"]!.AsArray().OfType<JsonNode>());
            next = (string?)page["next"];
        }

        return jobs;
    }

    /// <summary>The path of an upload's newest solve, once it has this many.</summary>
    public async Task<string> SolveOfAsync(string upload, int count = 1)
    {
        string list = $"/api/solves?upload={Uri.EscapeDataString(upload)}";
        return $"/api/solves/{(await Wait.UntilAsync(() => ListAsync(list), jobs => jobs.Count >= count))[0]["id"]}";
    }

    public async Task<string[]> BlobsAsync(string container, string prefix = "") =>
        await Container(container).GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, default).Select(blob => blob.Name)
            .ToArrayAsync();

    /// <summary>What Durable Functions' own API says of a job's orchestration, once that has ended.</summary>
    public async Task<JsonNode> OrchestrationAsync(string job)
    {
        // It answers 404 before the start, and 202 until the end.
        string path = $"/runtime/webhooks/durabletask/instances/{IdOf(job)}";
        await Wait.UntilAsync(
            () => Http.GetAsync(path), response => response.StatusCode is not (HttpStatusCode.NotFound or HttpStatusCode.Accepted));
        return await GetAsync($"{path}?showHistory=true");
    }

    /// <summary>The orchestrations that Durable Functions knows of, whose names start so.</summary>
    public async Task<string[]> HistoriesAsync(string prefix) =>
    [
        .. (await GetAsync("/runtime/webhooks/durabletask/instances?top=1000")).AsArray().Select(instance => $"{instance!["instanceId"]}")
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal)),
    ];

    public void Dispose() => Http.Dispose();

    private static async Task<JsonNode> ReadAsync(HttpResponseMessage response) => response.IsSuccessStatusCode
        ? (await response.Content.ReadFromJsonAsync<JsonNode>())!
        : throw new HttpRequestException(
            $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode}: {await response.Content.ReadAsStringAsync()}");
}
