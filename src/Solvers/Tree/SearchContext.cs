using Lineup.Work;

namespace Lineup.Tree;

/// <summary>What a step or a node solver works with in one part: the best plan, the pseudocosts, the clock and the stop.</summary>
internal sealed class SearchContext(Incumbent best, Slice slice)
{
    private readonly double firstCost = best.Cost;

    public Incumbent Best => best;

    public Slice Slice => slice;

    public CancellationToken Stop => slice.Stop;

    public bool IsStopped => slice.IsStopped;

    public Findings Findings { get; } = new();

    public Pseudocosts Pseudocosts { get; init; } = new();

    public SearchLimits Limits { get; init; } = SearchLimits.None;

    /// <summary>What the phases so far have made of the whole problem, in the problem's own form. A phase may replace it.</summary>
    public byte[] Root { get; set; } = [];

    /// <summary>Whether the phase has done what it is for, so that the strategy's next one should take the root.</summary>
    public bool HandsOver { get; set; }

    /// <summary>The id of the next node that is made.</summary>
    public long NextId { get; set; } = 1;

    /// <summary>How many workers wait for nodes, once this part has done enough to repay a round.</summary>
    public int IdleWorkers => slice.Ticks >= Limits.LeastTicks ? Limits.IdleWorkers : 0;

    /// <summary>Whether to hand back at the next good moment.</summary>
    public bool IsOver =>
        HandsOver || slice.IsOver || slice.Ticks >= Limits.Ticks || (best.Cost < firstCost && slice.Ticks >= Limits.ShareTicks);

    /// <summary>For a search within this one, of so many nodes or ticks. It shares the best plan, and has its own findings.</summary>
    public SearchContext Nested(long nodes, Pseudocosts pseudocosts, long ticks = long.MaxValue) =>
        new(best, new Slice(ticks, Stop)) { Limits = SearchLimits.None with { Nodes = nodes }, Pseudocosts = pseudocosts };

    /// <summary>Sets aside plans that cost this much or more, which must reach the cutoff for the search to end in a proof.</summary>
    public void Prune(double bound) => Findings.LeastPruned = Math.Min(Findings.LeastPruned, bound);

    /// <summary>Sets aside plans that cost this much or more, if that reaches the cutoff.</summary>
    public bool Prunes(double bound)
    {
        bool prunes = bound >= best.Cutoff;
        Prune(prunes ? bound : double.PositiveInfinity);
        return prunes;
    }

    /// <summary>Gives a bound on all plans that have not been pruned.</summary>
    public void Prove(Bound bound) => Findings.Proven = Findings.Proven.Max(bound);

    /// <summary>Says that there is no plan, and why if that is known.</summary>
    public void ProveInfeasible(params IEnumerable<string> reasons)
    {
        Prove(new Bound(double.PositiveInfinity));
        Findings.Reasons.AddRange(reasons);
    }
}
