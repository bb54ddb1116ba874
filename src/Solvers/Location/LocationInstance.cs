using System.Collections.Immutable;
using Lineup.Location.Checking;
using Lineup.Location.Obstacles;
using Lineup.Rules;
using Lineup.Work;

namespace Lineup.Location;

/// <summary>Which sites to open and whom each serves, at the least total cost.</summary>
public sealed class LocationInstance : Instance<LocationPlan>
{
    /// <summary>Checks the tables and builds the instance.</summary>
    /// <param name="customers">The customers.</param>
    /// <param name="sites">The sites that could be opened. With none, every customer's place is a site.</param>
    /// <param name="routes">If there are any, they alone say which site can serve which customer.</param>
    /// <param name="rules">The settings, and the tables of plants, products and rules.</param>
    /// <exception cref="InvalidInputException">The tables have faults; it lists all of them.</exception>
    public LocationInstance(
        IEnumerable<Customer> customers, IEnumerable<Site>? sites = null, IEnumerable<SiteRoute>? routes = null,
            LocationRules? rules = null)
    {
        rules ??= new LocationRules();
        Rules = rules with
        {
            Plants = [.. rules.Plants],
            Inbound = [.. rules.Inbound],
            Demands = [.. rules.Demands],
            Supplies = [.. rules.Supplies],
            OwnRules = [.. rules.OwnRules],
        };
        (Customers, Sites, Routes) = ([.. customers], [.. sites ?? []], [.. routes ?? []]);
        bool sitesAreListed = !Sites.IsEmpty;
        Sites = sitesAreListed ? Sites : [.. Customers.Select(row => new Site(row.Id, row.Place) { Attributes = row.Attributes })];
        Index = new LocationIndex(this, sitesAreListed);
        Customers = Rules.Demands.Count == 0 ? Customers
            : [.. Customers.Select((row, number) => row with { Demand = Index.NeedsOf(number).Sum(need => need.Quantity) })];
        ParsedRules = Rules.OwnRules.Count == 0 ? [] : new LocationMeasures(this).Read();
    }

    /// <inheritdoc/>
    public override string Problem => "location";

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => ["exact", "mip"];

    /// <summary>The customers.</summary>
    public ImmutableArray<Customer> Customers { get; }

    /// <summary>The sites, whether they were listed or taken from the customers.</summary>
    public ImmutableArray<Site> Sites { get; }

    /// <summary>Which site can serve which customer; empty where the places decide that.</summary>
    public ImmutableArray<SiteRoute> Routes { get; }

    /// <summary>The settings and the optional tables.</summary>
    public LocationRules Rules { get; }

    internal LocationIndex Index { get; }

    internal ParsedRule<LocationFact>[] ParsedRules { get; }

    internal override IReadOnlyList<Rule> OwnRules => Rules.OwnRules;

    internal override IEnumerable<Requirement> Requirements => new LocationLimits(this).All();

    internal override IEnumerable<InputFault> Doubts => LocationDoubts.Of(this);

    /// <inheritdoc/>
    public override PlanCheck Check(LocationPlan plan) => LocationChecker.Check(this, plan);

    /// <summary>The best plans with at most 1, 2, … sites, whatever <see cref="LocationRules.MaxSites"/> says.</summary>
    /// <param name="mostSites">The last limit to solve for.</param>
    /// <param name="options">As for a solve. The time limit is for the whole frontier.</param>
    /// <param name="cancellation">Stops early; the lowest limits, which are solved last, then have no plan.</param>
    /// <returns>A result for each limit from 1, up to <paramref name="mostSites"/> or the number of sites if that is less.</returns>
    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public IReadOnlyList<Result<LocationPlan>> Frontier(
        int mostSites, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new CountFrontier<LocationPlan>("site", "maxSites", limit => With(Rules with { MaxSites = limit }), plan => plan.Sites.Count)
            .Solve(mostSites, Sites.Length, (options ?? new SolveOptions()).CheckedFor(this), cancellation);

    internal LocationInstance With(LocationRules rules) => new(Customers, Sites, Routes, rules);

    internal override Instance WithOwnRules(IReadOnlyList<Rule> rules) => With(Rules with { OwnRules = rules });

    internal override object WithRuleValues(object plan, IReadOnlyList<RuleValue> values) => (LocationPlan)plan with { Rules = values };

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default) =>
        LocationStrategy.Start(this, options, stop);
}
