using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class StoppingTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 3)]
    public async Task A_cancelled_solve_stops_soon_with_its_plan_and_bound(int partitions, int rounds)
    {
        byte[] instance = Endless;
        string job = await Client.PostAsync($"/api/solves?partitions={partitions}", instance);
        JsonNode before = await Client.ProgressAsync(job, rounds);
        Assert.Equal("running", (string?)before["state"]);
        Assert.Equal(HttpStatusCode.Conflict, (await Client.Http.GetAsync($"{job}/result", Stop)).StatusCode);

        var clock = Stopwatch.StartNew();
        Assert.Equal(HttpStatusCode.Accepted, (await Client.Http.DeleteAsync(job, Stop)).StatusCode);
        JsonNode result = await Client.ResultOfAsync(job);

        // A solve completes only after all its activities have. Left alone, the one with one partition would run a whole slice.
        Assert.InRange(clock.Elapsed, TimeSpan.Zero, Functions.Orchestrations.Grain.LongestSlice * 2 / 3);
        AssertCancelled(instance, before, result);
        Assert.Equal("cancelled", (string?)(await Client.GetAsync(job))["stoppedBy"]);
        foreach (string line in new[] { "has started.", "is cancelled by the function key.", "is completed." })
        {
            await pipeline.Host.UntilLoggedAsync(logged => logged.EndsWith($"{PipelineClient.IdOf(job)} {line}", StringComparison.Ordinal));
        }

        await Client.AssertTidyAsync(job);
    }

    [Fact]
    public async Task The_time_limit_ends_a_solve()
    {
        string job = await Client.PostAsync("/api/solves?timeLimit=2&partitions=2", Endless);

        JsonNode result = await Client.ResultOfAsync(job);

        Assert.Equal("timeLimit", (string?)(await Client.GetAsync(job))["stoppedBy"]);
        Assert.Contains((string?)result["status"], new[] { "feasible", "unknown" });
        Assert.InRange((double)result["statistics"]!["seconds"]!, 1.9, 60);
    }

    [Fact]
    public async Task A_solve_that_an_operator_terminates_is_reported_as_failed()
    {
        string job = await Client.PostAsync("/api/solves?partitions=2", Endless);
        await Wait.UntilAsync(() => Client.GetAsync(job), status => (string?)status["state"] == "running");

        (await Client.Http.PostAsync($"/runtime/webhooks/durabletask/instances/{PipelineClient.IdOf(job)}/terminate", null, Stop))
            .EnsureSuccessStatusCode();
        JsonNode ended = await Client.EndOfAsync(job);

        Assert.Equal("failed", (string?)ended["state"]);
        Assert.Contains("Terminated", (string?)ended["error"]!["detail"], StringComparison.Ordinal);
    }
}
