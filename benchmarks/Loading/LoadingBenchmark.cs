using System.Diagnostics;
using System.IO.Compression;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Benchmarks.Loading;

/// <summary>
/// Times the published command as a whole process: loading large files, refusing one that is too large, and solving small ones.
/// </summary>
internal static class LoadingBenchmark
{
    /// <param name="command">The folder of the published command.</param>
    public static void Print(string command)
    {
        string folder = Directory.CreateTempSubdirectory("lineup-loading-").FullName;
        try
        {
            Print(Path.GetFullPath(Path.Combine(command, "lineup")), folder);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Print(string lineup, string folder)
    {
        Console.WriteLine("### loading\n\n| whole process, median | seconds | peak MB |\n|---|--:|--:|");
        foreach ((string form, string ending,
            int rows) in new[] { ("workbook", ".xlsx", 100_000), ("JSON", ".json", 1_000_000), ("CSV", "/", 1_000_000) })
        {
            // A quarter of the rows beside the whole shows whether time and memory grow in proportion.
            foreach (int count in new[] { rows / 4, rows })
            {
                string file = $"routes-{count}{ending}";
                Run(lineup, folder, 0, "generate", "transport", $"{count / 1000}", "1000", "--out", file);
                Row($"`validate`, {form}, {count:N0} rows", 3, 0, "validate", file);
            }
        }

        WriteOversizedZip(Path.Combine(folder, "large.zip"));
        Row("`validate`, refusing a zip that unpacks past the limit", 3, 2, "validate", "large.zip");
        foreach (ProblemFormat format in ProblemFormats.All)
        {
            File.WriteAllBytes(Path.Combine(folder, format.Example), Examples.Json(format));
            Row($"`solve {format.Example}`", 7, 0, "solve", format.Example);
        }

        Run(lineup, folder, 0, "new", "fleet", "plan.xlsx");
        Row("`solve`, the fleet example from a workbook into a report", 3, 0, "solve", "plan.xlsx", "--out", "report.html");
        Console.WriteLine();

        void Row(string name, int repeats, int exitCode, params string[] arguments)
        {
            (double Seconds, long Bytes)[] runs =
                [.. Enumerable.Range(0, repeats).Select(_ => Run(lineup, folder, exitCode, arguments)).Order()];
            Console.WriteLine($"| {name} | {runs[repeats / 2].Seconds:F2} | {runs.Max(run => run.Bytes) >> 20} |");
        }
    }

    private static (double Seconds, long PeakBytes) Run(string program, string folder, int exitCode, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process =
            Process.Start(
                new ProcessStartInfo(
                    program, arguments)
                { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string>[] said = [process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()];
        long peak = 0;
        while (!process.WaitForExit(25))
        {
            peak = Math.Max(peak, PeakSoFar(process));
        }

        return process.ExitCode == exitCode
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}: {string.Concat(Task.WhenAll(said).Result)}");
    }

    /// <summary>The peak can be read only while the process lives.</summary>
    private static long PeakSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static void WriteOversizedZip(string path)
    {
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        using Stream entry = zip.CreateEntry("routes.csv", CompressionLevel.Fastest).Open();
        byte[] block = new byte[1 << 20];
        for (long written = 0; written <= InputLimits.Bytes; written += block.Length)
        {
            entry.Write(block);
        }
    }
}
