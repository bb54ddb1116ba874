using Lineup.Location;
using Lineup.Tests.Rules;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Location;

public sealed class LocationTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(12, 0.3, 200)]
    [InlineData(50, 0, 30)]
    public void EveryMixOfFeaturesMatchesAMip(int mostCustomers, double capacities, int seeds) => Seeded.Each(seeds, random =>
    {
        LocationInstance instance = Create(random, mostCustomers, capacities);
        using PlainMip oracle = Oracle(instance);

        Result<LocationPlan> result = instance.Solve(OneThread);

        oracle.Confirm(result);
        if (result.Plan is { } plan)
        {
            Near.Equal(result.Objective.GetValueOrDefault(), instance.Check(plan).Breakdown.Sum(row => row.Amount));
        }
    });

    [Fact]
    public void TheOptimumDoesNotDependOnTheSchedulerOrTheMethod() => Seeded.Each(15, random =>
    {
        LocationInstance instance = Create(random, 40, 0);
        if (instance.Solve(OneThread).Objective is { } optimum)
        {
            (Result relayed, List<(int Parts, double? Bound)> rounds) = Relay.Solve(instance, 3);
            Near.Equal(optimum, relayed.Objective);
            Near.Equal(optimum, instance.Solve(new SolveOptions { Method = "mip" }).Objective);
            Assert.All(rounds, round => Near.AtMost(optimum, round.Bound, 1e-7));
        }
    });

    [Fact]
    public void TheDateLineIsNoEdge()
    {
        var instance = new LocationInstance(
            [new("West", new Place(179.5, 0), 2), new("East", new Place(-179.5, 0))], rules: new() { IsGeographic = true, MaxSites = 1 });

        Near.Equal(111.19508, instance.Solve(cancellation: TestContext.Current.CancellationToken).Objective);
    }

    [Theory]
    [InlineData(1, 5, null, "raise maxSites from 1 to 3.")]
    [InlineData(3, 0.5, null, "raise maxDistance from 0.5 to 1.")]
    [InlineData(2, 100, 1.0, "raise maxSites from 2 to 3.")]
    public void AnInstanceWithNoPlanSaysWhatWouldDo(int maxSites, double maxDistance, double? capacity, string remedy)
    {
        var instance = new LocationInstance(
            [new("A", new Place(0, 0)), new("B", new Place(20, 0)), new("C", new Place(41, 0))],
            [new("1", new Place(0, 0)), new("2", new Place(20, 0)), new("3", new Place(40, 0))],
            rules: new() { MaxSites = maxSites, MaxDistance = maxDistance, Capacity = capacity });

        Assert.Contains($"It would do to {remedy}", instance.Solve(cancellation: TestContext.Current.CancellationToken).Messages);
    }

    [Fact]
    public void TheCheckerFindsEachKindOfFault()
    {
        var instance = new LocationInstance(
            [new("A", new Place(0, 0), 2)],
            [new("Near", new Place(3, 4)) { FixedCost = 7 }, new("Far", new Place(30, 40)),
                new("Small", new Place(0, 0)) { Capacity = 1.5 }],
            rules: new() { MaxSites = 1, MaxDistance = 10 });

        Assert.Equal((17, true), (instance.Check(From("Near")).Objective, instance.Check(From("Near")).IsValid));
        Assert.Contains("maxDistance is 10", Fault(From("Far")), StringComparison.Ordinal);
        Assert.Contains("0.5 over its capacity", Fault(From("Small")), StringComparison.Ordinal);
        Assert.Contains("gets 1, and needs 2", Fault(From("Near", 1)), StringComparison.Ordinal);
        Assert.Contains("is not open", Fault(From("Near") with { Sites = [] }), StringComparison.Ordinal);
        Assert.Contains("maxSites is 1", Fault(From("Near") with { Sites = [new("Near", 2), new("Far", 0)] }), StringComparison.Ordinal);

        static LocationPlan From(string site, double units = 2) => new([new(site, units)], [new("A", site, units)], []);

        string Fault(LocationPlan plan) => Assert.Single(instance.Check(plan).Violations);
    }

    private static LocationInstance Create(Seeded random, int mostCustomers, double capacities)
    {
        bool isGeographic = random.Chance(0.5), hasCapacities = random.Chance(capacities);
        double unit = isGeographic ? 111 : 1;
        Customer[] customers = [.. Enumerable.Range(0, random.Next(1 + (mostCustomers / 3), mostCustomers)).Select(number =>
            new Customer($"C{number}", Somewhere(), random.Next(10)) { UnmetCost = random.Chance(0.15) ? unit * random.Next(12) : null })];
        Site[] sites = [.. Enumerable.Range(0, random.Chance(0.3) ? 0 : random.Next(2, 4 + (mostCustomers / 2))).Select(number =>
            new Site($"S{number}", Somewhere())
            {
                FixedCost = random.Chance(0.7) ? unit * random.Next(40) : null,
                UnitCost = random.Chance(0.5) ? random.Between(0, unit) : 0,
                Capacity = hasCapacities && random.Chance(0.7) ? random.Next(30) : null,
                Required = number == 0 && random.Chance(0.3),
                Excluded = number == 1 && random.Chance(0.3),
            })];
        bool hasRoutes = sites.Length > 0 && random.Chance(0.25);
        IEnumerable<SiteRoute> routes = from site in sites
                                        from customer in customers
                                        where hasRoutes && random.Chance(0.8)
                                        select new SiteRoute(site.Id, customer.Id, unit * random.Next(20), random.Next(3));
        return new LocationInstance(customers, sites, [.. routes], new LocationRules
        {
            IsGeographic = isGeographic,
            MaxSites = random.Chance(0.6) ? random.Next(1, 7) : null,
            MaxDistance = random.Chance(0.4) ? unit * random.Between(5, 20) : null,
            CostPerDistance = random.Chance(0.25) ? 0 : random.Next(1, 3),
            UnmetCost = random.Chance(0.3) ? unit * random.Between(1, 15) : null,
            SingleSource = random.Chance(0.4),
            FixedCost = random.Chance(0.6) ? unit * random.Next(25) : 0,
            Capacity = hasCapacities ? random.Next(8, 40) : null,
            RoundDown = !isGeographic && random.Chance(0.3),
        });

        // On the Earth, both sides of the date line.
        Place Somewhere() => random.Next(170, 191) is var east && isGeographic && east > 180
            ? new(east - 360, random.Next(-8, 9))
            : new(east, random.Next(-8, 9));
    }

    internal static PlainMip Oracle(LocationInstance instance)
    {
        var mip = new PlainMip();
        LocationOracle.Build(instance, mip, new RuleOracle(mip));
        return mip;
    }
}
