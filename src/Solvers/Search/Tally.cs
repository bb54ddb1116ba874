namespace Lineup.Search;

/// <summary>What some searching has done.</summary>
internal sealed class Tally
{
    /// <summary>The least bound of all that was dropped or struck out, which is part of the proof.</summary>
    public double LeastDropped { get; private set; } = double.PositiveInfinity;

    /// <summary>The nodes that were split.</summary>
    public long Nodes { get; set; }

    /// <summary>The steps of all ascents.</summary>
    public long Steps { get; set; }

    public void Drop(double bound) => LeastDropped = Math.Min(LeastDropped, bound);

    public void Write(BinaryWriter writer)
    {
        writer.Write(LeastDropped);
        writer.Write(Nodes);
        writer.Write(Steps);
    }

    /// <summary>Adds a tally that was written.</summary>
    public void Add(BinaryReader reader)
    {
        Drop(reader.ReadDouble());
        Nodes += reader.ReadInt64();
        Steps += reader.ReadInt64();
    }
}
