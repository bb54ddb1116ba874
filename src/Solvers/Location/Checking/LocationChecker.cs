using static Lineup.Location.Checking.LocationLedger;

namespace Lineup.Location.Checking;

/// <summary>Tests and costs a location plan from the instance's own rows. It shares only the reading of rules with the solver.</summary>
internal sealed class LocationChecker(LocationInstance instance, LocationPlan plan)
{
    private readonly LocationRules rules = instance.Rules;
    private readonly LocationLedger ledger = new(instance);
    private readonly Dictionary<string, int> customers = instance.Customers.Index().ToDictionary(row => row.Item.Id, row => row.Index);
    private readonly Dictionary<(string Customer, string? Product), double> needs = instance.Rules.Demands.Count == 0
        ? instance.Customers.ToDictionary(customer => (customer.Id, (string?)null), customer => customer.Demand)
        : instance.Rules.Demands.ToDictionary(demand => (demand.Customer, (string?)demand.Product), demand => demand.Quantity);

    private readonly RouteTable routes = new(
        instance.Rules, instance.Routes, [.. plan.Sites.Select(site => site.Id), .. plan.Assignments.Select(supply => supply.Site)]);

    private readonly Dictionary<(string, string?), double> met = [];
    private readonly HashSet<(string Customer, string? Site)> sources = [];
    private readonly Dictionary<string, (double Load, double Cost)> served = [];
    private double opening;
    private double handling;
    private double transport;
    private double unmet;
    private double longest;

    private List<string> Violations => ledger.Violations;

    public static PlanCheck Check(LocationInstance instance, LocationPlan plan) => new LocationChecker(instance, plan).Check();

    private PlanCheck Check()
    {
        CheckAssignments();
        CheckUnmet();
        CheckCustomers();
        CheckSites();
        CostItem[] items =
        [
            .. new PlantChecker(instance, plan, ledger).Check(),
            new("fixed costs", null, opening),
            new("unit costs", null, handling),
            new("transport", null, transport),
            new("unmet demand", null, unmet),
        ];
        double objective = rules.Goal == LocationGoal.WorstDistance ? longest : items.Sum(item => item.Amount);
        return ledger.Rules.Complete(
            new PlanCheck(objective, Violations) { Breakdown = [.. items.Where(item => item.Amount != 0)] }, plan.Rules);
    }

    private bool IsTooFar(double distance) => distance > (rules.MaxDistance * (1 + 1e-9)) + 1e-9;

    private (int Row, double Distance, double Cost)? Route(int site, int customer, string? product) => routes.Find(
        (instance.Sites[site].Id, instance.Sites[site].Place), (instance.Customers[customer].Id, instance.Customers[customer].Place),
        product);

    private void Meet(string customer, string? product, string? site, double quantity)
    {
        met[(customer, product)] = met.GetValueOrDefault((customer, product)) + quantity;
        if (rules.SingleSource && quantity > 0)
        {
            sources.Add((customer, site));
        }
    }

    private void CheckAssignments()
    {
        foreach (Supply supply in plan.Assignments)
        {
            (string to, string from, double quantity) = supply;
            if (!ledger.Sites.TryGetValue(from, out int site) || !customers.TryGetValue(to, out int customer) || !IsAmount(quantity)
                || ledger.Product(supply.Product) is not { } product || Route(site, customer, supply.Product) is not { } route
                || (quantity > 0 && !(needs.GetValueOrDefault((to, supply.Product)) > 0)))
            {
                Violations.Add($"Site '{from}' cannot serve {Of(quantity, supply.Product)} of customer '{to}'.");
                continue;
            }

            if (IsTooFar(route.Distance))
            {
                Violations.Add($"Site '{from}' is {Words.Number(route.Distance)} from customer '{to}', "
                    + $"and maxDistance is {Words.Number(rules.MaxDistance.GetValueOrDefault())}.");
            }
            else if (quantity > 0)
            {
                ledger.Rules.Count("assignments", new LocationFact(site, customer, product, 0, route.Row, route.Distance), quantity);
            }

            double carrying = quantity * (route.Cost + (rules.CostPerDistance * route.Distance));
            double cost = carrying + (quantity * instance.Sites[site].UnitCost);
            if (Differs(supply.Distance, route.Distance) || Differs(supply.Cost, cost))
            {
                Violations.Add($"Serving customer '{to}' from '{from}' costs {Words.Number(cost)} over a distance of "
                    + $"{Words.Number(route.Distance)}, and the plan says otherwise.");
            }

            transport += carrying;
            handling += quantity * instance.Sites[site].UnitCost;
            longest = Math.Max(longest, quantity > 0 ? route.Distance : 0);
            (double load, double sum) = served.GetValueOrDefault(from);
            served[from] = (load + quantity, sum + cost);
            Meet(to, supply.Product, from, quantity);
            if (rules.Plants.Count > 0)
            {
                (double before, double scale) = ledger.Leaving.GetValueOrDefault((from, supply.Product));
                ledger.Leaving[(from, supply.Product)] = (before + quantity, scale + needs.GetValueOrDefault((to, supply.Product)));
            }
        }
    }

    private void CheckUnmet()
    {
        foreach (UnmetCustomer left in plan.Unmet)
        {
            (string id, double quantity) = left;
            if (!customers.TryGetValue(id, out int customer) || (instance.Customers[customer].UnmetCost ?? rules.UnmetCost) is not { } price
                || !IsAmount(quantity) || ledger.Product(left.Product) is not { } product
                || (quantity > 0 && !(needs.GetValueOrDefault((id, left.Product)) > 0)))
            {
                Violations.Add($"{Of(quantity, left.Product)} of customer '{id}' cannot be left unmet.");
            }
            else if (quantity > 0)
            {
                unmet += price * quantity;
                Meet(id, left.Product, null, quantity);
                ledger.Rules.Count("unmet", new LocationFact { Customer = customer, Product = product }, quantity);
            }
        }
    }

    private void CheckCustomers()
    {
        foreach (((string customer, string? product), double needed) in needs)
        {
            if (met.GetValueOrDefault((customer, product)) is var quantity && !(Math.Abs(quantity - needed) <= Tolerance * needed))
            {
                Violations.Add($"Customer '{customer}' gets {Of(quantity, product)}, and needs {Words.Number(needed)}.");
            }
        }

        Violations.AddRange(sources.CountBy(source => source.Customer).Where(split => split.Value > 1)
            .Select(split => $"The demand of customer '{split.Key}' is split in {split.Value}, and singleSource is set."));
    }

    private void CheckSites()
    {
        var open = new HashSet<string>();
        foreach (OpenSite stated in plan.Sites)
        {
            if (ledger.Sites.TryGetValue(stated.Id, out int row) && open.Add(stated.Id))
            {
                CheckSite(stated, instance.Sites[row]);
                ledger.Rules.Count("sites", new LocationFact { Site = row }, 1);
                CountReach(row);
            }
            else
            {
                Violations.Add($"Site '{stated.Id}' is unknown or listed twice.");
            }
        }

        Violations.AddRange(served.Keys.Where(id => !open.Contains(id)).Select(id => $"Site '{id}' serves customers and is not open."));
        Violations.AddRange(instance.Sites.Where(site => site.Required && !open.Contains(site.Id))
            .Select(site => $"The required site '{site.Id}' is not open."));
        if (open.Count > rules.MaxSites)
        {
            Violations.Add($"{open.Count} sites are open, and maxSites is {rules.MaxSites}.");
        }
    }

    private void CheckSite(OpenSite stated, Site site)
    {
        (double load, double cost) = served.GetValueOrDefault(site.Id);
        opening += site.FixedCost ?? rules.FixedCost;
        cost += site.FixedCost ?? rules.FixedCost;
        Violations.AddRange(site.Excluded ? [$"The excluded site '{site.Id}' is open."] : []);
        if (Differs(stated.Load, load) || Differs(stated.Cost, cost))
        {
            Violations.Add($"Site '{site.Id}' serves {Words.Number(load)} at a cost of {Words.Number(cost)}, and the plan says otherwise.");
        }

        if ((site.Capacity ?? rules.Capacity) is { } capacity && load > capacity * (1 + Tolerance))
        {
            Violations.Add($"Site '{site.Id}' serves {Words.Number(load)}, which is {Words.Number(load - capacity)} over its capacity.");
        }

        if ((site.MinLoad ?? rules.MinLoad) is var least && load < least * (1 - Tolerance))
        {
            Violations.Add($"Site '{site.Id}' serves {Words.Number(load)}, which is {Words.Number(least - load)} under its minLoad.");
        }
    }

    private void CountReach(int site)
    {
        for (int customer = 0; ledger.Rules.Counts("reach") && customer < instance.Customers.Length; customer++)
        {
            if (ledger.Products.Min(product => Route(site, customer, product)?.Distance) is { } distance && !IsTooFar(distance))
            {
                ledger.Rules.Count("reach", new LocationFact { Site = site, Customer = customer, Distance = distance }, 1);
            }
        }
    }
}
