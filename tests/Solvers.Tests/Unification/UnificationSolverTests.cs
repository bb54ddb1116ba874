using Lineup.Tests.Tree;
using Lineup.Unification;
using Lineup.Unification.Presolve;

namespace Lineup.Tests.Unification;

public sealed class UnificationSolverTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(0, 1e-6)]
    [InlineData(2, 1e-6)]
    [InlineData(3, 1e-6)]
    [InlineData(0, 0)]
    public void TheExactMethodMatchesBruteForce(int parameters, double gap) => Seeded.Each(300, random =>
    {
        UnificationInstance instance = RandomCatalogue.Create(random, parameters, random.Next(1, 7), random.Next(1, 7));
        AssertProves(RandomCatalogue.Optimum(instance), instance.Solve(OneThread with { Gap = gap }), Math.Max(gap, 1e-9));
    });

    [Fact]
    public void OneParameterGoesToTheDpWhichMatchesBruteForce() => Seeded.Each(400, random =>
    {
        UnificationInstance instance = RandomCatalogue.Create(random, 1, random.Next(1, 7), random.Next(1, 7));
        Result<UnificationPlan> result = instance.Solve(OneThread);
        AssertProves(RandomCatalogue.Optimum(instance), result, 1e-12);
        Assert.Equal(result.Status == SolveStatus.Optimal ? "chain-dp" : result.Method, result.Method);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void TheEstimateEnclosesTheOptimum(int parameters) => Seeded.Each(300, random =>
    {
        UnificationInstance instance = RandomCatalogue.Create(random, parameters, random.Next(1, 7), random.Next(1, 7));
        double optimum = RandomCatalogue.Optimum(instance);
        Result<UnificationPlan> result = instance.Solve(OneThread with { Method = "estimate" });
        Assert.True(result.Status != SolveStatus.Infeasible || double.IsInfinity(optimum));
        Assert.True(result.Plan is not null || double.IsInfinity(optimum) || instance.MaxSizes is not null);
        if (result is { Objective: { } upper, Bound: > 0 and var lower })
        {
            Near.AtMost(optimum, lower);
            Near.AtMost(upper, optimum);
            Near.Equal((upper + lower) / 2, result.Statistics["midpoint"]);
            Near.AtMost(result.Statistics["delta"] + 1e-9, Math.Abs(result.Statistics["midpoint"] - optimum) / optimum);
        }
    });

    [Fact]
    public void TheRejectionRulesKeepAnOptimalPlan()
    {
        (int fixedIn, int fixedOut) = (0, 0);
        Seeded.Each(500, random =>
        {
            UnificationInstance instance = RandomCatalogue.Create(random, 2 * random.Next(2), random.Next(2, 7), random.Next(1, 6));
            if (RandomCatalogue.Optimum(instance) is var optimum && double.IsFinite(optimum))
            {
                FixingStatus[] statuses = RejectionRules.Apply(new UnificationModel(instance));
                bool[] used = [.. statuses.Select((status, size) => status == FixingStatus.In && !instance.Sizes[size].Required)];
                Near.Equal(
                    optimum, RandomCatalogue.Optimum(
                        instance, volumes =>
                            volumes.Index().All(size => size.Item > 0 ? statuses[size.Index] != FixingStatus.Out : !used[size.Index])),
                            1e-12);
                (fixedIn, fixedOut) =
                (fixedIn + used.Count(isUsed => isUsed), fixedOut + statuses.Count(status => status == FixingStatus.Out));
            }
        });
        Assert.True(fixedIn > 100 && fixedOut > 100, $"The rules fixed only {fixedIn} in and {fixedOut} out.");
    }

    [Theory]
    [InlineData(0, 24, 40, false, 24)]
    [InlineData(3, 40, 70, false, 24)]
    [InlineData(3, 14, 30, true, 16)]
    public void LargerInstancesMatchTheMipOnEveryScheduler(int parameters, int sizes, int demands, bool bent, int seeds) =>
        Seeded.Each(seeds, random =>
    {
        UnificationInstance instance = RandomCatalogue.Create(random, parameters, sizes, demands, bent);
        Result<UnificationPlan> mip = instance.Solve(new SolveOptions { Method = "mip" });
        foreach (Result found in (Result[])[instance.Solve(OneThread), instance.Solve(new SolveOptions { Threads = 3 }),
            Relay.Solve(instance, 4).Result])
        {
            Assert.Equal(mip.Plan is null ? SolveStatus.Infeasible : SolveStatus.Optimal, found.Status);
            if (mip.Objective is { } cost)
            {
                Near.AtMost(cost, found.Objective, 1e-6);
                Near.AtMost(cost, found.Bound);
            }
        }
    });

    [Fact]
    public void TheFrontierHasTheOptimumForEachLimit() => Seeded.Each(60, random =>
    {
        UnificationInstance instance = RandomCatalogue.Create(random, 2, 5, 5);
        IReadOnlyList<Result<UnificationPlan>> frontier = instance.Frontier(9, OneThread);
        Assert.Equal(5, frontier.Count);
        Assert.All(frontier, (point, index) => AssertProves(RandomCatalogue.Optimum(instance.WithMaxSizes(index + 1)), point, 1e-6));
    });

    private static void AssertProves(double optimum, Result result, double gap)
    {
        Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
        if (double.IsFinite(optimum))
        {
            Near.Equal(optimum, result.Objective, gap);
            Near.AtMost(optimum, result.Bound, 1e-12);
        }
    }
}
