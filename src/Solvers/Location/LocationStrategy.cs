using Lineup.Blocks;
using Lineup.Fleet;
using Lineup.Location.Network;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Unlisted;
using Lineup.Work;

namespace Lineup.Location;

/// <summary>
/// Puts a location instance to one of the two searches: without capacities it is unification, and with them a fleet of one period.
/// </summary>
internal static class LocationStrategy
{
    public static SplitWork Start(LocationInstance instance, SolveOptions options, CancellationToken stop)
    {
        if (!new SupplyNetwork(instance).IsPlain)
        {
            var stated = new NetworkProgram(instance);
            return BlockSolver.Start(stated.Program, options, stated.ToPlan, _ => ["No plan meets every limit and rule."]);
        }

        var model = new LocationModel(instance);
        if (LocationObstacles.OfLimits(model) is [_, ..] reasons)
        {
            return new SettledWork(Outcome.Infeasible("presolve", reasons));
        }

        if (model is { Rates: { } rates, HasCapacities: false, Customers.Length: > 0 } && options.Method != "mip")
        {
            return OnPlaces(model, rates, options);
        }

        List<(string Site, Customer Customer, double Rate)> pairs = model.ListPairs();
        HashSet<string> reached = [.. pairs.Select(pair => pair.Customer.Id)];
        Customer[] stranded = [.. model.Customers.Where(customer => !reached.Contains(customer.Id) && model.UnmetCostOf(customer) is null)];
        if (stranded.Length > 0)
        {
            return new SettledWork(Outcome.Infeasible("presolve", [LocationObstacles.OutOfReach(model, stranded)]));
        }

        if (pairs.Count == 0)
        {
            double cost = model.Sites.Where(site => site.Required).Sum(model.FixedCostOf)
                + model.Customers.Sum(customer => customer.Demand * model.UnmetCostOf(customer).GetValueOrDefault());
            LocationPlan plan = model.ToPlan(model.Customers.Select(customer => (customer.Id, (string?)null, customer.Demand)));
            return new SettledWork(new Outcome("presolve") { Plan = plan, Objective = cost, Bound = cost });
        }

        var restated = new Restatement(model, pairs);
        return model.HasCapacities
            ? new MappedWork<FleetPlan>(restated.AsFleet().Start(options, stop), restated.ToPlan, WhyNoPlan)
            : new MappedWork<UnificationPlan>(restated.AsUnification().Start(options, stop), restated.ToPlan, WhyNoPlan);

        string[] WhyNoPlan(CancellationToken stop) => [LocationObstacles.AfterSearch(model, stop)];
    }

    private static SplitWork OnPlaces(LocationModel model, PlaceRates rates, SolveOptions options)
    {
        var costs = new UnlistedCosts(model.Unlisted(rates));
        int[] order = rates.Tree.Order;
        Customer[] stranded =
            [.. order.Where((_, lane) => costs.CheapestSizes[lane] < 0).Order().Select(customer => model.Customers[customer])];
        return stranded.Length > 0
            ? new SettledWork(Outcome.Infeasible("presolve", [LocationObstacles.OutOfReach(model, stranded)]))
            : SeriesStrategy.Start(new UnlistedSearch(costs, ToPlan, stop => [LocationObstacles.AfterSearch(model, stop)]), options.Gap);

        LocationPlan ToPlan(int[] siteOf) => model.ToPlan(siteOf.Select((site, lane) =>
            (model.Customers[order[lane]].Id, site < model.Sites.Length ? model.Sites[site].Id : null,
                model.Customers[order[lane]].Demand)));
    }
}
