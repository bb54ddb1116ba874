namespace Lineup.Tree;

/// <summary>Branch and bound: take the best open node, and plunge from it into the likeliest child until that is closed.</summary>
internal static class TreeSearch
{
    /// <summary>Works on the open nodes until they are gone or it is time to hand them back. What is left stays in them.</summary>
    public static void Run<TNode>(INodeSolver<TNode> solver, NodeQueue<TNode> open, SearchContext context)
        where TNode : Node
    {
        var children = new List<TNode>();
        TNode? next = null;
        for (long processed = 1; !context.IsStopped && (next ?? open.Take()) is { } node; processed++)
        {
            children.Clear();
            NodeEnd end = node.Bound < context.Best.Cutoff ? solver.Process(node, context, children) : NodeEnd.Bounded;
            next = end switch
            {
                NodeEnd.Again => node,
                NodeEnd.Branched => Adopt(node, children, open, context),
                _ => Close<TNode>(node, end, context),
            };
            if (end == NodeEnd.Branched && next is not null && open.Peek() is { } other
                && next.Bound - other.Bound > solver.DeepestPlunge * (context.Best.Cutoff - other.Bound))
            {
                open.Add(next);
                next = null;
            }

            if (context.IsOver || processed >= context.Limits.Nodes || (context.IdleWorkers > 0 && open.Count > 2 * context.IdleWorkers))
            {
                break;
            }
        }

        if (next is not null)
        {
            open.Add(next);
        }
    }

    /// <summary>Searches below one node, as a heuristic does, and gives a bound on its plans.</summary>
    /// <param name="solver">The node solver.</param>
    /// <param name="start">The node.</param>
    /// <param name="context">Its limits end the search.</param>
    /// <param name="memory">The bytes of open nodes past which it goes depth first.</param>
    public static double From<TNode>(INodeSolver<TNode> solver, TNode start, SearchContext context, long memory)
        where TNode : Node
    {
        var open = new NodeQueue<TNode>(memory);
        open.Add(start);
        Run(solver, open, context);
        return Math.Min(open.LeastBound, Math.Min(context.Findings.LeastPruned, context.Findings.LeastUnresolved));
    }

    /// <summary>Queues all the children but the first, which it gives.</summary>
    private static TNode Adopt<TNode>(TNode parent, List<TNode> children, NodeQueue<TNode> open, SearchContext context)
        where TNode : Node
    {
        context.Findings.Count("nodes", children.Count);
        for (int index = children.Count - 1; index >= 0; index--)
        {
            TNode child = children[index];
            child.Id = context.NextId++;
            child.Parent = parent.Id;
            child.Depth = parent.Depth + 1;
            child.Bound = Math.Max(child.Bound, parent.Bound);
            if (index > 0)
            {
                open.Add(child);
            }
        }

        return children[0];
    }

    /// <summary>Only a node's bound enters the proof, whatever reason its solver gives.</summary>
    private static TNode? Close<TNode>(Node node, NodeEnd end, SearchContext context)
        where TNode : Node
    {
        double bound = end == NodeEnd.Infeasible ? double.PositiveInfinity : node.Bound;
        bool isPruned = context.Prunes(bound);
        context.Findings.LeastUnresolved = Math.Min(context.Findings.LeastUnresolved, isPruned ? double.PositiveInfinity : bound);
        context.Findings.Count(
            !isPruned ? "nodesUnresolved"
            : double.IsPositiveInfinity(bound) ? "nodesInfeasible"
            : end == NodeEnd.Solved ? "nodesSolved"
            : "nodesBounded");
        return null;
    }
}
