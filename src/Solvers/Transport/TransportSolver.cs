using Lineup.Work;

namespace Lineup.Transport;

/// <summary>Solves a transport instance as a network, and puts the answer in the instance's words.</summary>
internal static class TransportSolver
{
    /// <exception cref="InvalidInputException">The method does not suit the instance.</exception>
    public static SplitWork Start(TransportInstance instance, SolveOptions options)
    {
        if (options.Method == "lp" && instance.Index.Curves is not null)
        {
            throw new InvalidInputException(
                [new InputFault("options", null, "method", "'lp' is for straight routes, and this instance has curves. Use exact.")]);
        }

        return new SingleStepWork<TransportPlan>(
            slice => Solve(instance, options, slice), TransportPlanBytes.Write, TransportPlanBytes.Read);
    }

    /// <param name="instance">The instance.</param>
    /// <param name="loading">A feasible flow.</param>
    /// <param name="potentials">The network's potentials of each node, in which a source's has the opposite sign, if there are any.</param>
    public static TransportPlan ToPlan(TransportInstance instance, Loading loading, Pair[]? potentials)
    {
        var shipments = new List<Shipment>();
        for (int index = 0; index < loading.Routes.Length; index++)
        {
            if (loading.Quantities[index] > 0)
            {
                ref readonly Route route = ref instance.Routes.ItemRef(loading.Routes[index]);
                shipments.Add(new Shipment(route.From, route.To, loading.Quantities[index]));
            }
        }

        (double cost, double output) = loading.Totals;
        var sources = new Potential[potentials is null ? 0 : instance.Sources.Length];
        var destinations = new Potential[potentials is null ? 0 : instance.Destinations.Length];
        for (int node = 0; node < sources.Length + destinations.Length; node++)
        {
            bool isSource = node < sources.Length;
            Pair own = default(Pair).Plus(potentials![node], isSource ? -1 : 1);
            double marginal = instance.IsRatio ? (own.Cost - (cost / output * own.Output)) / output : own.Cost;
            (isSource ? ref sources[node] : ref destinations[node - sources.Length]) = new Potential(
                IdOf(instance, node), own.Cost, own.Output, marginal);
        }

        return new TransportPlan(shipments, cost, output, sources, destinations);
    }

    private static Outcome Solve(TransportInstance instance, SolveOptions options, Slice slice)
    {
        Network network = ToNetwork(instance);
        double sign = instance.Maximize ? -1 : 1;
        var goal = new Goal(new Pair(sign, 0));
        if (instance.IsRatio)
        {
            (double least, Loading? witness) = Denominator.Bound(network, slice.Stop);
            goal = witness is null ? goal with { LeastOutput = least } : throw NoOutput(instance, witness);
        }

        // The LP is a cross-check of the optimum. Only the network can say why there is no plan.
        Outcome? byLp = options.Method == "lp" ? CharnesCooper.Solve(instance, network, slice.Stop) : null;
        if (byLp is { IsInfeasible: false })
        {
            return byLp;
        }

        RatioDescent descent = new RatioDescent(network, goal, options.Gap, slice.Stop)
            .Run((objective, bound) => slice.Report(sign * objective, sign * bound));
        string method = network.Curves is null ? "network simplex" : "piecewise network simplex";
        if (descent.Shortfall is { } shortfall)
        {
            return Outcome.Infeasible(method, [Explain(instance, shortfall)]);
        }

        if (descent.Best is not { } best)
        {
            return new Outcome(method) { Messages = ["Stopped before any plan was found."] };
        }

        TransportPlan plan = instance.IsRatio && !(best.Totals.Output > 0)
            ? throw NoOutput(instance, best)
            : ToPlan(instance, best, descent.NotConvex.Count == 0 ? descent.Potentials : null);
        return new Outcome(method)
        {
            // Where figures of wildly different size leave the ratio unsteady, the potentials may not meet the criterion.
            Plan = descent.IsPricedAtBest || network.Curves is not null || instance.Check(plan).IsValid
                ? plan
                : ToPlan(instance, best, null),
            Objective = sign * goal.Of(best.Totals),
            Bound = goal.LeastOutput == 0 ? null : sign * descent.Bound,
            Messages = Remarks(instance, descent, goal, options.Gap, slice.IsStopped),
            Statistics = new Dictionary<string, double> { ["pivots"] = descent.Pivots, ["ratioSteps"] = descent.Rounds },
        };
    }

    private static Network ToNetwork(TransportInstance instance)
    {
        var supply = new double[instance.Sources.Length];
        var demand = new double[instance.Destinations.Length];
        for (int row = 0; row < supply.Length; row++)
        {
            supply[row] = instance.Sources[row].Supply;
        }

        for (int row = 0; row < demand.Length; row++)
        {
            demand[row] = instance.Destinations[row].Demand;
        }

        return new Network(
            supply, demand, instance.Index.Ends.From, instance.Index.Ends.To, Describe, new Pair(instance.FixedCost, instance.FixedOutput));

        Link Describe(int row)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            return new Link(
                new Pair(route.Cost, route.Output), route.Min, route.Max ?? double.PositiveInfinity, instance.Index.Curves?[row]);
        }
    }

    private static string IdOf(TransportInstance instance, int node) =>
        node < instance.Sources.Length ? instance.Sources[node].Id : instance.Destinations[node - instance.Sources.Length].Id;

    private static string Explain(TransportInstance instance, Shortfall shortfall)
    {
        string places = Words.Ids(shortfall.Nodes.Select(node => IdOf(instance, node)));
        if (shortfall.IsOverfull)
        {
            return $"The min quantities of the routes add up to more than the supply or the demand of {places}.";
        }

        double demand = shortfall.Nodes.Sum(node => instance.Destinations[node - instance.Sources.Length].Demand);
        string cause = shortfall.Sources.Count == 0
            ? "No route there can carry more."
            : $"No supply is left at {Words.Ids(shortfall.Sources.Select(node => IdOf(instance, node)))}, "
                + "and no other route there can carry more.";
        return $"The demand of {places} is {Words.Number(demand)}, and at most {Words.Number(Math.Max(0, demand - shortfall.Amount))} "
            + $"can be supplied: a shortfall of {Words.Number(shortfall.Amount)}. {cause}";
    }

    private static InvalidInputException NoOutput(TransportInstance instance, Loading witness)
    {
        string routes = Words.List(witness.Routes.Where((_, index) => witness.Quantities[index] > 0).Select(instance.Index.Name), 5);
        string output = witness.Totals.Output < 0 ? Words.Number(witness.Totals.Output) : "zero";
        return new InvalidInputException([new InputFault("routes", null, "output",
            $"The denominator, the total output, must be positive on every feasible plan, and it is {output} on one that ships "
            + $"{(routes == "" ? "nothing" : routes)}. Correct the outputs, or raise fixedOutput.")]);
    }

    private static List<string> Remarks(TransportInstance instance, RatioDescent descent, Goal goal, double gap, bool stopped)
    {
        var remarks = new List<string>();
        if (instance.Index.Overridden.Count > 0)
        {
            remarks.Add("A curve is a route's total, so it replaces the figure for a unit on "
                + $"{Words.List(instance.Index.Overridden.Select(instance.Index.Name), 5)}.");
        }

        if (descent.NotConvex.Count > 0)
        {
            remarks.Add($"No proof: {(instance.IsRatio ? "cost less the ratio times output" : "the cost")} could not be shown to be "
                + $"{(instance.Maximize ? "concave" : "convex")} on {Words.List(descent.NotConvex.Select(instance.Index.Name))}. This is the best plan found.");
        }

        if (stopped && descent.Potentials is null)
        {
            remarks.Add("Stopped before the proof was complete.");
        }
        else if (goal.LeastOutput == 0)
        {
            remarks.Add("No proof: the denominator, the total output, could not be shown to be positive on every plan. "
                + "This is the best plan found.");
        }
        else if (descent.NotConvex.Count == 0 && goal.Of(descent.Best!.Totals) is var best
            && SolveRun.StatusOf(best, Math.Min(best, descent.Bound), gap) != SolveStatus.Optimal)
        {
            remarks.Add(stopped ? "Stopped before the proof was complete." : "No proof: rounding keeps the gap open.");
        }

        return remarks;
    }
}
