using Lineup.Location;
using Lineup.Tests.Fleet;
using Lineup.Tests.Location;
using Lineup.Tests.Tree;
using Lineup.Tests.Unification;
using Lineup.Unification;
using Lineup.Work;

namespace Lineup.Tests.Rules;

/// <summary>Random instances with every feature, first as they are and then with random rules, against MIPs of the tests' own.</summary>
public sealed class RandomRuleTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void NetworksMatchAMip() => Confirm(45, random => RandomLocation.Create(random), LocationOracle.Build);

    [Fact]
    public void WorstTripsMatchAMip() => Confirm(
        30, random => RandomLocation.Create(random, LocationGoal.WorstDistance), LocationOracle.Build, mayBeSoft: false);

    [Fact]
    public void FleetsMatchAMip() => Confirm(45, RandomRenewal.Create, FleetOracle.Build);

    [Fact]
    public void CataloguesMatchAMip() => Confirm(45, CatalogueOracle.Create, CatalogueOracle.Build);

    [Fact]
    public void PowerLawsUnderARuleMatchBruteForce()
    {
        int binding = 0;
        Seeds.Each(40, seed =>
        {
            UnificationInstance free = RandomCatalogue.Create(new Seeded((4 * seed) + 2), 2, 5, 6);
            double least = RandomCatalogue.Optimum(free);
            int barred = 1 + (seed % 4);
            Rule rule = new($"sum(assignments where size = '{free.Sizes[barred].Id}') <= 0");
            double optimum = RandomCatalogue.Optimum(free, volumes => volumes[barred] == 0);

            Result result = Solve(free.WithOwnRules([rule]));

            binding += double.IsFinite(optimum) && optimum > least ? 1 : 0;
            Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
            Near.Equal(double.IsFinite(optimum) ? optimum : 0, result.Objective ?? 0);
        });
        Assert.True(binding > 2, $"{binding} rules bound.");
    }

    private static Result Solve(Instance instance, string? method = null) =>
        ThreadScheduler.Solve(instance, OneThread with { Method = method }, null, CancellationToken.None);

    private static void Confirm<TInstance>(
        int seeds, Func<Seeded, TInstance> create, Action<TInstance, PlainMip, RuleOracle> build, bool mayBeSoft = true)
        where TInstance : Instance
    {
        (int binding, int followed) = (0, 0);
        Seeded.Each(seeds, random =>
        {
            TInstance free = create(random);
            using var mip = new PlainMip();
            var oracle = new RuleOracle(mip);
            build(free, mip, oracle);
            Result before = Solve(free);
            mip.Confirm(before);
            Instance instance = before.Objective is null ? free : free.WithOwnRules(oracle.Draw(random, mayBeSoft));

            Result result = random.Next(8) switch
            {
                0 => Relay.Solve(instance, 3).Result,
                1 => Solve(instance, "mip"),
                _ => Solve(instance),
            };

            mip.Confirm(result);
            binding += result.Objective > before.Objective + 1e-3 ? 1 : 0;
            foreach (string advice in result.Messages.Where(
                message => message.StartsWith(FollowedAdvice.Opening, StringComparison.Ordinal)))
            {
                if (FollowedAdvice.Apply(instance, advice) is { } changed)
                {
                    Assert.True(Solve(changed).Objective is not null, advice);
                    followed++;
                }
            }
        });
        Assert.True(binding >= seeds / 15 && followed >= seeds / 20, $"{binding} rules bound, and advice was followed {followed} times.");
    }
}
