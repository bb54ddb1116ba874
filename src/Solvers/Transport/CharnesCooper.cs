using Lineup.Mip;
using Lineup.Work;

namespace Lineup.Transport;

/// <summary>
/// The ratio problem on straight routes as one LP, by Charnes and Cooper's substitution: every quantity is multiplied by a
/// variable that holds the total output constant. It is the cross-check of <c>--method lp</c>, and the benchmark's peer.
/// </summary>
internal sealed class CharnesCooper : IDisposable
{
    private readonly int factor;
    private readonly int[] shipments;
    private readonly int[] nodeRows;

    /// <param name="instance">An instance with no curves.</param>
    /// <param name="engine">The LP solver.</param>
    /// <param name="stop">Abandons the building.</param>
    public CharnesCooper(TransportInstance instance, Engine engine, CancellationToken stop = default)
    {
        Model = new LinearModel(engine);
        double sign = instance.Maximize ? -1 : 1;
        double demand = instance.Destinations.Sum(destination => destination.Demand);

        // A usual output on the right keeps the factor near 1, and so the quantities well above the solver's tolerances.
        double usual = Math.Abs(instance.FixedOutput) + (demand * instance.Routes.Average(route => Math.Abs(route.Output)));
        Unit = instance.IsRatio && usual > 0 ? usual : 1;
        factor = instance.IsRatio
            ? Model.AddVariable(0, double.PositiveInfinity, sign * instance.FixedCost)
            : Model.AddVariable(1, 1, sign * instance.FixedCost);
        int output = instance.IsRatio ? Model.AddRow(Unit, Unit, (factor, instance.FixedOutput)) : -1;
        nodeRows =
        [
            .. instance.Sources.Select(source => Model.AddRow(double.NegativeInfinity, 0, (factor, -Math.Min(source.Supply, 2 * demand)))),
            .. instance.Destinations.Select(destination => Model.AddRow(0, 0, (factor, -destination.Demand))),
        ];
        shipments = new int[instance.Routes.Length];
        for (int row = 0; row < shipments.Length && !stop.IsCancellationRequested; row++)
        {
            Route route = instance.Routes[row];
            int shipment = shipments[row] = Model.AddVariable(0, double.PositiveInfinity, sign * route.Cost);
            Model.Set(nodeRows[instance.Index.Ends.From[row]], shipment, 1);
            Model.Set(nodeRows[instance.Sources.Length + instance.Index.Ends.To[row]], shipment, 1);
            if (instance.IsRatio)
            {
                Model.Set(output, shipment, route.Output);
            }

            if (route.Min > 0)
            {
                Model.AddRow(0, double.PositiveInfinity, (shipment, 1), (factor, -route.Min));
            }

            if (route.Max <= demand)
            {
                Model.AddRow(double.NegativeInfinity, 0, (shipment, 1), (factor, -route.Max.Value));
            }
        }
    }

    public LinearModel Model { get; }

    /// <summary>The model's objective is this times the instance's, negated if that is maximised.</summary>
    public double Unit { get; }

    /// <summary>The LP's answer counts as proven only if its duals meet the checker's criterion.</summary>
    public static Outcome Solve(TransportInstance instance, Network network, CancellationToken stop)
    {
        using var built = new CharnesCooper(instance, Engine.Glop, stop);
        built.Model.Settings = "change_status_to_imprecise: false";
        LinearStatus status = built.Model.Solve(stop: stop);
        double factor = status == LinearStatus.Optimal ? built.Model.Value(built.factor) : 0;
        if (status == LinearStatus.Infeasible || (status == LinearStatus.Optimal && factor <= 0))
        {
            return Outcome.Infeasible("lp", []);
        }

        if (status == LinearStatus.Optimal)
        {
            double[] quantities = [.. built.shipments.Select(shipment => built.Model.Value(shipment) / factor)];
            double dust = 1e-14 * network.Demand.Sum();
            int[] routes = [.. Enumerable.Range(0, quantities.Length).Where(route => quantities[route] > dust)];
            var loading = new Loading(network, routes, [.. routes.Select(route => quantities[route])]);
            Pair[] duals = [.. built.nodeRows.Select(
                (row, node) => new Pair(built.Model.Dual(row) * (instance.Maximize == node < network.Sources ? 1 : -1), 0))];
            foreach (Pair[]? potentials in (Pair[]?[])[duals, null])
            {
                TransportPlan plan = TransportSolver.ToPlan(instance, loading, potentials);
                if (instance.Check(plan) is { IsValid: true, Objective: var objective })
                {
                    return new Outcome("lp") { Plan = plan, Objective = objective, Bound = potentials is null ? null : objective };
                }
            }
        }

        string reason = stop.IsCancellationRequested
            ? "Stopped before any plan was found."
            : "The LP solver could not solve this instance. Use the method exact.";
        return new Outcome("lp") { Messages = [reason] };
    }

    public void Dispose() => Model.Dispose();
}
