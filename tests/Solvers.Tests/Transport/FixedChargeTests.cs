using Lineup.Tests.Tree;
using Lineup.Transport;
using Lineup.Transport.Ranges;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Tests.Transport;

/// <summary>The forms that branch and cut gives to fixed charges and trucks, and the annealing that finds their plans.</summary>
public sealed class FixedChargeTests
{
    [Theory]
    [InlineData("few units")]
    [InlineData("any amounts")]
    [InlineData("trucks")]
    public void BranchAndCutMatchesAMip(string shape)
    {
        double cuts = 0;
        Seeds.Each(12, seed =>
        {
            TransportInstance instance = Create(new Random(seed), shape);
            Strategy whole = new FlowStrategy(new TransportProblem(instance), new SolveOptions()).Describe();
            Phase[] phases = [whole.Phases[0], whole.Phases[2] with { When = now => now.Root is not [] }];

            Outcome outcome = ProofTests.Run(new TreeWork(whole with { Phases = phases }, 1e-6));

            double optimum = NetworkOracle.Optimum(instance)!.Value;
            Near.Equal(optimum, outcome.Objective);
            Near.Equal(optimum, outcome.Bound);
            cuts += outcome.Statistics.GetValueOrDefault("roundingCuts");
        });

        Assert.InRange(cuts, 10, double.MaxValue);
    }

    [Fact]
    public void AnnealingKeepsEveryBalanceAndNearlyAlwaysReachesTheOptimum()
    {
        (int runs, int reached) = (0, 0);
        Seeds.Each(15, seed =>
        {
            TransportInstance instance = Create(new Random(seed), "few units");
            long[] needs = [.. instance.Sources.Select(own => -(long)own.Supply), .. instance.Destinations.Select(own => (long)own.Demand)];
            (int sources, int places) = (instance.Sources.Length, instance.Destinations.Length);
            ChargedArc[] arcs =
                [.. instance.Routes.Select((route, row) =>
                    new ChargedArc(row / places, sources + (row % places), 0, 99, route.Cost, route.FixedCost))];

            long[] flow = new PivotAnnealing(arcs, needs.Length, NorthWestCorner(arcs, [.. needs])).Run(20_000, CancellationToken.None);

            Assert.All(flow, amount => Assert.InRange(amount, 0, 99));
            Assert.Equal(needs, needs.Select((_, node) =>
                arcs.Select((arc, row) => arc.Head == node ? flow[row] : arc.Tail == node ? -flow[row] : 0).Sum()));
            double cost = arcs.Select((arc, row) => (arc.Rate * flow[row]) + (flow[row] > 0 ? arc.Charge : 0)).Sum();
            (runs, reached) = (runs + 1, reached + (cost <= NetworkOracle.Optimum(instance) + 1e-6 ? 1 : 0));
        });

        Assert.InRange(reached, 0.7 * runs, runs);
    }

    private static long[] NorthWestCorner(ChargedArc[] arcs, long[] needs) =>
    [
        .. arcs.Select(arc =>
        {
            long amount = Math.Min(-needs[arc.Tail], needs[arc.Head]);
            (needs[arc.Tail], needs[arc.Head]) = (needs[arc.Tail] + amount, needs[arc.Head] - amount);
            return amount;
        }),
    ];

    /// <summary>Three sources whose supply just meets the demand of five places.</summary>
    private static TransportInstance Create(Random random, string shape)
    {
        double unit = shape == "any amounts" ? 13.7 : 1;
        int[] demands = [.. Enumerable.Range(0, 5).Select(_ => random.Next(4, 16))];
        int third = demands.Sum() / 3;
        int[] supplies = [third - 2, third + 1, demands.Sum() + 1 - (2 * third)];
        Route[] routes =
        [
            .. from source in Enumerable.Range(0, 3)
               from place in Enumerable.Range(0, 5)
               select shape == "trucks"
                   ? new Route($"A{source}", $"B{place}")
                   : new Route($"A{source}", $"B{place}", random.Next(4) / unit) { FixedCost = random.Next(20, 80) },
        ];
        Breakpoint[] trucks =
        [
            .. from route in shape == "trucks" ? routes : []
               let price = random.Next(20, 80)
               from corner in Enumerable.Range(0, 7)
               select new Breakpoint(route.From, route.To, 6 * (corner / 2), price * ((corner + 1) / 2)),
        ];
        return new TransportInstance(
            supplies.Select((supply, source) => new Source($"A{source}", supply * unit)),
            demands.Select((demand, place) => new Destination($"B{place}", demand * unit)),
            routes,
            trucks);
    }
}
