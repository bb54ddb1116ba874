using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Tests;
using Lineup.Work;

namespace Lineup.Formats.Tests;

/// <summary>
/// Solves that a release left in flight must finish in every later one. Each file in <c>tests/saved</c> is the state of a
/// case after so many rounds, with the parts of the next. Never rewrite one; <c>LINEUP_SAVE_SOLVES=1</c> adds missing ones.
/// </summary>
public sealed class SavedSolveTests
{
    /// <summary>A solve in this build's own layout must go on where it stood.</summary>
    private const int Current = 3;

    private static readonly Schedule FanOut = new(3, 0.2, Forced: true);

    [Theory]
    [InlineData(1, "fleet-tight", 3)]
    [InlineData(1, "fleet-tight", 16)]
    [InlineData(1, "unification-2d-power", 3)]
    [InlineData(1, "unification-substitution", 12)]
    [InlineData(1, "minimax-rising-40", 1)]
    [InlineData(2, "fleet-tight", 3)]
    [InlineData(2, "fleet-budget-whole", 3)]
    [InlineData(2, "location-capacities", 2)]
    [InlineData(2, "unification-2d-power", 3)]
    [InlineData(2, "transport-fixed-charges", 1)]
    [InlineData(Current, "fleet-tight", 3)]
    [InlineData(Current, "fleet-budget-whole", 3)]
    [InlineData(Current, "location-capacities", 2)]
    [InlineData(Current, "network-products", 3)]
    [InlineData(Current, "unification-2d-power", 3)]
    [InlineData(Current, "transport-fixed-charges", 1)]
    public void A_solve_in_flight_resumes(int layout, string name, int rounds)
    {
        Case expected = Repository.Cases.Single(row => row.File == name + ".json");
        Instance instance = LoadedInstance.From(InstanceFiles.ReadPath(expected.Path, new ReadOptions(null, null))).Instance;
        string path = Repository.PathTo($"tests/saved/layout-{layout}-{name}-{rounds}.bin");
        if (!File.Exists(path) && Environment.GetEnvironmentVariable("LINEUP_SAVE_SOLVES") == "1")
        {
            File.WriteAllBytes(path, SaveAfter(instance, rounds));
        }

        using BinaryReader saved = Bytes.Read(File.ReadAllBytes(path));
        var run = new SolveRun(instance, new SolveOptions());
        run.Restore(saved.ReadArray<byte>());
        for (IReadOnlyList<byte[]> parts = saved.ReadList(saved.ReadArray<byte>); parts.Count > 0; parts = run.Work.IsDone
            ? []
            : run.Deal(FanOut).Parts)
        {
            Round(run, parts);
        }

        Result result = run.Finish(() => 0);
        Assert.Equal((SolveStatus.Optimal, layout != Current), (result.Status, run.HasRestarted));
        Near.Equal(expected.Objective!.Value, result.Objective);
    }

    private static void Round(SolveRun run, IReadOnlyList<byte[]> parts) =>
        run.Collect([.. parts.Select(part => run.RunPart(part, new Slice(TimeSpan.Zero, CancellationToken.None)))], 0);

    private static byte[] SaveAfter(Instance instance, int rounds) => Bytes.Write(writer =>
    {
        var run = new SolveRun(instance, new SolveOptions());
        for (int round = 0; round < rounds; round++)
        {
            Round(run, run.Deal(FanOut).Parts);
            Assert.False(run.Work.IsDone, $"The solve ends in round {round + 1}.");
        }

        IReadOnlyList<byte[]> parts = run.Deal(FanOut).Parts;
        writer.WriteArray<byte>(run.Save());
        writer.WriteList(parts, part => writer.WriteArray<byte>(part));
    });
}
