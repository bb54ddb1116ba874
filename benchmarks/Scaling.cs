using System.Diagnostics;
using Lineup.Fleet;
using Lineup.Fleet.Plain;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Benchmarks;

/// <summary>How the search scales with threads, and one Lagrangian evaluation with the number of pairs.</summary>
internal static class Scaling
{
    public static void Print(string folder)
    {
        Console.WriteLine("### threads\n\n| instance | one thread, s | two, s | ratio |\n|---|--:|--:|--:|");
        Row[] searches =
        [
            Row.File("koerkel-ghosh/ga250a-1", "ufllib"),
            Row.File("koerkel-ghosh/ga500c-1", "ufllib"),
            Row.File("sobolev/331GapBS.txt", "ufllib"),
            Row.File("avella-boccia/i500_1.txt", "orlib-cap"),
            Row.Generated("fleet", 9, 300, 20, 300),
            Row.Generated("fleet", 11, 400, 15, 200),
        ];
        foreach (Row row in searches)
        {
            Instance instance = LoadedInstance.From(row.Read(folder)).Instance;
            (double one, double two) = (Measurement.Take(instance, new SolveOptions { Threads = 1 }).Seconds,
                Measurement.Take(instance, new SolveOptions { Threads = 2 }).Seconds);
            Console.WriteLine($"| {row.Name} | {one:F1} | {two:F1} | {one / two:F2} |");
        }

        Console.WriteLine(
            "\n### one evaluation\n\n| instance | µs | at ten times the pairs, µs | ratio | bytes allocated |\n|---|--:|--:|--:|--:|");
        PrintEvaluation(Row.Generated("fleet", 1, 30, 10, 50), Row.Generated("fleet", 1, 95, 10, 158));
        PrintEvaluation(Row.Generated("unification", 1, 300, 500, 4), Row.Generated("unification", 1, 949, 1581, 4));
        Console.WriteLine();
    }

    private static void PrintEvaluation(Row small, Row large)
    {
        ((double first, long firstBytes), (double second, long secondBytes)) = (TimeEvaluation(small), TimeEvaluation(large));
        Console.WriteLine($"| {small.Name} | {first:F1} | {second:F1} | {second / first:F1} | {firstBytes + secondBytes} |");
    }

    /// <summary>Prices every option of the root, at the multipliers of one ascent.</summary>
    private static (double Microseconds, long Bytes) TimeEvaluation(Row row)
    {
        Instance instance = LoadedInstance.From(row.Read("")).Instance;
        LagrangianProblem problem = instance is FleetInstance fleet
            ? new FleetSearch(new FleetModel(fleet))
            : new UnificationSearch(new UnificationModel((UnificationInstance)instance));
        var best = new Incumbent(new Costing(problem.Unit, problem.Ceiling), 1e-6);
        OptionNode root = problem.Presolve(new SearchContext(best, new Slice(0, CancellationToken.None)))
            ?? throw new InvalidOperationException($"{row.Name} has no plan.");
        Relaxation relaxation = problem.CreateRelaxation();
        var ascent = new Ascent(relaxation);
        ascent.Begin(root, best.Cutoff, Effort.Root(0) with { Steps = 300 });
        ascent.Run(CancellationToken.None);

        var values = new float[root.Options.Length];
        (long calls, long allocated, long start) = (0, GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        for (; Stopwatch.GetElapsedTime(start).TotalSeconds < 1; calls++)
        {
            relaxation.Price(ascent.Best, values);
        }

        return (Stopwatch.GetElapsedTime(start).TotalMicroseconds / calls, GC.GetAllocatedBytesForCurrentThread() - allocated);
    }
}
