using Lineup.Work;

namespace Lineup.Location;

/// <summary>Says why an instance has no plan, and what would give it one.</summary>
internal static class LocationObstacles
{
    /// <summary>The work that the search for the fewest sites may take.</summary>
    private const long Patience = 3 * WorkClock.Second;

    /// <summary>The reasons that need no pairs; none if there may be a plan.</summary>
    public static List<string> OfLimits(LocationModel model)
    {
        var reasons = new List<string>();
        Site[] required = Array.FindAll(model.Sites, site => site.Required);
        if (required.Length > model.Rules.MaxSites)
        {
            reasons.Add($"maxSites is {model.Rules.MaxSites}, and more sites than that are required: "
                + $"{Words.Ids(required.Select(site => site.Id))}. Raise it to {required.Length}, or require fewer.");
        }

        Customer[] bound = Array.FindAll(model.Customers, customer => model.UnmetCostOf(customer) is null);
        double needed = bound.Sum(customer => customer.Demand);
        double[] capacities = [.. model.Sites.OrderByDescending(site => (site.Required, model.CapacityOf(site))).Select(model.CapacityOf)];
        double offered = capacities.Take(model.Rules.MaxSites ?? capacities.Length).Sum();
        if (model.HasCapacities && reasons.Count == 0 && offered < needed * (1 - 1e-12))
        {
            double sum = 0;
            int enough = Array.FindIndex(capacities, capacity => (sum += capacity) >= needed * (1 - 1e-12)) + 1;
            reasons.Add(
                $"The customers need {Words.Number(needed)}, and the sites that may open have a capacity of {Words.Number(offered)}. "
                + $"Add a capacity of {Words.Number(needed - offered)}{(enough > 0 ? $", raise maxSites to at least {enough}" : "")}, or "
                + "set unmetCost.");
        }

        double largest = capacities.DefaultIfEmpty(double.PositiveInfinity).Max();
        if (model.Rules.SingleSource && Array.FindAll(bound, customer => customer.Demand > largest) is [_, ..] heavy)
        {
            reasons.Add($"No one site can serve all of {Words.Ids(heavy.Select(customer => customer.Id))}. "
                + $"Raise a capacity to {Words.Number(heavy.Max(customer => customer.Demand))}, or clear singleSource.");
        }

        return reasons;
    }

    public static string OutOfReach(LocationModel model, Customer[] customers)
    {
        string ids = Words.Ids(customers.Select(customer => customer.Id));
        HashSet<string> open = [.. model.Sites.Select(site => site.Id)];
        ILookup<string, SiteRoute> routes = model.Instance.Routes.Where(route => open.Contains(route.From)).ToLookup(route => route.To);
        double needed = (long)customers.Length * model.Sites.Length > 20_000_000 ? double.PositiveInfinity : customers.Max(customer =>
            (model.Rates is not null ? model.Sites.Select(site => new Ruler(model.Rules).Between(site.Place, customer.Place))
                : routes[customer.Id].Select(route => route.Distance))
            .DefaultIfEmpty(double.PositiveInfinity).Min());
        string raise = double.IsFinite(needed) ? $"Raise maxDistance to {Words.Number(Math.Ceiling(needed * 1000) / 1000)}, add" : "Add";
        return $"No site can reach these customers: {ids}. {raise} a site{(model.Rates is null ? " or a route" : "")}, or set unmetCost.";
    }

    /// <summary>
    /// The reason when a search has found that there is no plan. The fewest sites are those of the plan in which only sites cost.
    /// </summary>
    public static string AfterSearch(LocationModel model, CancellationToken stop)
    {
        const string Capacities =
            "The sites within reach of some customers lack the capacity to serve them. Raise capacity or maxDistance, or set unmetCost.";
        if (model.Rules.MaxSites is not { } limit)
        {
            return Capacities;
        }

        LocationInstance instance = model.Instance;
        var counting = new LocationInstance(
            instance.Customers.Select(customer => model.UnmetCostOf(customer) is null ? customer : customer with { Demand = 0 }),
            instance.Sites.Select(site => site with { FixedCost = 1, UnitCost = 0 }),
            instance.Routes.Select(route => route with { Cost = 0 }),
            model.Rules with { MaxSites = null, CostPerDistance = 0 });
        var fewest = (Result<LocationPlan>)ThreadScheduler.SolveWithin(counting, Patience, stop);
        string remedy = fewest.Plan is null
            ? "Raise it"
            : $"Raise it to {fewest.Plan.Sites.Count}{(fewest.Status == SolveStatus.Optimal ? ", the fewest that can" : "")}";
        return fewest.Status == SolveStatus.Infeasible
            ? Capacities
            : $"maxSites is {limit}, and so few sites cannot serve every customer. {remedy}, or set unmetCost.";
    }
}
