using System.Globalization;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;

namespace Lineup.Benchmarks;

/// <summary>Runs suites and prints their tables. It throws if an answer disagrees with a published optimum or a peer's.</summary>
/// <param name="folder">The benchmark files.</param>
/// <param name="command">The folder of the published command.</param>
/// <param name="peerLimit">A peer is stopped after this, and counted at it.</param>
internal sealed class SuiteRun(string folder, string command, TimeSpan peerLimit)
{
    /// <summary>Both sides may be off by the gap, and published optima are rounded.</summary>
    private const double Agreement = 2.5e-6;

    private readonly Dictionary<(string, double?), double?> published = File.ReadLines(Path.Combine(folder, "optima.tsv")).Skip(1)
        .Select(line => line.Split('\t')).ToDictionary(cells => (cells[0], Number(cells[2])), cells => Number(cells[3]));

    public static double? Number(string text) => text == "" ? null : double.Parse(text, CultureInfo.InvariantCulture);

    public void Print(Suite suite)
    {
        Console.WriteLine($"### {suite.Problem}\n\n| instance | solve, s | process, s | MB | result | against | its s | ratio |");
        Console.WriteLine("|---|--:|--:|--:|---|---|--:|--:|");
        (double Ratio, bool IsProven)[] rows = [.. suite.Compared.Select(PrintRow).OfType<(double, bool)>()];
        if (rows.Length > 0)
        {
            // A row that Lineup did not prove counts at its time limit, which flatters it.
            string under = Array.TrueForAll(rows, row => row.IsProven) ? "" : "< ";
            double mean = Math.Exp(rows.Average(row => Math.Log(row.Ratio)));
            Console.WriteLine($"| **geometric mean** | | | | | | | **{under}{Digits(mean)}** |");
            Console.WriteLine($"| **worst** | | | | | | | **{under}{Digits(rows.Min(row => row.Ratio))}** |");
        }

        foreach (Row row in suite.Others)
        {
            PrintRow(row);
        }

        Console.WriteLine();
    }

    private static string Digits(double value) => value >= 100
        ? $"{value:N0}"
        : value.ToString($"F{Math.Clamp(1 - (int)Math.Floor(Math.Log10(value)), 0, 4)}", CultureInfo.InvariantCulture);

    /// <summary>An optimum must lie between Lineup's bound and its objective.</summary>
    private static void Check(Row row, ColdRun ours, double? optimum, string source)
    {
        (double one, double other) = (ours.Figure("objective") ?? double.PositiveInfinity, ours.Figure("bound") ?? double.NegativeInfinity);
        if (optimum is { } value
            && Math.Abs(value - Math.Clamp(value, Math.Min(one, other), Math.Max(one, other))) > Agreement * Math.Abs(value))
        {
            throw new InvalidOperationException(
                $"{row.Name}: {source} has the optimum at {value:R}, and Lineup has {one:R} and bound {other:R}.");
        }
    }

    /// <summary>Times Lineup and then the peers, each for no longer than the fastest so far.</summary>
    /// <returns>The ratio to the fastest, unless neither side proved the optimum.</returns>
    private (double, bool)? PrintRow(Row row)
    {
        var ours = ColdRun.Take(command, row.Read(folder), row.Options);
        double? optimum = row.Optimum ?? (row.Source is { } source ? published.GetValueOrDefault(source) : null);
        Check(row, ours, optimum, "the literature");
        if (ours.Figure("bound") > row.BestKnown + 0.005 + (Agreement * row.BestKnown))
        {
            throw new InvalidOperationException($"{row.Name}: the bound {ours.Figure("bound"):R} is above a published plan's cost.");
        }

        (string? fastest, double seconds) = row.Record is { } record ? ("published", record) : (null, peerLimit.TotalSeconds);
        Instance? instance = null;
        foreach (Peer peer in row.Peers)
        {
            instance ??= LoadedInstance.From(row.Read(folder)).Instance;
            var limit = TimeSpan.FromSeconds(Math.Max(Math.Min(seconds, peerLimit.TotalSeconds), 0.5));
            PeerRun run = peer.Solve(instance, row.Options.Gap, limit);
            Check(row, ours, run.Optimum, peer.Name);
            (fastest, seconds) = run.Optimum is not null && run.Seconds < seconds ? (peer.Name, run.Seconds) : (fastest, seconds);
        }

        // Where a peer was stopped before Lineup ended, the two cannot be compared.
        double? ratio = fastest is not null || (row.Peers.Count > 0 && ours.IsProven && ours.Seconds < seconds)
            ? seconds / ours.Seconds
            : null;
        string shown = ratio is { } known ? $"{(fastest is null ? "> " : ours.IsProven ? "" : "< ")}{Digits(known)}" : "";
        string against = fastest is not null ? $"{fastest} | {Digits(seconds)}" : row.Peers.Count > 0
            ? $"none finished | > {Digits(seconds)}"
            : "|";
        string plan = (ours.Figure("objective") / (optimum ?? row.BestKnown)) - 1 is { } excess
            ? excess < Agreement ? $", plan {(optimum is null ? "the best known" : "optimal")}" : $", plan {100 * excess:0.####} % above"
            : "";
        string verdict = ours.IsProven ? ours.Method.Replace("lagrangian-", "", StringComparison.Ordinal) + ours.OtherSolver
            : ours.Figure("gap") is { } gap ? $"gap {100 * gap:0.####} %{plan}"
            : "no bound";
        Console.WriteLine(
            $"| {row.Name} | {Digits(ours.Seconds)} | {Digits(ours.ProcessSeconds)} | {ours.Megabytes} | {verdict} | {against} | {shown} "
                + "|");
        return ratio is { } counted ? (counted, ours.IsProven) : null;
    }
}
