using System.Runtime.CompilerServices;
using Lineup.Work;

namespace Lineup.Transport.Flows;

/// <summary>
/// The primal network simplex on piecewise-linear arcs, which keeps its basis when the weights or the pieces change. The
/// root takes spare supply for nothing, and at a penalty it meets demand and drains junctions until real arcs do. The tree
/// stays strongly feasible (Cunningham, "A network simplex method"), so it cannot cycle, and its potentials price the last unit
/// of each demand.
/// </summary>
internal sealed class NetworkSimplex
{
    /// <summary>A violation below this share of the largest potential is rounding.</summary>
    private const double Noise = 1e-13;

    private const double FirstPenalty = 4;

    private readonly Network network;
    private readonly BasisTree tree;
    private readonly BlockPricing pricing;
    private Pieces pieces = null!;

    /// <summary>The price of an artificial arc, as a multiple of the largest weight.</summary>
    private double penalty = FirstPenalty;
    private double magnitude;

    /// <summary>Starts with every arc at its least. It can pivot only if <see cref="Shortfall.OfMinimums"/> finds nothing.</summary>
    public NetworkSimplex(Network network)
    {
        this.network = network;
        tree = new BasisTree(network.Nodes);
        pricing = new BlockPricing(network);
        Flow = network.HasMinimums ? (long[])network.Least.Clone() : new long[network.Arcs];
        Potentials = new double[network.Nodes + 1];
        for (int node = 0; node < network.Nodes; node++)
        {
            long spare = Math.Abs(network.Spare[node]);
            tree.Branches[node] = node < network.Sources || network.Spare[node] <= 0
                ? new TreeArc { Arc = network.Arcs + node, PointsUp = true, UpRoom = 2 * Network.Unlimited, DownRoom = spare }
                : new TreeArc { Arc = network.Arcs + node, UpRoom = spare, DownRoom = Network.Unlimited };
        }
    }

    /// <summary>The units on each arc, as of the end of <see cref="Optimize"/>.</summary>
    public long[] Flow { get; }

    /// <summary>A basic arc's weight is its head's potential less its tail's. After <see cref="Optimize"/> the root's is 0.</summary>
    public double[] Potentials { get; }

    public long Pivots { get; private set; }

    /// <summary>The violation that an optimal basis may still have.</summary>
    public double Tolerance => Noise * magnitude;

    /// <summary>Whether no arc is violated at all, not even within the tolerance.</summary>
    public bool IsExact() => pricing.Find(Potentials, 0).Arc < 0;

    /// <summary>A source's unused supply, or what another node lacks: negative for a junction that cannot pass on all it gets.</summary>
    public long Unused(int node) => tree.Branches[node] is var branch && branch.Arc < network.Arcs ? 0
        : branch.PointsUp && node >= network.Sources ? -branch.Flow
        : branch.Flow;

    public void RaisePenalty() => penalty *= 1000;

    /// <summary>Pivots to the least weighted total of these pieces. Returns <see langword="false"/> if stopped first.</summary>
    public bool Optimize(Pieces next, CancellationToken stop)
    {
        pieces = next;
        Reprice();

        // Updates lose digits, above all after a huge cost has passed through the basis, so only fresh potentials end the search.
        int pivots;
        do
        {
            RefreshPotentials();
            for (pivots = 0; pivots <= network.Nodes && !stop.IsCancellationRequested; pivots++)
            {
                (int arc, int source) = pricing.Find(Potentials, Tolerance);
                if (arc < 0)
                {
                    break;
                }

                Pivot(arc, source);
            }

            Pivots += pivots;
            WorkClock.Add((3L * network.Arcs) + (pivots * (200L + network.Nodes)));
        }
        while (pivots > 0);

        foreach (TreeArc branch in tree.Branches)
        {
            if (branch.Arc < network.Arcs)
            {
                Flow[branch.Arc] = branch.Flow;
            }
        }

        return !stop.IsCancellationRequested;
    }

    /// <summary>
    /// The two sets of potentials of an optimal basis, for cost and for output. A settled destination gets those of its best
    /// arc.
    /// </summary>
    public Pair[] BothPotentials(GridPieces grid)
    {
        var both = new Pair[network.Nodes + 1];
        for (int node = tree.Next[tree.Root]; node != tree.Root; node = tree.Next[node])
        {
            TreeArc branch = tree.Branches[node];
            Pair slope = branch.Arc < network.Arcs
                ? grid.Slope(branch.Arc, branch.Start, branch.Start + branch.UpRoom + branch.DownRoom)
                : new Pair(branch.Weight * grid.Weights.Cost, 0);
            both[node] = both[tree.Parent[node]].Plus(slope, branch.PointsUp ? -1 : 1);
        }

        if (network.HasSettled)
        {
            PriceSettled(both, grid);
        }

        return both;
    }

    private void PriceSettled(Pair[] both, GridPieces grid)
    {
        var priced = new bool[network.Nodes];
        for (int arc = 0; arc < network.Arcs; arc++)
        {
            if (Flow[arc] < network.Most[arc] && network.Head[arc] is var head && network.IsSettled(head))
            {
                Pair offer = both[network.TailOf(arc)].Plus(grid.Slope(arc, Flow[arc], pieces.After(arc, Flow[arc])), 1);
                both[head] = priced[head] && both[head].Weigh(pieces.Weights) <= offer.Weigh(pieces.Weights) ? both[head] : offer;
                priced[head] = true;
            }
        }
    }

    private void Reprice()
    {
        (Pair weights, double highest, double lowest) = (pieces.Weights, 0, 0);
        (Pair[] rates, long[] most, long[] flow, double[] rise) = (network.Rate, network.Most, Flow, pricing.Rise);
        bool hasSettled = network.HasSettled;
        for (int arc = 0; arc < rates.Length; arc++)
        {
            double weight = (rates[arc].Cost * weights.Cost) + (rates[arc].Output * weights.Output);
            highest = double.MaxNative(highest, weight);
            lowest = double.MinNative(lowest, weight);
            rise[arc] = flow[arc] < most[arc] && !(hasSettled && network.IsSettled(network.Head[arc])) ? weight : double.PositiveInfinity;
            if (network.HasLimits)
            {
                pricing.Fall[arc] = flow[arc] > network.Least[arc] ? weight : double.NegativeInfinity;
            }
        }

        foreach (int arc in network.CurvedArcs)
        {
            if (!network.IsSettled(network.Head[arc]))
            {
                Release(arc);
            }
        }

        // The drain of a junction at a dead end stays basic, where a price from a prohibitive cost would drown all others.
        double largest = Math.Max(highest, -lowest);
        double fill = Math.Min(penalty * (largest > 0 ? largest : 1), 1e290);
        double drain = penalty == FirstPenalty ? -penalty * lowest : fill;
        foreach (ref TreeArc branch in tree.Branches.AsSpan())
        {
            if (branch.Arc < network.Arcs)
            {
                // At a break, the piece on the side of the root keeps the tree strongly feasible.
                branch = Admit(branch.Arc, branch.Flow, branch.PointsUp);
            }
            else
            {
                branch.Weight = !branch.PointsUp ? fill : branch.Arc - network.Arcs >= network.FirstJunction ? drain : 0;
            }
        }
    }

    /// <summary>Makes an arc basic on the piece above or below a flow. The branch's way up is that direction.</summary>
    private TreeArc Admit(int arc, long flow, bool rising)
    {
        (long start, long end) = (pieces.Before(arc, rising ? flow + 1 : flow), pieces.After(arc, rising ? flow : flow - 1));
        pricing.Rise[arc] = double.PositiveInfinity;
        if (network.HasLimits)
        {
            pricing.Fall[arc] = double.NegativeInfinity;
        }

        double weight = pieces.Weight(arc, start, end);
        var branch =
            new TreeArc { Arc = arc, PointsUp = true, UpRoom = end - flow, DownRoom = flow - start, Start = start, Weight = weight };
        return rising ? branch : branch.Reversed;
    }

    /// <summary>Prices the two pieces next to the flow of an arc that rests at a break.</summary>
    private void Release(int arc)
    {
        long flow = Flow[arc];
        pricing.Rise[arc] = flow < network.Most[arc] ? pieces.Weight(arc, flow, pieces.After(arc, flow)) : double.PositiveInfinity;
        if (network.HasLimits)
        {
            pricing.Fall[arc] = flow > network.Least[arc] ? pieces.Weight(arc, pieces.Before(arc, flow), flow) : double.NegativeInfinity;
        }
    }

    private void RefreshPotentials()
    {
        Potentials[tree.Root] = 0;
        magnitude = 0;
        for (int node = tree.Next[tree.Root]; node != tree.Root; node = tree.Next[node])
        {
            ref TreeArc branch = ref tree.Branches[node];
            Potentials[node] = Potentials[tree.Parent[node]] + (branch.PointsUp ? -branch.Weight : branch.Weight);

            // Cost and output may cancel in a weight, and what their rounding leaves is not worth a pivot.
            double term = branch.Arc < network.Arcs && network.Curves?[branch.Arc] is null
                ? network.Rate[branch.Arc].Output * pieces.Weights.Output
                : 0;
            magnitude = double.MaxNative(magnitude, double.MaxNative(Math.Abs(Potentials[node]), Math.Abs(term)));
        }
    }

    private void Pivot(int arc, int source)
    {
        bool spare = arc >= network.Arcs;
        int head = spare ? tree.Root : network.Head[arc];
        bool rising = spare || Potentials[head] - Potentials[source] - pricing.Rise[arc] > Tolerance;
        (int sender, int receiver) = rising ? (source, head) : (head, source);
        TreeArc entering =
            spare ? new TreeArc { Arc = arc, PointsUp = true, UpRoom = 2 * Network.Unlimited } : Admit(arc, Flow[arc], rising);

        // The flow goes down from the join to the sender, across, and up from the receiver. The last arc to block it leaves.
        (int[] parent, int[] size, TreeArc[] branches) = (tree.Parent, tree.Size, tree.Branches);
        (long downRoom, int downBlock, long upRoom, int upBlock) = (entering.UpRoom, -1, long.MaxValue, -1);
        int join = sender;
        for (int other = receiver; join != other;)
        {
            if (size[join] < size[other])
            {
                (downRoom, downBlock) = branches[join].DownRoom < downRoom ? (branches[join].DownRoom, join) : (downRoom, downBlock);
                join = parent[join];
            }
            else
            {
                (upRoom, upBlock) = branches[other].UpRoom <= upRoom ? (branches[other].UpRoom, other) : (upRoom, upBlock);
                other = parent[other];
            }
        }

        long amount = Math.Min(downRoom, upRoom);
        if (amount > 0)
        {
            SendUp(sender, join, -amount);
            SendUp(receiver, join, amount);
            (entering.UpRoom, entering.DownRoom) = (entering.UpRoom - amount, entering.DownRoom + amount);
        }

        (int top, int inner, int outer) = upRoom <= downRoom ? (upBlock, receiver, sender) : (downBlock, sender, receiver);
        TreeArc leaving = top < 0 ? entering : branches[top];
        if (leaving.Arc < network.Arcs)
        {
            Flow[leaving.Arc] = leaving.Flow;
            Release(leaving.Arc);
        }

        if (top >= 0)
        {
            entering = inner == sender ? entering : entering.Reversed;
            double shift = Potentials[outer] + (entering.PointsUp ? -entering.Weight : entering.Weight) - Potentials[inner];
            tree.Rehang(top, inner, outer, join, entering);
            tree.Shift(Potentials, inner, shift);
            double moved = double.MaxNative(Math.Abs(Potentials[inner]), Math.Abs(Potentials[tree.Root]));
            magnitude = double.MaxNative(magnitude, double.MaxNative(moved, Math.Abs(shift)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendUp(int node, int join, long amount)
    {
        for ((int[] parent, TreeArc[] branches) = (tree.Parent, tree.Branches); node != join; node = parent[node])
        {
            branches[node].UpRoom -= amount;
            branches[node].DownRoom += amount;
        }
    }
}
