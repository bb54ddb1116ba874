using Lineup.Work;

namespace Lineup.Tree;

/// <summary>The open nodes of a search between its rounds, and how they are dealt.</summary>
/// <param name="memory">The bytes past which the parts go depth first. Past twice as many, the newest nodes are dealt first.</param>
internal sealed class OpenTree(long memory)
{
    /// <summary>The nodes in a hand. There are more while parts run out of them before their slices end.</summary>
    private const int LeastHand = 64;
    private const int LargestHand = 1024;

    private readonly NodeQueue<SavedNode> open = new(2 * memory);
    private int hand = LeastHand;

    /// <summary>The least bound of the nodes that are out with parts.</summary>
    private double dealtBound = double.PositiveInfinity;

    public bool HasNodes => open.Count > 0 || !double.IsPositiveInfinity(dealtBound);

    public double LeastBound => Math.Min(open.LeastBound, dealtBound);

    /// <summary>The root, while it is the only node.</summary>
    public SavedNode? Root => open.Peek() is { Depth: 0 } root ? root : null;

    public static OpenTree Read(BinaryReader reader, long memory)
    {
        var tree = new OpenTree(memory) { hand = reader.ReadInt32(), dealtBound = reader.ReadDouble() };
        reader.ReadList(() => SavedNode.Read(reader)).ForEach(tree.open.Add);
        return tree;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(hand);
        writer.Write(dealtBound);
        writer.WriteList(open.ToList(), node => node.Write(writer));
    }

    /// <summary>Deals the best nodes round some parts, each with the bytes that it may fill.</summary>
    public (List<SavedNode> Nodes, long Memory)[] Deal(int parts, bool hasLongSlices)
    {
        List<SavedNode>[] hands = [.. Enumerable.Range(0, Math.Min(parts, open.Count)).Select(_ => new List<SavedNode>())];
        long room = Math.Max(0, (hasLongSlices ? Math.Min(memory, 16 << 20) : memory) - open.Size) / hands.Length;
        for (int dealt = 0; dealt < hands.Length * (hasLongSlices ? LargestHand : hand) && open.Take() is { } node; dealt++)
        {
            hands[dealt % hands.Length].Add(node);
            dealtBound = Math.Min(dealtBound, node.Bound);
        }

        return Array.ConvertAll(hands, nodes => (nodes, room + nodes.Sum(node => (long)node.Size)));
    }

    /// <summary>Takes back what each part has left, and prunes the nodes that would be dealt next if they reach a cutoff.</summary>
    public void Collect(List<List<SavedNode>> hands, double cutoff, Findings findings)
    {
        bool ranOut = open.Count > 0 && hands.Exists(nodes => nodes.Count == 0);
        hand = Math.Clamp(ranOut ? 2 * hand : hand - (hand / 8), LeastHand, LargestHand);
        hands.ForEach(nodes => nodes.ForEach(open.Add));
        dealtBound = double.PositiveInfinity;
        while (open.Peek()?.Bound >= cutoff && open.Take() is { } beaten)
        {
            findings.LeastPruned = Math.Min(findings.LeastPruned, beaten.Bound);
            findings.Count("nodesBounded");
        }
    }
}
