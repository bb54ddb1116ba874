namespace Lineup.Transport.Ranges;

/// <summary>The convex envelope of a minorant on a range of positions, and the ways to narrow that range.</summary>
internal sealed class Envelope(Minorant minorant, double scale)
{
    /// <summary>A range is narrowed only by more than this share, since each change costs a new envelope and room in a node.</summary>
    private const double LeastNarrowing = 0.02;

    private long[] flows = new long[4];
    private double[] values = new double[4];

    /// <summary>The slope from each vertex to the next, for a quantity of 1.</summary>
    private double[] slopes = new double[4];
    private int count;

    public Minorant Minorant => minorant;

    public long Low { get; private set; } = minorant.First;

    public long High { get; private set; } = minorant.Last;

    public long LeastFlow => flows[0];

    public long MostFlow => flows[count - 1];

    public double FirstSlope => count > 1 ? slopes[0] : 0;

    public double LastSlope => count > 1 ? slopes[count - 2] : 0;

    public void Narrow(long low, long high)
    {
        if (low != Low || high != High)
        {
            (Low, High) = (low, high);
            Rebuild();
        }
    }

    /// <summary>Andrew's monotone chain, in O(corners on the range).</summary>
    public void Rebuild()
    {
        count = 0;
        Push(Position.FlowOf(Low), minorant.ValueAt(Low));
        for (int corner = minorant.CornerFrom(Low + 1); corner < minorant.Corners.Count && minorant.Corners[corner] < High; corner++)
        {
            Push(Position.FlowOf(minorant.Corners[corner]), minorant.Values[corner]);
        }

        Push(Position.FlowOf(High), minorant.ValueAt(High));
    }

    public long Vertex(int index) => flows[index];

    public double Slope(int index) => slopes[index];

    /// <summary>The last vertex at or below a flow on the range.</summary>
    public int VertexUpTo(long flow) =>
        flow == flows[0] ? 0 : flows.AsSpan(0, count).BinarySearch(flow) is var found && found >= 0 ? found : ~found - 1;

    public double ValueAt(long flow) =>
        VertexUpTo(flow) is var vertex && flows[vertex] == flow
            ? values[vertex]
            : values[vertex] + (slopes[vertex] * (flow - flows[vertex]) / scale);

    public long PositionOf(long flow) => Math.Clamp(Position.At(flow), Low, High);

    /// <summary>
    /// Where the lower of two ranges ends and the upper starts, so that both lift the envelope at a flow: at the highest jump or,
    /// in a table, corner above the flow's edge, and otherwise at the flow. <see langword="null"/> if there is no such place.
    /// </summary>
    public (long End, long Start)? Cut(long flow)
    {
        int vertex = VertexUpTo(flow);
        (long from, long to) =
            (Math.Max(Low, Position.At(flows[vertex]) - 1), Position.At(flows[flows[vertex] == flow ? vertex : vertex + 1]) + 1);
        to = Math.Min(High, to);
        long position = PositionOf(flow);
        (long, long)? cut = position > Low && position < High ? (position, position) : null;
        double highest = 0;
        for (int corner = minorant.CornerFrom(from); corner + 1 < minorant.Corners.Count && minorant.Corners[corner] < to; corner++)
        {
            (long here, long next) = (minorant.Corners[corner], minorant.Corners[corner + 1]);
            bool isJump = Position.FlowOf(here) == Position.FlowOf(next) && next <= to;
            if (isJump || (minorant.IsExact && here > Low))
            {
                double height =
                    Math.Max(minorant.Values[corner], minorant.Values[isJump ? corner + 1 : corner]) - ValueAt(Position.FlowOf(here));
                if (height > highest)
                {
                    highest = height;
                    cut = (here, isJump ? next : here);
                }
            }
        }

        return cut;
    }

    /// <summary>
    /// Reduced-cost fixing: the range without the ends on which the minorant, less the price, lies more than
    /// <paramref name="slack"/> above its value at the optimal flow.
    /// </summary>
    public (long Low, long High) Narrowed(long flow, double price, double slack)
    {
        double ceiling = ValueAt(flow) + slack;
        long high = Retreat(High, -1);
        long low = Retreat(Low, 1);
        long least = (long)(LeastNarrowing * (High - Low));
        return low > high ? (Low, High) : (low - Low > least ? low : Low, High - high > least ? high : High);

        double Excess(long position, double value) => value - (price * (Position.FlowOf(position) - flow) / scale) - ceiling;

        long Retreat(long end, int step)
        {
            double excess = Excess(end, minorant.ValueAt(end));
            long other = step > 0 ? High : Low;
            int corner = step > 0 ? minorant.CornerFrom(end + 1) : minorant.CornerFrom(end) - 1;
            for (; excess > 0 && end != other; corner += step)
            {
                bool isInside = (other - minorant.Corners[corner]) * step > 0;
                long next = isInside ? minorant.Corners[corner] : other;
                double nextExcess = Excess(next, isInside ? minorant.Values[corner] : minorant.ValueAt(other));
                long width = Position.FlowOf(next) - Position.FlowOf(end);
                if (nextExcess <= 0 && width != 0)
                {
                    // It stops short of the crossing, by more than rounding can move that.
                    long moved = (long)(width * excess / (excess - nextExcess) * (1 - 1e-6));
                    return moved == 0 ? end : Position.At(Position.FlowOf(end) + moved);
                }

                (end, excess) = (next, nextExcess);
            }

            return end;
        }
    }

    private void Push(long flow, double value)
    {
        if (count > 0 && flows[count - 1] == flow)
        {
            if (values[count - 1] <= value)
            {
                return;
            }

            count--;
        }

        for (; count > 0; count--)
        {
            slopes[count - 1] = (value - values[count - 1]) * scale / (flow - flows[count - 1]);
            if (count == 1 || slopes[count - 2] < slopes[count - 1])
            {
                break;
            }
        }

        if (count == flows.Length)
        {
            Array.Resize(ref flows, 2 * count);
            Array.Resize(ref values, 2 * count);
            Array.Resize(ref slopes, 2 * count);
        }

        flows[count] = flow;
        values[count++] = value;
    }
}
