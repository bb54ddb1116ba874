using System.Collections.Concurrent;
using Lineup.Work;

namespace Lineup.Tree;

/// <summary>A kind of node solver, as the rounds of a <see cref="TreeWork"/> see it. Every thread shares it.</summary>
internal abstract class SearchMethod
{
    /// <summary>
    /// The state of the first node, for a method whose every part needs the <see cref="SearchContext.Root"/>. Without it, the root is
    /// itself the first node's state.
    /// </summary>
    public byte[]? FirstState { get; init; }

    /// <summary>The bytes of open nodes past which the parts go depth first.</summary>
    public long Memory { get; init; } = 8 << 20;

    public PartKind Kind { get; init; } = PartKind.Nodes;

    /// <summary>How a step at the root can be spread over several parts, if it can.</summary>
    public IFanOut? FanOut { get; init; }

    /// <summary>Searches some nodes, and gives those that are left.</summary>
    /// <param name="worker">The part's number. It picks the solver, so that what a solver has kept does not depend on the threads.</param>
    /// <param name="nodes">The nodes.</param>
    /// <param name="memory">The bytes of open nodes past which this part goes depth first.</param>
    /// <param name="context">What the search shares.</param>
    public abstract IReadOnlyCollection<Node> Run(int worker, List<SavedNode> nodes, long memory, SearchContext context);
}

/// <inheritdoc/>
/// <param name="create">Makes a solver for a root, or gives <see langword="null"/> if it cannot take it.</param>
internal sealed class SearchMethod<TNode>(Func<SearchContext, INodeSolver<TNode>?> create) : SearchMethod
    where TNode : Node
{
    private readonly ConcurrentDictionary<int, (byte[] Root, INodeSolver<TNode> Solver)> idle = [];

    public override IReadOnlyCollection<Node> Run(int worker, List<SavedNode> nodes, long memory, SearchContext context)
    {
        bool isKnown = idle.TryRemove(worker, out var known) && (FirstState is null || known.Root.AsSpan().SequenceEqual(context.Root));
        if ((isKnown ? known.Solver : create(context)) is not { } solver)
        {
            context.HandsOver = true;
            return nodes;
        }

        var open = new NodeQueue<TNode>(memory);
        foreach (SavedNode node in nodes)
        {
            using BinaryReader state = Bytes.Read(node.State);
            open.Add(node.PlacedAs(solver.Read(state)));
        }

        TreeSearch.Run(solver, open, context);
        idle[worker] = (context.Root, solver);
        return open.ToList();
    }
}

/// <summary>Spreads the steps at a root over the parts of a round each, such as the subproblems of a subgradient step.</summary>
internal interface IFanOut
{
    /// <summary>Whether spreading this root's steps saves more than the rounds cost.</summary>
    bool Repays(SavedNode root, Schedule schedule);

    /// <summary>Takes the root, if it has steps to spread now.</summary>
    bool Begin(SavedNode root, Incumbent best, Schedule schedule);

    /// <summary>The shares of the next step.</summary>
    IReadOnlyList<byte[]> Split(int parts);

    /// <summary>Works out a share. It reads nothing that the other members wrote.</summary>
    byte[] Run(int worker, BinaryReader share);

    /// <summary>Takes the step, and gives the root back after the last.</summary>
    SavedNode? Merge(IReadOnlyList<byte[]> outputs, Findings findings);

    void Save(BinaryWriter writer);

    void Restore(BinaryReader reader);
}
