using Lineup.Fleet;
using Lineup.Unification;

namespace Lineup.Location;

/// <summary>
/// A location instance as one of the two problems that have searches, with all of its pairs listed, and their plans told back.
/// </summary>
internal sealed class Restatement(LocationModel model, List<(string Site, Customer Customer, double Rate)> pairs)
{
    private const string Period = "1";

    /// <summary>Without the capacities.</summary>
    public UnificationInstance AsUnification() => new(
        [],
        model.Sites.Select(site => new Size(site.Id, [], model.FixedCostOf(site), Required: site.Required)),
        model.Customers.Select(customer => new Demand(customer.Id, [], customer.Demand) { UnmetCost = model.UnmetCostOf(customer) }),
        substitutions: pairs.Select(pair => new Substitution(pair.Site, pair.Customer.Id, Cost: pair.Rate)),
        maxSizes: model.Rules.MaxSites);

    /// <summary>With the capacities, and a single source for each customer.</summary>
    public FleetInstance AsFleet() => FleetInstance.Create(
        [Period],
        model.Sites.Select(site => new Product(site.Id) { Required = site.Required }),
        model.Sites.Select(site =>
            new ProductionTerms(site.Id, Period, model.FixedCostOf(site), Limit: site.Capacity ?? model.Rules.Capacity)),
        model.Customers.Select(row => new Job(row.Id, Period) { UnmetCost = model.UnmetCostOf(row) * row.Demand }),
        pairs.Select(pair => new Capability(pair.Site, pair.Customer.Id, pair.Customer.Demand, pair.Rate * pair.Customer.Demand)),
        new FleetRules { MaxProducts = model.Rules.MaxSites, SplitJobs = false });

    public LocationPlan ToPlan(UnificationPlan plan) => model.ToPlan(
    [
        .. plan.Assignments.Select(row => (row.Demand, (string?)row.Size, row.Quantity)),
        .. plan.Unmet.Select(row => (row.Demand, (string?)null, row.Quantity)),
    ]);

    public LocationPlan ToPlan(FleetPlan plan) => model.ToPlan(
    [
        .. plan.Assignments.Select(row => (row.Job, (string?)row.Product, Units(row.Job, row.Share))),
        .. plan.Unmet.Select(row => (row.Job, (string?)null, Units(row.Job, row.Share))),
    ]);

    private double Units(string customer, double share) =>
        share * model.Instance.Customers[model.Instance.Index.Customers[customer]].Demand;
}
