using System.Runtime.CompilerServices;

namespace Lineup.Transport.Flows;

/// <summary>The basic arc between a node and its parent.</summary>
internal struct TreeArc
{
    public int Arc;

    /// <summary>Whether the arc runs from the node to its parent.</summary>
    public bool PointsUp;

    /// <summary>How much more can go towards the root before the arc leaves its piece. Never 0 between pivots.</summary>
    public long UpRoom;

    /// <summary>How much more can go away from the root.</summary>
    public long DownRoom;

    /// <summary>The flow at which the arc's piece starts.</summary>
    public long Start;

    /// <summary>The weighted slope of the piece.</summary>
    public double Weight;

    public readonly long Flow => Start + (PointsUp ? DownRoom : UpRoom);

    /// <summary>The same arc, seen from its other end.</summary>
    public readonly TreeArc Reversed => this with { PointsUp = !PointsUp, UpRoom = DownRoom, DownRoom = UpRoom };
}

/// <summary>A spanning tree whose nodes are also linked in a ring in preorder, so that each subtree is one run of the ring.</summary>
internal sealed class BasisTree
{
    private readonly int[] previous;

    /// <summary>The last node of each subtree's run.</summary>
    private readonly int[] last;

    /// <summary>A star: each of the nodes hangs from a further one, the root.</summary>
    public BasisTree(int nodes)
    {
        Root = nodes;
        Parent = new int[nodes + 1];
        Size = new int[nodes + 1];
        Next = new int[nodes + 1];
        Branches = new TreeArc[nodes];
        previous = new int[nodes + 1];
        last = new int[nodes + 1];
        for (int node = 0; node <= nodes; node++)
        {
            (Parent[node], Size[node], last[node]) = node == Root ? (-1, nodes + 1, nodes - 1) : (Root, 1, node);
            Link(node, node == Root ? 0 : node + 1);
        }
    }

    public int Root { get; }

    public int[] Parent { get; }

    public int[] Size { get; }

    public int[] Next { get; }

    public TreeArc[] Branches { get; }

    /// <summary>Adds an amount to the potentials of a subtree, or takes it from all others if they are fewer.</summary>
    public void Shift(double[] potentials, int top, double amount)
    {
        (int first, int end, int count) = (top, last[top], Size[top]);
        if (2 * count > Root)
        {
            (first, end, count, amount) = (Next[end], previous[top], Root + 1 - count, -amount);
        }

        // Walking in from both ends overlaps the two chains of dependent loads.
        (int[] forward, int[] backward) = (Next, previous);
        for (; count > 1; count -= 2, first = forward[first], end = backward[end])
        {
            potentials[first] += amount;
            potentials[end] += amount;
        }

        potentials[first] += count * amount;
    }

    /// <summary>
    /// Cuts the subtree of <paramref name="top"/> from its parent, and hangs it by its node <paramref name="inner"/> from
    /// <paramref name="outer"/>. The paths from both to the root meet at <paramref name="join"/>. O(length of the cycle).
    /// </summary>
    public void Rehang(int top, int inner, int outer, int join, TreeArc branch)
    {
        (int count, int oldParent, int oldLast) = (Size[top], Parent[top], last[top]);

        // The new run is the subtree of inner, then each node up to top with its subtree less the one just taken.
        (int end, int taken, int before, int after) = (last[inner], last[inner], previous[inner], Next[last[inner]]);
        for (int node = inner; node != top;)
        {
            node = Parent[node];
            (int ownBefore, int ownAfter) = (previous[node], last[node] == taken ? after : Next[last[node]]);
            Link(end, node);
            end = before;
            if (last[node] != taken)
            {
                Link(end, after);
                end = taken = last[node];
            }

            (before, after) = (ownBefore, ownAfter);
        }

        Link(before, after);
        ReplaceLast(oldParent, oldLast, before);
        Link(end, Next[outer]);
        Link(outer, inner);
        ReplaceLast(outer, outer, end);
        Resize(oldParent, join, -count);
        Resize(outer, join, count);
        for (int node = inner, parent = outer, below = 0; parent != top;)
        {
            (Branches[node], branch) = (branch, Branches[node].Reversed);
            (Size[node], below) = (count - below, Size[node]);
            last[node] = end;
            int above = Parent[node];
            Parent[node] = parent;
            (parent, node) = (node, above);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int first, int second)
    {
        Next[first] = second;
        previous[second] = first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReplaceLast(int node, int old, int replacement)
    {
        for (; node >= 0 && last[node] == old; node = Parent[node])
        {
            last[node] = replacement;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int node, int join, int change)
    {
        for (; node != join; node = Parent[node])
        {
            Size[node] += change;
        }
    }
}
