using Lineup.Linear.Engines;
using Lineup.Work;

namespace Lineup.Tests.Engines;

public sealed class MipMethodTests
{
    [Theory]
    [InlineData(0, 1.5e-12, 0.0)]
    [InlineData(100, 99, 99.0)]
    [InlineData(100, 101, null)]
    public void ABoundThatPassesThePlanIsNotReported(double cost, double engineBound, double? bound)
    {
        Outcome outcome = MipMethod.Solve(
            100, 1e-6, _ => new Outcome("mip") { Plan = "a plan", Objective = cost, Bound = engineBound }, CancellationToken.None);

        Assert.Equal(bound, outcome.Bound);
        Assert.Equal(bound is null, outcome.Messages.Any(message => message.Contains("lost precision", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnEngineThatGivesUpSaysWhyUnlessItWasStopped()
    {
        Assert.Contains("Use the default method",
            Assert.Single(MipMethod.Solve(1, 1e-6, _ => new Outcome("mip"), CancellationToken.None).Messages), StringComparison.Ordinal);
        Assert.Empty(MipMethod.Solve(1, 1e-6, _ => new Outcome("mip"), new CancellationToken(canceled: true)).Messages);
    }
}
