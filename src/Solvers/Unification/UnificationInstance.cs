using System.Collections.Immutable;
using Lineup.Rules;
using Lineup.Unification.Checking;
using Lineup.Work;

namespace Lineup.Unification;

/// <summary>
/// Which sizes to make at the least cost, when a larger one can stand in for a smaller one and volume makes a size cheaper.
/// </summary>
public sealed class UnificationInstance : Instance<UnificationPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="parameters">The names of the values that are compared. There may be none when there are substitutions.</param>
    /// <param name="sizes">The sizes that could be made.</param>
    /// <param name="demands">The demands, or none to take them from <see cref="Size.Demand"/>.</param>
    /// <param name="discounts">Lower prices at higher volumes.</param>
    /// <param name="substitutions">If there are any, they alone say which size can meet which demand.</param>
    /// <param name="maxSizes">The most sizes that the series may have, required ones included.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public UnificationInstance(
        IEnumerable<string> parameters,
        IEnumerable<Size> sizes,
        IEnumerable<Demand>? demands = null,
        IEnumerable<Discount>? discounts = null,
        IEnumerable<Substitution>? substitutions = null,
        int? maxSizes = null)
        : this(new UnificationRules { MaxSizes = maxSizes }, parameters, sizes, demands, discounts, substitutions)
    {
    }

    private UnificationInstance(
        UnificationRules rules,
        IEnumerable<string> parameters,
        IEnumerable<Size> sizes,
        IEnumerable<Demand>? demands,
        IEnumerable<Discount>? discounts,
        IEnumerable<Substitution>? substitutions)
    {
        Parameters = [.. parameters];
        Sizes = [.. sizes.Select(size => size.Parameters.IsDefault ? size with { Parameters = [] } : size)];
        Demands = [.. (demands ?? []).Select(demand => demand.Parameters.IsDefault ? demand with { Parameters = [] } : demand)];
        bool shortForm = Demands.IsEmpty && Sizes.Any(size => size.Demand is not null);
        Demands = shortForm
            ? [.. Sizes.Select(size => new Demand(size.Id, size.Parameters, size.Demand ?? 0) { Attributes = size.Attributes })]
            : Demands;
        Discounts = [.. discounts ?? []];
        Substitutions = [.. substitutions ?? []];
        Rules = rules with { Rotate = [.. rules.Rotate], Fit = [.. rules.Fit], OwnRules = [.. rules.OwnRules] };
        Index = new UnificationIndex(this, shortForm);
        ParsedRules = UnificationMeasures.Read(this);
    }

    private UnificationInstance(UnificationInstance other, UnificationRules rules)
    {
        (Parameters, Sizes, Demands, Discounts, Substitutions) =
            (other.Parameters, other.Sizes, other.Demands, other.Discounts, other.Substitutions);
        Index = other.Index;
        Rules = rules;
        ParsedRules = rules.OwnRules == other.OwnRules ? other.ParsedRules : UnificationMeasures.Read(this);
    }

    /// <inheritdoc/>
    public override string Problem => "unification";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact", "estimate", "mip"];

    /// <summary>The names of the values that are compared.</summary>
    public ImmutableArray<string> Parameters { get; }

    /// <summary>The sizes that could be made.</summary>
    public ImmutableArray<Size> Sizes { get; }

    /// <summary>The demands, whether they were listed or taken from the sizes.</summary>
    public ImmutableArray<Demand> Demands { get; }

    /// <summary>Lower prices at higher volumes.</summary>
    public ImmutableArray<Discount> Discounts { get; }

    /// <summary>Which size can meet which demand; empty where the parameters decide that.</summary>
    public ImmutableArray<Substitution> Substitutions { get; }

    /// <summary>The most sizes that the series may have, if there is a limit.</summary>
    public int? MaxSizes => Rules.MaxSizes;

    /// <summary>The settings, and how sizes must fit.</summary>
    public UnificationRules Rules { get; }

    /// <summary>Whether sizes are proposed beside those listed.</summary>
    public bool Proposes => Rules.Propose ?? Sizes.IsEmpty;

    internal UnificationIndex Index { get; }

    internal ParsedRule<UnificationFact>[] ParsedRules { get; }

    internal override IReadOnlyList<Rule> OwnRules => Rules.OwnRules;

    internal override IEnumerable<Requirement> Requirements => MaxSizes is not { } most ? [] :
    [
        new("maxSizes", own => ((UnificationInstance)own).WithMaxSizes(null), (plan, _) =>
            ((UnificationPlan)plan).Sizes.Count is var count && count > most ? $"raise maxSizes from {most} to {count}" : null)
        {
            StandIns = [new Rule($"count(sizes) <= {most}")],
        },
    ];

    /// <summary>Checks the tables and builds an instance with proposed sizes, tolerances or other <paramref name="rules"/>.</summary>
    /// <param name="parameters">The names of the values that are compared.</param>
    /// <param name="sizes">The sizes that could be made, or none to have them proposed.</param>
    /// <param name="demands">The demands, or none to take them from <see cref="Size.Demand"/>.</param>
    /// <param name="rules">The settings, and how sizes must fit.</param>
    /// <param name="discounts">Lower prices at higher volumes.</param>
    /// <param name="substitutions">If there are any, they alone say which size can meet which demand.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public static UnificationInstance Create(
        IEnumerable<string> parameters,
        IEnumerable<Size> sizes,
        IEnumerable<Demand> demands,
        UnificationRules rules,
        IEnumerable<Discount>? discounts = null,
        IEnumerable<Substitution>? substitutions = null) => new(rules, parameters, sizes, demands, discounts, substitutions);

    /// <inheritdoc/>
    public override PlanCheck Check(UnificationPlan plan) => UnificationChecker.Check(this, plan);

    /// <summary>The best series of at most 1, 2, … sizes, whatever <see cref="MaxSizes"/> says.</summary>
    /// <param name="mostSizes">The last limit to solve for.</param>
    /// <param name="options">As for a solve. The time limit is for the whole frontier.</param>
    /// <param name="cancellation">Stops early; the lowest limits, which are solved last, then have no plan.</param>
    /// <returns>A result for each limit from 1, up to <paramref name="mostSizes"/> or the number of sizes if that is less.</returns>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public IReadOnlyList<Result<UnificationPlan>> Frontier(
        int mostSizes, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new CountFrontier<UnificationPlan>("size", "maxSizes", limit => WithMaxSizes(limit), plan => plan.Sizes.Count).Solve(
            mostSizes, Sizes.Length + (Index.Candidates?.Count ?? 0), (options ?? new SolveOptions()).CheckedFor(this), cancellation);

    internal double? UnmetCostOf(Demand demand) => demand.UnmetCost ?? Rules.UnmetCost;

    internal UnificationInstance WithMaxSizes(int? maxSizes) => new(this, Rules with { MaxSizes = maxSizes });

    internal override Instance WithOwnRules(IReadOnlyList<Rule> rules) => new UnificationInstance(this, Rules with { OwnRules = rules });

    internal override object WithRuleValues(object plan, IReadOnlyList<RuleValue> values) => (UnificationPlan)plan with { Rules = values };

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) =>
        UnificationStrategy.Start(this, options, stop);
}
