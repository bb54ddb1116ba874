namespace Lineup.Transport;

/// <summary>A feasible flow as quantities on routes, costed by the true curves.</summary>
internal sealed class Loading
{
    /// <param name="network">The routes' costs and outputs.</param>
    /// <param name="routes">The routes that carry something or have a curve, in order.</param>
    /// <param name="quantities">What each carries.</param>
    public Loading(Network network, int[] routes, double[] quantities)
    {
        (Routes, Quantities) = (routes, quantities);
        (Pair totals, Pair size) = (network.Fixed, new Pair(Math.Abs(network.Fixed.Cost), Math.Abs(network.Fixed.Output)));
        for (int index = 0; index < routes.Length; index++)
        {
            Link link = network.Describe(routes[index]);
            quantities[index] = Math.Max(link.Min, Math.Min(quantities[index], link.Curve?.Range.High ?? link.Max));
            Pair total = link.Curve?.Total(quantities[index]) ?? default(Pair).Plus(link.Rate, quantities[index]);
            totals = totals.Plus(total, 1);
            size = size.Plus(new Pair(Math.Abs(total.Cost), Math.Abs(total.Output)), 1);
            Quantity += quantities[index];
        }

        (Totals, Size) = (totals, size);
    }

    public int[] Routes { get; }

    public double[] Quantities { get; }

    public double Quantity { get; }

    public Pair Totals { get; }

    /// <summary>The totals of the terms' magnitudes, against which rounding is judged.</summary>
    public Pair Size { get; }

    public static Loading Of(Network network, long[] flow)
    {
        var routes = new List<int>();
        (long[] least, long[] most, long dust) = (network.Least, network.Most, network.Dust);
        var arcs = new List<int>();
        for (int arc = 0; arc < flow.Length; arc++)
        {
            if (flow[arc] > 0 || network.Curves?[arc] is not null)
            {
                routes.Add(network.Route[arc]);
                arcs.Add(arc);
            }
        }

        (int[] sortedRoutes, int[] sortedArcs) = (routes.ToArray(), arcs.ToArray());
        Array.Sort(sortedRoutes, sortedArcs);
        var quantities = new double[sortedArcs.Length];
        for (int index = 0; index < quantities.Length; index++)
        {
            int arc = sortedArcs[index];
            quantities[index] = flow[arc] - least[arc] <= dust && flow[arc] < most[arc] ? 0 : flow[arc] / network.Scale;
        }

        return new Loading(network, sortedRoutes, quantities);
    }
}
