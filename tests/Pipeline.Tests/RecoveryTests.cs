using System.Net;
using System.Text.Json.Nodes;
using Lineup.LocalHost.Storage;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

/// <summary>Each test mostly waits for leases and queue messages to time out, so each is a class, and they run side by side.</summary>
public static class RecoveryTests
{
    /// <summary>The rounds that a forced fan-out spends on the root, before it deals nodes.</summary>
    private const int SubgradientRounds = 6;

    /// <summary>About ten seconds of search. If the solver outruns the tests, choose a count that takes it longer.</summary>
    private static readonly byte[] Search = Generated.HardCover("unification", 120);
    private static readonly Lazy<Task<double>> Optimum = new(() => OptimumAsync(Search));

    /// <summary>Starts a solve, and returns while its open nodes are being dealt to activities.</summary>
    private static async Task<string> StartSearchAsync(PipelineClient client)
    {
        string job = await client.PostAsync("/api/solves?partitions=2", Search);
        JsonNode status = await Wait.UntilAsync(
            () => client.GetAsync(job), status => (int?)status["rounds"] > SubgradientRounds || PipelineClient.HasEnded(status));
        Assert.False(PipelineClient.HasEnded(status), $"The search ended before it could be disturbed: {status}");
        return job;
    }

    private static async Task AssertUnfinishedAsync(PipelineClient client, string job) =>
        Assert.Empty(await client.BlobsAsync("results", $"{PipelineClient.IdOf(job)}/result"));

    private static async Task AssertRecoveredAsync(PipelineClient client, string job)
    {
        AssertOptimal(await Optimum.Value, await client.ResultOfAsync(job));
        Assert.Single(await client.ListAsync("/api/solves"));
        await client.AssertTidyAsync(job);
    }

    public class HostKilled
    {
        [Fact]
        public async Task A_search_survives_kill_9_of_the_host_and_its_worker()
        {
            await using Azurite azurite = await Azurite.StartAsync(null, StoragePorts.Any, Stop);
            await using HostProcess killed = await HostProcess.StartAsync(azurite.Ports, "only", threads: 2);
            string job = await StartSearchAsync(killed.Client);

            await killed.KillAsync();
            await AssertUnfinishedAsync(killed.Client, job);
            await using HostProcess restarted = await HostProcess.StartAsync(azurite.Ports, "only", threads: 2);

            await AssertRecoveredAsync(restarted.Client, job);
        }
    }

    public class OneOfTwoHostsKilled
    {
        [Fact]
        public async Task The_second_host_takes_over_the_search()
        {
            // The host that starts first owns the hub's one partition, and so the orchestration.
            await using Azurite azurite = await Azurite.StartAsync(null, StoragePorts.Any, Stop);
            await using HostProcess killed = await HostProcess.StartAsync(azurite.Ports, "first", threads: 1);
            await using HostProcess survivor = await HostProcess.StartAsync(azurite.Ports, "second", threads: 1);
            string job = await StartSearchAsync(killed.Client);

            await killed.KillAsync();
            await AssertUnfinishedAsync(survivor.Client, job);

            await AssertRecoveredAsync(survivor.Client, job);
        }
    }

    public sealed class StorageRestarted : IDisposable
    {
        private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("lineup-");

        [Fact]
        public async Task A_search_survives_a_restart_of_storage()
        {
            await using Azurite stopped = await Azurite.StartAsync(data.FullName, StoragePorts.Any, Stop);
            await using HostProcess host = await HostProcess.StartAsync(stopped.Ports, "only", threads: 2);
            string job = await StartSearchAsync(host.Client);

            await stopped.DisposeAsync();
            DateTimeOffset down = DateTimeOffset.UtcNow;
            using HttpResponseMessage health = await host.Client.Http.GetAsync("/api/health", Stop);
            Assert.Equal(
                (HttpStatusCode.ServiceUnavailable, "application/problem+json"),
                (health.StatusCode, health.Content.Headers.ContentType?.MediaType));

            // Storage stays away until the extensions' own retries have run out.
            await host.UntilLoggedAsync(line => line.StartsWith("An extension stopped", StringComparison.Ordinal));
            await using Azurite restarted = await Azurite.StartAsync(data.FullName, stopped.Ports, Stop);
            await host.UntilLoggedAsync(line => line == "The extensions are running again.");

            await AssertRecoveredAsync(host.Client, job);
            JsonNode status = await host.Client.GetAsync(job);
            Assert.True(
                ((DateTimeOffset)status["started"]!).AddSeconds((double)status["seconds"]!) > down,
                "The search ended before storage was stopped.");
            await host.Client.UploadAsync("afterwards.json", Small);
            AssertOptimal(SmallOptimum, await host.Client.ResultOfAsync(await host.Client.SolveOfAsync("afterwards.json")));
        }

        public void Dispose() => data.Delete(recursive: true);
    }
}
