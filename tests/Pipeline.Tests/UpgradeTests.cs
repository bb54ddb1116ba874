using System.IO.Compression;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using Lineup.Functions.Jobs;
using Lineup.LocalHost.Storage;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

/// <summary>
/// The folder was written by the local host of release 498f329, whose worker was killed with one solve finished, two in the
/// middle of a round, and a solve and a sweep in the queue. Each has its name here as its Idempotency-Key.
/// </summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("lineup-");

    [Fact]
    public async Task A_data_folder_of_the_last_release_opens_whole_and_expires_only_when_retention_is_set()
    {
        await ZipFile.ExtractToDirectoryAsync(Repository.PathTo("tests/saved/data-of-498f329.zip"), data.FullName, Stop);
        await using Azurite azurite = await Azurite.StartAsync(data.FullName, StoragePorts.Any, Stop);
        var results = new BlobContainerClient(azurite.Ports.ConnectionString, "results");
        JsonNode before = await StartAgainNowAsync(results, "endless");
        await StartAgainNowAsync(results, "wide");

        await using (HostProcess host = await HostProcess.StartAsync(azurite.Ports, "only", threads: 2, HostProcess.Watchful))
        {
            PipelineClient client = host.Client;
            await client.ProgressAsync(Solve("endless"), (int)before["rounds"]! + 1);
            byte[] endless = await client.Http.GetByteArrayAsync($"{Solve("endless")}/input", Stop);
            AssertCancelled(endless, before, await client.CancelAsync(Solve("endless")));
            AssertOptimal(SmallOptimum, await client.GetAsync($"{Solve("finished")}/result"));
            AssertOptimal(SmallOptimum, await client.ResultOfAsync(Solve("queued")));
            AssertOptimal(OptimumOf("fleet-tight.json"), await client.ResultOfAsync(Solve("wide")));
            JsonNode comparison = await client.ResultOfAsync($"/api/sweeps/{JobIds.ForKey(JobKind.Sweep, "sweep")}");
            AssertOptimal(2 * SmallOptimum, comparison["scenarios"]![1]!);
            Assert.Equal(Solve("finished"), await client.PostAsync("/api/solves", Small, "finished"));
            Assert.Equal(4, (await client.ListAsync("/api/solves")).Count(job => job["partOf"] is null));
            await client.UploadAsync("kept.json", Small);
            await client.EndOfAsync(await client.SolveOfAsync("kept.json"));
        }

        (string, string)[] retention =
            [("LINEUP_KEEP_RESULTS_DAYS", "0.00002"), ("LINEUP_KEEP_UPLOADS_DAYS", "0.00002"), ("LINEUP_KEEP_HISTORY_DAYS", "0.00002")];
        await using HostProcess expiring = await HostProcess.StartAsync(azurite.Ports, "only", 2, [.. HostProcess.Watchful, .. retention]);
        await Wait.UntilAsync(() => expiring.Client.BlobsAsync("results"), left => left.Length == 0);
        await Wait.UntilAsync(() => expiring.Client.BlobsAsync("instances"), left => left.Length == 0);
        await Wait.UntilAsync(() => expiring.Client.HistoriesAsync(""), left => left.Length == 0);
        await expiring.UntilLoggedAsync(line => line.EndsWith("is deleted by retention.", StringComparison.Ordinal), times: 6);
    }

    public void Dispose() => data.Delete(recursive: true);

    private static string Solve(string key) => $"/api/solves/{JobIds.ForKey(JobKind.Solve, key)}";

    /// <summary>A time limit counts from the start, which would otherwise be as old as the folder.</summary>
    private static async Task<JsonNode> StartAgainNowAsync(BlobContainerClient results, string key)
    {
        BlobClient blob = results.GetBlobClient($"{PipelineClient.IdOf(Solve(key))}/status.json");
        JsonNode status = JsonNode.Parse((await blob.DownloadContentAsync(Stop)).Value.Content)!;
        Assert.Equal("running", (string?)status["state"]);
        status["started"] = DateTimeOffset.UtcNow;
        await blob.UploadAsync(new BinaryData(status.ToJsonString()), overwrite: true, Stop);
        return status;
    }
}
