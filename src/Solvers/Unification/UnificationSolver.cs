using Lineup.Work;

namespace Lineup.Unification;

/// <summary>Chooses the work for a unification instance.</summary>
internal static class UnificationSolver
{
    public static SplitWork Start(UnificationInstance instance, SolveOptions options)
    {
        var model = new UnificationModel(instance);
        if (Obstacles.Find(model) is [_, ..] reasons)
        {
            return InOneStep(_ => Outcome.Infeasible("presolve", reasons));
        }

        return InOneStep(slice => UnificationMip.Solve(model, options.Gap, slice.Stop));
    }

    private static SingleStepWork<UnificationPlan> InOneStep(Func<Slice, Outcome> solve) => new(solve, UnificationPlanBytes.Write, UnificationPlanBytes.Read);
}
