using Lineup.Fleet;
using Lineup.Fleet.SingleSource;
using Lineup.Tests.Tree;
using Lineup.Work;

namespace Lineup.Tests.Fleet;

public sealed class SingleSourceTests
{
    private const string Period = "2027";
    private const string OwnMethod = "lagrangian-branch-and-bound";
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void AKnapsackMatchesEnumeration() => Seeded.Each(400, random =>
    {
        bool wholeLoads = random.Chance(0.5);
        (double Profit, double Weight)[] items =
            [.. Enumerable.Range(0, random.Next(11)).Select(_ => (random.Amount(8), wholeLoads ? random.Next(1, 6) : random.Amount(2.3)))];
        UnitPiece[] pieces = [.. Enumerable.Range(0, random.Next(1, 4))
            .Select(_ => new UnitPiece(random.Next(1, 7), random.Next(5), 0, null)).OrderBy(piece => piece.Rate)];
        var curve = new UnitCurve(pieces, wholeUnits: random.Chance(0.4), wholeLoads);
        UnitCurve? charged = random.Chance(0.7) ? curve : null;
        int baseLoad = random.Next(2);
        var knapsack = new Knapsack(items.Length);
        foreach ((int id, (double profit, double weight)) in items.Index())
        {
            knapsack.Add(id, profit, weight);
        }

        double bound = knapsack.Solve(baseLoad, curve.Capacity, charged, 0, double.NegativeInfinity);

        var ids = new int[items.Length];
        double best = Enumerable.Range(0, 1 << items.Length)
            .Max(set => Worth([.. Enumerable.Range(0, items.Length).Where(id => ((set >> id) & 1) == 1)]));
        Assert.Equal(best, bound, 1e-9);
        Assert.Equal(best, Worth(ids[..knapsack.ReadSolution(ids)]), 1e-9);
        Assert.True(knapsack.LinearBound >= best - 1e-9);

        double Worth(int[] set) => baseLoad + set.Sum(id => items[id].Weight) is var load && load <= curve.Capacity
            ? set.Sum(id => items[id].Profit) - (charged?.Cost(load, 0) ?? 0)
            : double.NegativeInfinity;
    });

    [Fact]
    public void AKnapsackThatMeetsItsCapsStillGivesABound() => Seeded.Each(5, random =>
    {
        // Profits equal weights, so no state is dominated or pruned, and every second item fills the capacity exactly.
        double[] weights = [.. Enumerable.Range(0, 80).Select(_ => random.Between(1, 2))];
        double capacity = weights.Where((_, id) => id % 2 == 0).Sum();
        var knapsack = new Knapsack(weights.Length);
        foreach ((int id, double weight) in weights.Index())
        {
            knapsack.Add(id, weight, weight);
        }

        double bound = knapsack.Solve(0, capacity, null, 0, double.NegativeInfinity);

        var ids = new int[weights.Length];
        Assert.Equal(capacity, bound, 1e-9);
        Assert.InRange(ids[..knapsack.ReadSolution(ids)].Sum(id => weights[id]), capacity - 1, capacity + 1e-9);
    });

    [Fact]
    public void EveryMixOfFeaturesMatchesAMip() => Seeded.Each(70, random =>
    {
        FleetInstance instance = WithFeatures(random);

        FleetOracle.Confirm(instance, instance.Solve(OneThread));
    });

    [Fact]
    public void TheSearchAloneMatchesEnumeration() => Seeded.Each(100, random =>
    {
        FleetInstance instance = Sites(random, random.Next(1, 5), random.Next(1, 8), random.Between(0.8, 2.5), random.Cost);

        Result<FleetPlan> result = instance.Solve(OneThread with { Gap = 0 });

        double best = Enumerate(instance);
        Assert.Equal(double.IsFinite(best) ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
        Assert.Equal(best, result.Objective ?? double.PositiveInfinity, double.IsFinite(best) ? 2e-9 * best : 0);
        Assert.True(!double.IsFinite(best) || result.Method == OwnMethod, result.Method);
    });

    [Fact]
    public void TreesWithManyNodesMatchAMip() => Seeded.Each(6, random =>
    {
        FleetInstance instance = Branched(random, 5, 14);

        FleetOracle.Confirm(instance, instance.Solve(OneThread));
    });

    [Fact]
    public void ASolveThatIsFannedOutAndMovedAtEveryStepEndsTheSame()
    {
        long nodes = 0;
        Seeded.Each(8, random =>
        {
            FleetInstance instance = Branched(random);
            Result<FleetPlan> direct = instance.Solve(OneThread);

            (Result relayed, List<(int Parts, double? Bound)> rounds) = Relay.Solve(instance, 3);

            Assert.Equal(direct.Status, relayed.Status);
            Assert.Equal(direct.Objective.GetValueOrDefault(), relayed.Objective.GetValueOrDefault(), 2e-6 * direct.Objective ?? 0);
            Assert.All(rounds, round => Assert.False(round.Bound > direct.Objective * (1 + 1e-9)));
            Assert.True(direct.Objective is null || rounds[1].Parts == 3, "The root's knapsacks are dealt to the parts.");
            nodes += (long)relayed.Statistics.GetValueOrDefault("nodes");
        });
        Assert.True(nodes > 40, $"Only {nodes} nodes were searched.");
    }

    [Fact]
    public void ARoundThatIsStoppedLosesNothing() => Seeded.Each(8, random =>
    {
        FleetInstance instance = Branched(random);
        var run = new SolveRun(instance, OneThread);
        while (!run.Work.IsDone)
        {
            using var stop = new CancellationTokenSource(random.Chance(0.5) ? random.Next(2) : Timeout.Infinite);
            var slice = new Slice(TimeSpan.FromMilliseconds(3), stop.Token);
            run.Merge([.. run.Work.Split(new Schedule(1, 1e-4)).Select(part => run.Work.Run(part, slice))], 0);
        }

        Result<FleetPlan> direct = instance.Solve(OneThread);
        Result resumed = run.Finish(() => 0);
        Assert.Equal(direct.Status, resumed.Status);
        Assert.Equal(direct.Objective.GetValueOrDefault(), resumed.Objective.GetValueOrDefault(), 2e-6 * direct.Objective ?? 0);
    });

    [Fact]
    public void TheRootsBoundIsValidAndAsGoodAsWithSplitJobs() => Seeded.Each(12, random =>
    {
        FleetInstance instance = Branched(random);
        FleetInstance split = FleetInstance.Create(
            instance.Periods, instance.Products, instance.Production, instance.Jobs, instance.Capabilities, new FleetRules());

        Result<FleetPlan> root = instance.Solve(OneThread with { Method = "bound" });

        if (instance.Solve(OneThread).Objective is { } optimum)
        {
            double weaker = split.Solve(OneThread with { Method = "bound" }).Bound.GetValueOrDefault();
            Assert.InRange(root.Bound.GetValueOrDefault(), 0.99 * weaker, optimum * (1 + 1e-9));
        }
    });

    [Theory]
    [InlineData(0.1, 0.2, 0.3, 1)]
    [InlineData(1, 2.0000005, 3, 101)]
    [InlineData(1, 2.00001, 3, 101)]
    [InlineData(1e-9, 2.1e-9, 3e-9, 101)]
    public void ALoadFitsOnlyWithinRounding(double first, double second, double limit, double cost)
    {
        FleetInstance instance = FleetInstance.Create(
            [Period],
            [new("Near"), new("Far")],
            [new("Near", Period, 1, Limit: limit), new("Far", Period, 100)],
            [new("A"), new("B")],
            [new("Near", "A", first), new("Near", "B", second), new("Far", "B", second)],
            new FleetRules { SplitJobs = false });

        Result<FleetPlan> result = instance.Solve(OneThread, null, TestContext.Current.CancellationToken);

        Assert.Equal((SolveStatus.Optimal, cost, OwnMethod), (result.Status, result.Objective, result.Method));
    }

    /// <summary>The least cost of any assignment, for an instance of <see cref="Sites"/>.</summary>
    private static double Enumerate(FleetInstance instance)
    {
        IEnumerable<Capability[]> plans = [[]];
        foreach (Job job in instance.Jobs)
        {
            plans = from plan in plans from row in instance.Capabilities where row.Job == job.Id select (Capability[])[.. plan, row];
        }

        return plans.Select(plan => plan.Sum(row => row.Cost) + instance.Production.Sum(terms =>
            plan.Where(row => row.Product == terms.Product).Sum(row => row.Units) is var load && load > terms.Limit + 1e-9
                ? double.PositiveInfinity
                : load > 0 ? terms.DevelopmentCost + (terms.UnitCost * load) : 0)).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private static FleetInstance Branched(Seeded random, int products = 7, int jobs = 18) =>
        Sites(random, products, jobs, random.Between(1.2, 2), typical => Math.Round(typical * random.Between(0.3, 3), 2));

    /// <summary>Products whose limits add up to about a multiple of the jobs' units. Sometimes the last ones are twins.</summary>
    private static FleetInstance Sites(Seeded random, int products, int jobs, double ratio, Func<double, double> cost)
    {
        int digits = random.Next(2) * 3;
        int kinds = random.Chance(0.3) ? random.Next(1, products + 1) : products;
        double[] units = [.. Enumerable.Range(0, jobs).Select(_ => Math.Round(random.Amount(10), digits))];
        var production = new List<ProductionTerms>();
        var capabilities = new List<Capability>();
        for (int product = 0; product < products; product++)
        {
            string id = $"P{product}";
            double limit = Math.Round(random.Between(0.6, 1.4) * ratio * units.Sum() / products, digits);
            production.Add(product < kinds
                ? new(id, Period, cost(100), random.Chance(0.3) ? cost(1) : 0, limit)
                : production[^1] with { Product = id });
            capabilities.AddRange(product < kinds
                ? [.. units.Select((size, job) => new Capability(id, $"J{job}", size, cost(20)))
                    .Where(_ => product == 0 || random.Chance(0.9))]
                : [.. capabilities.Where(row => row.Product == $"P{product - 1}").Select(row => row with { Product = id })]);
        }

        return FleetInstance.Create(
            [Period], production.Select(terms => new Product(terms.Product)), production, units.Select((_, job) => new Job($"J{job}")),
            capabilities, new FleetRules { SplitJobs = false });
    }

    private static FleetInstance WithFeatures(Seeded random)
    {
        Product[] products =
        [
            .. Enumerable.Range(0, random.Next(2, 6)).Select(number => new Product($"P{number}", random.Chance(0.2) ? random.Next(1, 5) : 0)
            {
                Life = random.Chance(0.3) ? random.Next(2, 5) : null,
                Required = number == 1 && random.Chance(0.2),
                Excluded = number == 2 && random.Chance(0.2),
            }),
        ];
        Job[] jobs = [.. Enumerable.Range(0, random.Next(1, 11)).Select(number =>
            new Job($"J{number}") { UnmetCost = random.Chance(0.2) ? random.Next(80) : null })];
        int parts = random.Chance(0.5) ? 1 : 4;
        return FleetInstance.Create(
            [Period],
            products,
            [.. products.Select(product => new ProductionTerms(
                product.Id, Period, random.Chance(0.2) ? 0 : random.Next(50), random.Next(6, 14),
                random.Chance(0.8) ? random.Next(14) : null))],
            jobs,
            [.. from product in products
                from job in jobs
                where product == products[0] || random.Chance(0.85)
                select new Capability(product.Id, job.Id, random.Next(1, (4 * parts) + 1) / (double)parts, random.Next(30))
                {
                    Emissions = random.Next(9),
                }],
            new FleetRules
            {
                SplitJobs = false,
                WholeUnits = random.Chance(0.4),
                DiscountRate = random.Chance(0.3) ? 0.08 : 0,
                MaxProducts = random.Chance(0.3) ? random.Next(1, 4) : null,
                UnmetCost = random.Chance(0.3) ? random.Next(20, 200) : null,
                Stock = [.. products.Where(_ => random.Chance(0.3)).Select(
                    product => new AgedStock(product.Id, random.Next(1, 3), random.Next(1, 5)))],
                Ages = [.. from product in products
                           from age in Enumerable.Range(0, 3)
                           where random.Chance(0.25)
                           select new AgeTerms(product.Id, age, random.Next(1, 12), random.Next(-2, 5))],
                Limits = random.Chance(0.4)
                    ? [new(Period, random.Chance(0.6) ? random.Next(20, 45) * jobs.Length : null,
                        random.Chance(0.6) ? random.Next(2, 5) * jobs.Length : null)]
                    : [],
            });
    }
}
