using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Lineup.Pipeline.Rig;
using Microsoft.AspNetCore.WebUtilities;

namespace Lineup.PipelineBenchmark;

/// <summary>
/// Kills the host, its worker and its storage in the middle of their work, again and again on one data folder. Every job that
/// was accepted must end with the answer that it has without a kill, and its webhook must be told.
/// </summary>
internal static class Kills
{
    /// <summary>The others come while the jobs of the last kill are still recovering.</summary>
    private const int KillsBetweenChecks = 3;

    /// <summary>The database on whose save each kill comes, in turn. With none, it comes at random.</summary>
    private static readonly string?[] Moments = [null, "queue", null, "table", "queue", "blob", null];

    private static readonly byte[] Small = Generated.Instance("fleet", 1, 10, 4, 12);
    private static readonly byte[] Search = Generated.HardCover("unification", 80);

    private static readonly (string Path, byte[] Body)[] Requests =
    [
        ("/api/sweeps", Encoding.UTF8.GetBytes($$"""
            { "base": {{JsonNode.Parse(Search)}},
              "axes": [{ "table": "sizes", "column": "fixedCost", "scale": { "from": 1.1, "to": 1.9, "step": 0.1 } }] }
            """)),
        ("/api/sweeps?decide=worst&partitions=2", Encoding.UTF8.GetBytes($$"""
            { "base": {{JsonNode.Parse(Generated.Instance("location", 1, 60, 4, 0, 0))}},
              "axes": [{ "table": "customers", "column": "demand", "scale": [0.7, 0.9] }] }
            """)),
        ("/api/solves?partitions=3", Search),
        ("/api/solves?partitions=4", Generated.Instance("fleet", 3, 20, 2, 6)),
        ("/api/solves", Small),
    ];

    public static async Task<Figure> MeasureAsync(int kills)
    {
        await using Receiver receiver = await Receiver.StartAsync();
        await using var pipeline = new KillablePipeline(receiver);
        string notify = $"{receiver.Address}/hooks";
        await pipeline.StartAsync();
        JsonNode[] expected = await Task.WhenAll(
            Requests.Select(async request =>
                await pipeline.Client.ResultOfAsync(await pipeline.Client.PostAsync(request.Path, request.Body))));
        var random = new Random(1);
        var accepted = new List<(Func<Task<string>> Job, JsonNode Expected)>();
        int ended = 0;
        int restarted = 0;
        double slowest = 0;
        for (int kill = 1; kill <= kills; kill++)
        {
            string upload = $"{kill}.json";
            foreach ((int index, (string path, byte[] body)) in Requests.Index())
            {
                string job = await pipeline.Client.PostAsync(QueryHelpers.AddQueryString(path, "notify", notify), body);
                accepted.Add((() => Task.FromResult(job), expected[index]));
            }

            await pipeline.Client.UploadAsync(upload, Small, new() { ["notify"] = notify });
            accepted.Add((() => pipeline.Client.SolveOfAsync(upload), expected[^1]));
            await KillAsync(pipeline, Moments[kill % Moments.Length], random);
            await pipeline.StartAsync();
            if (kill % KillsBetweenChecks == 0 || kill == kills)
            {
                var clock = Stopwatch.StartNew();
                foreach ((Func<Task<string>> find, JsonNode answer) in accepted.Skip(ended))
                {
                    string job = await find();
                    Answers.ExpectSame(answer, await pipeline.Client.ResultOfAsync(job));
                    await receiver.NoticeOfAsync(job);
                    restarted += (await pipeline.Client.GetAsync(job))["restarts"] is null ? 0 : 1;
                    ended++;
                }

                slowest = Math.Max(slowest, clock.Elapsed.TotalSeconds);
                await Console.Error.WriteLineAsync($"After {kill} kills, {ended} jobs are right. The watchdog restarted {restarted}.");
            }
        }

        await Wait.UntilAsync(() => pipeline.Client.GetAsync("/api/health"), health => (int)health["openJobs"]! == 0);
        return new Figure(
            $"{kills} kills of the host and its storage, at random and on Azurite's saves",
            $"All {ended} jobs ended right and were announced, {restarted} of them after a restart, within {slowest:0} s of the last start",
            "none lost, stuck or wrong");
    }

    private static async Task KillAsync(KillablePipeline pipeline, string? database, Random random)
    {
        await Task.Delay(random.Next(database is null ? 6000 : 1000));
        await (database is null ? pipeline.KillAsync() : pipeline.KillOnSaveAsync(database));
    }
}
