using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Lineup.Formats.Documents;
using Lineup.Formats.Tables;

namespace Lineup.Benchmarks;

/// <summary>One solve by the published command, in a new process.</summary>
/// <param name="Result">What it printed.</param>
/// <param name="ProcessSeconds">From starting the process to its end.</param>
/// <param name="Megabytes">Its largest working set.</param>
internal sealed record ColdRun(JsonElement Result, double ProcessSeconds, long Megabytes)
{
    /// <summary>From the loaded instance to the checked plan.</summary>
    public double Seconds => Result.GetProperty("statistics").GetProperty("seconds").GetDouble();

    public bool IsProven => Result.GetProperty("status").GetString() == "optimal";

    public string Method => Result.GetProperty("method").GetString()!;

    /// <summary>Names the solver whose word the bound is, if that is not Lineup.</summary>
    public string OtherSolver => Result.GetProperty("boundBy").GetString() is { } name and not "lineup" ? $", by {name}" : "";

    public double? Figure(string name) => Result.GetProperty(name) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : null;

    /// <summary>Solves once if that takes long, and otherwise gives the median of three.</summary>
    /// <param name="folder">Holds the published command, and takes the instance.</param>
    /// <param name="instance">The instance.</param>
    /// <param name="options">The limits.</param>
    public static ColdRun Take(string folder, Document instance, SolveOptions options)
    {
        string path = Path.Combine(folder, "instance.json");
        using (FileStream file = File.Create(path))
        {
            DocumentFiles.Write(file, instance, FileKind.Json);
        }

        string[] arguments =
            ["solve", path, "--json", "--threads", Text(options.Threads ?? 1), "--time-limit", Text(options.TimeLimit?.TotalSeconds ?? 60)];
        ColdRun first = Once(folder, arguments);
        return first.ProcessSeconds > 2
            ? first
            : ((ColdRun[])[first, Once(folder, arguments), Once(folder, arguments)]).OrderBy(run => run.Seconds).ElementAt(1);

        static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Publishes the command of the checkout that this runs in, to a new folder.</summary>
    public static string Publish()
    {
        string folder = Directory.CreateTempSubdirectory("lineup-benchmark-").FullName;
        var start = new ProcessStartInfo("dotnet", ["publish", "src/Cli", "-o", folder, "-v", "quiet"]) { RedirectStandardOutput = true };
        using Process publishing = Process.Start(start)!;
        string said = publishing.StandardOutput.ReadToEnd();
        publishing.WaitForExit();
        return publishing.ExitCode == 0 ? folder : throw new InvalidOperationException($"Run this from the root of the checkout. {said}");
    }

    /// <summary>The folder, if its command is native code, which is what the published figures are of.</summary>
    public static string Native(string folder) => File.Exists(Path.Combine(folder, "lineup.dll"))
        ? throw new InvalidOperationException($"The command in {folder} is not native code. Install gcc or clang, and publish it again.")
        : folder;

    private static ColdRun Once(string folder, string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process =
            Process.Start(new ProcessStartInfo(Path.Combine(folder, "lineup"), arguments) { RedirectStandardOutput = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        long bytes = 0;
        for (int wait = 1; !process.WaitForExit(wait); wait = Math.Min(wait + 1, 100))
        {
            try
            {
                process.Refresh();
                bytes = Math.Max(bytes, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return new ColdRun(JsonElement.Parse(output.Result), seconds, bytes >> 20);
    }
}
