using Lineup.Linear.Engines;
using Lineup.Transport.Flows;
using Lineup.Tree;

namespace Lineup.Transport.Ranges;

/// <summary>
/// The ratio problem on straight routes as one LP, by Charnes and Cooper's substitution: every quantity is multiplied by a
/// variable that holds the total output constant. It is the cross-check of <c>--method lp</c>, and the benchmark's peer.
/// </summary>
internal sealed class CharnesCooper : IDisposable
{
    private readonly int factor;
    private readonly int[] shipments;
    private readonly int[] nodeRows;

    /// <param name="problem">A problem with no curves.</param>
    /// <param name="engine">The LP solver.</param>
    /// <param name="stop">Abandons the building.</param>
    public CharnesCooper(FlowProblem problem, Engine engine, CancellationToken stop = default)
    {
        Model = new LinearModel(engine);
        FlowModel flows = problem.Model;
        double sign = problem.Instance.Maximizes ? -1 : 1;
        double demand = flows.Demand.Sum();
        shipments = new int[flows.From.Length];

        // A usual output on the right keeps the factor near 1, and so the quantities well above the solver's tolerances.
        double usual = Math.Abs(flows.Fixed.Output)
            + (demand * Enumerable.Range(0, shipments.Length).Average(route => Math.Abs(flows.Describe(route).Rate.Output)));
        Unit = problem.IsRatio && usual > 0 ? usual : 1;
        factor = Model.AddVariable(problem.IsRatio ? 0 : 1, problem.IsRatio ? double.PositiveInfinity : 1, sign * flows.Fixed.Cost);
        int output = problem.IsRatio ? Model.AddRow(Unit, Unit, (factor, flows.Fixed.Output)) : -1;

        // A row is what enters a node less what leaves it.
        nodeRows =
        [
            .. flows.Supply.Select(supply => Model.AddRow(0, double.PositiveInfinity, (factor, Math.Min(supply, 2 * demand)))),
            .. flows.Demand.Select(amount => Model.AddRow(0, 0, (factor, -amount))),
            .. Enumerable.Range(0, flows.Junctions).Select(_ => Model.AddRow(0, 0)),
        ];
        for (int route = 0; route < shipments.Length && !stop.IsCancellationRequested; route++)
        {
            Link link = flows.Describe(route);
            int shipment = shipments[route] = Model.AddVariable(0, double.PositiveInfinity, sign * link.Rate.Cost);
            Model.Set(nodeRows[flows.From[route]], shipment, -1);
            Model.Set(nodeRows[flows.Supply.Length + flows.To[route]], shipment, 1);
            if (problem.IsRatio)
            {
                Model.Set(output, shipment, link.Rate.Output);
            }

            if (link.Min > 0)
            {
                Model.AddRow(0, double.PositiveInfinity, (shipment, 1), (factor, -link.Min));
            }

            if (link.Max <= Math.Max(demand, flows.Ceiling))
            {
                Model.AddRow(double.NegativeInfinity, 0, (shipment, 1), (factor, -link.Max));
            }
        }
    }

    public LinearModel Model { get; }

    /// <summary>The model's objective is this times the instance's, negated if that is maximised.</summary>
    public double Unit { get; }

    /// <summary>
    /// Offers the LP's plan, and says whether it has one. That counts as proven only if its duals meet the checker's criterion.
    /// </summary>
    public static bool Solve(FlowProblem problem, Goal goal, SearchContext context)
    {
        CancellationToken stop = context.Stop;
        using var built = new CharnesCooper(problem, Engine.Glop, stop);
        built.Model.Settings = "change_status_to_imprecise: false";
        LinearStatus status = built.Model.Solve(stop: stop);
        double factor = status == LinearStatus.Optimal ? built.Model.Value(built.factor) : 0;
        if (factor > 0)
        {
            double[] quantities = [.. built.shipments.Select(shipment => built.Model.Value(shipment) / factor)];
            double dust = 1e-14 * problem.Model.Demand.Sum();
            int[] routes = [.. Enumerable.Range(0, quantities.Length).Where(route => quantities[route] > dust)];
            var costed = CostedFlow.Of(problem.Model, routes, [.. routes.Select(route => quantities[route])]);
            Pair[] duals = [.. built.nodeRows.Select(row => new Pair(built.Model.Dual(row) * goal.Numerator.Cost, 0))];
            foreach (Pair[]? potentials in (Pair[]?[])[duals, null])
            {
                if (problem.Instance.CheckUntyped(problem.ToPlan(costed, potentials)) is { IsValid: true } check)
                {
                    costed.Offer(goal, context.Best, potentials);
                    context.Prove(potentials is null ? Bound.None : new Bound(goal.Numerator.Cost * check.Objective));
                    return true;
                }
            }
        }

        return false;
    }

    public void Dispose() => Model.Dispose();
}
