using Lineup.Blocks;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>A scenario as a <see cref="BlockProgram"/>.</summary>
/// <param name="Program">The program.</param>
/// <param name="Names">By item: what it opens, by its name in every scenario. Of several with one name, at most one is open.</param>
/// <param name="ToPlan">The plan of a solution.</param>
internal sealed record Statement(BlockProgram Program, string[] Names, Func<BlockSolution, object> ToPlan);

/// <summary>A problem whose commitment is which items are open.</summary>
internal abstract class ItemStages<TPlan> : TwoStage<TPlan>
    where TPlan : class
{
    /// <summary>The work of the scenarios' programs as one.</summary>
    /// <param name="joint">The scenarios.</param>
    /// <param name="state">The program of a scenario, by its place. It throws if that is too large to list.</param>
    /// <param name="options">The checked options.</param>
    /// <param name="stop">Abandons the joining.</param>
    protected SplitWork Join(Joint joint, Func<int, CancellationToken, Statement> state, SolveOptions options, CancellationToken stop)
    {
        if (JointProgram.Of(joint, state, stop) is not { } joined)
        {
            return new SettledWork(new Outcome("wait-and-see")
            {
                Messages =
                [
                    "The scenarios are too large to be solved as one, so this is the best of a few of their own plans. "
                        + "To have it proven, use fewer scenarios, or fewer pairs in each.",
                ],
            });
        }

        return BlockSolver.Start(
            joined.Program, options, solution => Aligned(joint, [.. joined.PlansOf(solution).Cast<TPlan>()]), _ => [], stop);
    }

    /// <summary>A plan may leave out what is open and idle. This puts back in each whatever another has.</summary>
    protected abstract TPlan[] Aligned(Joint joint, TPlan[] plans);
}
