using System.Diagnostics.CodeAnalysis;
using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Fleet.SingleSource;

/// <summary>A node whose rows go whole to one item, so that it narrows the pairs too.</summary>
internal sealed record PairNode : OptionNode
{
    [SetsRequiredMembers]
    public PairNode(OptionNode options)
        : base(options)
    {
    }

    /// <summary>A bit for each pair of an item and a row that is left. It is shared as the multipliers are.</summary>
    public ulong[] Pairs { get; set; } = [];

    public override int Size => base.Size + (8 * Pairs.Length);

    public static new PairNode Read(BinaryReader reader) => new(OptionNode.Read(reader)) { Pairs = reader.ReadArray<ulong>() };

    public override void WriteState(BinaryWriter writer)
    {
        WriteOptions(writer);
        writer.WriteArray<ulong>(Pairs);
    }
}
