using Lineup.Rules;
using Lineup.Unification.Chains;
using Lineup.Unification.Linear;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Unification.Proposals;
using Lineup.Unification.Ruled;
using Lineup.Work;

namespace Lineup.Unification;

/// <summary>How a unification instance is solved.</summary>
internal static class UnificationStrategy
{
    /// <summary>Up to here, one parameter takes the general path, which says more of why there is no plan.</summary>
    private const long FewPairs = 10_000;

    public static SplitWork Start(UnificationInstance instance, SolveOptions options, CancellationToken stop)
    {
        if (instance.OwnRules.Count > 0 || instance.Rules.Given is not null)
        {
            SplitWork work = new RuledWork(
                instance, options, instance.Rules.Given is null, stop => new SecantStages(instance, options, stop).Prepared(), stop)
                    .Prepared();
            return new MappedWork<UnificationPlan>(work, plan => plan, stop => WhyNoPlan(instance, stop));
        }

        if (instance.Index.Candidates is { } candidates)
        {
            return new ProposalSolver(instance, candidates).Start(options, stop);
        }

        if (instance.Index.IsLine && options.Method == "exact" && (long)instance.Sizes.Length * instance.Demands.Length > FewPairs)
        {
            return InOneStep("dynamic programme", "There is one parameter.", slice => new SizeLine(instance).Solve(slice.Stop));
        }

        var model = new UnificationModel(instance);
        return options.Method switch
        {
            _ when Obstacles.Find(model) is [_, ..] reasons => new SettledWork(Outcome.Infeasible("presolve", reasons)),
            "mip" => InOneStep(
                "general MIP",
                SolvePhase.Asked,
                slice => UnificationMip.Solve(model, options.Gap, slice.Stop, slice.Report) with { BoundSource = "SCIP" }),
            "estimate" => InOneStep("chain estimate", SolvePhase.Asked, slice => ChainMethods.Estimate(model, slice.Stop)),
            _ when model.Demands == 0 || Chain.IsExact(model) =>
                InOneStep("dynamic programme", "The sizes form a chain.", slice => ChainMethods.Exact(model, slice.Stop)),
            _ => SeriesStrategy.Start(new UnificationSearch(model), options.Gap),
        };
    }

    private static List<string> WhyNoPlan(UnificationInstance instance, CancellationToken stop) =>
        (List<string>)[.. Obstacles.Find(new UnificationModel(instance)), .. new Remedies(instance, stop).Give()] is [_, ..] reasons
            ? reasons
            : ["No series meets every demand."];

    private static SingleStepWork<UnificationPlan> InOneStep(string name, string reason, Func<Slice, Outcome> solve) =>
        new(new SolvePhase(name, reason), solve, UnificationPlanBytes.Write, UnificationPlanBytes.Read);
}
