using Lineup.Work;

namespace Lineup.Tree;

/// <summary>A part of a <see cref="TreeWork"/>: a phase's step, or some of its nodes. It carries all that it needs.</summary>
/// <param name="Phase">The phase's place in the strategy.</param>
/// <param name="Worker">Its own place in the round.</param>
/// <param name="Context">What it starts from.</param>
/// <param name="Memory">The bytes of open nodes past which it goes depth first.</param>
/// <param name="Nodes">The nodes.</param>
internal sealed record TreePart(int Phase, int Worker, SearchContext Context, long Memory, List<SavedNode> Nodes)
{
    /// <summary>Starts the bytes of any part of a tree, which also may be a share of a fan-out.</summary>
    public static void WriteHead(BinaryWriter writer, PartKind kind, int phase, int worker)
    {
        writer.Write((byte)kind);
        writer.Write(phase);
        writer.Write(worker);
    }

    /// <summary>Runs a part, and gives what it found: see <see cref="TreeWork.Merge"/>.</summary>
    public static byte[] Run(Strategy strategy, double gap, byte[] part, Slice slice)
    {
        using BinaryReader reader = Bytes.Read(part);
        var kind = (PartKind)reader.ReadByte();
        Phase phase = strategy.Phases[reader.ReadInt32()];
        int worker = reader.ReadInt32();
        if (kind == PartKind.Subproblems)
        {
            return phase.Search!.FanOut!.Run(worker, reader);
        }

        var best = new Incumbent(strategy.Costing, gap);
        best.Merge(reader);
        double known = best.PlanCost;
        byte[] root = reader.ReadArray<byte>();
        var context = new SearchContext(best, slice) { Root = root, Limits = reader.ReadArray<SearchLimits>()[0] };
        context.NextId = reader.ReadInt64();
        context.Pseudocosts.Merge(reader);
        IReadOnlyCollection<Node> left = Work(phase, worker, reader.ReadInt64(), reader.ReadList(() => SavedNode.Read(reader)), context);
        context.Findings.Ticks = slice.Ticks;
        return Bytes.Write(writer =>
        {
            best.Write(writer, known);
            context.Findings.Write(writer);
            context.Pseudocosts.Write(writer, onlyAdded: true);
            writer.Write(context.HandsOver);
            writer.WriteArray<byte>(context.Root == root ? [] : context.Root);
            writer.WriteList(left, node => node.Write(writer));
        });
    }

    public byte[] ToBytes(PartKind kind) => Bytes.Write(writer =>
    {
        WriteHead(writer, kind, Phase, Worker);
        Context.Best.Write(writer);
        writer.WriteArray<byte>(Context.Root);
        writer.WriteArray([Context.Limits]);
        writer.Write(Context.NextId);
        Context.Pseudocosts.Write(writer, onlyAdded: false);
        writer.Write(Memory);
        writer.WriteList(Nodes, node => node.Write(writer));
    });

    /// <summary>What builds a model may throw when it is stopped. The part then hands back the nodes that it was given.</summary>
    private static IReadOnlyCollection<Node> Work(Phase phase, int worker, long memory, List<SavedNode> nodes, SearchContext context)
    {
        try
        {
            context.Stop.ThrowIfCancellationRequested();
            if (phase.Search is { } search)
            {
                return search.Run(worker, nodes, memory, context);
            }

            phase.Step!(context);
            context.HandsOver = !context.IsStopped;
        }
        catch (OperationCanceledException) when (context.IsStopped)
        {
            context.HandsOver = false;
        }

        return nodes;
    }
}
