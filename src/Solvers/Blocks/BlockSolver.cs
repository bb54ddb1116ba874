using Lineup.Lagrangian;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>How a <see cref="BlockProgram"/> is solved.</summary>
internal static class BlockSolver
{
    /// <param name="program">The problem.</param>
    /// <param name="options">The checked options.</param>
    /// <param name="toPlan">The instance's plan for a solution, which costs what the program says.</param>
    /// <param name="whyNoPlan">The messages, once it is proven that there is no solution.</param>
    /// <param name="stop">Abandons the preparing.</param>
    public static SplitWork Start(
        BlockProgram program, SolveOptions options, Func<BlockSolution, object> toPlan,
        Func<CancellationToken, IReadOnlyList<string>> whyNoPlan, CancellationToken stop = default) =>
        new MappedWork<BlockSolution>(
            options.Method == "mip" ? ByMip(program, options) : Search(program, options, stop), toPlan, whyNoPlan);

    private static TreeWork Search(BlockProgram program, SolveOptions options, CancellationToken stop)
    {
        var problem = new BlockSearch(new BlockModel(SideRowShift.Of(program), stop));
        var phases = new LagrangianPhases(problem, rootOnly: options.Method == "bound");
        Strategy strategy = phases.Then(
        [
            phases.Root,
            phases.BranchAndCut("There are plants, single sources or a worst case.", phases.PrefersCuts),
            .. phases.Race(LagrangianPhases.Later, () => problem.IsSmall),
            phases.BranchAndCut("The Lagrangian tree has found no plan.", now => double.IsInfinity(now.Gap)),
            phases.Tree with { When = now => now.HasOpenNodes },
            phases.BranchAndCut("The Lagrangian tree has leaves that it cannot close.", _ => true),
            new Phase("general MIP", "lagrangian-fixing-and-mip", "Rounding kept our own searches from a proof.")
            {
                Step = context => Settle(program, context),
                When = _ => problem.IsSmall,
            },
        ]);
        return new TreeWork(strategy, options.Gap);
    }

    private static void Settle(BlockProgram program, SearchContext context)
    {
        Outcome outcome = BlockMip.Solve(program, context.Best.Gap, context.Stop);
        if (outcome is { Plan: BlockSolution solution, Objective: { } cost })
        {
            context.Best.Offer(cost, () => Bytes.Write(solution.Write));
        }

        double bound = outcome.IsInfeasible ? double.PositiveInfinity : outcome.Bound ?? double.NegativeInfinity;
        context.Prove(new Bound(bound / context.Best.Costing.Unit, "HiGHS"));
    }

    private static SingleStepWork<BlockSolution> ByMip(BlockProgram program, SolveOptions options) => new(
        new SolvePhase("general MIP", SolvePhase.Asked),
        slice => BlockMip.Solve(program, options.Gap, slice.Stop),
        (writer, solution) => solution.Write(writer),
        BlockSolution.Read)
    {
        BoundSource = "HiGHS",
    };
}
