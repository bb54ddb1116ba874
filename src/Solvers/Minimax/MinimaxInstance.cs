using System.Collections.Immutable;
using Lineup.Minimax.Checking;
using Lineup.Minimax.General;
using Lineup.Work;

namespace Lineup.Minimax;

/// <summary>Which sizes to make, and how many of each, for the least worst-case cost when demand is known only as a range.</summary>
public sealed class MinimaxInstance : Instance<MinimaxPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="sizes">The sizes, smallest first. The largest is in every series.</param>
    /// <param name="intervals">Demands that are not the sum over their sizes.</param>
    /// <param name="replacements">Rates of replacement that are not the ratio of the capacities.</param>
    /// <param name="penalties">Steeper penalties for large surpluses and shortages.</param>
    /// <param name="maxSizes">The most sizes that the series may hold, or <see langword="null"/> for no limit.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public MinimaxInstance(
        IEnumerable<StockSize> sizes,
        IEnumerable<IntervalDemand>? intervals = null,
        IEnumerable<Replacement>? replacements = null,
        IEnumerable<PenaltyStep>? penalties = null,
        int? maxSizes = null)
    {
        Sizes = [.. sizes];
        Intervals = [.. intervals ?? []];
        Replacements = [.. replacements ?? []];
        Penalties = [.. penalties ?? []];
        MaxSizes = maxSizes;
        FaultList.LimitPairs("sizes", (long)Sizes.Length * Sizes.Length);
        Index = new MinimaxIndex(this);
    }

    /// <inheritdoc/>
    public override string Problem => "minimax";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact", "search"];

    /// <summary>The sizes, smallest first.</summary>
    public ImmutableArray<StockSize> Sizes { get; }

    /// <summary>Demands that are not the sum over their sizes.</summary>
    public ImmutableArray<IntervalDemand> Intervals { get; }

    /// <summary>Rates of replacement that are not the ratio of the capacities.</summary>
    public ImmutableArray<Replacement> Replacements { get; }

    /// <summary>Steeper penalties for large surpluses and shortages.</summary>
    public ImmutableArray<PenaltyStep> Penalties { get; }

    /// <summary>The most sizes that the series may hold, or <see langword="null"/> for no limit.</summary>
    public int? MaxSizes { get; }

    internal MinimaxIndex Index { get; }

    /// <summary>Sizes that every series must hold and, as their complements (<c>~size</c>), sizes that it must lack.</summary>
    internal int[] Forced { get; init; } = [];

    /// <inheritdoc/>
    public override PlanCheck Check(MinimaxPlan plan) => MinimaxChecker.Check(this, plan);

    /// <summary>The worst case of a series with these quantities. <see cref="MaxSizes"/> does not apply.</summary>
    /// <param name="sizes">The series, in any order. It must hold the largest size.</param>
    /// <exception cref="InvalidInputException">It is no series of this instance.</exception>
    public MinimaxPlan Evaluate(IEnumerable<Stock> sizes) => new Staircase(this, Evaluation.InOrder(this, sizes)).Explain();

    /// <summary>The best quantities for a series, and its worst case with them. <see cref="MaxSizes"/> does not apply.</summary>
    /// <param name="series">The ids of its sizes, in any order. It must hold the largest size.</param>
    /// <exception cref="InvalidInputException">It is no series of this instance.</exception>
    public MinimaxPlan Evaluate(IEnumerable<string> series) => Evaluate(Evaluation.WithBestQuantities(this, series));

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) => MinimaxStrategy.Start(this, options);
}
