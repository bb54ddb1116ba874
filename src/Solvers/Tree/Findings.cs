using System.Runtime.InteropServices;
using Lineup.Work;

namespace Lineup.Tree;

/// <summary>What some searching has done and proven, beside its plans and its open nodes. Those of a round's parts add up.</summary>
internal sealed class Findings
{
    public long Ticks { get; set; }

    /// <summary>The statistics of the result, by name.</summary>
    public Dictionary<string, double> Counts { get; } = [];

    /// <summary>The least bound of all that was pruned or fixed away at a cutoff, which is part of the proof.</summary>
    public double LeastPruned { get; set; } = double.PositiveInfinity;

    /// <summary>The least bound of the present tree's nodes that were <see cref="NodeEnd.Unresolved"/>.</summary>
    public double LeastUnresolved { get; set; } = double.PositiveInfinity;

    /// <summary>A bound on all that was not pruned, from a step or from an earlier tree.</summary>
    public Bound Proven { get; set; } = Bound.None;

    /// <summary>The other solver that a node's bound has rested on, if any.</summary>
    public string? NodeSource { get; set; }

    /// <summary>The result's <c>method</c>, where only running a phase shows it.</summary>
    public string? Method { get; set; }

    /// <summary>Why there is no plan, if a step can tell at a glance.</summary>
    public List<string> Reasons { get; } = [];

    public void Count(string name, double amount = 1) => CollectionsMarshal.GetValueRefOrAddDefault(Counts, name, out _) += amount;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Ticks);
        writer.WriteStatistics(Counts);
        writer.Write(LeastPruned);
        writer.Write(LeastUnresolved);
        Proven.Write(writer);
        writer.WriteOptionalText(NodeSource);
        writer.WriteOptionalText(Method);
        writer.WriteList(Reasons, writer.Write);
    }

    /// <summary>Adds findings that were written.</summary>
    public void Merge(BinaryReader reader)
    {
        Ticks += reader.ReadInt64();
        foreach ((string name, double amount) in reader.ReadStatistics())
        {
            Count(name, amount);
        }

        LeastPruned = Math.Min(LeastPruned, reader.ReadDouble());
        LeastUnresolved = Math.Min(LeastUnresolved, reader.ReadDouble());
        Proven = Proven.Max(Bound.Read(reader));
        NodeSource = reader.ReadOptionalText() ?? NodeSource;
        Method = reader.ReadOptionalText() ?? Method;
        Reasons.AddRange(reader.ReadList(reader.ReadString));
    }
}
