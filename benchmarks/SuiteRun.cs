using System.Globalization;
using Lineup.Formats.Problems;

namespace Lineup.Benchmarks;

/// <summary>Runs suites and prints their tables. It throws if an answer disagrees with a published optimum or a peer's.</summary>
/// <param name="folder">The benchmark files.</param>
/// <param name="suites">What to run.</param>
internal sealed class SuiteRun(string folder, IReadOnlyList<Suite> suites)
{
    /// <summary>Both sides may be off by the gap, and published optima are rounded.</summary>
    private const double Agreement = 2.5e-6;

    private readonly Dictionary<(string, double?), double?> published = File.ReadLines(Path.Combine(folder, "optima.tsv")).Skip(1)
        .Select(line => line.Split('\t')).ToDictionary(cells => (cells[0], Number(cells[2])), cells => Number(cells[3]));

    public void Print(TimeSpan peerLimit)
    {
        // Lineup goes first, so that the peers' memory does not count as its own.
        var measured = suites.SelectMany(suite => suite.Compared.Concat(suite.Others)).ToDictionary(row => row, Measure);
        foreach (Suite suite in suites)
        {
            Console.WriteLine($"### {suite.Problem}\n\n| instance | Lineup, s | result | MB | fastest peer | peer, s | ratio |\n|---|--:|---|--:|---|--:|--:|");
            double[] ratios = [.. suite.Compared.Select(row => PrintRow(row, measured[row], peerLimit))];
            if (ratios.Length > 0)
            {
                Console.WriteLine($"| **geometric mean** | | | | | | **{Math.Exp(ratios.Average(Math.Log)):N0}** |");
            }

            foreach (Row row in suite.Others)
            {
                PrintRow(row, measured[row], peerLimit);
            }

            Console.WriteLine();
        }
    }

    private static double? Number(string text) => text == "" ? null : double.Parse(text, CultureInfo.InvariantCulture);

    private static string Digits(double value) => value >= 100 ? $"{value:N0}" : value.ToString($"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(value)), 0, 5)}", CultureInfo.InvariantCulture);

    /// <summary>An optimum must lie between Lineup's bound and its objective.</summary>
    private static void Check(Row row, Result result, double? optimum, string source)
    {
        (double one, double other) = (result.Objective ?? double.NaN, result.Bound ?? double.NaN);
        if (optimum is { } value && !(value >= Math.Min(one, other) - (Agreement * Math.Abs(value)) && value <= Math.Max(one, other) + (Agreement * Math.Abs(value))))
        {
            throw new InvalidOperationException($"{row.Name}: {source} has the optimum at {value:R}, and Lineup has objective {one:R} and bound {other:R}.");
        }
    }

    private Instance Load(Row row) => LoadedInstance.From(row.Read(folder)).Instance;

    private double? PublishedFor(Row row) => row.Source is { } source ? published.GetValueOrDefault(source) : null;

    private Measurement Measure(Row row)
    {
        var measurement = Measurement.Take(Load(row), row.Options);
        Console.Error.WriteLine($"{row.Name}: {measurement.Result.Status} in {Digits(measurement.Seconds)} s");
        Check(row, measurement.Result, PublishedFor(row), "optima.tsv");
        return measurement;
    }

    /// <summary>Times the peers, each for no longer than the fastest so far, and gives the ratio to the fastest.</summary>
    private double PrintRow(Row row, Measurement ours, TimeSpan peerLimit)
    {
        (string? fastest, double seconds) = (null, peerLimit.TotalSeconds);
        Instance? instance = null;
        foreach (Peer peer in row.Peers)
        {
            PeerRun run = peer.Solve(instance ??= Load(row), row.Options.Gap, TimeSpan.FromSeconds(Math.Min(Math.Max(seconds, 0.5), peerLimit.TotalSeconds)));
            Check(row, ours.Result, run.Optimum, peer.Name);
            (fastest, seconds) = run.Optimum is not null && run.Seconds < seconds ? (peer.Name, run.Seconds) : (fastest, seconds);
        }

        string over = fastest is null ? "> " : "";
        string peers = row.Peers.Count == 0 ? "| |" : $"{fastest ?? "none finished"} | {over}{Digits(seconds)} | {over}{Digits(seconds / ours.Seconds)}";
        string threads = row.Options.Threads == 1 ? "" : $", {row.Options.Threads ?? Environment.ProcessorCount} threads";
        Console.WriteLine($"| {row.Name}{threads} | {Digits(ours.Seconds)} | {Verdict(row, ours.Result)} | {ours.Megabytes} | {peers} |");
        return seconds / ours.Seconds;
    }

    private string Verdict(Row row, Result result)
    {
        if (result.Status == SolveStatus.Optimal)
        {
            return "proven";
        }

        string plan = (result.Objective / PublishedFor(row)) - 1 is { } excess ? excess < Agreement ? ", plan optimal" : $", plan {100 * excess:0.###} % above" : "";
        return $"gap {100 * result.Gap:0.###} %{plan}";
    }
}
