using Lineup.Rules;

namespace Lineup.Location.Obstacles;

/// <summary>Says why an instance has no plan: what falls short at a glance, and then the <see cref="Remedies"/>.</summary>
internal sealed class LocationObstacles(SupplyNetwork network)
{
    private const double Arithmetic = 1 - 1e-12;

    private readonly LocationInstance instance = network.Instance;
    private readonly LocationRules rules = network.Rules;
    private readonly int[] sites = [.. Enumerable.Range(0, network.Instance.Sites.Length).Where(network.MayOpen)];

    /// <summary>The needs that must be met.</summary>
    private readonly Need[] needs = [.. network.Needs.Where(need => network.UnmetCostOf(need.Customer) is null)];

    /// <summary>The reasons that need no pairs; none if there may be a plan.</summary>
    public IEnumerable<string> AtAGlance() => [.. OfRequired(), .. OfSites(), .. OfPlants()];

    public IReadOnlyList<string> Explain(CancellationToken stop)
    {
        List<string> reasons =
            [.. AtAGlance(), .. OutOfReach(stop), .. new Remedies(instance.With(rules with { Goal = LocationGoal.Cost }), stop).Give()];
        return reasons.Count > 0 ? reasons : ["No plan serves every customer. Add a site or a route, or set unmetCost."];
    }

    private string Ids(IEnumerable<int> customers) => Words.Ids(customers.Distinct().Select(customer => instance.Customers[customer].Id));

    private string Of(int product) => instance.Index.ProductNames[product] is { } name ? $" of '{name}'" : "";

    private IEnumerable<string> OfRequired()
    {
        string[] required = [.. instance.Sites.Where(site => site.Required).Select(site => site.Id)];
        if (required.Length > rules.MaxSites)
        {
            yield return $"maxSites is {rules.MaxSites}, and more sites than that are required: {Words.Ids(required)}.";
        }

        foreach ((_, Site site) in instance.Sites.Index().Where(site => site.Item.Required && !network.MayOpen(site.Index)))
        {
            yield return $"The required site '{site.Id}' cannot open, since its minLoad is above its capacity.";
        }
    }

    private IEnumerable<string> OfSites()
    {
        double needed = needs.Sum(need => need.Quantity);
        double offered = sites.OrderByDescending(site => (instance.Sites[site].Required, network.CapacityOf(site)))
            .Take(rules.MaxSites ?? sites.Length).Sum(network.CapacityOf);
        if (sites.Length > 0 && offered < needed * Arithmetic)
        {
            yield return $"The customers need {Words.Number(needed)}, and the sites that may open have a capacity of "
                + $"{Words.Number(offered)}: {Words.Number(needed - offered)} too little.";
        }

        double largest = sites.Select(network.CapacityOf).DefaultIfEmpty(double.PositiveInfinity).Max();
        if (rules.SingleSource
            && needs.Where(need => instance.Customers[need.Customer].Demand * Arithmetic > largest).ToList() is [_, ..] heavy)
        {
            yield return $"singleSource is set, and no one site can serve all of {Ids(heavy.Select(need => need.Customer))}.";
        }
    }

    private IEnumerable<string> OfPlants()
    {
        if (rules.Plants.Count == 0)
        {
            yield break;
        }

        int[] plants = [.. Enumerable.Range(0, rules.Plants.Count).Where(plant => !rules.Plants[plant].Excluded)];
        int[][] groups = [.. Enumerable.Range(0, network.Products).Select(product => (int[])[product])];
        foreach (int[] products in groups.Length > 1 ? groups.Append([.. groups.Select(group => group[0])]) : groups)
        {
            double needed = needs.Where(need => products.Contains(need.Product)).Sum(need => need.Quantity);
            double offered = plants.Sum(plant => Math.Min(
                rules.Plants[plant].Capacity ?? double.PositiveInfinity,
                products.Sum(product => network.SupplyOf(plant, product)?.Capacity ?? 0)));
            if (offered < needed * Arithmetic)
            {
                yield return $"The customers need {Words.Number(needed)}{(products is [var only] ? Of(only) : " in all")}, "
                    + $"and the plants can make {Words.Number(offered)}: {Words.Number(needed - offered)} too little.";
            }
        }
    }

    private IEnumerable<string> OutOfReach(CancellationToken stop)
    {
        foreach (IGrouping<int, Need> product in needs.GroupBy(need => need.Product))
        {
            int[] supplied = Array.FindAll(sites, site => network.IsSupplied(site, product.Key));
            ILookup<bool, Need> stranded = product.TakeWhile(_ => !stop.IsCancellationRequested)
                .Where(need => !Reaches(supplied, need)).ToLookup(need => Reaches(sites, need));
            if (stranded[false].Any())
            {
                yield return $"No site can reach these customers{With(stranded[false])}. "
                    + $"Add a site{(instance.Routes.IsEmpty ? "" : " or a route")}, or set unmetCost.";
            }

            if (stranded[true].Any())
            {
                yield return $"No plant can supply a site that reaches these customers{With(stranded[true])}. "
                    + "Add a row to supplies or inbound, or set unmetCost.";
            }
        }

        bool Reaches(int[] origins, Need need) => origins.Any(site => network.Outbound.Find(site, need.Customer, need.Product) is not null);

        string With(IEnumerable<Need> left) =>
            $", who need {Words.Number(left.Sum(need => need.Quantity))}{Of(left.First().Product)}: "
            + Ids(left.Select(need => need.Customer));
    }
}
