using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Linear.Cuts;

/// <summary>A narrower range for a variable of a linear formulation.</summary>
internal readonly record struct BoundChange(int Column, double Low, double High);

/// <summary>A node of branch and cut: how it narrows the formulation.</summary>
internal sealed record LpNode(BoundChange[] Changes) : Node
{
    public static byte[] RootState => Bytes.Write(new LpNode([]).WriteState);

    public override int Size => 96 + (24 * Changes.Length);

    public override void WriteState(BinaryWriter writer) => writer.WriteArray<BoundChange>(Changes);
}
