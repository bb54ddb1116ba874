using System.Runtime.InteropServices;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Location.Centres;

/// <summary>The fewest columns that cover some rows, for branch and cut: min Σ y subject to Σ y ≥ 1 over the columns of each row.</summary>
internal sealed class CoverFormulation : Formulation
{
    private CoverFormulation(int columns, IEnumerable<int[]> rows)
    {
        Choices.AddRange(Enumerable.Range(0, columns).Select(_ => Program.AddColumn(0, 1, 1, isWhole: true)));
        foreach (int[] row in rows)
        {
            Program.AddRow(1, double.PositiveInfinity, Array.ConvertAll(row, column => new Entry(column, 1)));
        }
    }

    /// <summary>Looks only for covers of at most so many columns. Its plan is the columns.</summary>
    public static SplitWork Start(int columns, int[][] rows, int most)
    {
        var search = new SearchMethod<LpNode>(_ => new BranchAndCut(new CoverFormulation(columns, rows), 1, [], null))
        {
            FirstState = LpNode.RootState,
        };
        var strategy = new Strategy(
            new Costing(AreWhole: true),
            plan => MemoryMarshal.Cast<byte, int>(plan).ToArray(),
            [new Phase("branch and cut", "covering", "The local search found no cover.") { Search = search }]);
        var work = new TreeWork(strategy, SolveOptions.LeastGap);
        work.StartFrom(most + 1);
        return work;
    }

    /// <summary>All rows are there from the start.</summary>
    public override void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
    {
    }

    public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        double[] solution = [.. values];
        int[] chosen = [.. Choices.Where(column => solution[column] > 0.5)];
        best.Offer(chosen.Length, () => MemoryMarshal.AsBytes<int>(chosen).ToArray());
    }
}
