using Lineup.Fleet;
using Lineup.Fleet.Linear;
using Lineup.Linear.Engines;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Fleet;

public sealed class FleetSolverTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(6, 4, 12, false, 400)]
    [InlineData(14, 4, 50, false, 40)]
    [InlineData(4, 3, 8, true, 80)]
    public void TheSearchMatchesTheMip(int products, int periods, int jobs, bool wholeUnits, int seeds) => Seeded.Each(seeds, random =>
    {
        FleetInstance instance = RandomFleet.Create(random, products, periods, jobs, wholeUnits);
        Result<FleetPlan> found = instance.Solve(OneThread);
        Result<FleetPlan> mip = instance.Solve(new SolveOptions { Method = "mip" });
        if (mip.Status == SolveStatus.Infeasible)
        {
            Assert.Equal(SolveStatus.Infeasible, found.Status);
            Assert.Matches("period 'T.*'J", string.Join(' ', found.Messages));
            return;
        }

        // Both plans passed the checker, so ours may be the cheaper where the MIP's tolerances hide a small cost.
        Assert.Equal(SolveStatus.Optimal, found.Status);
        Near.AtMost(mip.Objective!.Value, found.Objective, 1e-6);
        Near.AtMost(mip.Objective.Value, found.Bound, 1e-7);
    });

    [Fact]
    public void TheBoundMethodStopsAtTheRootWithABoundAsStrongAsTheLp() => Seeded.Each(60, random =>
    {
        FleetInstance instance = RandomFleet.Create(random, 10, 4, 30);
        Result<FleetPlan> root = instance.Solve(OneThread with { Method = "bound" });
        if (instance.Solve(OneThread).Objective is { } optimum)
        {
            Near.AtMost(optimum, root.Bound, 1e-7);
            Near.AtMost(root.Objective!.Value, optimum, 1e-6);
            Assert.Equal(1, root.Statistics["nodes"]);
            using var relaxed = new FleetMip(instance.Index, Engine.Clp, new FleetMipForm(IsStrong: false));
            Assert.Equal(LinearStatus.Optimal, relaxed.Mip.Solve());
            Near.AtMost(root.Bound!.Value, relaxed.Mip.Objective, 0.02);
        }
    });

    [Fact]
    public void TheOptimumDoesNotDependOnTheScheduler() => Seeded.Each(30, random =>
    {
        FleetInstance instance = RandomFleet.Create(random, 12, 4, 40);
        if (instance.Solve(OneThread).Objective is { } optimum)
        {
            Near.Equal(optimum, instance.Solve(new SolveOptions { Threads = 3 }).Objective);
            (Result relayed, List<(int Parts, double? Bound)> rounds) = Relay.Solve(instance, 4);
            Assert.Equal(SolveStatus.Optimal, relayed.Status);
            Near.Equal(optimum, relayed.Objective);
            Assert.All(rounds, round => Near.AtMost(optimum, round.Bound, 1e-7));
        }
    });

    [Theory]
    [InlineData("exact")]
    [InlineData("mip")]
    public void TheUnitsOfMeasureAndAProhibitiveCostChangeNothing(string method) => Seeded.Each(300, random =>
    {
        FleetInstance plain = RandomFleet.Create(random);
        var rescaled = new FleetInstance(
            plain.Periods,
            [.. plain.Products.Select(row => row with { InitialStock = row.InitialStock * 1e7 }), new("Last resort", 1e9)],
            plain.Production.Select(
                row => row with { DevelopmentCost = row.DevelopmentCost * 1e-6, UnitCost = row.UnitCost * 1e-13, Limit = row.Limit * 1e7 }),
            plain.Jobs,
            [.. plain.Capabilities.Select(row => row with { Units = row.Units * 1e7, Cost = row.Cost * 1e-6 }), .. plain.Jobs.Select(
                job => new Capability("Last resort", job.Id, 1, 1e32))]);
        if (plain.Solve(OneThread).Objective is { } optimum)
        {
            Result<FleetPlan> result = rescaled.Solve(OneThread with { Method = method });
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Near.Equal(optimum, result.Objective * 1e6);
        }
    });

    [Theory]
    [InlineData("exact", 12.5, 13)]
    [InlineData("exact", 10_000_000, 10_000_000)]
    [InlineData("exact", 10_000_000.5, 10_000_001)]
    [InlineData("mip", 10_000_000, 10_000_000)]
    public void WholeUnitsAreNeverFewerThanTheJobNeeds(string method, double units, double built)
    {
        var instance =
            new FleetInstance(["1"], [new("Bolt")], [new("Bolt", "1", 5, 1)], [new("J", "1")], [new("Bolt", "J", units)], wholeUnits: true);

        Result<FleetPlan> result = instance.Solve(OneThread with { Method = method }, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(
            (SolveStatus.Optimal, built, built + 5), (result.Status, Assert.Single(result.Plan!.Production).Quantity, result.Objective));
    }

    [Fact]
    public void WorkThatLacksUnitsIsNamedAndOtherWorkIsNot()
    {
        var instance = new FleetInstance(
            ["2027", "2028"],
            [new("Van", InitialStock: 3), new("Bike", InitialStock: 9)],
            [new("Van", "2028", Limit: 1)],
            [new("North", "2028"), new("South", "2028"), new("Centre", "2028"), new("Early", "2027")],
            [new("Van", "North", 3), new("Van", "South", 2), new("Van", "Early", 3), new("Bike", "Centre", 1)]);

        Result<FleetPlan> result = instance.Solve(cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Matches("^In period '2028'.*'(North|South)' \\(the work of 1 unit", string.Join(' ', result.Messages));
        Assert.DoesNotMatch("Centre|Early", string.Join(' ', result.Messages));
    }

    [Fact]
    public void TheCheckerFindsEachKindOfFault()
    {
        var instance = new FleetInstance(
            ["1", "2"], [new("A")], [new("A", "1", 10, 1, 4), new("A", "2", 8, 1, 4)], [new("J", "2")], [new("A", "J", 3, 5)]);
        var good = new FleetPlan([new("A", "2")], [new("A", "2", 3)], [new("J", "A", 1)]);

        Assert.Equal((16, true), (instance.Check(good).Objective, instance.Check(good).IsValid));
        Assert.Contains("not developed", Fault(good with { Production = [new("A", "1", 3)] }), StringComparison.Ordinal);
        Assert.Contains("the limit is 4", Fault(good with { Production = [new("A", "2", 5)] }), StringComparison.Ordinal);
        Assert.Contains("2 are owned", Fault(good with { Production = [new("A", "2", 2)] }), StringComparison.Ordinal);
        Assert.Contains("add up to 0.5", Fault(good with { Assignments = [new("J", "A", 0.5)] }), StringComparison.Ordinal);

        string Fault(FleetPlan plan) => Assert.Single(instance.Check(plan).Violations);
    }
}
