namespace Lineup.Transport.Flows;

/// <summary>The relaxation in which every destination draws all its demand along its best path, whatever the limits.</summary>
internal static class BestPaths
{
    /// <summary>Enough for the usual layers of hubs. A cycle that gains would never settle.</summary>
    private const int MostSweeps = 12;

    /// <summary>
    /// The totals without the fixed ones, and the sum of the outputs' magnitudes; or <see langword="null"/> if the paths do not
    /// settle. Bellman and Ford's method: O(arcs) a sweep, and one sweep where there are no junctions.
    /// </summary>
    public static (Pair Totals, double Size)? Of(Network network, Pair[] rates, Pair weights)
    {
        var distance = new double[network.Nodes];
        var path = new Pair[network.Nodes];
        distance.AsSpan(network.Sources).Fill(double.PositiveInfinity);
        for (int sweep = 1; Sweep(network, rates, weights, distance, path) && network.FirstJunction < network.Nodes; sweep++)
        {
            if (sweep == MostSweeps)
            {
                return null;
            }
        }

        (Pair totals, double size) = (default, 0);
        for (int node = network.Sources; node < network.FirstJunction; node++)
        {
            double demand = network.Model.Demand[node - network.Sources];
            totals = totals.Plus(path[node], demand);
            size += Math.Abs(path[node].Output * demand);
        }

        return (totals, size);
    }

    /// <summary>A first ratio near the least one, which saves the descent its longest rounds.</summary>
    public static double GuessRatio(Network network, Goal goal)
    {
        double ratio = 0;
        for (int pass = 0; pass < 2 && Of(network, network.Rate, goal.WeightsAt(ratio)) is { } best; pass++)
        {
            Pair totals = best.Totals.Plus(network.Model.Fixed, 1);
            ratio = totals.Output > 0 && Math.Abs(goal.Of(totals)) < Limits.Magnitude ? goal.Of(totals) : ratio;
        }

        return ratio;
    }

    private static bool Sweep(Network network, Pair[] rates, Pair weights, double[] distance, Pair[] path)
    {
        bool hasChanged = false;
        (int[] heads, long[] most) = (network.Head, network.Most);
        for (int tail = 0; tail < network.Nodes; tail++)
        {
            for (int arc = network.RowStart[tail], end = network.RowStart[tail + 1]; arc < end; arc++)
            {
                double own = distance[tail] + (rates[arc].Cost * weights.Cost) + (rates[arc].Output * weights.Output);
                if (own < distance[heads[arc]] && most[arc] > 0)
                {
                    distance[heads[arc]] = own;
                    path[heads[arc]] = path[tail].Plus(rates[arc], 1);
                    hasChanged = true;
                }
            }
        }

        return hasChanged;
    }
}
