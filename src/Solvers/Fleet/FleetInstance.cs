using System.Collections.Immutable;
using Lineup.Fleet.Checking;
using Lineup.Fleet.Linear;
using Lineup.Rules;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>Which products to develop and when, how many to build and sell, and which does each job, at the least total cost.</summary>
public sealed class FleetInstance : Instance<FleetPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="periods">The periods' ids, in order.</param>
    /// <param name="products">The products.</param>
    /// <param name="production">Where a product has no row for a period, it can be neither developed nor built in it.</param>
    /// <param name="jobs">The jobs.</param>
    /// <param name="capabilities">Where a product has no row for a job, it cannot do it.</param>
    /// <param name="wholeUnits">Whether the quantities built must be whole numbers.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public FleetInstance(
        IEnumerable<string> periods,
        IEnumerable<Product> products,
        IEnumerable<ProductionTerms> production,
        IEnumerable<Job> jobs,
        IEnumerable<Capability> capabilities,
        bool wholeUnits = false)
        : this(new FleetRules { WholeUnits = wholeUnits }, periods, products, production, jobs, capabilities)
    {
    }

    private FleetInstance(
        FleetRules rules,
        IEnumerable<string> periods,
        IEnumerable<Product> products,
        IEnumerable<ProductionTerms> production,
        IEnumerable<Job> jobs,
        IEnumerable<Capability> capabilities)
    {
        Periods = [.. periods];
        Products = [.. products];
        Production = [.. production];
        Jobs = [.. jobs];
        Capabilities = [.. capabilities];
        Rules = rules with
        {
            Stock = [.. rules.Stock],
            Ages = [.. rules.Ages],
            Workload = [.. rules.Workload],
            Limits = [.. rules.Limits],
            OwnRules = [.. rules.OwnRules],
        };
        FaultList.LimitPairs("products and periods", (long)Products.Length * Periods.Length);
        Index = new FleetIndex(this);
    }

    /// <inheritdoc/>
    public override string Problem => "fleet";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact", "bound", "mip"];

    /// <summary>The periods' ids, in order.</summary>
    public ImmutableArray<string> Periods { get; }

    /// <summary>The products.</summary>
    public ImmutableArray<Product> Products { get; }

    /// <summary>When each product can be developed and built.</summary>
    public ImmutableArray<ProductionTerms> Production { get; }

    /// <summary>The jobs.</summary>
    public ImmutableArray<Job> Jobs { get; }

    /// <summary>Which product can do which job.</summary>
    public ImmutableArray<Capability> Capabilities { get; }

    /// <summary>Whether the quantities built and sold must be whole numbers.</summary>
    public bool WholeUnits => Rules.WholeUnits;

    /// <summary>The settings and the optional tables.</summary>
    public FleetRules Rules { get; }

    internal FleetIndex Index { get; }

    /// <summary>What is decided already, where a solve is only to complete a plan.</summary>
    internal FleetDecisions? Decisions { get; set; }

    internal override IReadOnlyList<Rule> OwnRules => Rules.OwnRules;

    internal override IEnumerable<Requirement> Requirements => new FleetLimits(this).All();

    /// <summary>Checks the tables and builds an instance with ageing, limits or other <paramref name="rules"/>.</summary>
    /// <param name="periods">The periods' ids, in order.</param>
    /// <param name="products">The products.</param>
    /// <param name="production">Where a product has no row for a period, it can be neither developed nor built in it.</param>
    /// <param name="jobs">The jobs.</param>
    /// <param name="capabilities">Where a product has no row for a job, it cannot do it.</param>
    /// <param name="rules">The settings and the optional tables.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public static FleetInstance Create(
        IEnumerable<string> periods,
        IEnumerable<Product> products,
        IEnumerable<ProductionTerms> production,
        IEnumerable<Job> jobs,
        IEnumerable<Capability> capabilities,
        FleetRules rules) => new(rules, periods, products, production, jobs, capabilities);

    /// <inheritdoc/>
    public override PlanCheck Check(FleetPlan plan) => FleetChecker.Check(this, plan);

    internal FleetInstance With(FleetRules rules, IEnumerable<ProductionTerms>? production = null) =>
        new(rules, Periods, Products, production ?? Production, Jobs, Capabilities) { Decisions = Decisions };

    internal override Instance WithOwnRules(IReadOnlyList<Rule> rules) => With(Rules with { OwnRules = rules });

    internal override object WithRuleValues(object plan, IReadOnlyList<RuleValue> values) => (FleetPlan)plan with { Rules = values };

    /// <summary>The same instance with other decisions made.</summary>
    internal FleetInstance WithDecisions(FleetDecisions? decisions)
    {
        var copy = (FleetInstance)MemberwiseClone();
        copy.Decisions = decisions;
        return copy;
    }

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) =>
        FleetStrategy.Start(this, options, stop);
}
