using Lineup.Fleet.Linear;
using Lineup.Fleet.Plain;
using Lineup.Fleet.Renewal;
using Lineup.Fleet.SingleSource;
using Lineup.Lagrangian;
using Lineup.Rules;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>How a fleet instance is solved.</summary>
internal static class FleetStrategy
{
    public static SplitWork Start(FleetInstance instance, SolveOptions options, CancellationToken stop)
    {
        if (instance.OwnRules.Count > 0)
        {
            bool isFasterWithout = instance.Decisions is null && new RenewalModel(instance, stop: stop).IsSearchable;
            SplitWork work = new RuledWork(instance, options, isFasterWithout, WithRules, stop).Prepared();
            return new MappedWork<FleetPlan>(work, plan => plan, stop => FleetObstacles.Explain(instance, stop));

            SplitWork WithRules(CancellationToken stop) =>
                new CeilingStages(instance, options, (batches, _) => BelowCeiling(instance, options, batches), stop).Prepared();
        }

        if (options.Method == "mip" || instance.Decisions is not null || Decompose(instance, stop) is not { } problem)
        {
            return FleetMipMethod.Start(instance, options);
        }

        var phases = new LagrangianPhases(problem, rootOnly: options.Method == "bound");
        Strategy strategy = phases.Then(
        [
            phases.Root,
            phases.BranchAndCut("Units are whole, products are counted, or development is cheap.", phases.PrefersCuts),
            .. phases.Race(LagrangianPhases.Soon, () => instance.Index.PairCount <= FleetFormulation.FewPairs / 10),
            .. phases.Race(LagrangianPhases.Later, () => instance.Index.PairCount <= FleetFormulation.FewPairs, lead: 0.05),
            phases.BranchAndCut("A short tree left a gap, among like or ageing products.", _ => FallsBackOnCuts(problem, instance)),
            phases.Tree with { When = now => now.HasOpenNodes },
            phases.BranchAndCut("The Lagrangian tree has leaves that it cannot close.", _ => true),
            LastResort(instance, null),
        ]);
        return new TreeWork(strategy, options.Gap);
    }

    /// <summary>The simplest subproblem for a product that holds the instance, if any does.</summary>
    public static LagrangianProblem? Decompose(FleetInstance instance, CancellationToken stop) =>
        instance.Index.IsPlain ? new FleetSearch(new FleetModel(instance, stop))
        : instance.Index is { SplitJobs: false, Periods: 1 } && new SingleSourceModel(instance) is { IsSearchable: true } whole
            ? new SingleSourceSearch(whole)
        : new RenewalModel(instance, stop: stop) is { IsSearchable: true } model ? new RenewalSearch(model, stop)
        : null;

    /// <summary>A branch on one product is undone by another of its family, and branch and cut can branch on the family's count.</summary>
    private static bool FallsBackOnCuts(LagrangianProblem problem, FleetInstance instance) =>
        problem is not SingleSourceSearch && instance.Index.PairCount <= FleetFormulation.MostPairs
        && (problem is RenewalSearch || ProductFamilies.ArePrevalent(instance.Index));

    /// <summary>Rules are rows of branch and cut. The Lagrangian heuristics know nothing of them, and so do not run.</summary>
    private static (SplitWork, bool IsCutOff) BelowCeiling(FleetInstance instance, SolveOptions options, RewardedBatches batches)
    {
        FleetIndex index = instance.Index;
        bool hasBrokenStock =
            index.WholeUnits && index.Lives.Any(life => !life.IsAgeless && life.Stock.Any(lot => !double.IsInteger(lot.Quantity)));
        if (options.Method == "mip" || instance.Decisions is not null || double.IsInfinity(batches.Ceiling) || hasBrokenStock
            || index.PairCount > FleetFormulation.MostPairs || new RenewalModel(instance, batches) is not { IsSearchable: true } model)
        {
            return (FleetMipMethod.Start(instance, options, batches), false);
        }

        var phases = new LagrangianPhases(new RenewalSearch(model));
        Strategy strategy = phases.Then(phases.BranchAndCut("The instance has rules.", _ => true), LastResort(instance, batches));
        return (new TreeWork(strategy, options.Gap), true);
    }

    /// <summary>The whole instance, in a MIP with its tightest tolerances.</summary>
    private static Phase LastResort(FleetInstance instance, RewardedBatches? batches) =>
        new("general MIP", "lagrangian-fixing-and-mip", "Rounding kept our own searches from a proof.")
        {
            Step = context =>
            {
                Outcome outcome =
                    new FleetMipMethod(instance, context.Best.Gap, context.Stop) { IsCrossCheck = true, Rewarded = batches }.Solve();
                SavedPlan.Offer(outcome, context.Best);
                double bound = outcome.IsInfeasible ? double.PositiveInfinity : outcome.Bound ?? double.NegativeInfinity;
                context.Prove(new Bound(bound / context.Best.Costing.Unit, "SCIP"));
            },
        };
}
