namespace Lineup.Transport;

/// <summary>A first ratio near the least one, which saves the descent its longest rounds.</summary>
internal static class FirstRatio
{
    /// <summary>Nearly the least ratio if every destination could draw all its demand along its best route.</summary>
    public static double Guess(Network network, Goal goal)
    {
        double ratio = 0;
        var weight = new double[network.Nodes];
        var choice = new Pair[network.Nodes];
        for (int pass = 0; pass < 2; pass++)
        {
            Pair weights = goal.WeightsAt(ratio);
            weight.AsSpan().Fill(double.PositiveInfinity);
            for (int source = 0; source < network.Sources; source++)
            {
                for (int arc = network.RowStart[source], end = network.RowStart[source + 1]; arc < end; arc++)
                {
                    (Pair rate, int head) = (network.Rate[arc], network.HeadOf(arc, source));
                    double own = (rate.Cost * weights.Cost) + (rate.Output * weights.Output);
                    if (own < weight[head] && network.Most[arc] > 0)
                    {
                        (weight[head], choice[head]) = (own, rate);
                    }
                }
            }

            Pair totals = network.Fixed;
            for (int node = network.Sources; node < network.Nodes; node++)
            {
                totals = totals.Plus(choice[node], network.Demand[node - network.Sources]);
            }

            ratio = totals.Output > 0 && Math.Abs(goal.Of(totals)) < Limits.Magnitude ? goal.Of(totals) : ratio;
        }

        return ratio;
    }
}
