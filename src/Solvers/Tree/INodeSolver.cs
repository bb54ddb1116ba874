namespace Lineup.Tree;

/// <summary>What became of a node that was processed. The last four close it, each for its reason.</summary>
internal enum NodeEnd
{
    /// <summary>It is to be processed again: its bound is still rising, or it was stopped.</summary>
    Again,
    Branched,

    /// <summary>Its bound has reached the cutoff.</summary>
    Bounded,

    /// <summary>It holds no plan.</summary>
    Infeasible,

    /// <summary>Its best plan was found and offered.</summary>
    Solved,

    /// <summary>It can be neither split nor bounded to the cutoff, so the tree will end short of a proof.</summary>
    Unresolved,
}

/// <summary>
/// Bounds and splits the nodes of a <see cref="TreeSearch"/>, on one thread. It may keep what helps it from node to node.
/// </summary>
internal interface INodeSolver<TNode>
    where TNode : Node
{
    /// <summary>A plunge is given up once it has come this share of the way from the best open node to the cutoff.</summary>
    double DeepestPlunge => double.PositiveInfinity;

    TNode Read(BinaryReader state);

    /// <summary>Raises a node's bound, offers the plans that it finds, and may split the node.</summary>
    /// <param name="node">The node, whose bound is below the cutoff.</param>
    /// <param name="context">What the search shares.</param>
    /// <param name="children">Takes the parts of a node that is split, the likeliest first.</param>
    NodeEnd Process(TNode node, SearchContext context, List<TNode> children);
}
