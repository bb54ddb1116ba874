using Lineup.Lagrangian;
using Lineup.Tree;

namespace Lineup.Unification.Pairs;

/// <summary>The search for a series of sizes, or for sites without capacities, whether or not their pairs are listed.</summary>
internal static class SeriesStrategy
{
    public static TreeWork Start(LagrangianProblem problem, double gap)
    {
        var phases = new LagrangianPhases(problem);
        return new TreeWork(
            phases.Then(
                phases.Root,
                phases.BranchAndCut("The root is a cover, or its choices hardly touch.", phases.PrefersCuts),
                phases.ShortTree,
                phases.TrialOfCuts,
                phases.BranchAndCut("Its trial gave the better bound.", now => now is { HasOpenNodes: true, IsTreeBehind: true }),
                phases.Tree),
            gap);
    }
}
