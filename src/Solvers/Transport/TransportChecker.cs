namespace Lineup.Transport;

/// <summary>
/// Tests and costs a transport plan from the instance's own rows, with no code of the solver's. Where a plan for straight
/// routes states potentials, they must prove it optimal by Chernov and Lange's determinant criterion.
/// </summary>
internal static class TransportChecker
{
    private const double Tolerance = 1e-7;

    public static PlanCheck Check(TransportInstance instance, TransportPlan plan)
    {
        var violations = new List<string>();
        double[] quantities = instance.Index.Ends.Quantities(plan.Shipments, violations);
        var shipped = new double[instance.Sources.Length];
        var received = new double[instance.Destinations.Length];
        double dust = 1e-13 * (shipped.Length + received.Length) * instance.Destinations.Sum(destination => destination.Demand);
        Pair totals = CheckRoutes(instance, quantities, shipped, received, dust, violations);
        for (int row = 0; row < shipped.Length; row++)
        {
            (string id, double supply) = instance.Sources[row];
            if (Exceeds(shipped[row], supply, dust))
            {
                violations.Add($"'{id}' ships {Words.Number(shipped[row])}, and its supply is {Words.Number(supply)}.");
            }
        }

        for (int row = 0; row < received.Length; row++)
        {
            (string id, double demand) = instance.Destinations[row];
            if (Exceeds(received[row], demand, dust) || Exceeds(demand, received[row], dust))
            {
                violations.Add($"'{id}' receives {Words.Number(received[row])}, and its demand is {Words.Number(demand)}.");
            }
        }

        if (instance.IsRatio && !(totals.Output > 0))
        {
            violations.Add($"The total output is {Words.Number(totals.Output)}, which is not positive.");
        }

        if (violations.Count == 0 && plan.Sources.Count + plan.Destinations.Count > 0 && instance.Index.Curves is null)
        {
            CheckCriterion(instance, plan, instance.IsRatio ? totals.Cost / totals.Output : 0, quantities, shipped, dust, violations);
        }

        return new PlanCheck(instance.IsRatio ? totals.Cost / totals.Output : totals.Cost, violations);
    }

    private static bool Exceeds(double amount, double limit, double dust) => amount > (limit * (1 + Tolerance)) + dust;

    private static Pair CheckRoutes(
        TransportInstance instance, double[] quantities, double[] shipped, double[] received, double dust, List<string> violations)
    {
        TransportIndex index = instance.Index;
        (double cost, double output) = (instance.FixedCost, instance.FixedOutput);
        for (int row = 0; row < quantities.Length; row++)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            double quantity = quantities[row];
            Curve? curve = index.Curves?[row];
            if (quantity == 0 && route.Min == 0 && curve is null)
            {
                continue;
            }

            double most = curve?.Range.High ?? route.Max ?? double.PositiveInfinity;
            if (Exceeds(route.Min, quantity, dust) || Exceeds(quantity, most, dust))
            {
                violations.Add(OutOfRange(index.Name(row), quantity, route.Min, most));
            }

            Pair total = curve?.Total(quantity) ?? new Pair(route.Cost * quantity, route.Output * quantity);
            (cost, output) = (cost + total.Cost, output + total.Output);
            shipped[index.Ends.From[row]] += quantity;
            received[index.Ends.To[row]] += quantity;
        }

        return new Pair(cost, output);
    }

    private static string OutOfRange(string route, double quantity, double least, double most) => quantity < least
        ? $"The route from {route} carries {Words.Number(quantity)}, below its min of {Words.Number(least)}."
        : $"The route from {route} carries {Words.Number(quantity)}, above its limit of {Words.Number(most)}.";

    /// <summary>
    /// With Δ′ and Δ″ a route's potentials less its cost and its output, the determinant <c>φ·Δ″ − ψ·Δ′</c> must not be
    /// negative where the route could carry more, nor positive where it could carry less. Spare supply is a free route.
    /// </summary>
    private static void CheckCriterion(
        TransportInstance instance,
        TransportPlan plan,
        double ratio,
        double[] quantities,
        double[] shipped,
        double dust,
        List<string> violations)
    {
        Potential[] sources = [.. plan.Sources];
        Potential[] destinations = [.. plan.Destinations];
        if (sources.Length != instance.Sources.Length || destinations.Length != instance.Destinations.Length)
        {
            violations.Add("The potentials must list every source and every destination, in the instance's order.");
            return;
        }

        double noise = 0;
        foreach (Potential place in (Potential[])[.. sources, .. destinations])
        {
            noise = Math.Max(noise, 1e-11 * (Math.Abs(place.Cost) + Math.Abs(ratio * place.Output)));
        }

        double sign = instance.Maximize ? -1 : 1;
        (int[] from, int[] to) = (instance.Index.Ends.From, instance.Index.Ends.To);
        for (int row = 0; row < quantities.Length; row++)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            ref Potential source = ref sources[from[row]];
            ref Potential destination = ref destinations[to[row]];
            double determinant =
                sign * ((ratio * (source.Output + destination.Output - route.Output)) - (source.Cost + destination.Cost - route.Cost));
            double allowed = noise + (Tolerance * (Math.Abs(route.Cost) + Math.Abs(ratio * route.Output)));
            if ((!(determinant >= -allowed) && Exceeds(route.Max ?? double.PositiveInfinity, quantities[row], dust))
                || (determinant > allowed && Exceeds(quantities[row], route.Min, dust)))
            {
                violations.Add(
                    "The potentials do not prove the plan: the criterion fails on the route from " + instance.Index.Name(row) + ".");
            }
        }

        for (int row = 0; row < sources.Length; row++)
        {
            double determinant = sign * ((ratio * sources[row].Output) - sources[row].Cost);
            if (!(determinant >= -noise) || (determinant > noise && Exceeds(instance.Sources[row].Supply, shipped[row], dust)))
            {
                violations.Add(
                    "The potentials do not prove the plan: the criterion fails on the spare supply of '" + instance.Sources[row].Id + "'.");
            }
        }
    }
}
