using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>Chooses the work for a <see cref="BlockProgram"/>.</summary>
internal static class BlockSolver
{
    /// <param name="program">The problem.</param>
    /// <param name="options">The checked options.</param>
    /// <param name="toPlan">The instance's plan for a solution, which costs what the program says.</param>
    /// <param name="whyNoPlan">The messages, once it is proven that there is no solution.</param>
    public static SplitWork Start(
        BlockProgram program, SolveOptions options, Func<BlockSolution, object> toPlan,
        Func<CancellationToken, IReadOnlyList<string>> whyNoPlan)
    {
        var work = new SingleStepWork<BlockSolution>(
            new SolvePhase("general MIP", SolvePhase.Asked), Solve, (writer, solution) => solution.Write(writer), BlockSolution.Read);
        return new MappedWork<BlockSolution>(work, toPlan, whyNoPlan);

        Outcome Solve(Slice slice) => BlockMip.Solve(program, options.Gap, slice.Stop) with { BoundSource = "HiGHS" };
    }
}
