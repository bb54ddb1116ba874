namespace Lineup.Transport.Checking;

/// <summary>
/// The checker's test of a plan's potentials, by Chernov and Lange's determinant criterion. With Δ′ and Δ″ a route's potentials
/// less its cost and its output, <c>φ·Δ″ − ψ·Δ′</c> must not be negative where the route could carry more, nor positive where it
/// could carry less. Spare supply, spare capacity and unmet demand count as routes.
/// </summary>
internal static class Criterion
{
    /// <param name="instance">An instance with straight routes.</param>
    /// <param name="plan">A feasible plan that states potentials.</param>
    /// <param name="flows">Its quantities.</param>
    /// <param name="totals">Its ratio and its output, or 0 and 1 for a plain cost.</param>
    public static List<string> Violations(
        TransportInstance instance, TransportPlan plan, TransportChecker flows, (double Ratio, double Output) totals)
    {
        (int sources, int destinations, double ratio) = (instance.Sources.Length, instance.Destinations.Length, totals.Ratio);
        if (plan.Sources.Count != sources || plan.Destinations.Count != destinations || plan.Hubs.Count != instance.Hubs.Length)
        {
            return ["The potentials must list every source, hub and destination, in the instance's order."];
        }

        // What a unit is worth as it leaves a source or a hub, and as it enters a destination or a hub.
        (double[] leaving, double[] entering, double noise) = (new double[flows.Shipped.Length], new double[flows.Received.Length], 0);
        for (int place = 0; place < sources + destinations; place++)
        {
            Potential own = place < sources ? plan.Sources[place] : plan.Destinations[place - sources];
            (place < sources ? ref leaving[place] : ref entering[place - sources]) =
                (own.Cost - (ratio * own.Output)) * (place < sources ? -1 : 1);
            noise = Math.Max(noise, 1e-11 * (Math.Abs(own.Cost) + Math.Abs(ratio * own.Output)));
        }

        for (int hub = 0; hub < plan.Hubs.Count; hub++)
        {
            (double price, double marginal) = (plan.Hubs[hub].Price ?? double.NaN, plan.Hubs[hub].Marginal ?? double.NaN);
            leaving[sources + hub] = price * totals.Output;
            entering[destinations + hub] = ((price + marginal) * totals.Output) - instance.Hubs[hub].Cost;
            noise = double.MaxNumber(
                noise, 1e-11 * ((Math.Abs(price) + Math.Abs(marginal)) * totals.Output + Math.Abs(instance.Hubs[hub].Cost)));
        }

        var failures = new List<string>();
        double sign = instance.Maximize ? -1 : 1;
        (int[] from, int[] to) = (instance.Index.Ends.From, instance.Index.Ends.To);
        for (int row = 0; row < from.Length; row++)
        {
            ref readonly Route route = ref instance.Routes.ItemRef(row);
            double determinant = sign * (route.Cost - (ratio * route.Output) + leaving[from[row]] - entering[to[row]]);
            if ((!(determinant >= 0) || flows.Quantities[row] > 0)
                && Fails(determinant, Math.Abs(route.Cost) + Math.Abs(ratio * route.Output), flows.Quantities[row], route.Min, route.Max))
            {
                failures.Add("the route from " + instance.Index.Name(row));
            }
        }

        for (int row = 0; row < sources; row++)
        {
            if (Fails(-sign * leaving[row], 0, flows.Shipped[row], double.NegativeInfinity, instance.Sources[row].Supply))
            {
                failures.Add($"the spare supply of '{instance.Sources[row].Id}'");
            }
        }

        for (int row = 0; row < plan.Hubs.Count; row++)
        {
            double determinant = sign * plan.Hubs[row].Marginal.GetValueOrDefault() * totals.Output;
            if (Fails(determinant, 0, flows.Shipped[sources + row], double.NegativeInfinity, instance.Hubs[row].Capacity))
            {
                failures.Add($"the spare capacity of '{instance.Hubs[row].Id}'");
            }
        }

        for (int row = 0; row < destinations; row++)
        {
            if (instance.UnmetCostOf(row) is { } price && Fails(price - entering[row], price, flows.Unmet[row], 0, null))
            {
                failures.Add($"the unmet demand of '{instance.Destinations[row].Id}'");
            }
        }

        return failures.ConvertAll(place => $"The potentials do not prove the plan: the criterion fails on {place}.");

        bool Fails(double determinant, double size, double quantity, double least, double? most)
        {
            double allowed = noise + (TransportChecker.Tolerance * size);
            return (!(determinant >= -allowed) && flows.Exceeds(most ?? double.PositiveInfinity, quantity))
                || (determinant > allowed && flows.Exceeds(quantity, least));
        }
    }
}
