using System.Net;
using System.Text.Json.Nodes;
using Lineup.Formats.Sweeps;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class SweepTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task A_sweep_batches_small_scenarios_and_agrees_with_threads_row_by_row()
    {
        byte[] definition = Text($$"""
            { "base": {{JsonNode.Parse(Small)}},
              "scenarios": [
                { "name": "no production", "changes": [{ "table": "production", "column": "limit", "set": 0 }] },
                { "name": "misspelled", "changes": [{ "table": "production", "column": "limits", "set": 9 }] }],
              "axes": [{ "table": "capabilities", "column": "cost", "scale": { "from": 0.5, "to": 2, "step": 0.1 } }] }
            """);
        Comparison expected = SweepThreads.Run(
            Sweep.Read(SweepReader.Read(definition), null), options => options with { Threads = 1 }, null, Stop);

        string job = await Client.PostAsync("/api/sweeps?partitions=3", definition);
        JsonArray rows = (await Client.ResultOfAsync(job))["scenarios"]!.AsArray();

        Assert.Equal(
            ["optimal 17", "infeasible 16", "invalid 16"],
            rows.CountBy(row => (string)row!["status"]!).Select(status => $"{status.Key} {status.Value}"));
        Assert.Equal(expected.Rows.Select(row => row.Scenario.Name), rows.Select(row => (string?)row!["scenario"]));
        Assert.All(expected.Rows.Take(17), (row, index) => Near.Equal(row.Outcome.Objective!.Value, (double?)rows[index]!["objective"]));
        Assert.Equal(49, (int?)(await Client.GetAsync(job))["solved"]);
        Assert.Equal(3, (await History.OfAsync(Client, job)).Named("SweepLane").Count());
        Assert.InRange((await History.OfAsync(Client, $"{job}-lane-0")).Calls.Count, 1, 8);
        Assert.Equal(50, (await Client.Http.GetStringAsync($"{job}/csv", Stop)).Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
        Assert.Empty(await Client.BlobsAsync("scratch", PipelineClient.IdOf(job)));
    }

    [Fact]
    public async Task A_large_scenario_becomes_a_solve_of_its_own_and_cancelling_the_sweep_keeps_its_plan()
    {
        var definition = new StringContent("""{ "axes": [{ "table": "capabilities", "column": "cost", "scale": [1.1, 1.2] }] }""");
        using var form = new MultipartFormDataContent
        {
            { definition, "sweep", "sweep.json" },
            { new ByteArrayContent(Endless), "base", "base.json" },
        };
        string job = (await Client.Http.PostAsync("/api/sweeps?partitions=1", form, Stop)).Headers.Location!.ToString();
        string child = $"/api/solves/{PipelineClient.IdOf(job)}-0";
        await Wait.UntilAsync(() => Client.Http.GetAsync(child, Stop), response => response.IsSuccessStatusCode);
        await Wait.UntilAsync(() => Client.GetAsync(child), status => status["gap"] is not null);

        await Client.Http.DeleteAsync(job, Stop);
        JsonArray rows = (await Client.ResultOfAsync(job))["scenarios"]!.AsArray();

        Assert.Equal(["feasible", "unknown", "unknown"], rows.Select(row => (string?)row!["status"]));
        Assert.Equal((double?)(await Client.GetAsync($"{child}/result"))["objective"], (double?)rows[0]!["objective"]);
        Assert.Single((await History.OfAsync(Client, $"{job}-lane-0")).Named("Solve"));
        await Client.OrchestrationAsync(job);
        Assert.Empty(await Client.BlobsAsync("scratch", PipelineClient.IdOf(job)));
    }

    [Theory]
    [InlineData("decide-regret.json", 28107.5532)]
    [InlineData("decide-fleet.json", 19225.65102)]
    [InlineData("decide-relative-regret.json", 0.05807435876)]
    public async Task A_sweep_that_decides_solves_its_scenarios_as_one_in_a_solve_of_its_own(string file, double objective)
    {
        string job = await Client.PostAsync("/api/sweeps?partitions=2", File.ReadAllBytes(Repository.PathTo($"tests/decide-cases/{file}")));
        JsonNode result = await Client.ResultOfAsync(job);

        JsonNode found = result["recommendation"]!;
        Assert.True((string?)found["status"] == "optimal", $"{found["status"]} at {found["bound"]}: {found["messages"]}");
        Near.Equal(objective, (double?)found["objective"]);
        Near.Equal(objective, (double?)(await Client.GetAsync(job))["objective"]);
        Assert.InRange((double)found["statistics"]!["activities"]!, 1, double.MaxValue);
        Assert.All([.. found["scenarios"]!.AsArray(), .. result["scenarios"]!.AsArray()], row => Assert.NotNull(row!["plan"]));
    }

    [Fact]
    public async Task A_workbook_that_holds_its_scenarios_is_decided_as_the_query_says()
    {
        byte[] workbook = File.ReadAllBytes(Repository.PathTo("examples/sweeps/depot-futures.xlsx"));

        JsonNode found =
            (await Client.ResultOfAsync(await Client.PostAsync("/api/sweeps?decide=relativeRegret", workbook)))["recommendation"]!;

        Assert.Equal(("relativeRegret", "optimal"), ((string?)found["criterion"], (string?)found["status"]));
    }

    [Theory]
    [InlineData("../instances/plan.json")]
    [InlineData("bases/../../instances/plan.json")]
    [InlineData("%2e%2e/instances/plan.json")]
    [InlineData("/instances/plan.json")]
    [InlineData("missing.json")]
    public async Task A_base_is_taken_only_from_the_sweeps_container(string path)
    {
        await Client.UploadAsync("plan.json", Small);
        byte[] definition = Text($$"""{ "base": "{{path}}", "axes": [{ "setting": "gap", "set": [0.1] }] }""");

        using HttpResponseMessage response = await Client.Http.PostAsync("/api/sweeps", new ByteArrayContent(definition), Stop);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("is not a blob in the sweeps container", await response.Content.ReadAsStringAsync(Stop), StringComparison.Ordinal);
    }
}
