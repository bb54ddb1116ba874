using Lineup.Search;
using Lineup.Unification.Chains;
using Lineup.Unification.Linear;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Unification.Proposals;
using Lineup.Work;

namespace Lineup.Unification;

/// <summary>Chooses the work for a unification instance.</summary>
internal static class UnificationSolver
{
    /// <summary>Up to here, one parameter takes the general path, which says more of why there is no plan.</summary>
    private const long FewPairs = 10_000;

    public static SplitWork Start(UnificationInstance instance, SolveOptions options)
    {
        if (instance.Index.Candidates is { } candidates)
        {
            return new ProposalSolver(instance, candidates).Start(options);
        }

        if (instance.Index.IsLine && options.Method == "exact" && (long)instance.Sizes.Length * instance.Demands.Length > FewPairs)
        {
            return InOneStep(slice => new SizeLine(instance).Solve(slice.Stop));
        }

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

    private static SingleStepWork<UnificationPlan> InOneStep(Func<Slice, Outcome> solve) =>
        new(solve, UnificationPlanBytes.Write, UnificationPlanBytes.Read);
}
