using Lineup.Work;

namespace Lineup.Tree;

/// <summary>How a problem is solved: its phases in order, of which each that applies runs until there is a proof.</summary>
/// <param name="Costing">Its costs.</param>
/// <param name="ReadPlan">The public form of a plan that was offered to the <see cref="Incumbent"/>.</param>
/// <param name="Phases">The phases. The first always applies.</param>
internal sealed record Strategy(Costing Costing, Func<byte[], object> ReadPlan, IReadOnlyList<Phase> Phases)
{
    /// <summary>Whether the objective is minus the cost that the search minimises.</summary>
    public bool Maximizes { get; init; }

    /// <summary>The statistics that every result has, even at 0.</summary>
    public IReadOnlyList<string> Counts { get; init; } = [];

    /// <summary>Offers a plan that takes no work, so that even a solve that is stopped at once has one.</summary>
    public Action<SearchContext>? Begin { get; init; }

    /// <inheritdoc cref="SplitWork.WhyNoPlan"/>
    public Func<CancellationToken, IReadOnlyList<string>> WhyNoPlan { get; init; } = _ => [];

    /// <summary>What the result says when the last phase has ended with the gap open.</summary>
    public string WhyNoProof { get; init; } =
        "Rounding kept the bound from meeting the gap. Ask for a wider gap, or bring the instance's largest and smallest numbers closer.";

    /// <summary>Adds the problem's own remarks to an outcome.</summary>
    public Func<Outcome, Outcome> Remark { get; init; } = outcome => outcome;

    /// <inheritdoc cref="SplitWork.ReadFirstFormPlan"/>
    public Func<BinaryReader, object?> ReadFirstFormPlan { get; init; } = _ => null;
}

/// <summary>Where a solve stands when the next phase is chosen.</summary>
/// <param name="Root">The <see cref="SearchContext.Root"/>.</param>
/// <param name="Ticks">The work so far.</param>
/// <param name="Bound">The best bound.</param>
/// <param name="HasOpenNodes">Whether the last tree can go on.</param>
/// <param name="Lead">The share that a step has closed of the gap which that tree has left.</param>
/// <param name="Gap">How far the bound lies below the best plan, as a share of its cost. It is infinite with no plan.</param>
internal sealed record Situation(byte[] Root, long Ticks, Bound Bound, bool HasOpenNodes, double Lead, double Gap);

/// <summary>
/// A <see cref="Step"/> on the whole problem, or a <see cref="Search"/>. A search goes on with the open nodes if they are its method's,
/// and otherwise gives them up, keeps their bound, and starts from the root.
/// </summary>
/// <param name="Name">What it does.</param>
/// <param name="Method">The result's <c>method</c>, if this is the last to run.</param>
/// <param name="Reason">Why it runs, for the result.</param>
internal sealed record Phase(string Name, string Method, string Reason)
{
    /// <summary>Runs as one part, and again if it was stopped. It leaves the open nodes as they are.</summary>
    public Action<SearchContext>? Step { get; init; }

    public SearchMethod? Search { get; init; }

    public Func<Situation, bool> When { get; init; } = _ => true;

    /// <summary>The ticks that it may take. A search also ends when its solver hands over, or has no nodes left.</summary>
    public Func<Situation, long> Budget { get; init; } = _ => long.MaxValue;

    /// <summary>A search's budget is doubled for as long as each doubling leaves at most this share of the gap.</summary>
    public double? Patience { get; init; }
}
