using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>An arc whose flow costs a rate, and a charge if it is above the least.</summary>
internal readonly record struct ChargedArc(int Tail, int Head, long Least, long Most, double Rate, double Charge);

/// <summary>
/// Simulated annealing on the vertices of a network with fixed charges, where a best plan lies (Hirsch and Dantzig, <i>The fixed charge
/// problem</i>). A move is a pivot: it sends as much as it can round the cycle that an arc closes in a spanning tree.
/// </summary>
internal sealed class PivotAnnealing
{
    /// <summary>The first and the last temperature, as shares of the mean charge that the starting plan pays.</summary>
    private const double Hottest = 0.14;
    private const double Coldest = 0.035;
    private const int Stages = 40;

    private readonly ChargedArc[] arcs;
    private readonly long[] flow;

    /// <summary>By node: its parent, or -1 for the root of a tree, and the arc to it.</summary>
    private readonly (int Node, int Arc)[] parents;
    private readonly long[] marks;
    private readonly (int Node, int Sign, bool IsTailSide)[] cycle;
    private readonly bool[] isInTree;
    private ulong noise = 88_172_645_463_325_252;
    private long mark;

    /// <param name="arcs">The arcs.</param>
    /// <param name="nodes">How many nodes they join.</param>
    /// <param name="flow">A flow, whose balances every move keeps.</param>
    public PivotAnnealing(ChargedArc[] arcs, int nodes, long[] flow)
    {
        this.arcs = arcs;
        this.flow = flow;
        parents = [.. Enumerable.Repeat((-1, -1), nodes)];
        marks = new long[nodes];
        cycle = new (int, int, bool)[nodes];
        isInTree = new bool[arcs.Length];
        foreach (int arc in Enumerable.Range(0, arcs.Length).OrderBy(arc => flow[arc] <= arcs[arc].Least || flow[arc] >= arcs[arc].Most))
        {
            if (RootOf(arcs[arc].Tail) is var root && root != RootOf(arcs[arc].Head))
            {
                Hang(arcs[arc].Tail, arcs[arc].Head, arc, root);
            }
        }
    }

    /// <summary>The cheapest flow that so many moves reach.</summary>
    public long[] Run(long moves, CancellationToken stop)
    {
        double charge =
            arcs.Where((arc, index) => arc.Charge > 0 && flow[index] > arc.Least).Select(arc => arc.Charge).DefaultIfEmpty().Average();
        double typical = flow.Where((amount, index) => arcs[index].Charge > 0 && amount > 0).DefaultIfEmpty().Average();
        (long[] best, double least, double cost) = ([.. flow], 0, 0);

        // The cheapest arcs into each node are tried most often.
        int[] ranked =
        [
            .. Enumerable.Range(0, arcs.Length).GroupBy(arc => arcs[arc].Head)
                .SelectMany(into => into.OrderBy(arc => arcs[arc].Charge + (arcs[arc].Rate * typical)).Select(
                    (arc, rank) => (Arc: arc, Rank: (double)rank / into.Count())))
                .OrderBy(own => arcs[own.Arc].Charge > 0 ? own.Rank : own.Rank / 4).Select(own => own.Arc),
        ];
        noise += (ulong)moves;
        for (int stage = 0; stage <= Stages && !stop.IsCancellationRequested; stage++)
        {
            double temperature = stage == Stages ? 0 : charge * Hottest * Math.Pow(Coldest / Hottest, (double)stage / Stages);
            for (long move = 0; move < moves / Stages; move++)
            {
                cost += Move(ranked[(int)(Next() * Next() * arcs.Length)], temperature);
                if (cost < least - (1e-9 * charge))
                {
                    least = cost;
                    flow.CopyTo(best, 0);
                }
            }

            WorkClock.Add(120 * moves / Stages);
        }

        return best;
    }

    private double Next()
    {
        noise ^= noise << 13;
        noise ^= noise >> 7;
        noise ^= noise << 17;
        return (noise >> 11) / (double)(1L << 53);
    }

    private int RootOf(int node)
    {
        while (parents[node].Node >= 0)
        {
            node = parents[node].Node;
        }

        return node;
    }

    /// <summary>Turns the path from a node up to an ancestor over, so that the node hangs from another by an arc.</summary>
    private void Hang(int node, int from, int arc, int ancestor)
    {
        isInTree[arc] = true;
        for (int last = -1; last != ancestor;)
        {
            (int next, int nextArc) = parents[node];
            parents[node] = (from, arc);
            (last, from, node, arc) = (node, node, next, nextArc);
        }
    }

    /// <summary>Tries the pivot on an arc, and gives the change in cost.</summary>
    private double Move(int entering, double temperature)
    {
        if (isInTree[entering])
        {
            return 0;
        }

        int way = flow[entering] > arcs[entering].Least ? -1 : 1;
        (int tail, int head) = way > 0 ? (arcs[entering].Tail, arcs[entering].Head) : (arcs[entering].Head, arcs[entering].Tail);
        int length = FindCycle(tail, head);
        (long amount, int leaving) = (Room(entering, way), -1);
        for (int place = 0; place < length; place++)
        {
            long room = Room(parents[cycle[place].Node].Arc, cycle[place].Sign);
            (amount, leaving) = room < amount || (room == amount && (noise >> (place & 31) & 1) == 0) ? (room, place) : (amount, leaving);
        }

        double change = Change(entering, way * amount);
        for (int place = 0; place < length && amount > 0; place++)
        {
            change += Change(parents[cycle[place].Node].Arc, cycle[place].Sign * amount);
        }

        if (change > 0 && (change > 12 * temperature || Next() >= Math.Exp(-change / temperature)))
        {
            return 0;
        }

        flow[entering] += way * amount;
        for (int place = 0; place < length; place++)
        {
            flow[parents[cycle[place].Node].Arc] += cycle[place].Sign * amount;
        }

        if (leaving >= 0 && cycle[leaving] is var (node, _, isTailSide))
        {
            isInTree[parents[node].Arc] = false;
            Hang(isTailSide ? tail : head, isTailSide ? head : tail, entering, node);
        }

        return change;
    }

    /// <summary>
    /// The tree's path from the head back to the tail, as nodes whose arcs to their parents it takes with or against them.
    /// </summary>
    private int FindCycle(int tail, int head)
    {
        mark++;
        for (int node = tail; node >= 0; node = parents[node].Node)
        {
            marks[node] = mark;
        }

        int length = 0;
        for (; marks[head] != mark; head = parents[head].Node)
        {
            cycle[length++] = (head, arcs[parents[head].Arc].Tail == head ? 1 : -1, false);
        }

        for (; tail != head; tail = parents[tail].Node)
        {
            cycle[length++] = (tail, arcs[parents[tail].Arc].Head == tail ? 1 : -1, true);
        }

        return length;
    }

    private long Room(int arc, int sign) => Math.Max(0, sign > 0 ? arcs[arc].Most - flow[arc] : flow[arc] - arcs[arc].Least);

    private double Change(int arc, long amount)
    {
        ref readonly ChargedArc own = ref arcs[arc];
        return (own.Rate * amount) + (own.Charge * ((flow[arc] + amount > own.Least ? 1 : 0) - (flow[arc] > own.Least ? 1 : 0)));
    }
}
