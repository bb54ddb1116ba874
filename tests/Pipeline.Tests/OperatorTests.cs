using System.Net;
using System.Text.Json.Nodes;
using Lineup.Functions;
using Lineup.Functions.Jobs;
using Lineup.LocalHost.Hosting;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class OperatorTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task A_solve_gives_back_its_input_and_a_CSV_file_until_it_is_deleted()
    {
        string job = await Client.PostAsync("/api/solves", Small);
        string id = PipelineClient.IdOf(job);
        await Client.OrchestrationAsync(job);

        Assert.Equal(HttpStatusCode.OK, (await Client.Http.DeleteAsync(job, Stop)).StatusCode);
        Assert.Equal(Small, await Client.Http.GetByteArrayAsync($"{job}/input", Stop));
        Assert.Contains("status,optimal", await Client.Http.GetStringAsync($"{job}/csv", Stop), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.NoContent, (await Client.Http.DeleteAsync($"{job}/data", Stop)).StatusCode);

        Assert.Empty(await Client.BlobsAsync("results", id));
        Assert.DoesNotContain(await Client.BlobsAsync("index"), entry => entry.Contains(id, StringComparison.Ordinal));
        Assert.Empty(await Client.HistoriesAsync(id));
    }

    [Theory]
    [InlineData("GET", "/api/solves", false, 401, "")]
    [InlineData("POST", "/runtime/webhooks/durabletask/instances/any/terminate", false, 401, "")]
    [InlineData("GET", "/api/solve", true, 404, "")]
    [InlineData("GET", "/no/such/page", true, 404, "")]
    [InlineData("PUT", "/api/solves/any", true, 405, "GET DELETE")]
    public async Task Every_refusal_has_problem_details(string method, string path, bool hasKey, int status, string allowed)
    {
        using HttpClient stranger = Loopback.Client(Client.Http.BaseAddress!);
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);

        using HttpResponseMessage response = await (hasKey ? Client.Http : stranger).SendAsync(request, Stop);

        Assert.Equal((status, Problem.MediaType), ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Equal(status, (int)JsonNode.Parse(await response.Content.ReadAsStringAsync(Stop))!["status"]!);
        Assert.Equal(allowed, string.Join(' ', response.Content.Headers.Allow));
    }

    [Fact]
    public async Task A_general_MIP_solver_shows_its_plan_and_bound_while_it_runs()
    {
        string job = await Client.PostAsync("/api/solves?method=mip", Generated.HardCover("unification", 70));

        JsonNode first = await Client.ProgressAsync(job, 1);

        Assert.Equal("running", (string?)first["state"]);
        Assert.InRange((double)first["bound"]!, 1, (double)first["objective"]! - 1);
        await Client.CancelAsync(job);
    }

    [Fact]
    public async Task An_unfinished_solve_is_not_deleted()
    {
        string job = await Client.PostAsync("/api/solves", Endless);

        Assert.Equal(HttpStatusCode.Conflict, (await Client.Http.DeleteAsync($"{job}/data", Stop)).StatusCode);
        Assert.Equal("cancelled", (string?)(await Client.CancelAsync(job))["stoppedBy"]);
    }

    /// <summary>The recovery tests show that a kill leaves this count behind.</summary>
    [Theory]
    [InlineData(PipelineLimits.Attempts - 1, "completed")]
    [InlineData(PipelineLimits.Attempts, "failed")]
    public async Task A_solve_that_has_killed_its_worker_too_often_fails_with_that_reason(int deaths, string state)
    {
        string id = JobIds.ForKey(JobKind.Solve, state);
        await Client.Container("scratch").UploadBlobAsync($"{id}/attempts-advance", new BinaryData($"{deaths}"), Stop);
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/solves?partitions=2")
        {
            Content = new ByteArrayContent(Small),
            Headers = { { "Idempotency-Key", state } },
        };

        await Client.Http.SendAsync(request, Stop);
        JsonNode job = await Client.EndOfAsync($"/api/solves/{id}");

        Assert.Equal(state, (string?)job["state"]);
        Assert.Equal(state == "failed", $"{job["error"]?["detail"]}".StartsWith("The worker died 5 times", StringComparison.Ordinal));
    }
}
