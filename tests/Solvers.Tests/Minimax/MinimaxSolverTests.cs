using Lineup.Minimax;
using Lineup.Minimax.Ordered;
using Lineup.Work;

namespace Lineup.Tests.Minimax;

public class MinimaxSolverTests
{
    private static readonly SolveOptions Exact = new() { Gap = 0, Threads = 1 };

    private static readonly StockSize[] Ordered =
    [
        new("S", 10, 30, 40, 5, 1, 14),
        new("M", 20, 50, 40, 6, 1, 15),
        new("L", 5, 25, 40, 7, 1, 16),
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_regime_matches_the_enumeration_of_every_series(int regime) => Seeds.Each(40, seed =>
    {
        MinimaxInstance instance = RandomMinimax.Make(seed, regime, 1 + (seed % 6));

        Result<MinimaxPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(MinimaxOracle.Optimum(instance), result.Objective);
        Assert.True(regime == 3 || result.Method == "closed form" || (regime == 2 && result.Method == "recurrence"), result.Method);
    });

    [Fact]
    public void The_recurrence_finds_the_best_of_all_series_where_the_shortest_paths_leave_a_gap()
    {
        double labels = 0;
        Seeds.Each(300, seed =>
        {
            MinimaxInstance instance = RandomMinimax.Make(seed, 2, 8 + (seed % 5));
            var rates = new OrderedRates(new MinimaxModel(instance));

            Result<MinimaxPlan> result = instance.Solve(Exact, cancellation: Token);

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Near.Equal(MinimaxOracle.AllSeries(instance).Min(series => rates.Solve(series).Cost), result.Objective, 2e-9);
            labels += result.Statistics["nodes"];
        });
        Assert.True(labels > 100, "Too few of these instances reach the recurrence.");
    }

    [Fact]
    public void The_search_finds_the_best_of_all_series_where_it_must_branch()
    {
        double branches = 0;
        Seeds.Each(10, seed =>
        {
            MinimaxInstance instance = RandomMinimax.Make(seed, 3, 8);

            Result<MinimaxPlan> result = instance.Solve(cancellation: Token);

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Near.Equal(MinimaxOracle.Optimum(instance), result.Objective);
            branches += result.Statistics["nodes"];
        });
        Assert.True(branches > 20, "Too few of these instances branch.");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_noisy_price_list_matches_the_enumeration_of_every_series(bool together) => Seeds.Each(20, seed =>
    {
        MinimaxInstance instance = RandomMinimax.PriceList(seed, 7, 0.4, together);

        Result<MinimaxPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.False(together && result.Method == "search");
        Near.Equal(MinimaxOracle.Optimum(instance), result.Objective);
        IReadOnlyList<CostItem> items = instance.Check(result.Plan!).Breakdown;
        Near.Equal(result.Objective!.Value, items.Sum(item => item.Amount));
        Near.Equal(
            items.Where(item => item.Item is "fixed" or "units").Sum(item => item.Amount), result.Plan!.Sizes.Sum(size => size.Cost));
    });

    [Fact]
    public void The_search_agrees_with_the_recurrence_on_a_long_price_list() => Seeds.Each(6, seed =>
    {
        MinimaxInstance instance = RandomMinimax.PriceList(seed, 40, 0.1, together: true);

        Result<MinimaxPlan> result = instance.Solve(new SolveOptions { Method = "search" }, cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(instance.Solve(Exact, cancellation: Token).Objective!.Value, result.Objective);
    });

    [Fact]
    public void A_price_list_of_hundreds_of_sizes_in_no_order_gets_a_close_bound()
    {
        MinimaxInstance instance = RandomMinimax.PriceList(1, 300, 0.05, together: false);

        Assert.Equal(SolveStatus.Optimal, instance.Solve(new SolveOptions { Gap = 0.005 }, cancellation: Token).Status);
    }

    [Fact]
    public void The_general_search_agrees_with_the_recurrence() => Seeds.Each(10, seed =>
    {
        MinimaxInstance instance = RandomMinimax.Make(seed, 2, 14);

        Result<MinimaxPlan> result = instance.Solve(new SolveOptions { Method = "search" }, cancellation: Token);

        Assert.Equal(("search", SolveStatus.Optimal), (result.Method, result.Status));
        Near.Equal(instance.Solve(Exact, cancellation: Token).Objective!.Value, result.Objective);
    });

    [Fact]
    public void No_corner_of_the_demand_box_is_worse_than_the_worst_staircase() => Seeds.Each(60, seed =>
    {
        var random = new Random(seed);
        MinimaxInstance instance = RandomMinimax.Make(seed, 3, 6);
        int[] series = random.GetItems([.. MinimaxOracle.AllSeries(instance)], 1)[0];
        double[] quantities = [.. series.Select(size => 3 * random.NextDouble() * instance.Sizes[size].DemandHigh)];

        MinimaxPlan plan = instance.Evaluate(series.Select((size, k) => new Stock(instance.Sizes[size].Id, quantities[k])));

        Near.Equal(MinimaxOracle.WorstCase(instance, series, quantities, allCorners: true), plan.WorstCost);
        Near.Equal(plan.WorstCost, instance.Check(plan with { Scenarios = [] }).Objective);
        double making = series.Select((size, k) => instance.Sizes[size].FixedCost + (instance.Sizes[size].UnitCost * quantities[k])).Sum();
        Near.Equal(plan.WorstCost, making + plan.Balances.Sum(balance => balance.Penalty));
    });

    [Fact]
    public void The_checker_and_the_solver_agree_where_the_figures_span_many_orders() => Seeds.Each(150, seed =>
    {
        var random = new Random(seed);
        double Wide(int orders) => Math.Pow(10, orders * (random.NextDouble() - 0.3));
        StockSize[] sizes =
        [
            .. from number in Enumerable.Range(0, random.Next(2, 8))
               let low = Wide(6)
               select new StockSize($"S{number}", low, low * (1 + random.Next(2)), Wide(6), Wide(3), Wide(6), Wide(10), number + 1),
        ];
        Replacement[] own = seed % 3 == 0 ? [new("S0", "S1", 1 + random.NextDouble())] : [];
        PenaltyStep[] steps = seed % 2 == 0 ? [new("S1", PenaltySide.Shortage, Wide(3), 2 * sizes[1].ShortagePenalty)] : [];
        var instance = new MinimaxInstance(sizes, replacements: own, penalties: steps);

        Result<MinimaxPlan> result = instance.Solve(cancellation: Token);

        Near.Equal(result.Plan!.WorstCost, instance.Check(result.Plan).Objective);
    });

    [Fact]
    public void A_series_with_no_quantities_gets_its_best_ones() => Seeds.Each(60, seed =>
    {
        MinimaxInstance instance = RandomMinimax.Make(seed, 1 + (seed % 3), 7);
        int[] series = new Random(seed).GetItems([.. MinimaxOracle.AllSeries(instance)], 1)[0];

        MinimaxPlan plan = instance.Evaluate(series.Reverse().Select(size => instance.Sizes[size].Id));

        Near.Equal(MinimaxOracle.WorstCase(instance, series), plan.WorstCost);
    });

    [Theory]
    [InlineData(2, 40)]
    [InlineData(3, 9)]
    public void Parts_fan_out_and_survive_saving_between_any_two_steps(int regime, int count)
    {
        int widest = 0;
        Seeds.Each(12, seed =>
        {
            MinimaxInstance instance = RandomMinimax.Make(seed, regime, count);
            double optimum = instance.Solve(cancellation: Token).Objective!.Value;
            var run = new SolveRun(instance, new SolveOptions());
            while (!run.Work.IsDone)
            {
                IReadOnlyList<byte[]> parts = run.Work.Split(new Schedule(4, 1, Forced: true));
                widest = Math.Max(widest, parts.Count);
                run = Reload(run);
                run.Merge(
                    [.. parts.Select(part => new SolveRun(instance, run.Options).Work.Run(part, new Slice(TimeSpan.Zero, Token)))], 0);
                run = Reload(run);
                Near.AtMost(optimum, run.Work.Bound, 1e-7);
            }

            Result result = run.Finish(() => 0);
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Near.Equal(optimum, result.Objective);

            SolveRun Reload(SolveRun saved)
            {
                var fresh = new SolveRun(instance, saved.Options);
                fresh.Restore(saved.Save());
                return fresh;
            }
        });
        Assert.Equal(4, widest);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stopped_part_hands_back_its_work_and_leaves_a_plan_with_a_valid_bound(int regime)
    {
        MinimaxInstance instance = RandomMinimax.Make(4, regime, 10);
        var run = new SolveRun(instance, new SolveOptions());

        run.Merge([run.Work.Run(run.Work.Split(new Schedule(1, 0))[0], new Slice(TimeSpan.MaxValue, new CancellationToken(true)))], 0);

        Assert.False(run.Work.IsDone);
        Result result = run.Finish(() => 0);
        Assert.Equal(SolveStatus.Feasible, result.Status);
        Near.AtMost(instance.Solve(cancellation: Token).Objective!.Value, result.Bound);
    }

    [Theory]
    [InlineData(6, 15, "closed form", "never rises")]
    [InlineData(5 - 1e-12, 14 - 1e-12, "closed form", "never rises")]
    [InlineData(5, 16, "recurrence", "rises from 'S' to 'M'")]
    [InlineData(4, 13, "recurrence", "always fall together")]
    [InlineData(4, 15, "search", "unitCost for a unit of capacity falls from 'S' to 'M'")]
    [InlineData(6, 17, "search", "shortagePenalty for a unit of capacity falls from 'M' to 'L'")]
    public void The_result_names_the_method_and_the_condition_that_chose_it(
        double unitCost, double shortagePenalty, string method, string reason)
    {
        var instance = new MinimaxInstance(
            [Ordered[0], Ordered[1] with { UnitCost = unitCost, ShortagePenalty = shortagePenalty }, Ordered[2]]);

        Result<MinimaxPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(method, result.Method);
        Assert.Contains(reason, result.Messages[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e9, "exact")]
    [InlineData(1e15, "exact")]
    [InlineData(1e30, "exact")]
    [InlineData(1e9, "search")]
    [InlineData(1e15, "search")]
    public void A_prohibitive_shortage_penalty_stocks_the_high_demand(double penalty, string method)
    {
        var instance = new MinimaxInstance(Ordered.Select(size => size with { ShortagePenalty = penalty }));

        Result<MinimaxPlan> result = instance.Solve(new SolveOptions { Method = method }, cancellation: Token);

        // M and L, made for the high demand, and 70 units left over when it is low.
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(80 + (6 * 80) + (7 * 25) + 70, result.Objective);
    }
}
