namespace Lineup.Transport.Flows;

/// <summary>A route as the network needs it. A curve replaces the rate, and its range the limits.</summary>
internal readonly record struct Link(Pair Rate, double Min = 0, double Max = double.PositiveInfinity, Curve? Curve = null)
{
    public Pair Total(double quantity) => Curve?.Total(quantity) ?? default(Pair).Plus(Rate, quantity);
}

/// <summary>A flow problem in plain quantities. Its nodes are the sources, the destinations and the junctions, in that order.</summary>
/// <param name="Supply">The most that each source ships.</param>
/// <param name="Demand">What each destination receives.</param>
/// <param name="From">The node that each route leaves: a source or a junction.</param>
/// <param name="To">The node that each route enters, counted from the first destination.</param>
/// <param name="Describe">The terms of a route.</param>
/// <param name="Fixed">The totals that no flow changes.</param>
internal sealed record FlowModel(double[] Supply, double[] Demand, int[] From, int[] To, Func<int, Link> Describe, Pair Fixed)
{
    /// <summary>How many nodes pass on all that enters them.</summary>
    public int Junctions { get; init; }

    /// <summary>Whether two routes may have the same ends.</summary>
    public bool HasParallels { get; init; }

    /// <summary>The most that passes a node, where flow in circles can make that more than the total demand.</summary>
    public double Ceiling { get; init; }
}

/// <summary>
/// A flow problem in flat arrays, with the arcs in a row for each node that they leave. Quantities are whole numbers of a
/// power of ten near 1e-15 of the total demand, so that decimal data balances exactly and degeneracy is exact. Other data is
/// rounded towards feasibility.
/// </summary>
internal sealed class Network
{
    /// <summary>More than any flow, and far from overflow.</summary>
    public const long Unlimited = 4_000_000_000_000_000;

    private int rounded;

    public Network(FlowModel model)
    {
        Model = model;
        Sources = model.Supply.Length;
        FirstJunction = Sources + model.Demand.Length;
        Nodes = FirstJunction + model.Junctions;
        double total = 0;
        foreach (double amount in model.Demand)
        {
            total += amount;
        }

        total = Math.Max(total, model.Ceiling);
        Scale = total > 0 ? Math.Pow(10, Math.Min(Math.Floor(15 - Math.Log10(total)), 290)) : 1;
        Spare = new long[Nodes];
        for (int node = 0; node < FirstJunction; node++)
        {
            Spare[node] = node < Sources ? Units(model.Supply[node], 1) : Units(model.Demand[node - Sources], -1);
        }

        RowStart = new int[Nodes + 1];
        FirstHead = new int[Nodes];
        LayRows();
        Route = GC.AllocateUninitializedArray<int>(Arcs);
        Head = GC.AllocateUninitializedArray<int>(Arcs);
        Rate = new Pair[Arcs];
        Least = new long[Arcs];
        Most = new long[Arcs];
        FillRows();
        Dust = 3L * Math.Min(rounded, Nodes);
    }

    public FlowModel Model { get; }

    public int Sources { get; }

    public int FirstJunction { get; }

    public int Nodes { get; }

    public int Arcs => RowStart[^1];

    /// <summary>Units in a quantity of 1.</summary>
    public double Scale { get; }

    /// <summary>The flow that rounding alone can put on an arc.</summary>
    public long Dust { get; }

    /// <summary>
    /// What each source can still ship, and each other node must still receive, beyond the least flows of its arcs. Negative
    /// if those exceed it.
    /// </summary>
    public long[] Spare { get; }

    /// <summary>Whether some arc has a limit or a kink at which it can rest while it carries more than its least.</summary>
    public bool HasLimits { get; private set; }

    public bool HasMinimums { get; private set; }

    public bool HasSettled => Spare.AsSpan(Sources..FirstJunction).Contains(0);

    public int[] RowStart { get; }

    /// <summary>
    /// For a dense row, whose arcs go to consecutive nodes, the first of them; otherwise -1. An arc there that is no route can
    /// carry nothing.
    /// </summary>
    public int[] FirstHead { get; }

    /// <summary>The node that each arc enters.</summary>
    public int[] Head { get; }

    /// <summary>The route of each arc, or -1.</summary>
    public int[] Route { get; }

    /// <summary>Each arc's cost and output for a quantity of 1; on a curve, the mean over its range.</summary>
    public Pair[] Rate { get; }

    public long[] Least { get; }

    public long[] Most { get; }

    /// <summary>The curve of each arc, or <see langword="null"/> if all are straight.</summary>
    public Curve?[]? Curves { get; private set; }

    public List<int> CurvedArcs { get; } = [];

    public int TailOf(int arc) => Model.From[Route[arc]];

    /// <summary>Whether a destination gets all its demand from the least flows, so that no arc to it can change.</summary>
    public bool IsSettled(int head) => Spare[head] == 0 && head < FirstJunction;

    /// <summary>The quantity that a flow stands for. What rounding alone sets apart from the least or from a jump is at it.</summary>
    public double QuantityOf(int arc, long flow)
    {
        if (flow - Least[arc] <= Dust && flow < Most[arc])
        {
            return 0;
        }

        foreach (Jump jump in Curves?[arc]?.Jumps ?? [])
        {
            if (Math.Abs(flow - Nearest(jump.Quantity)) <= Dust)
            {
                return jump.Quantity;
            }
        }

        return flow / Scale;
    }

    public long Nearest(double quantity) => (long)Math.Min(Math.Round(quantity * Scale), Unlimited);

    /// <summary>Where routes go to a quarter of the nodes that a row spans, all of them are cheaper to price than a list.</summary>
    private void LayRows()
    {
        (int[] from, int[] to) = (Model.From, Model.To);
        var last = new int[Nodes];
        FirstHead.AsSpan().Fill(int.MaxValue);
        for (int route = 0; route < from.Length;)
        {
            // The routes from one place mostly follow each other.
            (int tail, int start) = (from[route], route);
            (int low, int high) = (FirstHead[tail], last[tail]);
            for (; route < from.Length && from[route] == tail; route++)
            {
                low = Math.Min(low, to[route]);
                high = Math.Max(high, to[route]);
            }

            RowStart[tail + 1] += route - start;
            (FirstHead[tail], last[tail]) = (low, high);
        }

        for (int tail = 0; tail < Nodes; tail++)
        {
            int count = RowStart[tail + 1];
            int span = last[tail] - FirstHead[tail] + 1;
            bool isDense = count > 0 && 4L * count >= span && !Model.HasParallels;
            FirstHead[tail] = isDense ? Sources + FirstHead[tail] : -1;
            RowStart[tail + 1] = RowStart[tail] + (isDense ? span : count);
        }
    }

    private void FillRows()
    {
        (int[] from, int[] to, double[] demand) = (Model.From, Model.To, Model.Demand);
        if (Arcs > from.Length)
        {
            Route.AsSpan().Fill(-1);
            for (int tail = 0; tail < Nodes; tail++)
            {
                for (int arc = RowStart[tail], end = RowStart[tail + 1], head = FirstHead[tail]; arc < end; arc++)
                {
                    Head[arc] = head++;
                }
            }
        }

        int[] next = (int[])RowStart.Clone();
        for (int route = 0; route < from.Length; route++)
        {
            (int tail, int head) = (from[route], Sources + to[route]);
            int arc = FirstHead[tail] >= 0 ? RowStart[tail] + head - FirstHead[tail] : next[tail]++;
            Link link = Model.Describe(route);
            Route[arc] = route;
            Head[arc] = head;
            Rate[arc] = link.Rate;
            Most[arc] = Unlimited;
            if (link.Min > 0 || link.Max <= (head < FirstJunction ? demand[to[route]] : double.MaxValue) || link.Curve is not null)
            {
                Limit(arc, tail, head, link);
            }
        }
    }

    private void Limit(int arc, int tail, int head, Link link)
    {
        (double min, double max) = link.Curve is null ? (link.Min, link.Max) : (link.Curve.Range.Low, link.Curve.Range.High);
        Least[arc] = Units(min, -1);
        Most[arc] = Units(max, 1);
        HasMinimums |= Least[arc] > 0;
        HasLimits |= Most[arc] < Unlimited || link.Curve is not null;
        Spare[tail] = Math.Clamp(Spare[tail] + (tail < Sources ? -Least[arc] : Least[arc]), -Unlimited, Unlimited);
        Spare[head] = Math.Max(Spare[head] - Least[arc], -Unlimited);
        if (link.Curve is { } curve)
        {
            (Curves ??= new Curve[Arcs])[arc] = curve;
            CurvedArcs.Add(arc);
            (Pair first, Pair last) = (curve.Total(min), curve.Total(max));
            Rate[arc] = max > min ? new Pair((last.Cost - first.Cost) / (max - min), (last.Output - first.Output) / (max - min)) : default;
            foreach (Jump jump in curve.Jumps)
            {
                rounded += Nearest(jump.Quantity) / Scale == jump.Quantity ? 0 : 1;
            }
        }
    }

    /// <summary>
    /// A quantity in units. One that is no whole number of them moves outwards in this direction, past any error of summing it.
    /// </summary>
    private long Units(double quantity, int direction)
    {
        long units = Nearest(quantity);
        if (units == Unlimited || units / Scale == quantity)
        {
            return units;
        }

        rounded++;
        return Math.Max(0, units + (2 * direction));
    }
}
