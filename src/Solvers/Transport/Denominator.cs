namespace Lineup.Transport;

/// <summary>Proves that a ratio's denominator, the total output, is positive on every feasible plan.</summary>
internal static class Denominator
{
    /// <summary>
    /// A value that no plan's output is below, or 0 if no positive one is proven; and a plan whose output is not positive, if
    /// one was found. It tries the cheapest proof first.
    /// </summary>
    public static (double Least, Loading? Witness) Bound(Network network, CancellationToken stop)
    {
        double constant = network.Fixed.Output;
        var floors = new Dictionary<int, double>();
        foreach (int arc in network.CurvedArcs)
        {
            if (stop.IsCancellationRequested)
            {
                return (0, null);
            }

            (double intercept, floors[network.Route[arc]]) = network.Curves![arc]!.OutputFloor();
            constant += intercept;
        }

        (double least, double size) = ByWorstRoutes(network, constant, floors);
        if (least > 1e-3 * size)
        {
            return (least, null);
        }

        var straight = new Network(
            network.Supply, network.Demand, network.From, network.To, Floor, new Pair(0, double.IsFinite(constant) ? constant : 0));
        RatioDescent lowest = new RatioDescent(straight, new Goal(new Pair(0, 1)), 0, stop).Run();
        if (lowest.Best is not { } found)
        {
            return (0, null);
        }

        (least, size) = (double.IsFinite(constant) ? lowest.Bound : 0, found.Size.Output);
        if (network.Curves is not null && least <= 1e-12 * size)
        {
            int[] routes = [.. found.Routes.Union(floors.Keys).Order()];
            found = new Loading(
                network,
                routes,
                [.. routes.Select(route => Array.BinarySearch(found.Routes, route) is >= 0 and var at ? found.Quantities[at] : 0)]);
            lowest = new RatioDescent(network, new Goal(new Pair(0, 1)), 1e-3, stop).Run();
            (least, found) = (lowest.Bound, lowest.Best?.Totals.Output < found.Totals.Output ? lowest.Best : found);
        }

        return least > 1e-12 * size ? (least, null) : (0, found.Totals.Output <= 1e-12 * size ? found : null);

        Link Floor(int route) => network.Describe(route) is var link && link.Curve is { } curve
            ? new Link(new Pair(0, floors[route]), curve.Range.Low, curve.Range.High)
            : link;
    }

    /// <summary>The output if every destination drew all its demand along its worst route, and the size of that sum's terms.</summary>
    private static (double Least, double Size) ByWorstRoutes(Network network, double constant, Dictionary<int, double> floors)
    {
        var worst = new double[network.Nodes];
        worst.AsSpan().Fill(double.PositiveInfinity);
        for (int source = 0; source < network.Sources; source++)
        {
            for (int arc = network.RowStart[source], end = network.RowStart[source + 1]; arc < end; arc++)
            {
                if (network.Route[arc] >= 0)
                {
                    ref double least = ref worst[network.HeadOf(arc, source)];
                    least = double.MinNative(least, network.Curves?[arc] is null ? network.Rate[arc].Output : floors[network.Route[arc]]);
                }
            }
        }

        (double total, double size) = (constant, Math.Abs(constant));
        for (int node = network.Sources; node < network.Nodes; node++)
        {
            double output = double.IsFinite(worst[node]) ? worst[node] * network.Demand[node - network.Sources] : 0;
            (total, size) = (total + output, size + Math.Abs(output));
        }

        return (total, size);
    }
}
