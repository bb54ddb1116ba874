using Lineup.Fleet;
using Lineup.Location;
using Lineup.Scenarios;
using Lineup.Tests.Fleet;
using Lineup.Tests.Location;
using Lineup.Tests.Rules;
using Lineup.Tests.Tree;
using Lineup.Tests.Unification;
using Lineup.Unification;

namespace Lineup.Tests.Scenarios;

/// <summary>One plan for all scenarios, by all four criteria, against an extensive form and brute force.</summary>
public sealed class RecommendationTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void NetworksMatchTheExtensiveForm() =>
        Confirm<LocationInstance, LocationPlan>(32, random => RandomLocation.Create(random), Vary, LocationOracle.Build);

    [Fact]
    public void CataloguesMatchTheExtensiveForm() =>
        Confirm<UnificationInstance, UnificationPlan>(24, CatalogueOracle.Create, Vary, CatalogueOracle.Build);

    [Fact]
    public void FleetsMatchTheExtensiveForm() => Confirm<FleetInstance, FleetPlan>(24, RandomRenewal.Create, Vary, FleetOracle.Build);

    [Fact]
    public void PowerLawsMatchBruteForce() => Seeds.Each(6, seed =>
    {
        var random = new Seeded((4 * seed) + 2);
        UnificationInstance first = RandomCatalogue.Create(random, 2, 4, 4);
        UnificationInstance[] all = [first, Vary(first, random, mayBind: false), Vary(first, random, mayBind: false)];
        IEnumerable<bool[]> series = Enumerable.Range(0, 16)
            .Select(set => first.Sizes.Select((_, size) => ((set >> size) & 1) == 1).ToArray())
            .Where(isIn => first.Sizes.Zip(isIn).All(size => size.Second || !size.First.Required)
                && !(isIn.Count(made => made) > first.MaxSizes));
        double least = series.Select(isIn => all.Average(scenario => RandomCatalogue.Optimum(
            With(scenario, scenario.Sizes.Zip(isIn, (size, made) => size with { Required = made }), scenario.Demands),
            volumes => volumes.Zip(isIn).All(size => size.Second || size.First == 0)))).DefaultIfEmpty(double.PositiveInfinity).Min();

        Result result = Recommendation.Find(Named<UnificationPlan>(all), Criterion.Expected, OneThread, null, Stop);

        Assert.Equal(double.IsFinite(least) ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
        Near.Equal(double.IsFinite(least) ? least : 0, result.Objective ?? 0);
    });

    [Fact]
    public void ProposedSizesForTheMeanAreThoseOfTheMeanDemand() => Seeded.Each(4, random =>
    {
        Demand[] parcels =
            [.. Enumerable.Range(0, 8).Select(number => new Demand($"D{number}", [random.Next(1, 9), random.Next(1, 9)], 1))];
        double[][] quantities = [.. Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(parcels, _ => Math.Pow(4, random.Next(4))))];

        Result result = Recommendation.Find(
            Named<UnificationPlan>(quantities.Select(own => Proposing(row => own[row]))), Criterion.Expected, OneThread, null, Stop);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(Proposing(row => quantities.Average(own => own[row])).Solve(OneThread, null, Stop).Objective!.Value, result.Objective);

        UnificationInstance Proposing(Func<int, double> quantity) => UnificationInstance.Create(
            ["a", "b"],
            [],
            parcels.Select((parcel, row) => parcel with { Quantity = quantity(row) }),
            new UnificationRules { UnitCost = "a*b", FixedCost = "40", MaxSizes = 3 });
    });

    [Theory]
    [InlineData(Criterion.Expected)]
    [InlineData(Criterion.Regret)]
    public void OneScenarioAloneGivesThePlainPlan(Criterion criterion)
    {
        LocationInstance only = Towns(5, 1, 9);
        Result<LocationPlan> plain = only.Solve(OneThread, null, Stop);

        Result<Recommendation<LocationPlan>> result = Recommendation.Find(Named<LocationPlan>([only]), criterion, OneThread, null, Stop);

        Assert.Equal((SolveStatus.Optimal, criterion == Criterion.Regret ? 0 : plain.Objective), (result.Status, result.Objective));
        Assert.Equal(plain.Plan!.Assignments, result.Plan!.Scenarios[0].Plan!.Assignments);
    }

    [Fact]
    public void TheScenariosThatConflictAreNamedAndOneWithNoSayIsOnlyCosted()
    {
        LocationInstance free = Towns(1, 1, 1);
        Scenario<LocationPlan>[] all =
        [
            new("Free", free),
            new("Keep", Changed(site => site with { Required = site.Id == "T0" })),
            new("Busy", Towns(9, 1, 1)),
            new("Close", Changed(site => site with { Excluded = site.Id == "T0" })),
            new("Quiet", Towns(1, 0, 1)),
        ];

        Result conflict = Recommendation.Find(all, Criterion.Worst, OneThread, null, Stop);
        Result<Recommendation<LocationPlan>> eased =
            Recommendation.Find([.. all[..3], all[3] with { Weight = 0 }], Criterion.Worst, OneThread, null, Stop);

        Assert.Equal(SolveStatus.Infeasible, conflict.Status);
        Assert.Contains("together: 'Keep', 'Close'.", string.Join(' ', conflict.Messages), StringComparison.Ordinal);
        Assert.Equal([true, true, true, false], eased.Plan!.Scenarios.Select(row => row.Objective is not null));

        LocationInstance Changed(Func<Site, Site> change) => new(free.Customers, free.Sites.Select(change), null, free.Rules);
    }

    [Fact]
    public void DemandsThatOnlyMoveDoNotMakeTheJointProgramLarger()
    {
        Assert.Equal(Shares(1), Shares(30));

        static int Shares(int count)
        {
            Future[] futures = [.. Enumerable.Range(1, count).Select(number => new Future($"{number}", 1, () => Towns(number, 2, 3)))];
            var joint = new Joint(futures, Aggregate.Of(Criterion.Worst, [.. futures.Select(_ => 1.0)], [])!);
            return JointProgram.Of(joint, (row, stop) => LocationStages.State((LocationInstance)futures[row].Load()!, stop), Stop)!
                .Program.Shares.Length;
        }
    }

    [Fact]
    public void TheJointSolveGoesOnFromItsSavedStateInOtherProcesses() => Seeded.Each(4, random =>
    {
        UnificationInstance first = CatalogueOracle.Create(random);
        Future[] futures = [.. Enumerable.Range(0, 3).Select(_ => Vary(first, random, false)).Select(own => new Future("F", 1, () => own))];
        var joint = new Joint(futures, Aggregate.Of(Criterion.Worst, [1, 1, 1], [])!);
        var whole = (Instance<UnificationPlan[]>)TwoStage.Of(first, null).StepFor(joint, null).Instance;
        Result alone = whole.Solve(OneThread, null, Stop);

        Result relayed = Relay.Solve(whole, 3).Result;

        Assert.Equal(alone.Status, relayed.Status);
        Near.Equal(alone.Objective ?? 0, relayed.Objective ?? 0);
    });

    [Fact]
    public void AnUnprovenOptimumWidensARegretsGapOnBothSides()
    {
        var study = new Study([new Future("A", 1, () => Towns(9, 1, 1))], Criterion.Regret, null);
        Result<LocationPlan> plain = Towns(9, 1, 1).Solve(OneThread, null, Stop);
        Answer unproven = Answer.Of(plain) with { Status = SolveStatus.Feasible, Bound = plain.Objective - 2 };

        Verdict verdict = new Standing(study, new Dictionary<int, Answer> { [0] = unproven }).Conclude(1e-6, false, 0).Verdict;

        Assert.Equal((SolveStatus.Feasible, 0), (verdict.Status, verdict.Bound));
        Near.Equal(2, verdict.Objective);
    }

    private static LocationInstance Towns(params double[] demands) => new(
        demands.Select((demand, row) => new Customer($"T{row}", new Place(row * row * 3, 0), demand)),
        rules: new LocationRules { FixedCost = 8 });

    private static IEnumerable<Scenario<TPlan>> Named<TPlan>(IEnumerable<Instance<TPlan>> all)
        where TPlan : class => all.Select((instance, row) => new Scenario<TPlan>($"F{row}", instance));

    private static void Confirm<TInstance, TPlan>(
        int seeds, Func<Seeded, TInstance> create, Func<TInstance, Seeded, bool, TInstance> vary,
        Action<TInstance, PlainMip, RuleOracle> build)
        where TInstance : Instance<TPlan>
        where TPlan : class
    {
        (int joined, int conflicting) = (0, 0);
        Seeds.Each(seeds, seed =>
        {
            var random = new Seeded(seed);
            TInstance first = create(random);
            TInstance[] all = [first, .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => vary(first, random, random.Chance(0.25)))];
            using var oracle = new ExtensiveForm();
            Array.ForEach(all, scenario => oracle.Add(scenario, build));
            all[^1] = random.Chance(0.3) ? (TInstance)all[^1].WithOwnRules(oracle.DrawRules(random)) : all[^1];
            double[]? optima = oracle.Optima();
            double[] weights = Array.ConvertAll(all, _ => (double)random.Next(1, 5));
            Criterion criterion = (Criterion)(seed % 4) is var drawn && drawn == Criterion.RelativeRegret && !(optima?.Min() > 1e-6)
                ? Criterion.Regret
                : drawn;
            string[] periods = first is FleetInstance fleet ? [.. fleet.Periods[..random.Next(1, fleet.Periods.Length + 1)]] : [];
            double? least = optima is null ? null : oracle.Minimum(criterion, weights, optima, periods);

            Result<Recommendation<TPlan>> result = Recommendation.Find(
                Named<TPlan>(all).Zip(weights, (row, weight) => row with { Weight = weight }),
                criterion,
                OneThread,
                periods.LastOrDefault(),
                Stop);

            string said =
                $"{criterion}: {result.Status} at {result.Objective} and {result.Bound}, not {least}. {string.Join(' ', result.Messages)}";
            joined += result.Method == "wait-and-see" ? 0 : 1;
            conflicting += least is null ? 1 : 0;

            // Units that a rule rewards, and that nothing limits, leave no proof.
            bool mayProve = !said.Contains("nothing limits", StringComparison.Ordinal);
            Assert.True(!mayProve || result.Status == (least is null ? SolveStatus.Infeasible : SolveStatus.Optimal), said);
            double scale = criterion == Criterion.RelativeRegret ? 1 : 1 + (optima?.Max(Math.Abs) ?? 0);
            Assert.True(least is null ? result.Objective is null : Math.Abs((least - result.Objective) ?? 1) <= 1e-5 * scale, said);
            Assert.All(result.Plan?.Scenarios ?? [], (row, index) =>
            {
                Assert.True(
                    all[index].Check(row.Plan!) is { IsValid: true } check && Math.Abs(check.Objective - row.Objective!.Value) < 1e-6);
                Assert.Equal(optima![index], row.Best!.Value, 1e-5 * (1 + Math.Abs(optima[index])));
            });
        });
        Assert.True(joined >= seeds / 5 && conflicting > 0, $"{joined} were joined, and {conflicting} had no plan.");
    }

    private static double Factor(Seeded random) => random.GetItems<double>([0, 0.5, 1, 1, 2, 4], 1)[0];

    private static LocationInstance Vary(LocationInstance first, Seeded random, bool mayBind) => new(
        first.Customers.Select(row => row with { Demand = first.Rules.Demands.Count > 0 ? 1 : Math.Floor(row.Demand * Factor(random)) }),
        first.Sites.Select(row => row with
        {
            FixedCost = row.FixedCost * Factor(random),
            Excluded = row.Excluded || (mayBind && !row.Required && random.Chance(0.2)),
        }),
        first.Routes,
        first.Rules with
        {
            MaxSites = mayBind ? random.Next(1, 4) : first.Rules.MaxSites,
            Demands = [.. first.Rules.Demands.Select(row => row with { Quantity = random.Next(5) })],
            Plants = [.. first.Rules.Plants.Select(row => row with { UnitCost = row.UnitCost * Factor(random) })],
        });

    private static UnificationInstance Vary(UnificationInstance first, Seeded random, bool mayBind) => With(
        first,
        first.Sizes.Select(row => row with
        {
            FixedCost = row.FixedCost * Factor(random),
            Required = row.Required || (mayBind && !row.Excluded && random.Chance(0.2)),
        }),
        first.Demands.Select(row => row with { Quantity = row.Quantity * Factor(random) }));

    private static UnificationInstance With(UnificationInstance first, IEnumerable<Size> sizes, IEnumerable<Demand> demands) =>
        UnificationInstance.Create(first.Parameters, sizes, demands, first.Rules, first.Discounts, first.Substitutions);

    private static FleetInstance Vary(FleetInstance first, Seeded random, bool mayBind) => FleetInstance.Create(
        first.Periods,
        first.Products.Select(row => row with { Excluded = row.Excluded || (mayBind && !row.Required && random.Chance(0.2)) }),
        first.Production.Select(row => row with { DevelopmentCost = row.DevelopmentCost * Factor(random) }),
        first.Jobs,
        first.Capabilities.Select(row => row with { Units = row.Units * random.Next(1, 4) / 2, Cost = row.Cost * Factor(random) }),
        first.Rules with { Ages = random.Chance(0.3) ? [] : first.Rules.Ages });
}
