using Lineup.Location;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Location;

public sealed class SupplyNetworkTests
{
    private static readonly LocationRules Network = new()
    {
        Plants = [new("Mill", new Place(0, 10)) { FixedCost = 3, Capacity = 9 }],
        Demands = [new("A", "Flour", 5), new("A", "Bran", 2)],
        Supplies = [new("Mill", "Flour", 1, 6), new("Mill", "Bran")],
    };

    [Fact]
    public void TheLongestTripMatchesBruteForce() => Seeded.Each(25, random =>
    {
        Place[] sites = [.. Enumerable.Range(0, 16).Select(_ => Somewhere())], customers =
            [.. Enumerable.Range(0, 120).Select(_ => Somewhere())];
        int most = random.Next(1, 5);
        double least = Enumerable.Range(1, (1 << sites.Length) - 1).Where(set => int.PopCount(set) == most).Min(set => customers.Max(to =>
            sites.Where((_, site) => (set >> site) % 2 == 1).Min(from => double.Hypot(from.X - to.X, from.Y - to.Y))));

        Result<LocationPlan> result = Solve(new LocationInstance(
            customers.Select((place, row) => new Customer($"C{row}", place)),
            sites.Select((place, row) => new Site($"S{row}", place)),
            rules: new() { MaxSites = most, Goal = LocationGoal.WorstDistance }));

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(least, result.Objective);
        Near.Equal(result.Plan!.Sites.Sum(site => site.Cost ?? 0), result.Statistics["cost"]);

        Place Somewhere() => new(random.Next(60), random.Next(60));
    });

    [Fact]
    public void CostBreaksTiesOfTheLongestTrip()
    {
        Result<LocationPlan> result = Solve(new LocationInstance(
            [new("A", new Place(0, 0))],
            [new("Dear", new Place(5, 0)) { FixedCost = 9 }, new("Cheap", new Place(0, 5)) { FixedCost = 1 }, new("Free", new Place(6, 0))],
            rules: new() { Goal = LocationGoal.WorstDistance }));

        Assert.Equal((5, "Cheap"), (result.Objective, Assert.Single(result.Plan!.Sites).Id));
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(101.0, false)]
    [InlineData(101.0, true)]
    public void TiesGoToTheNearerSite(double? capacity, bool singleSource)
    {
        foreach (int side in (int[])[1, -1])
        {
            LocationPlan plan = Solve(new LocationInstance(
                [new("A", At(-75)), new("B", At(75)), new("Near B", At(20), 100), new("Near A", At(-20), 100)],
                [new("By A", At(-75)), new("By B", At(75))],
                rules: new() { MaxDistance = 100, CostPerDistance = 0, FixedCost = 1, Capacity = capacity, SingleSource = singleSource }))
                    .Plan!;

            Assert.Equal(55, plan.Assignments.Max(row => row.Distance));

            Place At(double x) => new(side * x, 0);
        }
    }

    [Fact]
    public void TheCheckerFindsEachKindOfFaultInTheFirstStage()
    {
        LocationInstance instance = With(Network);
        LocationPlan plan = Solve(instance).Plan!;
        plan = plan with
        {
            Sites = [new("Depot", 7)],
            Plants = [new("Mill", 7)],
            Inbound = [.. plan.Inbound.Select(row => row with { Cost = null })]
        };

        Assert.Equal((3 + 5 + 70 + 28, true), (instance.Check(plan).Objective, instance.Check(plan).IsValid));
        Assert.Contains("is not open", Fault(instance, plan with { Plants = [] }), StringComparison.Ordinal);
        Assert.Contains(
            "gets 0 of 'Bran' from the plants, and serves 2",
            Fault(instance, plan with { Plants = [new("Mill", 5)], Inbound = [plan.Inbound[0]] }),
            StringComparison.Ordinal);
        Assert.Contains("1 too many", Fault(With(Network with { Supplies = [new("Mill", "Flour", 1, 4), new("Mill", "Bran")] }), plan),
            StringComparison.Ordinal);
        Assert.Contains("1 over its capacity", Fault(With(Network with { Plants = [Network.Plants[0] with { Capacity = 6 }] }), plan),
            StringComparison.Ordinal);
        Assert.Contains("3 under its minLoad", Fault(With(Network with { MinLoad = 10 }), plan), StringComparison.Ordinal);

        static string Fault(LocationInstance instance, LocationPlan plan) => Assert.Single(instance.Check(plan).Violations);
    }

    [Fact]
    public void AShortfallNamesItsProductAndStage()
    {
        IReadOnlyList<string> messages =
            Solve(With(Network with { Supplies = [new("Mill", "Flour", 1, 4), new("Mill", "Bran")] })).Messages;

        Assert.Contains("The customers need 5 of 'Flour', and the plants can make 4: 1 too little.", messages);
        Assert.Contains("It would do to raise the capacity of plant 'Mill' for 'Flour' to 5.", messages);
    }

    [Fact]
    public void RowsThatCanTakeNoPartAreNamed()
    {
        Assert.Equal(("demands", 2), Doubt(With(Network with { Supplies = [Network.Supplies[0]] })));
        Assert.Equal(("sites", 2), Doubt(With(Network with { Inbound = [new("Mill", "Depot")] })));
        Assert.Equal(("sites", 1), Doubt(With(Network with { MinLoad = 9, Capacity = 8 })));
        Assert.Equal(("inbound", 1), Fault(() => With(new() { Inbound = [new("Mill", "Depot")] })));
        Assert.Equal(("customers", 1), Fault(() => new LocationInstance([new("A", new Place(0, 0), 3)], rules: Network)));

        static (string?, int?) Doubt(Instance instance) => instance.Doubts.Select(doubt => (doubt.Table, doubt.Row)).First();

        static (string?, int?) Fault(Func<Instance> build) =>
            Assert.Throws<InvalidInputException>(build).Faults.Select(fault => (fault.Table, fault.Row)).Single();
    }

    private static LocationInstance With(LocationRules rules) =>
        new([new("A", new Place(4, 0))], [new("Depot", new Place(0, 0)), new("Far", new Place(90, 0))], rules: rules);

    private static Result<LocationPlan> Solve(LocationInstance instance) =>
        instance.Solve(new SolveOptions { Threads = 1 }, cancellation: TestContext.Current.CancellationToken);
}
