using Lineup.Lagrangian;
using Lineup.Linear.Simplex;
using Lineup.Search;

namespace Lineup.Linear.Cuts;

/// <summary>The loop of branch and cut: solve a node's LP, fix by reduced cost, and branch. A node is a list of bound changes.</summary>
/// <param name="lp">This thread's LP.</param>
/// <param name="branching">Its pseudocosts.</param>
/// <param name="offer">Takes a whole solution of the LP.</param>
internal sealed class CutTree(NodeLp lp, ReliabilityBranching branching, Action<Incumbent, CancellationToken> offer)
{
    private const int NodesBetweenLooks = 30;

    /// <summary>A node with this many changes gets no more from reduced-cost fixing, since it has to be stored.</summary>
    private const int MostChanges = 200;
    private const int CutsAtANode = 50;

    /// <summary>A plunge that is this share of the way from the best open node to the cutoff only holds the bound back.</summary>
    private const double DeepestPlunge = 0.5;

    private long nodes;

    /// <summary>A tree that only looks for plans goes depth first, tries no branches, and leaves the cuts as they are.</summary>
    public bool IsHeuristic { get; init; }

    /// <summary>If given, separates at each node.</summary>
    public ZeroHalfCuts? ZeroHalf { get; set; }

    /// <summary>May look for plans from a solved node, and says whether it has, since the node must then be solved again.</summary>
    public Func<BoundChange[], Incumbent, CancellationToken, bool>? Interlude { get; init; }

    /// <summary>Works on the open nodes until they are gone or it is over. What is left stays in them.</summary>
    public void Search(OpenNodes open, Incumbent best, Tally tally, Func<bool> isOver, CancellationToken stop)
    {
        Node? node = null;
        while ((node ?? open.Take()) is { } current)
        {
            node = current.Bound < best.Cutoff ? Expand(current, open, best, tally, stop) : Drop(tally, current.Bound);
            bool pauses = stop.IsCancellationRequested || isOver();
            if (node is not null && (pauses || (!IsHeuristic && open.Peek() is { } other
                && node.Bound > other.Bound + (DeepestPlunge * (best.Cutoff - other.Bound)))))
            {
                open.Add(node);
                node = null;
            }

            if (pauses)
            {
                return;
            }
        }
    }

    private static Node? Drop(Tally tally, double bound)
    {
        tally.Drop(bound);
        return null;
    }

    /// <summary>Bounds a node, and splits it unless that closes it.</summary>
    /// <returns>The node to go on with. The other child is added to the open nodes.</returns>
    private Node? Expand(Node node, OpenNodes open, Incumbent best, Tally tally, CancellationToken stop)
    {
        BoundChange[] changes = node.Changes!;
        double cutoff = best.Cutoff;
        (LpEnd end, double bound) = Bound(node, cutoff, stop);
        if (end != LpEnd.Optimal)
        {
            return end == LpEnd.Stopped ? node : Drop(tally, bound);
        }

        List<int> fractional = lp.Fractional();
        if (fractional.Count == 0)
        {
            // Even a sliver of a variable can be worth more than the gap, so a node that its plan does not close is split on that.
            (BoundChange, BoundChange)? sliver = lp.Fractional(1e-13) is [_, ..] slivers ? branching.Choose(slivers, cutoff, false) : null;
            offer(best, stop);
            return stop.IsCancellationRequested ? node
                : bound < best.Cutoff && sliver is { } branches ? Split(changes, branches)
                : Drop(tally, bound);
        }

        if (Interlude?.Invoke(changes, best, stop) == true)
        {
            // The node goes on at once, or slices too short for two steps would only ever look for plans.
            Node again = Node.Linear(Array.ConvertAll(changes, change => change with { Distance = 0 }), bound, node.Depth);
            return Expand(again, open, best, tally, stop);
        }

        List<BoundChange> fixings = changes.Length < MostChanges || IsHeuristic ? lp.FixByReducedCost(cutoff, lp.Formulation.Choices) : [];
        tally.Drop(fixings.Count > 0 ? cutoff : double.PositiveInfinity);
        return Split([.. changes, .. fixings.Take(MostChanges)], branching.Choose(fractional, cutoff, mayTry: !IsHeuristic));

        Node Split(BoundChange[] shared, (BoundChange First, BoundChange Second) branches)
        {
            tally.Nodes++;
            open.Add(Node.Linear([.. shared, branches.Second], bound, node.Depth + 1));
            return Node.Linear([.. shared, branches.First], bound, node.Depth + 1);
        }
    }

    private (LpEnd End, double Bound) Bound(Node node, double cutoff, CancellationToken stop)
    {
        if (!IsHeuristic && ++nodes % NodesBetweenLooks == 0)
        {
            lp.DropIdleCuts();
        }

        if (!lp.Narrow(node.Changes))
        {
            return (LpEnd.Cutoff, cutoff);
        }

        LpEnd end = lp.Solve(cutoff, rounds: 1, stop);
        if (end == LpEnd.Optimal && ZeroHalf?.Separate(CutsAtANode) is [_, ..] cuts)
        {
            cuts.ForEach(lp.Add);
            end = lp.Solve(cutoff, rounds: 0, stop);
        }

        double bound = Math.Max(node.Bound, lp.Bound);
        if (end != LpEnd.Stopped && node.Changes is [.., { Distance: not 0 } branch])
        {
            branching.Note(branch, lp.ToProgram(Math.Min(bound, cutoff)) - lp.ToProgram(node.Bound));
        }

        return (end, bound);
    }
}
