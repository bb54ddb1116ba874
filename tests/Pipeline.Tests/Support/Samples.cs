using System.Text;
using System.Text.Json.Nodes;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using Lineup.Work;

namespace Lineup.Pipeline.Tests;

/// <summary>Instances for the tests, and what holds of every finished job.</summary>
internal static class Samples
{
    public const double SmallOptimum = 4806.10384;

    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public static byte[] Small => Case("fleet-small.json");

    /// <summary>Its proof takes far longer than any test waits.</summary>
    public static byte[] Endless => Generated.HardCover("fleet", 300);

    public static byte[] Case(string file) => File.ReadAllBytes(Repository.PathTo($"tests/cases/{file}"));

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Edited(byte[] json, Action<JsonNode> edit)
    {
        JsonNode root = JsonNode.Parse(json)!;
        edit(root);
        return Text(root.ToJsonString());
    }

    /// <summary>A public benchmark file, which is not part of the project. The test is skipped without it.</summary>
    public static byte[] Benchmark(string file)
    {
        string path = Repository.PathTo($"../shared/benchmarks/{file}");
        Assert.SkipUnless(File.Exists(path), $"It needs ../shared/benchmarks/{file}.");
        return File.ReadAllBytes(path);
    }

    /// <summary>The optimum as threads find it, with no pipeline.</summary>
    public static Task<double> OptimumAsync(byte[] instance) => Task.Factory.StartNew(
        () => ThreadScheduler.Solve(
            LoadedInstance.From(InstanceFiles.Read(instance)).Instance, new SolveOptions { Threads = 1 }, null, default).Objective!.Value,
        TaskCreationOptions.LongRunning);

    public static void AssertOptimal(double optimum, JsonNode result)
    {
        Assert.Equal("optimal", (string?)result["status"]);
        Near.Equal(optimum, (double?)result["objective"]);
    }

    /// <summary>The orchestration ended well, the folder has one of each file, and no scratch blob is left.</summary>
    public static async Task AssertTidyAsync(this PipelineClient client, string job)
    {
        string id = PipelineClient.IdOf(job);
        Assert.Equal("Completed", (string?)(await client.OrchestrationAsync(job))["runtimeStatus"]);
        Assert.Equal(
            ["input", "report.html", "result.json", "result.xlsx", "status.json"],
            (await client.BlobsAsync("results", $"{id}/")).Select(Path.GetFileName));
        Assert.Empty(await client.BlobsAsync("scratch", id));
    }
}
