using Lineup.Search;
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

        return options.Method switch
        {
            "mip" => InOneStep(slice => UnificationMip.Solve(model, options.Gap, slice.Stop)),
            "estimate" => InOneStep(slice => ChainMethods.Estimate(model, slice.Stop)),
            _ when model.Demands == 0 || Chain.IsExact(model) => InOneStep(slice => ChainMethods.Exact(model, slice.Stop)),
            _ => new SearchWork(new UnificationSearch(model), options.Gap),
        };
    }

    private static SingleStepWork<UnificationPlan> InOneStep(Func<Slice, Outcome> solve) => new(solve, UnificationPlanBytes.Write, UnificationPlanBytes.Read);
}
