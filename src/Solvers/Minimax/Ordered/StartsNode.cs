using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Minimax.Ordered;

/// <summary>The series that start with some sizes.</summary>
/// <param name="Sizes">The sizes.</param>
/// <param name="Bound">A cost that none of them is below.</param>
/// <param name="IsNew">Whether its first size has had no pass of its own yet.</param>
internal sealed record SeriesStart(int[] Sizes, double Bound, bool IsNew = false);

/// <summary>Some starts of series. They are searched together, since one pass bounds many, and a label may dominate another's.</summary>
internal sealed record StartsNode(List<SeriesStart> Starts) : Node
{
    public override int Size => 96 + (64 * Starts.Count);

    public override void WriteState(BinaryWriter writer) => writer.WriteList(Starts, start =>
    {
        writer.WriteArray<int>(start.Sizes);
        writer.Write(start.Bound);
        writer.Write(start.IsNew);
    });
}
