namespace Lineup.Location;

/// <summary>An instance by the numbers of its rows, with its defaults filled in and the lanes of its two stages.</summary>
internal sealed class SupplyNetwork(LocationInstance instance)
{
    public LocationInstance Instance => instance;

    public LocationRules Rules => instance.Rules;

    public int Products => instance.Index.ProductNames.Length;

    public Echelon Outbound => field ??= Echelon.Outbound(instance);

    public Echelon Inbound => field ??= Echelon.Inbound(instance);

    /// <summary>Whether it has one stage and one product, and no least loads or rules.</summary>
    public bool IsPlain => Rules.OwnRules.Count == 0 && IsPlainWithoutRules;

    public bool IsPlainWithoutRules => Rules is { Plants.Count: 0, Demands.Count: 0, Given: null } && !HasLeastLoads;

    /// <summary>Whether any site's capacity can bind.</summary>
    public bool HasCapacities => instance.Customers.Sum(customer => customer.Demand) is var total
        && Enumerable.Range(0, instance.Sites.Length).Any(site => !instance.Sites[site].Excluded && CapacityOf(site) < total);

    /// <summary>Whether two sites at different distances from a customer can cost the same.</summary>
    public bool MayTie => (instance.Routes.IsEmpty || instance.Routes.Any(route => route.Distance > 0))
        && (Rules is not { CostPerDistance: > 0, Plants.Count: 0 } || instance.Routes.Any(route => route.Cost > 0)
            || instance.Sites.Any(site => site.UnitCost != instance.Sites[0].UnitCost));

    public bool HasLeastLoads => Enumerable.Range(0, instance.Sites.Length).Any(site => MinLoadOf(site) > 0);

    public IEnumerable<Need> Needs => Enumerable.Range(0, instance.Customers.Length).SelectMany(instance.Index.NeedsOf);

    public double FixedCostOf(int site) => instance.Sites[site].FixedCost ?? Rules.FixedCost;

    public double CapacityOf(int site) => instance.Sites[site].Capacity ?? Rules.Capacity ?? double.PositiveInfinity;

    public double MinLoadOf(int site) => instance.Sites[site].MinLoad ?? Rules.MinLoad;

    public bool MayOpen(int site) => !instance.Sites[site].Excluded && MinLoadOf(site) <= CapacityOf(site);

    public double? UnmetCostOf(int customer) => instance.Customers[customer].UnmetCost ?? Rules.UnmetCost;

    /// <summary>What a unit of a product costs to make at a plant, and how many can be made, if it makes the product at all.</summary>
    public (double UnitCost, double Capacity)? SupplyOf(int plant, int product) =>
        Rules.Supplies.Count == 0 ? (Rules.Plants[plant].UnitCost, double.PositiveInfinity)
        : instance.Index.Supplies.TryGetValue((plant, product), out int row)
            ? (Rules.Plants[plant].UnitCost + Rules.Supplies[row].UnitCost, Rules.Supplies[row].Capacity ?? double.PositiveInfinity)
        : null;

    /// <summary>Whether a site can have a product: there are no plants, or one that may open makes it and has a lane to the site.</summary>
    public bool IsSupplied(int site, int product) => double.IsFinite(LandedCost(site, product));

    /// <summary>The least that a unit costs to make and to bring to a site.</summary>
    public double LandedCost(int site, int product) => Rules.Plants.Count == 0 ? 0 : Enumerable.Range(0, Rules.Plants.Count)
        .Where(plant => !Rules.Plants[plant].Excluded)
        .Min(plant => SupplyOf(plant, product)?.UnitCost + Inbound.Find(plant, site, product)?.Cost) ?? double.PositiveInfinity;

    /// <summary>The customers that a site has a lane to for any product, each with the shortest of those.</summary>
    public IEnumerable<LocationFact> ReachOf(int site) =>
        from customer in Outbound.EndsOf(site)
        let distance =
            Enumerable.Range(0, Outbound.IsListed ? Products : 1).Min(product => Outbound.Find(site, customer, product)?.Distance)
        where distance is not null
        select new LocationFact { Site = site, Customer = customer, Distance = distance.Value };
}
