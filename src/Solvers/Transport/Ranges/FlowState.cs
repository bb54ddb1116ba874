using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>What a flow solve does next.</summary>
internal enum FlowStage : byte
{
    /// <summary>The network simplex, which settles straight and convex routes.</summary>
    Descent,

    /// <summary>Branch and bound, for as long as its gap closes quickly.</summary>
    ShortSearch,

    /// <summary>A general MIP solver.</summary>
    Mip,

    /// <summary>Branch and bound to the end.</summary>
    Search,

    Done,
}

/// <summary>Where a flow solve stands. A part and its output are states too, with some of the open nodes.</summary>
internal sealed record FlowState(FlowStage Stage, RangeTree Tree)
{
    public string Method { get; init; } = "network simplex";

    /// <summary>A bound on all plans, found apart from the tree.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>The potentials that prove the best plan, or none.</summary>
    public Pair[] Potentials { get; init; } = [];

    /// <summary>Why there is no plan, or empty.</summary>
    public string Obstacle { get; init; } = "";

    public int RatioSteps { get; init; }

    /// <summary>The nodes and the distance from the bound to the best value when a short search was last judged.</summary>
    public (long Nodes, double Gap) LastLook { get; init; } = (0, double.PositiveInfinity);

    /// <summary>Whether the MIP has outlasted the turn of the faster solver.</summary>
    public bool IsLong { get; init; }

    public static FlowState Read(BinaryReader reader, Pair numerator, double gap)
    {
        var state = new FlowState((FlowStage)reader.ReadByte(), new RangeTree(new Goal(numerator, reader.ReadOptional()), gap))
        {
            Method = reader.ReadString(),
            Floor = reader.ReadDouble(),
            Potentials = reader.ReadArray<Pair>(),
            Obstacle = reader.ReadString(),
            RatioSteps = reader.ReadInt32(),
            LastLook = (reader.ReadInt64(), reader.ReadDouble()),
            IsLong = reader.ReadBoolean(),
        };
        state.Tree.Read(reader);
        return state;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Stage);
        writer.WriteOptional(Tree.Goal.LeastOutput);
        writer.Write(Method);
        writer.Write(Floor);
        writer.WriteArray<Pair>(Potentials);
        writer.Write(Obstacle);
        writer.Write(RatioSteps);
        writer.Write(LastLook.Nodes);
        writer.Write(LastLook.Gap);
        writer.Write(IsLong);
        Tree.Write(writer);
    }
}
