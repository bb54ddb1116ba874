using System.Text.Json.Nodes;
using Lineup.Cli;
using Lineup.Cli.Terminals;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class FileTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Theory]
    [InlineData("unification-boxes.json")]
    [InlineData("fleet-small.json")]
    [InlineData("minimax-mixed.json")]
    [InlineData("transport-bounded.json")]
    [InlineData("campaign-spoilage.json")]
    public async Task A_workbook_and_a_zip_of_CSV_files_give_the_same_optimum_by_blob_and_by_HTTP(string file)
    {
        var jobs = new List<string>();
        foreach (FileKind kind in new[] { FileKind.Workbook, FileKind.Zip })
        {
            string name = Path.ChangeExtension($"files/{file}", kind.Extension());
            using var content = new MemoryStream();
            DocumentFiles.Write(content, InstanceFiles.Read(Case(file)), kind);
            await Client.UploadAsync(name, content.ToArray());
            jobs.Add(await Client.PostAsync("/api/solves", content.ToArray()));
            jobs.Add(await Client.SolveOfAsync(name));
        }

        foreach (string job in jobs)
        {
            AssertOptimal(Repository.Cases.Single(known => known.File == file).Objective!.Value, await Client.ResultOfAsync(job));
            await Client.AssertTidyAsync(job);
        }
    }

    [Fact]
    public async Task Lineup_submit_sends_a_file_follows_it_and_saves_the_result()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("lineup-");
        string report = Path.Combine(folder.FullName, "report.html");
        using var output = new MemoryStream();
        string file = Repository.PathTo("tests/cases/fleet-small.json");
        string[] arguments =
            ["submit", file, "--url", $"{Client.Http.BaseAddress}", "--key", HostProcess.Key, "--partitions", "2",
             "--json", "--out", report];

        int exitCode = await Task.Factory.StartNew(
            () => CommandLine.Run(arguments, new Terminal(output, Stream.Null, isLive: false)), TaskCreationOptions.LongRunning);

        JsonNode result = JsonNode.Parse(output.ToArray())!;
        Assert.Equal(0, exitCode);
        AssertOptimal(SmallOptimum, result);
        Assert.InRange((int)result["statistics"]!["rounds"]!, 2, int.MaxValue);
        Assert.Contains("Proven best", await File.ReadAllTextAsync(report, Stop), StringComparison.Ordinal);
        folder.Delete(recursive: true);
    }

    [Fact]
    public async Task A_large_file_is_sent_compressed_and_read_as_it_was()
    {
        byte[] padded = [.. Small, .. Enumerable.Repeat((byte)' ', 2 << 20)];

        byte[] body = Cli.Pipeline.UploadBody.Of(padded).Bytes;

        Assert.InRange(body.Length, 1, padded.Length / 100);
        AssertOptimal(SmallOptimum, await Client.SolveAsync(body));
    }

    [Fact]
    public async Task The_report_and_the_workbook_hold_the_result()
    {
        string job = await Client.PostAsync("/api/solves", Edited(Small, json => json["name"] = "Depot <b>North</b>"));
        JsonNode status = await Client.EndOfAsync(job);

        string report = await Client.Http.GetStringAsync($"{job}/report", Stop);
        var workbook = InstanceFiles.Read(
            await Client.Http.GetByteArrayAsync($"{job}/workbook", Stop), new ReadOptions { IsResult = true });

        Assert.Contains("<h1>Depot &lt;b&gt;North&lt;/b&gt;</h1>", report, StringComparison.Ordinal);
        Assert.Contains((string)status["decision"]!, report, StringComparison.Ordinal);
        Near.Equal(SmallOptimum, workbook.FindSetting("objective")!.Values[0].Number);
    }
}
