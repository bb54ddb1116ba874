using System.Collections.Concurrent;
using System.Diagnostics;
using Lineup.LocalHost;
using Lineup.Pipeline.Rig;
using Lineup.Tests;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

public class LocalHostTests
{
    [Fact]
    public async Task With_files_it_starts_everything_prints_each_result_and_exits()
    {
        (int exitCode, string output) = await RunAsync(
            Repository.PathTo("tests/cases/fleet-small.json"), Repository.PathTo("tests/cases/fleet-too-early.json"));

        Assert.Contains("fleet-small.json: optimal, objective 4806.10384", output, StringComparison.Ordinal);
        Assert.Contains("fleet-too-early.json: infeasible", output, StringComparison.Ordinal);
        Assert.Contains("Saved report.html, result.csv, result.json, result.xlsx, result.zip in", output, StringComparison.Ordinal);
        Assert.Equal(3, exitCode);
    }

    [Theory]
    [InlineData("There is no file or option 'absent.json'", "absent.json")]
    [InlineData("--storage takes the blob, queue and table ports", "--storage", "UseDevelopmentStorage=true")]
    [InlineData("--partitions applies to files", "--partitions", "4")]
    public async Task Bad_usage_is_explained_before_anything_starts(string message, params string[] arguments)
    {
        (int exitCode, string output) = await RunAsync(arguments);

        Assert.StartsWith(message, output, StringComparison.Ordinal);
        Assert.Equal(2, exitCode);
    }

    private static async Task<(int ExitCode, string Output)> RunAsync(params string[] arguments)
    {
        var lines = new ConcurrentQueue<string>();
        ProcessStartInfo start = HostProcess.Command(arguments);

        // The timer extension trips over this name.
        start.WorkingDirectory = Directory.CreateDirectory(Path.Combine(Checkout.Local, "my-jobs")).FullName;
        await using var tool = new ChildProcess(start, TimeSpan.Zero, lines.Enqueue);
        return (await tool.Exited.WaitAsync(Wait.Longest, Stop), string.Join('\n', lines));
    }
}
