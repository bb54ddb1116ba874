using Lineup.Formulas;
using Lineup.Tests.Tree;
using Lineup.Transport;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Tests.Transport;

public class RangeSearchTests
{
    private static readonly string[] Concave = ["x^0.7", "sqrt(x)", "log(1 + x)", "x/(2 + x)", "(1 - exp(-x/3))"];

    private static readonly string[] Wild =
    [
        "x^0.6", "(x^3 - 12*x^2 + 45*x)/9", "(3 - sqrt(x) + x/3)", "x^1.5/3", "6/(1 + exp(8 - 2*x))", "(2 - 2*exp(-50*(x - 2.3)^2))",
        "sqrt(10.5 - x)", "((x - 2)^2*(x - 6)^2/40)",
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Economies_of_scale_reach_the_best_of_all_whole_plans() => Seeds.Each(120, seed =>
    {
        // A concave cost, and its ratio to a straight output, are least at a vertex, whose quantities are whole.
        TransportInstance instance = Curved(seed, 3, 3, 6, Concave);
        double optimum = Enumerate(instance, 1);

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal((SolveStatus.Optimal, StopReason.Proof), (result.Status, result.StoppedBy));
        Near.Equal(optimum, result.Objective);
        Near.AtMost(optimum, instance.Solve(new SolveOptions { Gap = 0.1 }, cancellation: Token).Bound, 1e-10);
    });

    [Fact]
    public void Curves_of_any_shape_are_proven_and_no_plan_on_a_fine_grid_beats_the_bound() => Seeds.Each(80, seed =>
    {
        TransportInstance instance = Curved(seed, 2, 2, 11, Wild);
        double onGrid = Enumerate(instance, 20);

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.AtMost(onGrid, result.Bound, 1e-10);
        Near.AtMost(result.Objective!.Value, instance.Solve(new SolveOptions { Gap = 0.05 }, cancellation: Token).Bound, 1e-10);
    });

    [Fact]
    public void A_search_that_is_dealt_out_and_saved_at_every_step_keeps_a_valid_bound() => Seeds.Each(12, seed =>
    {
        TransportInstance instance = seed % 2 == 0 ? Curved(seed, 4, 7, 30, Concave) : RandomNetwork.Make(seed, 7, withJumps: true);
        Result whole = instance.Solve(cancellation: Token);

        (Result result, List<(int Parts, double? Bound)> rounds) = Relay.Solve(instance, 3);

        Assert.Equal(whole.Status, result.Status);
        Near.Equal(whole.Objective ?? 0, result.Objective ?? 0);
        double sign = instance.Maximize ? -1 : 1;
        Assert.All(
            rounds.Where(round => round.Bound is not null), round => Near.AtMost(sign * whole.Objective!.Value, sign * round.Bound, 1e-9));
        Assert.True(seed % 2 == 1 || rounds.Exists(round => round.Parts == 3));
    });

    [Fact]
    public void Branch_and_cut_or_for_a_ratio_the_mip_gives_the_optimum_of_the_search() => Seeds.Each(200, seed =>
    {
        TransportInstance instance = RandomNetwork.Make(seed, 6, withJumps: true);
        if (!(NetworkOracle.Optimum(instance) is { } optimum && Math.Abs(optimum) < 1e9))
        {
            return;
        }

        Strategy whole = new FlowStrategy(new TransportProblem(instance), new SolveOptions()).Describe();
        Phase[] phases = [whole.Phases[0], whole.Phases[instance.IsRatio ? 3 : 2] with { When = now => now.Root is not [] }];

        Outcome outcome = ProofTests.Run(new TreeWork(whole with { Phases = phases }, 1e-6));

        Near.Equal(optimum, outcome.Objective);
        Near.Equal(optimum, outcome.Bound);
    });

    [Fact]
    public void A_cancelled_search_has_a_plan_and_a_bound()
    {
        using var stop = new CancellationTokenSource();
        TransportInstance instance = Curved(2, 25, 40, 90, Concave);

        Result result = instance.Solve(new SolveOptions { Threads = 1 }, new StopAtBound(stop), stop.Token);

        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (result.Status, result.StoppedBy));
        Assert.InRange(result.Gap!.Value, 1e-6, 0.5);
    }

    [Theory]
    [InlineData(1.0, false)]
    [InlineData(1 / 3.0, false)]
    [InlineData(1.0, true)]
    public void A_discount_holds_at_its_very_quantity(double unit, bool isListedDownwards)
    {
        Breakpoint[] table = [new("A", "B", 100 * unit, 900), new("A", "B", 100 * unit, 500), new("A", "B", 200 * unit, 1000)];
        var instance = new TransportInstance(
            [new("A", 500), new("C", 500)],
            [new("B", 100 * unit)],
            [new("A", "B"), new("C", "B", 6 / unit)],
            isListedDownwards ? table.Reverse() : table);

        Near.Equal(500, instance.Solve(cancellation: Token).Objective, 1e-12);
        Near.Equal(897, instance.Check(new([new("A", "B", 99 * unit), new("C", "B", unit)], 0, 0, [], [])).Objective, 1e-12);
    }

    [Fact]
    public void At_a_jump_the_lower_cost_and_the_higher_output_hold()
    {
        var instance = new TransportInstance(
            [new("A", 10), new("C", 10)],
            [new("B", 10)],
            [new("A", "B"), new("C", "B", 5, 1)],
            [new("A", "B", 4, 20, 4), new("A", "B", 4, 60, 12), new("A", "B", 10, 150, 18)]);

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Near.Equal(50.0 / 18, result.Objective, 1e-12);
    }

    private static TransportInstance Curved(int seed, int sources, int destinations, int most, string[] shapes)
    {
        var random = new Random(seed);
        bool ratio = seed % 3 == 1;
        Destination[] places = [.. Enumerable.Range(0, destinations).Select(number => new Destination($"B{number}", random.Next(1, most)))];
        double share = Math.Ceiling(places.Sum(place => place.Demand) / sources);
        return new TransportInstance(
            Enumerable.Range(0, sources).Select(number => new Source($"A{number}", share + random.Next(3))),
            places,
            from source in Enumerable.Range(0, sources)
            from place in places
            let cost = $"{random.Next(5, 40)}*{random.GetItems(shapes, 1)[0]}"
            let output = ratio && shapes == Wild ? $"1 + {random.GetItems(shapes, 1)[0]}" : null
            select new Route(
                $"A{source}", place.Id, 0, ratio && output is null ? random.Next(1, 5) : 0, CostCurve: cost, OutputCurve: output)
            {
                FixedCost = random.Next(4) == 0 ? random.Next(20) : 0,
            });
    }

    /// <summary>The best of all plans whose quantities are multiples of one over <paramref name="steps"/>.</summary>
    private static double Enumerate(TransportInstance instance, int steps)
    {
        int[] supply = [.. instance.Sources.Select(source => (int)source.Supply * steps)];
        int[] demand = [.. instance.Destinations.Select(place => (int)place.Demand * steps)];
        Formula[] costs = [.. instance.Routes.Select(route => FormulaParser.Parse(route.CostCurve!, "x"))];
        Formula[] outputs = [.. instance.Routes.Select(route => FormulaParser.Parse(route.OutputCurve ?? $"{route.Output}*x", "x"))];
        return From(0, 0, 0);

        double From(int route, double cost, double output)
        {
            if (route == costs.Length)
            {
                return instance.IsRatio ? cost / output : cost;
            }

            (int source, int place) = Math.DivRem(route, demand.Length);
            double best = double.PositiveInfinity;
            for (int units = source == supply.Length - 1 ? demand[place] : 0; units <= Math.Min(supply[source], demand[place]); units++)
            {
                double x = (double)units / steps;
                (supply[source], demand[place]) = (supply[source] - units, demand[place] - units);
                double own = costs[route].At(x) + (units > 0 ? instance.Routes[route].FixedCost : 0);
                best = Math.Min(best, From(route + 1, cost + own, output + outputs[route].At(x)));
                (supply[source], demand[place]) = (supply[source] + units, demand[place] + units);
            }

            return best;
        }
    }

    private sealed class StopAtBound(CancellationTokenSource stop) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Bound is not null)
            {
                stop.Cancel();
            }
        }
    }
}
