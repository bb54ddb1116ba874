namespace Lineup.Transport.Flows;

/// <summary>How far a flow on convex curves can be from the least weighted total, judged by the potentials and the true curves.</summary>
internal static class CurveExcess
{
    /// <summary>
    /// The sum over the curves of what each could save by moving its flow alone, at the price between its ends. It is never
    /// too small, and too large by about <paramref name="accuracy"/> at most. Infinite if stopped.
    /// </summary>
    public static double Sum(Network network, NetworkSimplex simplex, GridPieces pieces, double accuracy, CancellationToken stop)
    {
        double sum = 0;
        foreach (int arc in network.CurvedArcs)
        {
            if (stop.IsCancellationRequested)
            {
                return double.PositiveInfinity;
            }

            if (!network.IsSettled(network.Head[arc]))
            {
                double price = simplex.Potentials[network.Head[arc]] - simplex.Potentials[network.TailOf(arc)];
                sum += Saving(
                    network.Curves![arc]!,
                    pieces.Weights,
                    price,
                    simplex.Flow[arc] / network.Scale,
                    pieces.Step / network.Scale,
                    accuracy / network.CurvedArcs.Count);
            }
        }

        return sum;
    }

    /// <summary>
    /// Brackets the least point of the curve less the price, and bounds the value there by the tangents at the bracket's ends.
    /// </summary>
    private static double Saving(Curve curve, Pair weights, double price, double flow, double step, double accuracy)
    {
        (double low, double high) = curve.Range;
        flow = Math.Clamp(flow, low, high);
        double slope = Slope(flow);

        // Where the slope is undefined, as at the end of a root, the point next to it tells which way is down.
        double direction = (double.IsNaN(slope) ? Slope(flow + (1e-9 * ((flow < high ? high : low) - flow))) : slope) > 0 ? -1 : 1;
        double end = direction < 0 ? low : high;
        if (flow == end || slope == 0)
        {
            return 0;
        }

        (double near, double nearSlope, double far, double farSlope) = (flow, slope, flow, slope);
        for (step = curve.IsPolygon ? high - low : step; far != end && !(farSlope * direction >= 0); step *= 2)
        {
            (near, nearSlope) = (far, farSlope);
            far = Math.Abs(end - near) <= step ? end : near + (direction * step);
            farSlope = Slope(far);
        }

        if (farSlope * direction < 0)
        {
            return Math.Max(0, Drop(far));
        }

        // A rough answer serves while the saving is large anyway.
        double enough = curve.IsPolygon ? 0 : Math.Max(accuracy, Drop(near) / 4);
        for (int halving = 0; halving < 60 && !(Doubt() <= enough); halving++)
        {
            double middle = (near + far) / 2;
            double there = Slope(middle);
            (near, nearSlope, far, farSlope) = there * direction < 0 ? (middle, there, far, farSlope) : (near, nearSlope, middle, there);
        }

        double width = Math.Abs(far - near);
        return Math.Max(0, double.MinNumber(Drop(near) + (Math.Abs(nearSlope) * width), Drop(far) + (Math.Abs(farSlope) * width)));

        double Doubt() => double.MinNumber(Math.Abs(nearSlope), Math.Abs(farSlope)) * Math.Abs(far - near);

        double Slope(double x) => curve.Slope(x).Weigh(weights) - price;

        double Drop(double x) => curve.Total(flow).Plus(curve.Total(x), -1).Weigh(weights) - (price * (flow - x));
    }
}
