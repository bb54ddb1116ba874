using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>
/// The sites and plants that a plan lists are the open ones. A customer that it mentions is served as it says, and every other at least
/// cost. A row that names no product stands for all that its customer needs.
/// </summary>
internal sealed class LocationDecisions(LoadedInstance input, Document source) : Decisions(input, source)
{
    private const string PlantPrefix = "plant ";

    private LocationInstance Instance => (LocationInstance)Input.Instance;

    private LocationIndex Index => Instance.Index;

    public override Restricted Given(DocumentReader plan)
    {
        HashSet<string> sites = [.. plan.Rows("sites", row => SiteOf(row, "id"))];
        HashSet<string> plants = [.. plan.Rows("plants", row => Known(row, "id", Index.Plants.ContainsKey, "plant"))];
        var given = new LocationPlan(
            [],
            [.. plan.Rows("assignments", row => Flows(row, SiteOf(row, "site"))).SelectMany(rows => rows)],
            [.. plan.Rows("unmet", row => Flows(row, "")).SelectMany(rows => rows)
                .Select(row => new UnmetCustomer(row.Customer, row.Quantity) { Product = row.Product })])
        {
            Inbound = plan.Rows("inbound", row =>
                new Delivery(Known(row, "plant", Index.Plants.ContainsKey, "plant"), SiteOf(row, "site"), row.Number("quantity"))
                {
                    Product = Index.Products.Count > 0 ? ProductOf(row) : null,
                }),
        };
        plan.ThrowIfFaulty();
        HashSet<string> used = [.. given.Assignments.Select(row => row.Site)];
        var decided = new LocationInstance(
            Instance.Customers,
            Instance.Sites.Select(site => plan.Has("sites") ? site with
            {
                Required = sites.Contains(site.Id),
                Excluded = !sites.Contains(site.Id),
            }
                : used.Contains(site.Id) ? site with { Required = true, Excluded = false }
                : site),
            Instance.Routes,
            Instance.Rules with
            {
                MaxSites = plan.Has("sites") ? null : Instance.Rules.MaxSites,
                Plants = [.. Instance.Rules.Plants.Select(plant =>
                    plan.Has("plants") ? plant with { Required = plants.Contains(plant.Id), Excluded = !plants.Contains(plant.Id) }
                        : plant)],
            });
        return given.Assignments.Count + given.Unmet.Count + given.Inbound.Count == 0 ? Restricted.To(decided)
            : new SupplyNetwork(decided).IsPlain ? BesideTheRest(decided, given)
            : Restricted.To(decided.With(decided.Rules with { Given = given })) with { Breaches = () => Breaches(decided, given) };
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        (Site[] sites, Plant[] plants, var plan) = ([.. Instance.Sites], [.. Instance.Rules.Plants], (LocationPlan)best);
        foreach (string id in ids.Distinct())
        {
            bool isIn;
            if (Index.Sites.TryGetValue(id, out int row))
            {
                isIn = !plan.Sites.Any(site => site.Id == id);
                sites[row] = sites[row] with { Required = isIn, Excluded = !isIn };
            }
            else if (Index.Plants.TryGetValue(id, out row)
                || (id.StartsWith(PlantPrefix, StringComparison.Ordinal) && Index.Plants.TryGetValue(id[PlantPrefix.Length..], out row)))
            {
                isIn = !plan.Plants.Any(plant => plant.Id == plants[row].Id);
                plants[row] = plants[row] with { Required = isIn, Excluded = !isIn };
            }
            else
            {
                throw Unknown(id, plants.Length > 0 ? "site or plant" : "site", [.. Index.Sites.Keys, .. Index.Plants.Keys]);
            }

            forced.Add((id, isIn));
        }

        return Restricted.To(new LocationInstance(Instance.Customers, sites, Instance.Routes, Instance.Rules with { Plants = plants }));
    }

    /// <summary>Where only capacities tie the customers together, the others are a smaller instance, which need list no pairs.</summary>
    private static Restricted BesideTheRest(LocationInstance decided, LocationPlan given)
    {
        HashSet<string> mentioned = [.. given.Assignments.Select(row => row.Customer), .. given.Unmet.Select(row => row.Customer)];
        ILookup<string, double> loads = given.Assignments.ToLookup(row => row.Site, row => row.Quantity);
        var rest = new LocationInstance(
            decided.Customers.Select(customer => mentioned.Contains(customer.Id) ? customer with { Demand = 0 } : customer),
            decided.Sites.Select(site => (site.Capacity ?? decided.Rules.Capacity) is { } capacity
                ? site with { Capacity = Math.Max(0, capacity - loads[site.Id].Sum()) }
                : site),
            decided.Routes,
            decided.Rules);
        return new Restricted(rest, found => Join(decided, given, (LocationPlan)found!));
    }

    private static LocationPlan Join(LocationInstance decided, params LocationPlan[] parts)
    {
        var plan = new LocationPlanBuilder(new SupplyNetwork(decided));
        foreach ((string customer, string? site, string? product, double quantity) in parts.SelectMany(part => part.Assignments
            .Select(row => (row.Customer, (string?)row.Site, row.Product, row.Quantity))
            .Concat(part.Unmet.Select(row => (row.Customer, (string?)null, row.Product, row.Quantity)))))
        {
            plan.Serve(
                site is null ? -1 : decided.Index.Sites[site],
                new Need(decided.Index.Customers[customer], decided.Index.ProductOf(product), quantity));
        }

        return plan.ToPlan();
    }

    /// <summary>What the given flows break among themselves, whatever the rest of the plan is.</summary>
    private static IEnumerable<string> Breaches(LocationInstance decided, LocationPlan given)
    {
        HashSet<(string, string?)> mentioned =
            [.. given.Assignments.Select(row => (row.Customer, row.Product)), .. given.Unmet.Select(row => (row.Customer, row.Product))];
        var alone = new LocationInstance(
            decided.Customers.Select(
                row => decided.Index.Products.Count == 0 && mentioned.Contains((row.Id, null)) ? row : row with { Demand = 0 }),
            decided.Sites.Select(site => site with { MinLoad = 0 }),
            decided.Routes,
            decided.Rules with
            {
                Demands = [.. decided.Rules.Demands.Select(
                    row => mentioned.Contains((row.Customer, row.Product)) ? row : row with { Quantity = 0 })],
                Plants = [],
                Inbound = [],
                Supplies = [],
                OwnRules = [],
            });
        return alone.Check(Join(alone, given)).Violations;
    }

    private string SiteOf(RowReader row, string column) => Known(row, column, Index.Sites.ContainsKey, "site");

    private string ProductOf(RowReader row) => Known(row, "product", Index.Products.ContainsKey, "product");

    private Supply[] Flows(RowReader row, string site)
    {
        string id = Known(row, "customer", Index.Customers.ContainsKey, "customer");
        IReadOnlyList<Need> needs = Index.NeedsOf(Index.Customers.GetValueOrDefault(id));
        double? quantity = Amount(row, "quantity");
        if (Index.Products.Count > 0 && !row.Has("product") && quantity is null)
        {
            return [.. needs.Select(need => new Supply(id, site, need.Quantity) { Product = Index.ProductNames[need.Product] })];
        }

        string? product = Index.Products.Count > 0 || row.Has("product") ? ProductOf(row) : null;
        quantity ??= needs.Where(need => need.Product == Index.ProductOf(product)).Sum(need => need.Quantity);
        return [new Supply(id, site, quantity.Value) { Product = product }];
    }
}
