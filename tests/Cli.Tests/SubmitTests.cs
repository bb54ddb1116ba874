using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Lineup.Cli.Pipeline;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;

namespace Lineup.Cli.Tests;

/// <summary><c>submit</c> against a scripted server on loopback, which can fail in ways that a real pipeline cannot be made to.</summary>
public class SubmitTests : CommandTest
{
    private const string Running = """{ "id": "s1", "state": "running", "objective": 12, "bound": null }""";
    private const string Completed = """{ "id": "s1", "state": "completed", "status": "feasible", "objective": 10, "bound": 9, "decision": "Make A." }""";

    [Fact]
    public void It_uploads_a_folder_once_through_outages_and_saves_the_results()
    {
        Run("new", "minimax", At("plan/")).Expect(0);
        using var server = new Server((request, count) => (request.Line.Split('?')[0], count) switch
        {
            (_, 1) when request.Line.Split('/').Length < 5 => (503, "away"),
            ("POST /api/solves", _) => (202, Running),
            ("GET /api/solves/s1", _) => (200, count == 2 ? Running : Completed),
            (var line, _) => (200, line),
        });

        Ran ran = Run("submit", At("plan"), "--url", server.Url + "api/solves?code=secret", "--gap", "0.01", "--partitions", "4", "-o",
            At("r.html"), "-o", At("r.json"));

        Request[] posts = [.. server.Requests.Where(request => request.Line == "POST /api/solves?partitions=4&gap=0.01")];
        Assert.Contains("Make A.", ran.Expect(0).Out, StringComparison.Ordinal);
        Assert.Equal(2, posts.Length);
        Assert.NotNull(Assert.Single(posts.Select(post => post.IdempotencyKey).Distinct()));
        Assert.Equal("minimax", LoadedInstance.From(InstanceFiles.Read(posts[1].Body)).Format.Name);
        Assert.All(server.Requests, request => Assert.Equal("secret", request.Key));
        Assert.DoesNotContain("secret", ran.Out + ran.Error, StringComparison.Ordinal);
        Assert.Equal(["GET /api/solves/s1/report", "GET /api/solves/s1/result"],
            new[] { File.ReadAllText(At("r.html")), File.ReadAllText(At("r.json")) });
    }

    [Theory]
    [InlineData(400, """{ "errors": [{ "table": "jobs", "row": 2, "column": "id", "place": "cell A3", "message": "Blank." }] }""", 2, "jobs, row 2, column id (cell A3): Blank.")]
    [InlineData(413, """{ "detail": "Too large." }""", 2, "Too large.")]
    [InlineData(401, "", 1, "wants a valid function key")]
    [InlineData(302, "", 1, "answered 302")]
    [InlineData(200, "<html>", 1, "does not answer as a Lineup pipeline")]
    [InlineData(202, """{ "id": "s1", "state": "failed", "error": { "status": 500, "detail": "Out of memory." } }""", 1, "Out of memory.")]
    [InlineData(202, """{ "id": "s1", "state": "completed", "status": "infeasible" }""", 3, "Submitted")]
    public void Each_answer_has_its_message_and_exit_code(int status, string body, int code, string expected)
    {
        using var server = new Server((_, _) => (status, body));

        Assert.Contains(expected, Run("submit", Case("fleet-small"), "--url", server.Url).Expect(code).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_goes_to_the_pipeline_with_its_criterion_and_ends_as_its_recommendation_does()
    {
        const string Result = """{ "scenarios": [{ "status": "optimal" }], "recommendation": { "status": "infeasible" } }""";
        string workbook = Lineup.Tests.Repository.PathTo("examples/sweeps/depot-futures.xlsx");
        using var server = new Server(
            (request, _) => (200, request.Line.EndsWith("result", StringComparison.Ordinal) ? Result : Completed));

        Run("sweep", workbook, "--decide", "worst", "--url", server.Url).Expect(3);

        Assert.Equal("POST /api/sweeps?decide=worst", server.Requests.First().Line);
        Assert.Equal(File.ReadAllBytes(workbook), server.Requests.First().Body);
    }

    [Fact]
    public async Task An_interrupt_cancels_the_solve_and_waits_for_its_best_plan()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signal to send to one process.");
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        bool isCancelled = false;
        using var server = new Server((request, _) =>
        {
            isCancelled |= request.Line == "DELETE /api/solves/s1";
            if (request.Line.StartsWith("GET", StringComparison.Ordinal))
            {
                asked.TrySetResult();
            }

            return (200, isCancelled ? Completed : Running);
        });

        Ran ran = await RunProcess(["submit", Case("fleet-small"), "--url", server.Url], async process =>
        {
            await asked.Task;
            await Interrupt(process);
        });

        Assert.Contains("Status: feasible. Objective 10, bound 9.", ran.Expect(0).Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("https://app.example", "https://app.example/api/")]
    [InlineData("https://app.example/api/", "https://app.example/api/")]
    [InlineData("https://api", "https://api/api/")]
    [InlineData("https://gate.example/lineup/api/solves?code=k", "https://gate.example/lineup/api/")]
    public void An_address_may_be_given_in_several_ways(string url, string api) =>
        Assert.Equal(api, PipelineAddress.Parse(url, null).Of(""));

    [Theory]
    [InlineData(null, null)]
    [InlineData("app.example", null)]
    [InlineData("http://app.example", "key")]
    [InlineData("https://app.example?partitions=4", null)]
    public void An_unusable_or_unsafe_address_is_refused(string? url, string? key) =>
        Assert.Throws<InvalidInputException>(() => PipelineAddress.Parse(url, key));

    private sealed record Request(string Line, string? Key, string? IdempotencyKey, byte[] Body);

    private sealed class Server : IDisposable
    {
        private readonly HttpListener listener = new();

        /// <summary>Starts to answer. The script is told how many times it has had the same request line.</summary>
        public Server(Func<Request, int, (int Status, string Body)> script)
        {
            using (var free = new TcpListener(IPAddress.Loopback, 0))
            {
                free.Start();
                Url = $"http://{free.LocalEndpoint}/";
            }

            listener.Prefixes.Add(Url);
            listener.Start();
            _ = Task.Run(() => Serve(script));
        }

        public string Url { get; }

        public ConcurrentQueue<Request> Requests { get; } = [];

        public void Dispose() => listener.Close();

        private async Task Serve(Func<Request, int, (int Status, string Body)> script)
        {
            while (listener.IsListening)
            {
                HttpListenerContext context = await listener.GetContextAsync();
                HttpListenerRequest got = context.Request;
                var request = new Request($"{got.HttpMethod} {got.RawUrl}", got.Headers["x-functions-key"], got.Headers["Idempotency-Key"],
                    Archives.ReadAll(got.InputStream));
                Requests.Enqueue(request);
                (context.Response.StatusCode, string body) = script(request, Requests.Count(other => other.Line == request.Line));
                context.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: true);
            }
        }
    }
}
