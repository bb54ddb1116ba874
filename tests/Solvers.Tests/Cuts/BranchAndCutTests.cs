using Lineup.Fleet;
using Lineup.Fleet.Plain;
using Lineup.Fleet.Renewal;
using Lineup.Lagrangian;
using Lineup.Location;
using Lineup.Tests.Fleet;
using Lineup.Tests.Location;
using Lineup.Tests.Tree;
using Lineup.Tests.Unification;
using Lineup.Tree;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Presolve;
using Lineup.Unification.Unlisted;
using Lineup.Work;

namespace Lineup.Tests.Cuts;

/// <summary>
/// Branch and cut on its own: from a root with no plan, and with neither the Lagrangian tree nor a general solver to help.
/// </summary>
public sealed class BranchAndCutTests
{
    [Fact]
    public void RenewalMatchesAMip()
    {
        int searched = 0;
        Seeded.Each(150, random =>
        {
            FleetInstance instance = RenewalTests.Create(random);
            if (new RenewalModel(instance) is { IsSearchable: true } model)
            {
                FleetOracle.Confirm(instance, Solve(instance, new RenewalSearch(model)));
                searched++;
            }
        });

        Assert.InRange(searched, 50, int.MaxValue);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APlainFleetMatchesAMip(bool wholeUnits) => Seeds.Each(50, seed =>
    {
        FleetInstance instance = RandomFleet.Create(new Seeded(2 * seed), 7, 3, 14, wholeUnits);

        FleetOracle.Confirm(instance, Solve(instance, new FleetSearch(new FleetModel(instance))));
    });

    [Fact]
    public void ACatalogueWithDiscountsMatchesTheLagrangianTree() => Seeds.Each(80, seed =>
    {
        UnificationInstance instance = RandomCatalogue.Create(new Seeded(2 * seed), seed / 2 % 2, 14, 25, bent: true);
        var model = new UnificationModel(instance);
        if (Obstacles.Find(model).Count == 0 && model.Demands > 0 && !model.Costs.Any(cost => cost.IsCurved))
        {
            Result expected = instance.Solve(new SolveOptions { Threads = 1 });

            Result result = Solve(instance, new UnificationSearch(model));

            Assert.Equal(expected.Status, result.Status);
            Near.Equal(expected.Objective ?? 0, result.Objective ?? 0);
        }
    });

    [Theory]
    [InlineData(90, 30, null)]
    [InlineData(140, null, 17.0)]
    [InlineData(140, 12, 15.0)]
    public void ManySitesAndCoveringMatchAMip(int towns, int? maxSites, double? radius) => Seeded.Each(4, random =>
    {
        var instance = new LocationInstance(
            [.. Enumerable.Range(0, towns).Select(number => new Customer($"T{number}", new Place(random.Next(100), random.Next(100))))],
            rules: new()
            {
                MaxSites = maxSites,
                MaxDistance = radius ?? 25,
                FixedCost = maxSites is null ? 1 : 0,
                CostPerDistance = radius is null ? 1 : 0,
                UnmetCost = maxSites is null ? null : 30,
                RoundDown = true,
            });
        var model = new LocationModel(instance);
        var search = new UnlistedSearch(new UnlistedCosts(model.Unlisted(model.Rates!)), sizes => sizes, _ => []);
        using PlainMip oracle = LocationTests.Oracle(instance);
        Result whole = instance.Solve(new SolveOptions { Threads = 1 });

        Outcome outcome = Run(search);

        oracle.Confirm(whole);
        Assert.Equal(whole.Objective, outcome.Objective);
        Assert.Equal(whole.Objective, outcome.Bound);
    });

    [Fact]
    public void WholeUnitsAreProvenFromSavedStateInAnyActivity()
    {
        int spread = 0;
        Seeds.Each(24, seed =>
        {
            FleetInstance instance = RandomFleet.Create(new Seeded((4 * seed) + 2), 8, 4, 24, wholeUnits: true);

            (Result result, List<(int Parts, double? Bound)> rounds) = Relay.Solve(instance, 3);

            FleetOracle.Confirm(instance, result);
            Assert.All(rounds, round => Near.AtMost(result.Objective ?? double.MaxValue, round.Bound ?? 0, 1e-7));
            spread += result.Method == "lagrangian-branch-and-cut" && result.Statistics["nodes"] > 3 ? 1 : 0;
        });

        Assert.InRange(spread, 2, int.MaxValue);
    }

    private static Result Solve(Instance instance, LagrangianProblem problem)
    {
        Outcome outcome = Run(problem);
        double? objective = outcome.Plan is null ? null : Audit.Objective(instance, outcome.Plan, outcome.Objective);
        double? bound = outcome.IsInfeasible ? null : Audit.Bound(outcome.Bound, objective);
        SolveStatus status = outcome.IsInfeasible ? SolveStatus.Infeasible : Audit.StatusOf(objective ?? 0, bound, 1e-6);
        var verdict = new Verdict(status, objective, bound, outcome.Method, outcome.Statistics,
            outcome.IsInfeasible ? problem.WhyNoPlan(default) : [], []);
        return instance.CreateResult(verdict, outcome.Plan);
    }

    /// <summary>The presolve's plan is thrown away, and the root has one ascent.</summary>
    private static Outcome Run(LagrangianProblem problem)
    {
        var phases = new LagrangianPhases(problem);
        Strategy strategy = phases.Then(phases.BranchAndCut("", _ => true));
        return ProofTests.Run(new TreeWork(
            strategy with { Phases = [strategy.Phases[0] with { Step = Start }, strategy.Phases[1]] }, 1e-6));

        void Start(SearchContext context)
        {
            if (problem.Presolve(new SearchContext(new Incumbent(strategy.Costing, 0), context.Slice)) is { } root)
            {
                new NodeBounder(problem.CreateRelaxation()).Bound(root, context.Best.Cutoff, Effort.Root(0), context.Stop);
                context.Root = Bytes.Write(root.WriteState);
            }
            else
            {
                context.ProveInfeasible();
            }
        }
    }
}
