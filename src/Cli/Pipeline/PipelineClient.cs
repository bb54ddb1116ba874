using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Lineup.Formats.Documents;

namespace Lineup.Cli.Pipeline;

/// <summary>The routes of a pipeline's jobs. Every request is safe to repeat, and is repeated while the pipeline is away.</summary>
/// <param name="address">The pipeline.</param>
/// <param name="jobs"><c>solves</c> or <c>sweeps</c>.</param>
internal sealed class PipelineClient(PipelineAddress address, string jobs) : IDisposable
{
    /// <summary>A wrong address should fail soon.</summary>
    private static readonly TimeSpan PatienceToStart = TimeSpan.FromSeconds(2);

    /// <summary>A solve outlives a restart of its host.</summary>
    private static readonly TimeSpan PatienceToFollow = TimeSpan.FromMinutes(5);

    // A redirect would carry the key to another host. Azure ends a request after 230 s.
    private readonly HttpClient http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.Api.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(15) })
    {
        Timeout = TimeSpan.FromSeconds(240),
    };

    /// <summary>Starts a job, and gives its id.</summary>
    /// <exception cref="InvalidInputException">The pipeline found faults in the input.</exception>
    /// <exception cref="PipelineException">The pipeline cannot be reached or fails, here as in every other call.</exception>
    public string Start(UploadBody body, IEnumerable<(string Name, object? Value)> options)
    {
        string query = string.Join("&", options.Where(option => option.Value is not null)
            .Select(option => $"{option.Name}={Uri.EscapeDataString(Convert.ToString(option.Value, CultureInfo.InvariantCulture)!)}"));
        string once = Guid.NewGuid().ToString("N");
        byte[] answer = Send(HttpMethod.Post, query == "" ? jobs : $"{jobs}?{query}", PatienceToStart, request =>
        {
            request.Headers.Add("Idempotency-Key", once);
            request.Content = new ByteArrayContent(body.Bytes) { Headers = { { "Content-Type", body.MediaType } } };
        });
        return Parse(answer, RemoteJson.Default.RemoteJob)?.Id is { } id ? Uri.EscapeDataString(id) : throw NotLineup();
    }

    public RemoteJob Status(string id) =>
        Parse(Send(HttpMethod.Get, $"{jobs}/{id}", PatienceToFollow), RemoteJson.Default.RemoteJob) is { State: not null } job
            ? job
            : throw NotLineup();

    public string AddressOf(string id) => address.Of($"{jobs}/{id}");

    public void Cancel(string id) => Send(HttpMethod.Delete, $"{jobs}/{id}", PatienceToFollow);

    public byte[] Download(string id, FileKind kind) => Send(HttpMethod.Get, $"{jobs}/{id}/{RouteOf(kind)}", PatienceToFollow);

    /// <summary>The status of a finished sweep's recommendation, or with none, of each of its scenarios.</summary>
    public string?[] Statuses(string id) => Parse(Download(id, FileKind.Json), RemoteJson.Default.RemoteComparison) switch
    {
        { Recommendation: { } recommendation } => [recommendation.Status],
        { Scenarios: { } rows } => [.. rows.Select(row => row.Status)],
        _ => throw NotLineup(),
    };

    public void Dispose() => http.Dispose();

    private static string RouteOf(FileKind kind) => kind switch
    {
        FileKind.Json => "result",
        FileKind.Html => "report",
        FileKind.Workbook => "workbook",
        _ => kind.Extension().TrimStart('.'),
    };

    private static RemoteProblem ProblemIn(byte[] body, int status) =>
        (Parse(body, RemoteJson.Default.RemoteProblem) ?? new RemoteProblem(status, null, null)) with { Status = status };

    private static T? Parse<T>(byte[] json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private byte[] Send(HttpMethod method, string route, TimeSpan patience, Action<HttpRequestMessage>? complete = null)
    {
        var clock = Stopwatch.StartNew();
        for (int attempt = 1; ; attempt++)
        {
            using var request = new HttpRequestMessage(method, address.Of(route));
            if (address.Key is { } key)
            {
                // An access token has three parts with dots between, and a function key has no dot.
                bool isToken = key.Contains('.', StringComparison.Ordinal) && key.StartsWith("eyJ", StringComparison.Ordinal);
                request.Headers.Add(isToken ? "Authorization" : "x-functions-key", isToken ? $"Bearer {key}" : key);
            }

            complete?.Invoke(request);
            bool isLast = attempt >= 3 && clock.Elapsed >= patience;
            try
            {
                using HttpResponseMessage response = http.Send(request);
                if (isLast || (int)response.StatusCode is not (408 or 429 or >= 500))
                {
                    return Body(response);
                }
            }
            catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException)
            {
                if (isLast)
                {
                    throw new PipelineException(
                        $"Cannot reach {address.Api}: {failure.Message.TrimEnd('.')}. Check the URL, and that the pipeline is running.");
                }
            }

            Thread.Sleep(Math.Min(250 * attempt, 3000));
        }
    }

    private byte[] Body(HttpResponseMessage response)
    {
        using var body = new MemoryStream();
        response.Content.CopyTo(body, null, CancellationToken.None);
        int status = (int)response.StatusCode;
        return response.IsSuccessStatusCode ? body.ToArray()
            : response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            ? throw new PipelineException(
                $"{address.Api} wants a valid function key, or an access token with the role Planner. Set LINEUP_KEY, or give --key.")
            : throw ProblemIn(body.ToArray(), status).ToException();
    }

    private PipelineException NotLineup() => new($"{address.Api} does not answer as a Lineup pipeline. Check the URL.");
}
