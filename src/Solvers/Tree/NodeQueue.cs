namespace Lineup.Tree;

/// <summary>
/// The nodes that are still to be searched. The one with the least bound comes first while they fit a budget; past it,
/// the newest comes first, which is depth first and adds no more than a node for each level.
/// </summary>
/// <param name="budget">In bytes.</param>
internal sealed class NodeQueue<TNode>(long budget)
    where TNode : Node
{
    private readonly PriorityQueue<TNode, double> byBound = new();
    private readonly Stack<TNode> overflow = new();

    public int Count => byBound.Count + overflow.Count;

    /// <summary>About the bytes that they take.</summary>
    public long Size { get; private set; }

    public double LeastBound =>
        overflow.Aggregate(
            byBound.TryPeek(out _, out double least) ? least : double.PositiveInfinity, (bound, node) => Math.Min(bound, node.Bound));

    public void Add(TNode node)
    {
        Size += node.Size;
        if (Size <= budget && overflow.Count == 0)
        {
            byBound.Enqueue(node, node.Bound);
        }
        else
        {
            overflow.Push(node);
        }
    }

    public TNode? Peek() => overflow.TryPeek(out TNode? node) || byBound.TryPeek(out node, out _) ? node : null;

    public TNode? Take()
    {
        if (overflow.TryPop(out TNode? node) || byBound.TryDequeue(out node, out _))
        {
            Size -= node.Size;
        }

        return node;
    }

    /// <summary>In an order in which adding them again keeps the newest first.</summary>
    public List<TNode> ToList() => [.. byBound.UnorderedItems.Select(entry => entry.Element), .. overflow.Reverse()];
}
