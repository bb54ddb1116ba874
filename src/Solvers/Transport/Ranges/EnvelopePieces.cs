using Lineup.Transport.Flows;

namespace Lineup.Transport.Ranges;

/// <summary>
/// The convex envelopes of all curves on their present ranges. A flow may leave its range at a penalty, so every basis stays
/// feasible when the ranges change, and the least total is a lower bound whatever the penalty.
/// </summary>
internal sealed class EnvelopePieces : Pieces
{
    private readonly Network network;
    private readonly Envelope?[] byArc;

    public EnvelopePieces(Network network)
    {
        this.network = network;
        Envelopes = [.. network.CurvedArcs.Select(arc => new Envelope(new Minorant(network, arc), network.Scale))];
        byArc = new Envelope[network.Arcs];
        for (int curve = 0; curve < Envelopes.Length; curve++)
        {
            byArc[network.CurvedArcs[curve]] = Envelopes[curve];
        }
    }

    /// <summary>In the order of <see cref="Network.CurvedArcs"/>.</summary>
    public Envelope[] Envelopes { get; }

    /// <summary>What a quantity of 1 outside its range costs, beyond the slope at that end.</summary>
    public double Penalty { get; set; }

    public void Weigh(Pair weights)
    {
        if (weights != Weights)
        {
            Weights = weights;
            foreach (Envelope envelope in Envelopes)
            {
                envelope.Minorant.Weigh(weights);
                envelope.Rebuild();
            }
        }
    }

    public override long After(int arc, long flow) =>
        byArc[arc] is not { } envelope || flow >= envelope.MostFlow ? network.Most[arc]
        : flow < envelope.LeastFlow ? envelope.LeastFlow
        : envelope.Vertex(envelope.VertexUpTo(flow) + 1);

    public override long Before(int arc, long flow) =>
        byArc[arc] is not { } envelope || flow <= envelope.LeastFlow ? network.Least[arc]
        : flow > envelope.MostFlow ? envelope.MostFlow
        : envelope.Vertex(envelope.VertexUpTo(flow - 1));

    public override double Weight(int arc, long start, long end) =>
        byArc[arc] is not { } envelope ? network.Rate[arc].Weigh(Weights)
        : start < envelope.LeastFlow ? envelope.FirstSlope - Penalty
        : start >= envelope.MostFlow ? envelope.LastSlope + Penalty
        : envelope.Slope(envelope.VertexUpTo(start));

    /// <summary>An arc's weighted total at a flow, with the penalty if that is outside its range.</summary>
    public double Value(int arc, long flow)
    {
        Envelope envelope = byArc[arc]!;
        long inside = Math.Clamp(flow, envelope.LeastFlow, envelope.MostFlow);
        return envelope.ValueAt(inside) + (flow == inside ? 0 : Weight(arc, Math.Min(flow, inside), 0) * (flow - inside) / network.Scale);
    }

    /// <summary>A penalty above the weight of any cycle. A flow that still leaves its range proves that none can keep to all.</summary>
    public double DecisivePenalty()
    {
        double largest = 0;
        for (int arc = 0; arc < network.Arcs; arc++)
        {
            largest = Math.Max(largest, byArc[arc] is { } envelope
                ? Math.Max(Math.Abs(envelope.FirstSlope), Math.Abs(envelope.LastSlope))
                : Math.Abs(network.Rate[arc].Weigh(Weights)));
        }

        return Math.Min(2 * network.Nodes * largest, Steepest);
    }
}
