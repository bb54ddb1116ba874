using Lineup.Work;

namespace Lineup.Tree;

/// <summary>A set of plans in a tree search. A node solver derives its own kind, which says what the set is.</summary>
internal abstract record Node
{
    /// <summary>Unique within a solve. A root has 0.</summary>
    public long Id { get; set; }

    public long Parent { get; set; }

    public int Depth { get; set; }

    /// <summary>No plan in the set costs less. It is in <see cref="Costing.Unit"/>.</summary>
    public double Bound { get; set; }

    /// <summary>The branch that made it, until the rise of its bound has been noted in the <see cref="Pseudocosts"/>.</summary>
    public Branch Origin { get; set; }

    /// <summary>About the bytes that it takes.</summary>
    public abstract int Size { get; }

    /// <summary>Writes what <see cref="INodeSolver{TNode}.Read"/> reads.</summary>
    public abstract void WriteState(BinaryWriter writer);

    public TNode PlacedAs<TNode>(TNode other)
        where TNode : Node
    {
        other.Id = Id;
        other.Parent = Parent;
        other.Depth = Depth;
        other.Bound = Bound;
        other.Origin = Origin;
        return other;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Id);
        writer.Write(Parent);
        writer.Write(Depth);
        writer.Write(Bound);
        writer.WriteArray([Origin]);
        writer.WriteSection(WriteState);
    }
}

/// <summary>A node of any kind, between two rounds. Only its own solver can read its state.</summary>
internal sealed record SavedNode : Node
{
    public required byte[] State { get; init; }

    public override int Size => 64 + State.Length;

    public static SavedNode Read(BinaryReader reader) => new()
    {
        Id = reader.ReadInt64(),
        Parent = reader.ReadInt64(),
        Depth = reader.ReadInt32(),
        Bound = reader.ReadDouble(),
        Origin = reader.ReadArray<Branch>()[0],
        State = reader.ReadArray<byte>(),
    };

    public override void WriteState(BinaryWriter writer) => writer.Write(State);
}
