using Lineup.Lagrangian;
using Lineup.Tree;

namespace Lineup.Unification.Pairs;

/// <summary>The search for a series of sizes, or for sites without capacities, whether or not their pairs are listed.</summary>
internal static class SeriesStrategy
{
    public static TreeWork Start(LagrangianProblem problem, double gap)
    {
        var phases = new LagrangianPhases(problem);
        Strategy strategy = phases.Then(
        [
            phases.Root,
            phases.BranchAndCut("The root is a cover, or its choices hardly touch.", phases.PrefersCuts),
            .. phases.Race(LagrangianPhases.Soon),
            .. phases.Race(LagrangianPhases.Later),
            phases.Tree,
        ]);
        return new TreeWork(strategy, gap);
    }
}
