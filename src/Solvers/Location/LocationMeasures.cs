using Lineup.Rules;

namespace Lineup.Location;

/// <summary>A row of a measure of location, by the rows that it refers to. Those that its measure lacks mean nothing.</summary>
/// <param name="Site">A row of the sites.</param>
/// <param name="Customer">A row of the customers.</param>
/// <param name="Product">The product's number.</param>
/// <param name="Plant">A row of the plants.</param>
/// <param name="Route">A row of the routes or of the inbound routes, or -1.</param>
/// <param name="Distance">The distance.</param>
internal readonly record struct LocationFact(int Site, int Customer, int Product, int Plant, int Route, double Distance);

/// <summary>What the rules of a location instance can add up, and the columns that they can name.</summary>
internal sealed class LocationMeasures(LocationInstance instance)
{
    private readonly SupplyNetwork network = new(instance);
    private readonly LocationRules rules = instance.Rules;

    /// <exception cref="InvalidInputException">The rules have faults.</exception>
    public ParsedRule<LocationFact>[] Read()
    {
        (Source<LocationFact> sites, Source<LocationFact> customers, Source<LocationFact> plants) = (Sites(), Customers(), Plants());
        Source<LocationFact> products = new Source<LocationFact>("demands", "product", network.Products, fact => fact.Product)
        {
            Select = (fact, row) => fact with { Product = row },
        }.WithId(row => instance.Index.ProductNames[row]);
        Column<LocationFact> distance = new("distance", fact => fact.Distance);
        IEnumerable<int> allSites = Enumerable.Range(0, sites.Count);
        Measure<LocationFact>[] measures =
        [
            new("sites", () => allSites.Select(site => new LocationFact { Site = site }))
            {
                IsYesOrNo = true,
                Own = sites.Columns,
                Refers = [sites],
            },
            new("assignments", Assignments)
            {
                Own = [distance, .. RouteColumns("routes", instance.Routes)],
                Refers = [sites, customers, products],
            },
            new("reach", () => allSites.SelectMany(network.ReachOf)) { IsYesOrNo = true, Own = [distance], Refers = [sites, customers] },
            new("unmet", () => network.Needs.Select(need => new LocationFact { Customer = need.Customer, Product = need.Product }))
            {
                Refers = [customers, products],
            },
            new("plants", () => Enumerable.Range(0, plants.Count).Select(plant => new LocationFact { Plant = plant }))
            {
                IsYesOrNo = true,
                Own = plants.Columns,
                Refers = [plants],
            },
            new("inbound", Inbound) { Own = [distance, .. RouteColumns("inbound", rules.Inbound)], Refers = [plants, sites, products] },
        ];
        return RuleBook.Read(rules.OwnRules, plants.Count == 0 ? measures[..^2] : measures, sites);
    }

    private static IEnumerable<Column<LocationFact>> RouteColumns(string table, IReadOnlyList<SiteRoute> routes) =>
        new Source<LocationFact>(table, "route", routes.Count, fact => fact.Route).WithOwn(row => routes[row].Attributes).Columns
            .Prepend(new("cost", fact => fact.Route < 0 ? 0 : routes[fact.Route].Cost));

    private IEnumerable<LocationFact> Assignments() =>
        from site in Enumerable.Range(0, instance.Sites.Length)
        from customer in network.Outbound.EndsOf(site)
        from need in instance.Index.NeedsOf(customer)
        let lane = network.Outbound.Find(site, customer, need.Product)
        where lane is not null
        select new LocationFact(site, customer, need.Product, 0, lane.Value.Route, lane.Value.Distance);

    private IEnumerable<LocationFact> Inbound() =>
        from plant in Enumerable.Range(0, rules.Plants.Count)
        from site in network.Inbound.EndsOf(plant)
        from product in Enumerable.Range(0, network.Products)
        let lane = network.Inbound.Find(plant, site, product)
        where lane is not null && network.SupplyOf(plant, product) is not null
        select new LocationFact(site, 0, product, plant, lane.Value.Route, lane.Value.Distance);

    private Source<LocationFact> Sites() => Placed(
            new("sites", "site", instance.Sites.Length, fact => fact.Site) { Select = (fact, row) => fact with { Site = row } },
            row => (instance.Sites[row].Id, instance.Sites[row].Place))
        .With("fixedCost", row => network.FixedCostOf(row))
        .With("unitCost", row => instance.Sites[row].UnitCost)
        .With("capacity", row => instance.Sites[row].Capacity ?? rules.Capacity)
        .With("minLoad", row => network.MinLoadOf(row))
        .With("required", row => instance.Sites[row].Required)
        .With("excluded", row => instance.Sites[row].Excluded)
        .WithOwn(row => instance.Sites[row].Attributes);

    private Source<LocationFact> Customers() => Placed(
            new("customers", "customer", instance.Customers.Length, fact => fact.Customer)
            {
                Select = (fact, row) => fact with { Customer = row },
            },
            row => (instance.Customers[row].Id, instance.Customers[row].Place))
        .With("demand", row => instance.Customers[row].Demand)
        .With("unmetCost", row => network.UnmetCostOf(row))
        .WithOwn(row => instance.Customers[row].Attributes);

    private Source<LocationFact> Plants() => Placed(
            new("plants", "plant", rules.Plants.Count, fact => fact.Plant) { Select = (fact, row) => fact with { Plant = row } },
            row => (rules.Plants[row].Id, rules.Plants[row].Place))
        .With("fixedCost", row => rules.Plants[row].FixedCost)
        .With("unitCost", row => rules.Plants[row].UnitCost)
        .With("capacity", row => rules.Plants[row].Capacity)
        .With("required", row => rules.Plants[row].Required)
        .With("excluded", row => rules.Plants[row].Excluded)
        .WithOwn(row => rules.Plants[row].Attributes);

    private Source<LocationFact> Placed(Source<LocationFact> source, Func<int, (string Id, Place? Place)> rowOf) => source
        .WithId(row => rowOf(row).Id)
        .With(rules.IsGeographic ? "lat" : "y", row => rowOf(row).Place?.Y)
        .With(rules.IsGeographic ? "lon" : "x", row => rowOf(row).Place?.X);
}
