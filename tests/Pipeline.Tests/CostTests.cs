using System.Net;
using System.Text.Json.Nodes;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(CompanyPipeline))]
public class CostTests(CompanyPipeline pipeline)
{
    [Fact]
    public async Task A_caller_has_only_so_many_jobs_open_and_each_only_so_long()
    {
        using PipelineClient caller = await pipeline.UserAsync("greta", "Planner");
        using PipelineClient another = await pipeline.UserAsync("hans", "Planner");
        byte[] endless = Endless;

        HttpResponseMessage[] answers =
            await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => caller.SendAsync("POST", "/api/solves", endless)));

        Assert.Equal([202, 202, 429, 429, 429], answers.Select(answer => (int)answer.StatusCode).Order());
        Assert.All(answers, answer => Assert.Equal(!answer.IsSuccessStatusCode, answer.Headers.RetryAfter?.Delta > TimeSpan.Zero));
        Assert.Equal(HttpStatusCode.Accepted, await another.StatusOfAsync("POST", "/api/solves", Small));
        foreach (HttpResponseMessage accepted in answers.Where(answer => answer.IsSuccessStatusCode))
        {
            JsonNode job = await caller.EndOfAsync($"{accepted.Headers.Location}");
            Assert.Equal("timeLimit", (string?)job["stoppedBy"]);
            Assert.Contains($"stops a solve after {CompanyPipeline.LongestSolve} s", $"{job["messages"]}", StringComparison.Ordinal);
        }

        Assert.Equal(HttpStatusCode.BadRequest, await caller.StatusOfAsync("POST", "/api/solves?timeLimit=6", Small));
        Assert.Equal(HttpStatusCode.Accepted, await caller.StatusOfAsync("POST", "/api/solves", Small));
    }

    [Fact]
    public async Task A_slow_schedule_never_overlaps_itself_and_each_run_ends_when_its_time_is_used()
    {
        PipelineClient admin = pipeline.Admin;
        var definition = new BinaryData($$"""
            { "base": {{JsonNode.Parse(Endless)!.ToJsonString()}}, "schedule": "* * * * * *",
              "axes": [{ "table": "capabilities", "column": "cost", "scale": { "from": 1, "to": 40 } }] }
            """);
        await admin.Container("sweeps").UploadBlobAsync("slow.json", definition, Stop);

        List<JsonNode> runs = await Wait.UntilAsync(
            () => admin.ListAsync("/api/sweeps?upload=slow.json"), all => all.Count(run => run["started"] is not null) >= 2);
        await admin.Container("sweeps").DeleteBlobAsync("slow.json", cancellationToken: Stop);

        JsonNode[] byDue = [.. runs.OrderBy(run => (DateTimeOffset)run["due"]!)];
        JsonNode first = await admin.GetAsync($"/api/sweeps/{byDue[0]["id"]}");
        Assert.Equal(("completed", "timeLimit"), ((string?)first["state"], (string?)first["stoppedBy"]));
        Assert.InRange((int)first["solved"]!, 0, 40);
        Assert.InRange((DateTimeOffset)byDue[1]["created"]!, (DateTimeOffset)first["ended"]!, DateTimeOffset.MaxValue);
        Assert.Null(byDue[1]["error"]);
        Assert.Equal("skipped", (string?)byDue[2]["status"]);

        // Deleting a sweep deletes the histories of its lanes and scenarios too.
        await admin.CancelAsync($"/api/sweeps/{byDue[1]["id"]}");
        Assert.InRange((await admin.HistoriesAsync($"{first["id"]}")).Length, 3, 100);
        Assert.Equal(HttpStatusCode.NoContent, await admin.StatusOfAsync("DELETE", $"/api/sweeps/{first["id"]}/data"));
        await Wait.UntilAsync(() => admin.HistoriesAsync($"{first["id"]}"), left => left.Length == 0);
    }
}
