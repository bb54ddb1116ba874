using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>The positions that one curved arc is narrowed to.</summary>
internal readonly record struct RangeChange(int Curve, long Low, long High);

/// <summary>The plans whose flows keep to some ranges, and a value that none of them is below.</summary>
internal sealed record RangeNode(RangeChange[] Ranges, double Bound)
{
    /// <summary>How its last range was cut from its parent's, if that is known. It only guides later cuts, so it is not saved.</summary>
    public (bool IsUpper, double Height, double Slack)? Origin { get; init; }

    public static RangeNode Root { get; } = new([], double.NegativeInfinity);

    public static List<RangeNode> Read(BinaryReader reader) =>
        reader.ReadList(() => new RangeNode(reader.ReadArray<RangeChange>(), reader.ReadDouble()));

    public static void Write(BinaryWriter writer, IReadOnlyCollection<RangeNode> nodes) => writer.WriteList(nodes, node =>
    {
        writer.WriteArray<RangeChange>(node.Ranges);
        writer.Write(node.Bound);
    });
}

/// <summary>A search over ranges, or one part of it: the best plan so far, and the nodes that may hold a better one.</summary>
internal sealed class RangeTree(Goal goal, double gap)
{
    private readonly PriorityQueue<RangeNode, double> open = new();

    /// <summary>The least bound of all that was set aside.</summary>
    private double closed = double.PositiveInfinity;

    public Goal Goal => goal;

    public CostedFlow? Best { get; private set; }

    /// <summary>The value to beat: the best plan's, or that of a plan which the caller holds.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>A bound at or above this is within the gap.</summary>
    public double Cutoff => Value - (gap / 2 * Math.Abs(Value));

    public double Bound => open.TryPeek(out _, out double least) ? Math.Min(closed, least) : closed;

    public int Count => open.Count;

    /// <summary>The range changes in all open nodes, which is what fills the memory.</summary>
    public long Size { get; private set; }

    public long Nodes { get; set; }

    public long Pivots { get; set; }

    /// <summary>Whether to finish each subtree before the next, which keeps the open nodes few.</summary>
    public bool IsDepthFirst { get; set; }

    public void Offer(CostedFlow plan)
    {
        double value = goal.Of(plan.Totals);
        Best = Best is null || value < goal.Of(Best.Totals) ? plan : Best;
        Beat(value);
    }

    public void Beat(double value) => Value = Math.Min(Value, value);

    /// <summary>Sets aside plans whose value is this or more.</summary>
    public void Close(double bound) => closed = Math.Min(closed, bound);

    public void Add(RangeNode node)
    {
        open.Enqueue(node, node.Bound);
        Size += node.Ranges.Length + 2;
    }

    /// <summary>Takes out the node with the least bound. If that is within the gap, it sets all aside instead.</summary>
    public RangeNode? Take()
    {
        if (!open.TryDequeue(out RangeNode? node, out _))
        {
            return null;
        }

        Size -= node.Ranges.Length + 2;
        if (node.Bound < Cutoff)
        {
            return node;
        }

        Close(node.Bound);
        CloseAll();
        return null;
    }

    /// <summary>Sets aside every open node.</summary>
    public void CloseAll()
    {
        closed = Bound;
        open.Clear();
        Size = 0;
    }

    public void Absorb(RangeTree other)
    {
        if (other.Best is { } plan)
        {
            Offer(plan);
        }

        Beat(other.Value);
        Close(other.closed);
        Nodes += other.Nodes;
        Pivots += other.Pivots;
        foreach ((RangeNode node, _) in other.open.UnorderedItems)
        {
            Add(node);
        }
    }

    /// <summary>Takes in what <see cref="Write"/> wrote of another tree.</summary>
    public void Read(BinaryReader reader)
    {
        if (reader.ReadBoolean())
        {
            Offer(CostedFlow.Read(reader));
        }

        Beat(reader.ReadDouble());
        Close(reader.ReadDouble());
        Nodes += reader.ReadInt64();
        Pivots += reader.ReadInt64();
        IsDepthFirst = reader.ReadBoolean();
        RangeNode.Read(reader).ForEach(Add);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Best is not null);
        Best?.Write(writer);
        writer.Write(Value);
        writer.Write(closed);
        writer.Write(Nodes);
        writer.Write(Pivots);
        writer.Write(IsDepthFirst);
        RangeNode.Write(writer, [.. open.UnorderedItems.Select(item => item.Element)]);
    }
}
