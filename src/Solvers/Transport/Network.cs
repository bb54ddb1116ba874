using System.Runtime.CompilerServices;

namespace Lineup.Transport;

/// <summary>A route as the network needs it. A curve replaces the rate, and its range the limits.</summary>
internal readonly record struct Link(Pair Rate, double Min = 0, double Max = double.PositiveInfinity, Curve? Curve = null);

/// <summary>
/// A transport problem in flat arrays. Nodes are the sources, then the destinations; arcs lie in a row for each source.
/// Quantities are whole numbers of a power of ten near 1e-15 of the total demand, so that decimal data balances exactly
/// and degeneracy is exact. Other data is rounded towards feasibility.
/// </summary>
internal sealed class Network
{
    /// <summary>More than any flow, and far from overflow.</summary>
    public const long Unlimited = 4_000_000_000_000_000;

    private int rounded;

    public Network(double[] supply, double[] demand, int[] from, int[] to, Func<int, Link> describe, Pair fixedTotals)
    {
        (Supply, Demand, From, To, Describe, Fixed) = (supply, demand, from, to, describe, fixedTotals);
        double total = 0;
        foreach (double amount in demand)
        {
            total += amount;
        }

        Scale = total > 0 ? Math.Pow(10, Math.Min(Math.Floor(15 - Math.Log10(total)), 290)) : 1;
        Spare = new long[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            Spare[node] = node < Sources ? Units(supply[node], 1) : Units(demand[node - Sources], -1);
        }

        // Where a quarter of all pairs are routes, the whole matrix is cheaper to price than a list.
        IsDense = 4L * from.Length >= (long)Sources * demand.Length;
        RowStart = new int[Sources + 1];
        foreach (int source in from)
        {
            RowStart[source + 1]++;
        }

        for (int source = 0; source < Sources; source++)
        {
            RowStart[source + 1] = RowStart[source] + (IsDense ? demand.Length : RowStart[source + 1]);
        }

        Route = new int[Arcs];
        Head = new int[IsDense ? 0 : Arcs];
        Rate = new Pair[Arcs];
        Least = new long[Arcs];
        Most = new long[Arcs];
        Route.AsSpan().Fill(-1);
        int[] next = (int[])RowStart.Clone();
        for (int route = 0; route < from.Length; route++)
        {
            int arc = IsDense ? RowStart[from[route]] + to[route] : next[from[route]]++;
            Link link = describe(route);
            Route[arc] = route;
            Rate[arc] = link.Rate;
            Most[arc] = Unlimited;
            if (!IsDense)
            {
                Head[arc] = Sources + to[route];
            }

            if (link.Min > 0 || link.Max <= demand[to[route]] || link.Curve is not null)
            {
                Limit(arc, from[route], Sources + to[route], link);
            }
        }

        Dust = 3L * Math.Min(rounded, Nodes);
    }

    public double[] Supply { get; }

    public double[] Demand { get; }

    /// <summary>The source of each route.</summary>
    public int[] From { get; }

    /// <summary>The destination of each route, counted from 0.</summary>
    public int[] To { get; }

    public Func<int, Link> Describe { get; }

    public Pair Fixed { get; }

    public int Sources => Supply.Length;

    public int Nodes => Supply.Length + Demand.Length;

    public int Arcs => RowStart[^1];

    /// <summary>Units in a quantity of 1.</summary>
    public double Scale { get; }

    /// <summary>The flow that rounding alone can put on an arc.</summary>
    public long Dust { get; }

    /// <summary>Each node's supply or demand beyond the least flows of its arcs. Negative if those exceed it.</summary>
    public long[] Spare { get; }

    /// <summary>Whether each row has an arc for every destination in order. One that is no route can carry nothing.</summary>
    public bool IsDense { get; }

    /// <summary>Whether some arc has a limit or a kink at which it can rest while it carries more than its least.</summary>
    public bool HasLimits { get; private set; }

    public int[] RowStart { get; }

    /// <summary>The destination node of each arc, unless <see cref="IsDense"/>.</summary>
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

    public int TailOf(int arc) => From[Route[arc]];

    public int HeadOf(int arc) => Sources + To[Route[arc]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HeadOf(int arc, int source) => IsDense ? Sources + arc - RowStart[source] : Head[arc];

    private void Limit(int arc, int tail, int head, Link link)
    {
        (double min, double max) = link.Curve is null ? (link.Min, link.Max) : (link.Curve.Range.Low, link.Curve.Range.High);
        Least[arc] = Units(min, -1);
        Most[arc] = Units(max, 1);
        HasLimits |= Most[arc] < Unlimited || link.Curve is not null;
        Spare[tail] = Math.Max(Spare[tail] - Least[arc], -Unlimited);
        Spare[head] = Math.Max(Spare[head] - Least[arc], -Unlimited);
        if (link.Curve is { } curve)
        {
            (Curves ??= new Curve[Arcs])[arc] = curve;
            CurvedArcs.Add(arc);
            (Pair first, Pair last) = (curve.Total(min), curve.Total(max));
            Rate[arc] = max > min ? new Pair((last.Cost - first.Cost) / (max - min), (last.Output - first.Output) / (max - min)) : default;
        }
    }

    /// <summary>
    /// A quantity in units. One that is no whole number of them moves outwards in this direction, past any error of summing it.
    /// </summary>
    private long Units(double quantity, int direction)
    {
        double units = Math.Round(quantity * Scale);
        if (units >= Unlimited || units / Scale == quantity)
        {
            return (long)Math.Min(units, Unlimited);
        }

        rounded++;
        return Math.Max(0, (long)units + (2 * direction));
    }
}
