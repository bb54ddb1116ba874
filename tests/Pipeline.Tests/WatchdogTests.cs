using System.Net;
using System.Text.Json.Nodes;
using Azure.Storage.Queues;
using Azure.Storage.Queues.Models;
using Lineup.Functions;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Lineup.LocalHost.Storage;
using Lineup.Pipeline.Rig;
using Microsoft.Extensions.Configuration;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

/// <summary>The tests that start a pipeline mostly wait, so each is a class, and they run side by side.</summary>
public static class WatchdogTests
{
    /// <summary>Its second scenario is its base at twice the cost.</summary>
    private static byte[] Sweep => Text($$"""
        { "base": {{JsonNode.Parse(Small)}}, "scenarios": [{ "name": "doubled", "changes": [
            { "table": "capabilities", "column": "cost", "scale": 2 }, { "table": "production", "column": "unitCost", "scale": 2 },
            { "table": "production", "column": "developmentCost", "scale": 2 }] }] }
        """);

    private static async Task AssertSweptAsync(PipelineClient client, string sweep) => Assert.Collection(
        (await client.ResultOfAsync(sweep))["scenarios"]!.AsArray(),
        row => AssertOptimal(SmallOptimum, row!),
        row => AssertOptimal(2 * SmallOptimum, row!));

    /// <summary>Fills slots with solves that cannot pause, so that sweeps and fanned-out solves stay in the queue.</summary>
    private static async Task<string[]> FillSlotsAsync(PipelineClient client, int slots)
    {
        string[] holders = await Task.WhenAll(Enumerable.Range(0, slots).Select(_ => client.PostAsync("/api/solves?method=mip", Endless)));
        await Task.WhenAll(holders.Select(job => Wait.UntilAsync(() => client.GetAsync(job), status => status["started"] is not null)));
        return holders;
    }

    public class KilledOnSave
    {
        [Fact]
        public async Task Jobs_and_notices_outlive_a_kill_of_everything_just_as_Azurite_saved_its_queues()
        {
            await using Receiver receiver = await Receiver.StartAsync();
            await using var pipeline = new KillablePipeline(receiver);
            await pipeline.StartAsync();
            receiver.IsFailing = true;
            string notify = $"notify={receiver.Address}/hooks";
            string unheard = await pipeline.Client.PostAsync($"/api/solves?{notify}", Small);
            await receiver.NoticeOfAsync(unheard, isTaken: false);
            string endless = await pipeline.Client.PostAsync("/api/solves?partitions=2", Endless);
            await pipeline.Client.ProgressAsync(endless, 2);
            string sweep = await pipeline.Client.PostAsync($"/api/sweeps?{notify}", Sweep);
            string solve = await pipeline.Client.PostAsync("/api/solves?partitions=3", Small);

            await pipeline.KillOnSaveAsync("queue");
            receiver.IsFailing = false;
            await pipeline.StartAsync();

            PipelineClient client = pipeline.Client;
            await client.ProgressAsync(endless, ((int?)(await client.GetAsync(endless))["rounds"] ?? 0) + 2);
            Assert.Equal("feasible", (string?)(await client.CancelAsync(endless))["status"]);
            await AssertSweptAsync(client, sweep);
            AssertOptimal(SmallOptimum, await client.ResultOfAsync(solve));
            await Wait.UntilAsync(() => client.GetAsync("/api/health"), health => (int)health["openJobs"]! == 0);
            await Task.WhenAll(receiver.NoticeOfAsync(unheard), receiver.NoticeOfAsync(sweep));
        }
    }

    public sealed class MessagesLost : IDisposable
    {
        private const string Alarm = "/api/health?strict=true";
        private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("lineup-");

        [Fact]
        public async Task Accepted_jobs_and_uploads_end_though_storage_was_killed_and_every_message_was_lost()
        {
            await using Azurite killed = await Azurite.StartAsync(data.FullName, StoragePorts.Any, Stop);
            await using HostProcess first = await HostProcess.StartAsync(
                killed.Ports, "only", threads: 1, ("LINEUP_SWEEP_TIMER", "0 0 0 29 2 *"), ("LINEUP_STALL_SECONDS", "4"));
            Assert.Equal(HttpStatusCode.OK, await first.Client.StatusOfAsync("GET", Alarm));
            string holder = (await FillSlotsAsync(first.Client, 1))[0];
            string sweep = await first.Client.PostAsync("/api/sweeps", Sweep);
            string cancelled = await first.Client.PostAsync("/api/sweeps", Sweep);
            string solve = await first.Client.PostAsync("/api/solves?partitions=2", Small);
            await Wait.UntilAsync(() => first.Client.StatusOfAsync("GET", Alarm), status => status == HttpStatusCode.ServiceUnavailable);
            Assert.Contains("has never run", $"{(await first.Client.GetAsync("/api/health"))["reasons"]}", StringComparison.Ordinal);
            await Task.WhenAll(killed.Process.KillAsync(), first.KillAsync());

            await using Azurite azurite = await Azurite.StartAsync(data.FullName, killed.Ports, Stop);
            await ClearQueuesAsync(azurite.Ports);
            await UploadUnannouncedAsync(first.Client, "quiet?%20.json");
            await using HostProcess host = await HostProcess.StartAsync(azurite.Ports, "only", threads: 1, HostProcess.Watchful);
            PipelineClient client = host.Client;

            await Task.WhenAll(client.CancelAsync(holder), client.CancelAsync(cancelled));
            await AssertSweptAsync(client, sweep);
            AssertOptimal(SmallOptimum, await client.ResultOfAsync(solve));
            AssertOptimal(SmallOptimum, await client.ResultOfAsync(await client.SolveOfAsync("quiet?%20.json")));
            Assert.InRange((int)(await client.GetAsync(sweep))["restarts"]!, 1, int.MaxValue);
            await host.UntilLoggedAsync(line => line.Contains($"{PipelineClient.IdOf(sweep)} had stalled", StringComparison.Ordinal));
            JsonNode health = await Wait.UntilAsync(
                () => client.GetAsync("/api/health"), now => (int)now["openJobs"]! == 0 && (int)now["recoveredUploads"]! == 1);
            Assert.Equal(HttpStatusCode.OK, await client.StatusOfAsync("GET", Alarm));
            Assert.InRange((int)health["restartedJobs"]!, 2, int.MaxValue);

            // An event that comes after all, here through the queue, was late and not lost.
            await client.Queue(Containers.UploadEventsName).SendMessageAsync(
                """{ "subject": "/blobServices/default/containers/instances/blobs/quiet?%20.json" }""", Stop);
            await Wait.UntilAsync(() => client.GetAsync("/api/health"), now => (int)now["recoveredUploads"]! == 0);

            // New metadata on a solved upload is no new version, either to the events or to the watchdog.
            DateTimeOffset stamped = (await client.Container("instances").GetBlobClient("quiet?%20.json")
                .SetMetadataAsync(new Dictionary<string, string> { ["seen"] = "twice" }, cancellationToken: Stop)).Value.LastModified;
            await Wait.UntilAsync(
                async () => (await client.Container("index").GetBlobClient("watchdog.json").DownloadContentAsync(Stop)).Value.Content,
                log => log.ToObjectFromJson<WatchdogState>(Blobs.Json)!.UploadsChecked > stamped);
            Assert.Equal(3, (await client.ListAsync("/api/solves")).Count);
        }

        public void Dispose() => data.Delete(recursive: true);

        private static async Task ClearQueuesAsync(StoragePorts storage)
        {
            var queues = new QueueServiceClient(storage.ConnectionString);
            await foreach (QueueItem queue in queues.GetQueuesAsync(cancellationToken: Stop))
            {
                await queues.GetQueueClient(queue.Name).ClearMessagesAsync(Stop);
            }
        }

        /// <summary>A host that starts announces only the blobs that are as they were uploaded. Storage's times are in seconds.</summary>
        private static async Task UploadUnannouncedAsync(PipelineClient client, string name)
        {
            DateTimeOffset uploaded = (await client.UploadAsync(name, Small)).LastModified;
            await Wait.UntilAsync(
                () => client.Container("instances").GetBlobClient(name)
                    .SetMetadataAsync(new Dictionary<string, string> { ["seen"] = "once" }),
                changed => changed.Value.LastModified > uploaded);
        }
    }

    [Collection(nameof(SharedPipeline))]
    public class Crowded(SharedPipeline pipeline)
    {
        [Fact]
        public async Task A_small_solve_is_answered_while_long_ones_hold_every_slot()
        {
            PipelineClient client = pipeline.Client;
            string[] holders = await FillSlotsAsync(client, 2);
            string queued = await client.PostAsync("/api/solves?partitions=2", Small);

            AssertOptimal(240, await client.SolveAsync(Case("fleet-stock-is-enough.json")));

            Assert.Equal([PipelineClient.IdOf(queued)], (await client.ListAsync("/api/solves?state=queued")).Select(job => $"{job["id"]}"));
            Assert.Equal(
                holders.Select(PipelineClient.IdOf).Order(),
                (await client.ListAsync("/api/solves?state=running&limit=1")).Select(job => $"{job["id"]}").Order());

            // The watchdog's probe sees that an activity still waits.
            var containers = new Containers(Settings.Read(
                new ConfigurationBuilder().AddInMemoryCollection([new("AzureWebJobsStorage", client.ConnectionString)]).Build()));
            await Wait.UntilAsync(containers.OldestActivityAsync, queuedAt => queuedAt is not null);
            await Task.WhenAll(holders.Select(client.CancelAsync));
            AssertOptimal(SmallOptimum, await client.ResultOfAsync(queued));
        }
    }

    public class HealthReport
    {
        [Theory]
        [InlineData(new[] { 10 }, 1, "healthy", 0)]
        [InlineData(new[] { 200, 300 }, 1, "degraded", 2)]
        [InlineData(new[] { 200, 10 }, 1, "healthy", 0)]
        [InlineData(new int[0], 16, "degraded", 0)]
        public void It_is_degraded_if_no_job_moves_or_the_watchdog_is_overdue(
            int[] silences, int minutesSinceRun, string status, int stalled)
        {
            DateTimeOffset now = DateTimeOffset.UtcNow;
            IEnumerable<OpenJob> open =
                silences.Select(seconds => new OpenJob("id", null, now.AddSeconds(-seconds)) { Opened = now.AddHours(-1) });

            var health = Health.Of(open, new WatchdogState { LastRun = now.AddMinutes(-minutesSinceRun) }, TimeSpan.FromMinutes(2), now);

            Assert.Equal((status, silences.Length, stalled), (health.Status, health.OpenJobs, health.StalledJobs));
        }
    }
}
