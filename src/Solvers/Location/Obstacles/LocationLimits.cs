using Lineup.Rules;

namespace Lineup.Location.Obstacles;

/// <summary>The limits of a location instance that a planner could loosen. One whose figure a rule counts on is left as it is.</summary>
internal sealed class LocationLimits(LocationInstance instance)
{
    /// <summary>The own column in which a lifted limit is kept for its stand-in.</summary>
    private const string Kept = "lifted limit";

    private readonly LocationRules rules = instance.Rules;
    private readonly SupplyNetwork network = new(instance);

    public IEnumerable<Requirement> All() =>
        ((Requirement?[])[MaxSites(), MaxDistance(), Capacities(), LeastLoads(), PlantCapacities(), SingleSource()]).OfType<Requirement>();

    private static Func<Instance, Instance> Changing(Func<LocationRules, LocationRules> settings, Func<Site, Site>? site = null) => own =>
        own is LocationInstance known
            ? new LocationInstance(known.Customers, known.Sites.Select(site ?? (same => same)), known.Routes, settings(known.Rules))
            : own;

    private static Dictionary<string, object>? Keeping(IReadOnlyDictionary<string, object>? own, string name, double? limit) =>
        limit is null ? own?.ToDictionary() : new(own ?? new Dictionary<string, object>()) { [$"{Kept} {name}"] = limit };

    /// <summary>The rule that each site's or plant's amount keeps to its kept limit.</summary>
    private static Rule StandIn(string measure, string relation, string noun, string name) =>
        new($"sum({measure}) {relation} sum([{Kept} {name}] of {noun}s)") { Per = [noun], Among = $"[{Kept} {name}] != \"\"" };

    private static string? Each(string verb, IEnumerable<string> changes) =>
        changes.ToList() is [_, ..] all ? $"{verb} of {Words.List(all, int.MaxValue)}" : null;

    private Requirement? MaxSites() => rules.MaxSites is not { } most ? null : new(
        "maxSites",
        Changing(own => own with { MaxSites = null }),
        (plan, _) => ((LocationPlan)plan).Sites.Count is var count && count > most ? $"raise maxSites from {most} to {count}" : null)
    {
        StandIns = [new Rule($"count(sites) <= {most}")],
        Aim = !network.IsPlain ? null : _ => new LocationInstance(
            instance.Customers.Select(customer => customer with { UnmetCost = customer.UnmetCost * 0 }),
            instance.Sites.Select(site => site with { FixedCost = 1, UnitCost = 0 }),
            instance.Routes.Select(route => route with { Cost = 0 }),
            rules with { MaxSites = null, CostPerDistance = 0, UnmetCost = rules.UnmetCost * 0 }),
    };

    private Requirement? MaxDistance()
    {
        bool countsReach = instance.ParsedRules.Any(rule => rule.Totals.Any(total => total.Measure.Name == "reach"));
        return rules.MaxDistance is not { } most || countsReach ? null : new(
            "maxDistance",
            Changing(own => own with { MaxDistance = null }),
            (plan, _) => ((LocationPlan)plan).Assignments.Max(row => row.Distance) is { } longest && longest > most
                ? $"raise maxDistance from {Words.Number(most)} to {Remedies.AtLeast(longest)}"
                : null)
        {
            StandIns = [new Rule("sum(distance - limit of assignments where distance > limit) <= 0") { Limit = most }],
            Aim = _ => new LocationInstance(
                instance.Customers.Select((customer, row) =>
                    network.IsPlain && network.UnmetCostOf(row) is not null ? customer with { Demand = 0, UnmetCost = null } : customer),
                instance.Sites,
                instance.Routes,
                rules with { MaxDistance = null, Goal = LocationGoal.WorstDistance, UnmetCost = network.IsPlain ? null : rules.UnmetCost }),
        };
    }

    private Requirement? Capacities() => !network.HasCapacities && !network.HasLeastLoads ? null
        : instance.Sites.All(site => (site.Capacity ?? rules.Capacity) is null) ? null
        : new(
            "the sites' capacities",
            Changing(
                own => own with { Capacity = null },
                site => site with { Capacity = null, Attributes = Keeping(site.Attributes, "capacity", site.Capacity ?? rules.Capacity) }),
            (plan, _) => Each("raise the capacity", from site in ((LocationPlan)plan).Sites
                                                    where site.Load > network.CapacityOf(instance.Index.Sites[site.Id])
                                                    select $"'{site.Id}' to {Remedies.AtLeast(site.Load)}"))
        {
            StandIns = [StandIn("assignments", "<=", "site", "capacity")],
        };

    private Requirement? LeastLoads() =>
        !network.HasLeastLoads
            || instance.ParsedRules.Any(rule => rule.Totals.Any(total => total.Columns.Any(column => column.Name == "minLoad")))
        ? null
        : new(
            "the sites' minLoad",
            Changing(
                own => own with { MinLoad = 0 },
                site => site with { MinLoad = null, Attributes = Keeping(site.Attributes, "minLoad", site.MinLoad ?? rules.MinLoad) }),
            (plan, _) => Each("lower the minLoad", from site in ((LocationPlan)plan).Sites
                                                   where site.Load < network.MinLoadOf(instance.Index.Sites[site.Id])
                                                   select $"'{site.Id}' to {Remedies.AtMost(site.Load)}"))
        {
            StandIns = [StandIn("assignments", ">=", "site", "minLoad")],
        };

    private Requirement? PlantCapacities()
    {
        ProductSupply[] limited = [.. rules.Supplies.Where(supply => supply.Capacity is not null)];
        bool hasOwn = rules.Plants.Any(plant => plant.Capacity is not null);
        return !hasOwn && limited.Length == 0 ? null : new(
            "the plants' capacities",
            Changing(own => own with
            {
                Plants = [.. own.Plants.Select(
                    plant => plant with { Capacity = null, Attributes = Keeping(plant.Attributes, "output", plant.Capacity) })],
                Supplies = [.. own.Supplies.Select(supply => supply with { Capacity = null })],
            }),
            (plan, _) => Each("raise the capacity", Excesses((LocationPlan)plan)))
        {
            StandIns =
            [
                .. hasOwn ? [StandIn("inbound", "<=", "plant", "output")] : (Rule[])[],
                .. limited.Select(supply =>
                    new Rule($"sum(inbound where plant = {RuleText.Quoted(supply.Plant)} "
                        + $"and product = {RuleText.Quoted(supply.Product)}) <= limit")
                    {
                        Limit = supply.Capacity,
                    }),
            ],
        };

        IEnumerable<string> Excesses(LocationPlan plan) =>
        [
            .. from plant in plan.Plants
               where plant.Quantity > rules.Plants[instance.Index.Plants[plant.Id]].Capacity
               select $"plant '{plant.Id}' to {Remedies.AtLeast(plant.Quantity)}",
            .. from supply in limited
               let made = plan.Inbound.Where(row => row.Plant == supply.Plant && row.Product == supply.Product).Sum(row => row.Quantity)
               where made > supply.Capacity
               select $"plant '{supply.Plant}' for '{supply.Product}' to {Remedies.AtLeast(made)}",
        ];
    }

    private Requirement? SingleSource() => !rules.SingleSource ? null : new(
        "singleSource",
        Changing(own => own with { SingleSource = false }),
        (plan, _) => ((LocationPlan)plan).Assignments.Select(row => (row.Customer, (string?)row.Site))
            .Union(((LocationPlan)plan).Unmet.Select(row => (row.Customer, (string?)null)))
            .CountBy(source => source.Customer).Any(sources => sources.Value > 1) ? "clear singleSource" : null);
}
