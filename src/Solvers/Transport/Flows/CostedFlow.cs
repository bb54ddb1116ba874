using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Flows;

/// <summary>A feasible flow as quantities on routes, costed by the true curves.</summary>
/// <param name="Routes">The routes that carry something or have a curve, in order.</param>
/// <param name="Quantities">What each carries.</param>
/// <param name="Totals">The total cost and output.</param>
/// <param name="Size">The totals of the terms' magnitudes, against which rounding is judged.</param>
/// <param name="Quantity">The sum of the quantities.</param>
internal sealed record CostedFlow(int[] Routes, double[] Quantities, Pair Totals, Pair Size, double Quantity)
{
    /// <summary>Moves the quantities within their routes' limits, and costs them.</summary>
    public static CostedFlow Of(FlowModel model, int[] routes, double[] quantities)
    {
        (Pair totals, Pair size, double sum) = (model.Fixed, model.Fixed.Magnitude, 0);
        for (int index = 0; index < routes.Length; index++)
        {
            Link link = model.Describe(routes[index]);
            quantities[index] = Math.Max(link.Min, Math.Min(quantities[index], link.Curve?.Range.High ?? link.Max));
            Pair total = link.Total(quantities[index]);
            totals = totals.Plus(total, 1);
            size = size.Plus(total.Magnitude, 1);
            sum += quantities[index];
        }

        return new CostedFlow(routes, quantities, totals, size, sum);
    }

    public static CostedFlow Of(Network network, long[] flow)
    {
        var routes = new List<int>();
        var quantities = new List<double>();
        for (int arc = 0; flow.AsSpan(arc).IndexOfAnyExcept(0) is >= 0 and var skipped; arc++)
        {
            arc += skipped;
            Add(arc);
        }

        foreach (int arc in network.CurvedArcs.Where(arc => flow[arc] == 0))
        {
            Add(arc);
        }

        (int[] sortedRoutes, double[] sortedQuantities) = (routes.ToArray(), quantities.ToArray());
        Array.Sort(sortedRoutes, sortedQuantities);
        return Of(network.Model, sortedRoutes, sortedQuantities);

        void Add(int arc)
        {
            routes.Add(network.Route[arc]);
            quantities.Add(network.QuantityOf(arc, flow[arc]));
        }
    }

    public static CostedFlow Read(BinaryReader reader)
    {
        double[] sums = reader.ReadArray<double>();
        return new CostedFlow(
            reader.ReadArray<int>(), reader.ReadArray<double>(), new Pair(sums[0], sums[1]), new Pair(sums[2], sums[3]), sums[4]);
    }

    /// <summary>Offers it, with the potentials that prove it if there are any. <see cref="Read"/> leaves the reader at those.</summary>
    public void Offer(Goal goal, Incumbent best, Pair[]? potentials = null) => best.Offer(goal.Of(Totals), () => Bytes.Write(writer =>
    {
        writer.WriteArray<double>([Totals.Cost, Totals.Output, Size.Cost, Size.Output, Quantity]);
        writer.WriteArray<int>(Routes);
        writer.WriteArray<double>(Quantities);
        writer.WriteArray<Pair>(potentials);
    }));
}
