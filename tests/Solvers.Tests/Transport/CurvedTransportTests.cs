using Lineup.Formulas;
using Lineup.Transport;
using Lineup.Transport.Flows;

namespace Lineup.Tests.Transport;

public class CurvedTransportTests
{
    private static readonly string[] Convex =
        ["{0}^2", "{0}^1.5", "exp({0})", "(-sqrt({0}))", "{0}*sqrt({0})", "1/(1 + {0})", "({0} - 0.3)^4"];
    private static readonly string[] Concave = ["log(1 + {0})", "sqrt({0})", "(1 - exp(-{0}))", "{0}/(1 + {0})"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Formulas_reach_the_optimum_of_a_fine_linearisation_and_the_bound_stays_below_it() => Seeds.Each(80, seed =>
    {
        TransportInstance instance = Bend(seed);
        double? fine = TransportOracle.Optimum(instance, route => route.CostCurve is null ? null : Sample(instance, route, 300));

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(fine is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (fine is { } value)
        {
            Near.AtMost(value, result.Bound, 1e-8);
            Near.Equal(value, result.Objective, 2e-3);
        }
    });

    [Fact]
    public void A_bound_at_a_wide_gap_is_below_the_optimum() => Seeds.Each(150, seed =>
    {
        TransportInstance instance = Bend(seed);
        Result<TransportPlan> close = instance.Solve(new SolveOptions { Gap = 1e-9 }, cancellation: Token);
        if (close.Objective is { } optimum)
        {
            Near.AtMost(1e-6, close.Gap);
            Near.AtMost(optimum, instance.Solve(new SolveOptions { Gap = 0.05 }, cancellation: Token).Bound, 1e-10);
        }
    });

    [Fact]
    public void Breakpoints_give_the_exact_optimum_of_their_pieces() => Seeds.Each(100, seed =>
    {
        TransportInstance bent = Bend(seed);
        var tables = bent.Routes.Where(route => route.CostCurve is not null).Select(route => (route, Points: Sample(bent, route, 4)))
            .Where(table => table.Points[^1].Quantity > table.Points[0].Quantity * 1.001)
            .ToDictionary(table => (table.route.From, table.route.To), table => table.Points);
        TransportInstance instance = bent.With(
            bent.Routes.Select(route => route with { CostCurve = null, OutputCurve = null }),
            tables.SelectMany(table => table.Value.Select(point => new Breakpoint(
                table.Key.From, table.Key.To, point.Quantity, point.Cost, point.Output))));
        double? optimum = TransportOracle.Optimum(instance, route => tables.GetValueOrDefault((route.From, route.To)));

        Result<TransportPlan> result = instance.Solve(cancellation: Token);

        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        Near.Equal(optimum ?? 0, result.Objective ?? 0);
    });

    [Theory]
    [InlineData("10*sqrt(x)", 31.6227766)]
    [InlineData("x^3 - 6*x^2 + 20*x", 40)]
    [InlineData("x^2 - 50*exp(-1000000*(x - 7.31)^2)", 14.1960994)]
    public void A_curve_that_is_not_convex_is_searched_to_a_proof(string cost, double optimum)
    {
        Result<TransportPlan> result = TwoRoutes(new Route("A", "B", CostCurve: cost)).Solve(cancellation: Token);

        Assert.Equal((SolveStatus.Optimal, "branch and bound"), (result.Status, result.Method));
        Near.Equal(optimum, result.Objective);
    }

    [Theory]
    [InlineData("x^2", false, 36)]
    [InlineData("12*x - x^2", true, 56)]
    [InlineData("5 + 9*x + x^2", false, 45)]
    [InlineData("9*x/(1 + x)", true, 41)]
    public void A_total_cost_has_its_known_optimum(string cost, bool maximize, double optimum)
    {
        Result<TransportPlan> result = TwoRoutes(new Route("A", "B", CostCurve: cost), maximize).Solve(cancellation: Token);

        Near.Equal(optimum, result.Objective);
        Assert.Equal(SolveStatus.Optimal, result.Status);
    }

    [Theory]
    [InlineData("-x/(1 + x)", 1e5)]
    [InlineData("x*x/(x + 1)", 300)]
    [InlineData("sqrt(1 + x^2)", 300)]
    [InlineData("x*log(1 + x)", 1e6)]
    [InlineData("x*sqrt(x)", 1e6)]
    [InlineData("x/(1001 - x)", 1000)]
    [InlineData("x*(1 + 0.15*(x/400)^4)", 1e4)]
    [InlineData("x^4 - 4*x^3 + 6*x^2", 100)]
    [InlineData("log(1 + exp(x - 5))", 10)]
    public void Usual_convex_curves_are_proven_convex(string cost, double most)
    {
        var curve = new RouteCurve(new Interval(0, most), FormulaParser.Parse(cost, "x"), null, [0, 1], [default, default]);

        Assert.True(curve.IsConvex(new Pair(1, 0)));
        Assert.False(curve.IsConvex(new Pair(-1, 0)));
    }

    [Theory]
    [InlineData("x - x^2/5 + 1", true)]
    [InlineData("(x - 4)^2 - 0.5", true)]
    [InlineData("(x - 4)^2 + 0.001", false)]
    public void A_curved_denominator_is_refused_if_it_can_reach_zero(string output, bool refused)
    {
        TransportInstance instance = TwoRoutes(new Route("A", "B", 1, OutputCurve: output));

        Exception? refusal = Record.Exception(() => instance.Solve(cancellation: Token));

        Assert.Equal(refused ? typeof(InvalidInputException) : null, refusal?.GetType());
    }

    private static TransportInstance TwoRoutes(Route curved, bool maximize = false) =>
        new([new("A", 10), new("C", 10)], [new("B", 10)], [curved, new Route("C", "B", 4)], maximize: maximize);

    /// <summary>
    /// A random instance to minimise, with positive costs, and with convex costs and concave outputs on some or all routes.
    /// </summary>
    private static TransportInstance Bend(int seed)
    {
        var random = new Random(seed);
        TransportInstance straight = RandomTransport.Make(seed, 6);
        double size = straight.Destinations.Max(destination => destination.Demand) / 2;
        double money = straight.Routes.Max(route => Math.Abs(route.Cost)) + 1e-3;
        IEnumerable<Route> routes = straight.Routes.Select(route => route with { Cost = Math.Abs(route.Cost) })
            .Select(route => random.Next(3) < seed % 3 ? route : route with
            {
                CostCurve = Curve(route.Cost, money, Convex) + $" + {Words.Number(2 * money * size)}",
                OutputCurve = straight.IsRatio ? Curve(route.Output, 5, Concave) : null,
            });
        return new TransportInstance(straight.Sources, straight.Destinations, routes, null, straight.FixedCost, straight.FixedOutput);

        string Curve(double rate, double bend, string[] shapes) =>
            $"{Words.Number(rate)}*x + {Words.Number(bend * size * random.NextDouble())}*"
            + random.GetItems(shapes, 1)[0].Replace("{0}", $"(x/{Words.Number(size)})", StringComparison.Ordinal);
    }

    private static (double Quantity, double Cost, double Output)[] Sample(TransportInstance instance, Route route, int pieces)
    {
        (Formula cost, Formula output) = (FormulaParser.Parse(route.CostCurve!, "x"), FormulaParser.Parse(route.OutputCurve ?? "0", "x"));
        double most = Math.Max(
            route.Min,
            Math.Min(route.Max ?? double.MaxValue, instance.Destinations.Single(destination => destination.Id == route.To).Demand));
        return [.. from piece in Enumerable.Range(0, pieces + 1) let x = double.Lerp(route.Min, most, Math.Pow((double)piece / pieces, 2))
            select (x, cost.At(x), output.At(x))];
    }
}
