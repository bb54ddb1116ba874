using Lineup.Fleet;
using Lineup.Transport;

namespace Lineup.Tests.Tree;

/// <summary>That every method and checker means the same by feasible.</summary>
public sealed class FeasibilityTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false, "exact", 1, 2.0000005, 3, 101)]
    [InlineData(true, "exact", 1, 2.0000005, 3, 101)]
    [InlineData(false, "mip", 1, 2.0000005, 3, 101)]
    [InlineData(false, "exact", 0.1, 0.2, 0.3, 1)]
    [InlineData(true, "exact", 0.1, 0.2, 0.3, 1)]
    [InlineData(false, "mip", 0.1, 0.2, 0.3, 1)]
    public void ALoadFitsOnlyWithinTheRoundingOfItsSum(bool splits, string method, double one, double other, double limit, double cost)
    {
        var instance = FleetInstance.Create(
            ["1"],
            [new("Near"), new("Far")],
            [new("Near", "1", 1, 0, limit), new("Far", "1", 100)],
            [new("A", "1"), new("B", "1")],
            [new("Near", "A", one, 0), new("Near", "B", other, 0), new("Far", "B", other, 0)],
            new FleetRules { SplitJobs = splits });

        Result result = instance.Solve(new SolveOptions { Method = method }, null, Token);

        Assert.Equal((SolveStatus.Optimal, cost), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData(1, 2, "exact")]
    [InlineData(2, 1, "exact")]
    [InlineData(1, 2, "lp")]
    [InlineData(2, 1, "lp")]
    public void ASmallDemandDoesNotVanishBesideAHugeOne(double hugeRate, double smallRate, string method)
    {
        var instance = new TransportInstance(
            [new("S", 2e9)], [new("Huge", 2e9), new("Small", 0.7)], [new("S", "Huge", hugeRate), new("S", "Small", smallRate)]);

        Assert.Equal(SolveStatus.Infeasible, instance.Solve(new SolveOptions { Method = method }, null, Token).Status);
        Assert.False(instance.Check(new([new("S", "Huge", 2e9 - 0.7), new("S", "Small", 0.7)], 0, 0, [], [])).IsValid);
        Assert.False(instance.Check(new([new("S", "Huge", 2e9), new("S", "Small", 0.7)], 0, 0, [], [])).IsValid);
    }

    [Theory]
    [InlineData(true, 1e9, 0.02)]
    [InlineData(false, 1e9, 0.02)]
    [InlineData(true, 2e9, 0.7)]
    public void ATinyJobBesideAHugeOneIsProvenInWholeUnits(bool splits, double huge, double tiny)
    {
        var instance = FleetInstance.Create(
            ["1"],
            [new("Big"), new("Other")],
            [new("Big", "1", 1, 0, huge), new("Other", "1", 100, 1)],
            [new("Huge", "1"), new("Tiny", "1")],
            [new("Big", "Huge", huge, 0), new("Big", "Tiny", tiny, 0), new("Other", "Tiny", tiny, 0)],
            new FleetRules { SplitJobs = splits, WholeUnits = true });

        Result result = instance.Solve(cancellation: Token);

        Assert.Equal((SolveStatus.Optimal, 102), (result.Status, result.Objective));
    }
}
