using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>The positions that one curved arc is narrowed to.</summary>
internal readonly record struct RangeChange(int Curve, long Low, long High);

/// <summary>The plans whose flows keep to some ranges.</summary>
/// <param name="Ranges">The ranges.</param>
/// <param name="Slack">How far its parent's weighted total lay below that of the cutoff, for the pseudocosts.</param>
internal sealed record RangeNode(RangeChange[] Ranges, double Slack = 0) : Node
{
    public override int Size => 96 + (24 * Ranges.Length);

    public override void WriteState(BinaryWriter writer)
    {
        writer.WriteArray<RangeChange>(Ranges);
        writer.Write(Slack);
    }
}
