using System.Runtime.InteropServices;

namespace Lineup.Location;

/// <summary>What a customer needs of a product, by their rows.</summary>
internal readonly record struct Need(int Customer, int Product, double Quantity);

/// <summary>Checks an instance's rows, and keeps the row that each id refers to.</summary>
internal sealed class LocationIndex
{
    public const string TwoDemands = "The table demands gives this customer's demand too. Keep one of the two.";

    private readonly LocationInstance instance;
    private readonly FaultList faults = new();
    private readonly List<Need>[]? needs;

    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public LocationIndex(LocationInstance instance, bool sitesAreListed)
    {
        this.instance = instance;
        CheckRules(instance.Rules);
        faults.NotEmpty("customers", instance.Customers.Length);
        Customers = faults.Ids("customers", instance.Customers.Select(customer => customer.Id));
        Sites = sitesAreListed ? faults.Ids("sites", instance.Sites.Select(site => site.Id)) : Customers;
        string? outbound = instance.Routes.IsEmpty ? "routes" : null;
        string? either = outbound ?? (instance.Rules is { Plants.Count: > 0, Inbound.Count: 0 } ? "inbound" : null);
        foreach ((int row, Customer customer) in instance.Customers.Index())
        {
            CheckPlace("customers", row, customer.Place, sitesAreListed ? outbound : either);
            faults.NonNegative("customers", row, "demand", customer.Demand);
            faults.NonNegative("customers", row, "unmetCost", customer.UnmetCost ?? 0);
        }

        for (int row = 0; sitesAreListed && row < instance.Sites.Length; row++)
        {
            Site site = instance.Sites[row];
            CheckPlace("sites", row, site.Place, either);
            CheckFacility("sites", row, (site.Id, site.FixedCost ?? 0, site.UnitCost, site.Capacity, site.Required && site.Excluded));
            faults.NonNegative("sites", row, "minLoad", site.MinLoad ?? 0);
        }

        LocationRules rules = instance.Rules;
        Plants = rules.Plants.Count == 0 ? [] : faults.Ids("plants", rules.Plants.Select(plant => plant.Id));
        foreach ((int row, Plant plant) in rules.Plants.Index())
        {
            CheckPlace("plants", row, plant.Place, rules.Inbound.Count == 0 ? "inbound" : null);
            CheckFacility("plants", row, (plant.Id, plant.FixedCost, plant.UnitCost, plant.Capacity, plant.Required && plant.Excluded));
        }

        needs = ReadDemands();
        ProductNames = Products.Count == 0 ? [null] : [.. Products.Keys];
        ReadSupplies();
        string siteTable = sitesAreListed ? "sites" : "customers";
        Routes = ReadRoutes("routes", instance.Routes, (Sites, siteTable), (Customers, "customers"));
        Inbound = ReadRoutes("inbound", NeedingPlants("inbound", rules.Inbound), (Plants, "plants"), (Sites, siteTable));
        CheckGoal();
        faults.ThrowIfAny();
    }

    public Dictionary<string, int> Customers { get; }

    public Dictionary<string, int> Sites { get; }

    public Dictionary<string, int> Plants { get; }

    /// <summary>Those that the demands name, in their order.</summary>
    public Dictionary<string, int> Products { get; } = [];

    /// <summary>By product. An instance that names none has one with no name.</summary>
    public string?[] ProductNames { get; }

    /// <summary>By row of the routes. The product is -1 where the row names none.</summary>
    public (int From, int To, int Product)[] Routes { get; }

    /// <inheritdoc cref="Routes"/>
    public (int From, int To, int Product)[] Inbound { get; }

    /// <summary>The row of the supplies, by plant and product.</summary>
    public Dictionary<(int Plant, int Product), int> Supplies { get; } = [];

    /// <summary>What a customer needs of each product, where that is more than nothing.</summary>
    public IReadOnlyList<Need> NeedsOf(int customer) =>
        needs?[customer] ?? (instance.Customers[customer].Demand is > 0 and var demand ? [new Need(customer, 0, demand)] : []);

    /// <summary>The number of a product that a plan names, or -1.</summary>
    public int ProductOf(string? name) => name is null ? Products.Count == 0 ? 0 : -1 : Products.GetValueOrDefault(name, -1);

    private List<Need>[]? ReadDemands()
    {
        if (instance.Rules.Demands.Count == 0)
        {
            return null;
        }

        List<Need>[] found = [.. instance.Customers.Select(_ => new List<Need>())];
        var seen = new Dictionary<(int, int), int>();
        foreach ((int row, (string id, string name, double quantity)) in instance.Rules.Demands.Index())
        {
            int customer = faults.Find("demands", row, "customer", id, Customers, "customers");
            if (string.IsNullOrWhiteSpace(name))
            {
                faults.Add("demands", row, "product", "The product is blank. Name it.");
                continue;
            }

            Products.TryAdd(name, Products.Count);
            faults.UniquePair("demands", row, "product", customer, Products[name], seen);
            if (faults.NonNegative("demands", row, "quantity", quantity) && quantity > 0 && customer >= 0)
            {
                found[customer].Add(new Need(customer, Products[name], quantity));
            }
        }

        foreach ((int row, Customer customer) in instance.Customers.Index())
        {
            if (customer.Demand is not (0 or 1) && customer.Demand != found[row].Sum(need => need.Quantity))
            {
                faults.Add("customers", row, "demand", TwoDemands);
            }
        }

        return found;
    }

    private void ReadSupplies()
    {
        foreach ((int row, ProductSupply supply) in NeedingPlants("supplies", instance.Rules.Supplies).Index())
        {
            int plant = faults.Find("supplies", row, "plant", supply.Plant, Plants, "plants");
            faults.UniquePair("supplies", row, "product", plant, FindProduct("supplies", row, supply.Product), Supplies);
            faults.NonNegative("supplies", row, "unitCost", supply.UnitCost);
            faults.NonNegative("supplies", row, "capacity", supply.Capacity ?? 0);
        }
    }

    private (int, int, int)[] ReadRoutes(
        string table, IReadOnlyList<SiteRoute> routes,
        (Dictionary<string, int> Ids, string Table) origins, (Dictionary<string, int> Ids, string Table) ends)
    {
        var found = new (int, int, int)[routes.Count];
        var seen = new Dictionary<int, Dictionary<(int, int), int>> { [-1] = new(Products.Count == 0 ? routes.Count : 0) };
        for (int row = 0; row < found.Length; row++)
        {
            SiteRoute route = routes[row];
            int from = faults.Find(table, row, "from", route.From, origins.Ids, origins.Table);
            int to = faults.Find(table, row, "to", route.To, ends.Ids, ends.Table);
            bool isForAll = string.IsNullOrWhiteSpace(route.Product);
            int product = isForAll ? -1 : FindProduct(table, row, route.Product);
            if (isForAll || product >= 0)
            {
                faults.UniquePair(table, row, "to", from, to, CollectionsMarshal.GetValueRefOrAddDefault(seen, product, out _) ??= []);
            }

            faults.NonNegative(table, row, "distance", route.Distance);
            faults.NonNegative(table, row, "cost", route.Cost);
            found[row] = (from, to, product);
        }

        return found;
    }

    private int FindProduct(string table, int row, string? name)
    {
        if (instance.Rules.Demands.Count == 0)
        {
            faults.Add(
                table, row, "product", "Products are named by the table demands, and there is none. Add it, or remove the products.");
        }

        return faults.Find(table, row, "product", name ?? "", Products, "demands");
    }

    private IReadOnlyList<T> NeedingPlants<T>(string table, IReadOnlyList<T> rows)
    {
        if (rows.Count > 0 && instance.Rules.Plants.Count == 0)
        {
            faults.Add(table, 0, null, $"There is no table plants for this row to refer to. Add it, or remove {table}.");
            return [];
        }

        return rows;
    }

    private void CheckGoal()
    {
        LocationRules rules = instance.Rules;
        if (rules.Goal == LocationGoal.WorstDistance && (rules.UnmetCost is not null
            || instance.Customers.Any(customer => customer.UnmetCost is not null) || rules.OwnRules.Any(rule => rule.Penalty > 0)))
        {
            faults.Add(
                "settings", null, "goal", "worstDistance cannot go with an unmetCost or a penalty, which are money. Remove one of them.");
        }
    }

    private void CheckRules(LocationRules rules)
    {
        if (rules.MaxSites < 1)
        {
            faults.Add("settings", null, "maxSites", $"{rules.MaxSites} allows no site. Use 1 or more, or leave the setting out.");
        }

        faults.NonNegative("settings", null, "maxDistance", rules.MaxDistance ?? 0);
        faults.NonNegative("settings", null, "costPerDistance", rules.CostPerDistance);
        faults.NonNegative("settings", null, "unmetCost", rules.UnmetCost ?? 0);
        faults.NonNegative("settings", null, "fixedCost", rules.FixedCost);
        faults.NonNegative("settings", null, "capacity", rules.Capacity ?? 0);
        faults.NonNegative("settings", null, "minLoad", rules.MinLoad);
        faults.NonNegative("settings", null, "inboundCostPerDistance", rules.InboundCostPerDistance ?? 0);
        faults.Positive("settings", null, "circuity", rules.Circuity);
    }

    private void CheckFacility(
        string table, int row, (string Id, double FixedCost, double UnitCost, double? Capacity, bool IsBoth) facility)
    {
        faults.NonNegative(table, row, "fixedCost", facility.FixedCost);
        faults.NonNegative(table, row, "unitCost", facility.UnitCost);
        faults.NonNegative(table, row, "capacity", facility.Capacity ?? 0);
        if (facility.IsBoth)
        {
            faults.Add(table, row, "excluded", $"'{facility.Id}' is both required and excluded. Clear one of the two.");
        }
    }

    /// <summary>Checks a place, which is needed if a table of distances is <paramref name="unlisted"/>.</summary>
    private void CheckPlace(string table, int row, Place? place, string? unlisted)
    {
        bool isGeographic = instance.Rules.IsGeographic;
        if (place is not var (x, y))
        {
            if (unlisted is not null)
            {
                faults.Add(
                    table, row, isGeographic ? "lat" : "x",
                    $"The place is missing. Give its coordinates, or list the distances in {unlisted}.");
            }
        }
        else if (faults.Finite(table, row, isGeographic ? "lon" : "x", x) & faults.Finite(table, row, isGeographic ? "lat" : "y", y)
            && isGeographic)
        {
            if (Math.Abs(y) > 90)
            {
                faults.Add(table, row, "lat", $"{Words.Number(y)} is no latitude, which lies from -90 to 90. "
                    + (Math.Abs(x) <= 90 && Math.Abs(y) <= 180 ? "lat and lon may be swapped." : "For a plane, use x and y."));
            }

            if (x is < -180 or > 360)
            {
                faults.Add(table, row, "lon",
                    $"{Words.Number(x)} is no longitude, which lies from -180 to 180, or to 360. For a plane, use x and y.");
            }
        }
    }
}
