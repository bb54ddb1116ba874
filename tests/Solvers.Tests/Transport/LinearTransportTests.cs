using Lineup.Transport;

namespace Lineup.Tests.Transport;

public class LinearTransportTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("exact", 7, 500)]
    [InlineData("exact", 45, 60)]
    [InlineData("lp", 9, 100)]
    public void The_optimum_matches_the_linear_program(string method, int most, int seeds) => Seeds.Each(seeds, seed =>
    {
        TransportInstance instance = RandomTransport.Make(seed, most);
        double? optimum = TransportOracle.Optimum(instance);

        Result<TransportPlan> result = instance.Solve(new SolveOptions { Method = method }, cancellation: Token);

        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (optimum is not null)
        {
            Assert.Equal(optimum.Value, result.Objective!.Value, 1e-9 + (1e-8 * Math.Abs(optimum.Value)));
            Assert.Equal(instance.Destinations.Length, result.Plan!.Destinations.Count);
        }
    });

    [Theory]
    [InlineData(1e12)]
    [InlineData(1e32)]
    [InlineData(1e100)]
    public void Routes_with_a_prohibitive_cost_change_nothing(double cost) => Seeds.Each(150, seed =>
    {
        TransportInstance instance = RandomTransport.Make(seed, 12);
        var missing = from source in instance.Sources
                      from destination in instance.Destinations
                      where instance.Index.Ends.Find(source.Id, destination.Id) < 0
                      select new Route(source.Id, destination.Id, instance.Maximize ? -cost : cost, instance.IsRatio ? 1 : 0);
        if (instance.Solve(cancellation: Token).Objective is { } optimum)
        {
            Result<TransportPlan> result = instance.With([.. instance.Routes, .. missing]).Solve(cancellation: Token);

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Near.Equal(optimum, result.Objective, 1e-9);
        }
    });

    [Theory]
    [InlineData(16)]
    [InlineData(60)]
    public void Figures_of_wildly_different_size_still_give_potentials_that_pass_the_checker(int digits) => Seeds.Each(200, seed =>
    {
        var random = new Random(seed);
        TransportInstance usual = RandomTransport.Make(seed, 14);
        var instance = new TransportInstance(
            usual.Sources,
            usual.Destinations,
            usual.Routes.Select(route => route with { Cost = route.Cost * Factor(), Output = route.Output * Factor() }),
            fixedCost: usual.FixedCost * Factor(),
            fixedOutput: usual.FixedOutput * Factor());

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(usual.Solve(cancellation: Token).Plan is null, result.Plan is null);
        Assert.True(result.Plan is null || instance.Check(result.Plan).IsValid);

        double Factor() => Math.Pow(10, digits * (random.NextDouble() - 0.5));
    });

    [Fact]
    public void A_marginal_is_the_effect_of_the_last_unit_of_demand() => Seeds.Each(100, seed =>
    {
        TransportInstance instance = RandomTransport.Make(seed, 7);
        Destination first = instance.Destinations[0];
        Result<TransportPlan> result = instance.Solve(cancellation: Token);
        if (result.Plan is { } plan && instance.Routes.All(route => route.Min == 0))
        {
            double less = 1e-6 * first.Demand;
            var smaller = new TransportInstance(
                instance.Sources,
                instance.Destinations.SetItem(0, first with { Demand = first.Demand - less }),
                instance.Routes,
                null,
                instance.FixedCost,
                instance.FixedOutput,
                instance.Maximize);

            double change = result.Objective!.Value - smaller.Solve(cancellation: Token).Objective!.Value;

            Assert.Equal(
                change,
                plan.Destinations[0].Marginal * less,
                (1e-3 * Math.Abs(change)) + (1e-11 * Math.Abs(result.Objective.Value)) + 1e-14);
        }
    });

    [Fact]
    public void A_stopped_solve_claims_nothing()
    {
        var run = new Work.SolveRun(RandomTransport.Make(1, 30), new SolveOptions());

        run.Merge([run.Work.Run(run.Work.Split(new(1, 0))[0], new Work.Slice(0, new CancellationToken(true)))], 0);

        Result result = run.Finish(() => 0);
        Assert.Equal((SolveStatus.Unknown, "Stopped before any plan was found."), (result.Status, Assert.Single(result.Messages)));
    }

    [Fact]
    public void An_assignment_full_of_ties_does_not_cycle()
    {
        int[] places = [.. Enumerable.Range(0, 150)];
        var instance = new TransportInstance(
            places.Select(place => new Source($"A{place}", 1)),
            places.Select(place => new Destination($"B{place}", 1)),
            places.SelectMany(from => places.Select(to => new Route($"A{from}", $"B{to}", 1 + ((from + to) % 2), 2))));

        Assert.Equal(0.5, instance.Solve(cancellation: Token).Objective);
    }

    [Theory]
    [InlineData(0.3, 0.1, 0.2)]
    [InlineData(0.3, 0.1, 0.1 + 0.2 - 0.1)]
    [InlineData(99.9999999999, 50, 50)]
    [InlineData(1e30, 1e-3, 1e9)]
    public void Quantities_that_balance_up_to_rounding_are_feasible(double supply, double first, double second)
    {
        var instance = new TransportInstance([new("A", supply)], [new("B", first), new("C", second)], [new("A", "B", 4), new("A", "C", 7)]);

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(first, result.Plan!.Shipments[0].Quantity, 1e-9);
        Near.Equal((4 * first) + (7 * second), result.Objective, 1e-9);
    }

    [Fact]
    public void Infeasibility_names_the_destinations_of_the_cut_and_the_shortfall()
    {
        var instance = new TransportInstance(
            [new("Mine", 5), new("Port", 50)],
            [new("North", 4), new("South", 4), new("West", 9)],
            [new("Mine", "North", 1), new("Mine", "South", 2), new("Port", "South", 1, Max: 1), new("Port", "West", 1)]);

        Assert.StartsWith(
            "The demand of 'North', 'South' is 8, and at most 6 can be supplied: a shortfall of 2. No supply is left at 'Mine',",
            Assert.Single(instance.Solve(cancellation: Token).Messages),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 5, true)]
    [InlineData(-1, 5, true)]
    [InlineData(-1, 2.5, true)]
    [InlineData(-1, 2, false)]
    [InlineData(0, 4, false)]
    public void A_denominator_is_refused_only_if_a_feasible_plan_takes_it_to_zero(double output, double supply, bool refused)
    {
        var instance = new TransportInstance(
            [new("Good", 5), new("Poor", supply)], [new("B", 5)], [new("Good", "B", 1, 1), new("Poor", "B", 9, output)]);

        if (refused)
        {
            Assert.Contains(
                "denominator",
                Assert.Throws<InvalidInputException>(() => instance.Solve(cancellation: Token)).Message,
                StringComparison.Ordinal);
        }
        else
        {
            Assert.Equal(1, instance.Solve(cancellation: Token).Objective);
        }
    }

    [Fact]
    public void The_checker_refuses_wrong_shipments_and_potentials_that_prove_nothing()
    {
        var instance = new TransportInstance(
            [new("Near", 4), new("Far", 9)], [new("B", 6)], [new("Near", "B", 1, 2), new("Far", "B", 5, 2, Min: 1, Max: 5)]);
        TransportPlan plan = instance.Solve(cancellation: Token).Plan!;
        TransportPlan bare = plan with { Sources = [], Destinations = [] };

        Assert.Equal([new("Near", "B", 4) { Cost = 4 }, new Shipment("Far", "B", 2) { Cost = 10 }], plan.Shipments);
        Assert.True(instance.Check(bare with { Shipments = Ship(3, 3) }).IsValid);
        Assert.Contains(
            "criterion", Assert.Single(instance.Check(plan with { Shipments = Ship(3, 3) }).Violations), StringComparison.Ordinal);
        Assert.All(
            [Ship(4, 1), Ship(4.5, 1.5), Ship(0.5, 5.5), [.. Ship(4, 2), new Shipment("B", "Far", 1)]],
            shipments => Assert.Single(instance.Check(bare with { Shipments = shipments }).Violations));

        static Shipment[] Ship(double near, double far) => [new("Near", "B", near), new("Far", "B", far)];
    }

    [Fact]
    public void Every_fault_is_refused_with_its_row()
    {
        var refusal = Assert.Throws<InvalidInputException>(() => new TransportInstance(
            [new("A", -1), new("C", 9)],
            [new("B", 5)],
            [new("A", "B", Min: 3, Max: 2), new("A", "B"), new("A", "D"), new("C", "B", CostCurve: "1/(x - 2)")],
            [new("C", "D", 1, 1)]));

        Assert.Equal(
            ["sources 1 supply", "routes 3 to", "routes 2 to", "breakpoints 1 to", "routes 1 min", "routes 4 costCurve"],
            refusal.Faults.Select(fault => $"{fault.Table} {fault.Row} {fault.Column}"));
        Assert.Contains("'C' to 'B'", refusal.Faults[^1].Message, StringComparison.Ordinal);
    }
}
