using Lineup.Blocks;
using Lineup.Fleet;
using Lineup.Location.Centres;
using Lineup.Location.Network;
using Lineup.Location.Obstacles;
using Lineup.Rules;
using Lineup.Unification;
using Lineup.Unification.Pairs;
using Lineup.Unification.Unlisted;
using Lineup.Work;

namespace Lineup.Location;

/// <summary>
/// How a location instance is solved. With capacities, plants, products, least loads or rules it is a <see cref="NetworkProgram"/>. Without
/// them it is unification, and with only capacities and single sources a small one is a fleet of one period.
/// </summary>
internal static class LocationStrategy
{
    /// <summary>
    /// With more, a knapsack for each site is slow, and customers are so small that taking them as split bounds nearly as well.
    /// </summary>
    private const int FewPairs = 60_000;

    private static readonly Outcome NoPlan = Outcome.Infeasible("presolve", []);

    public static SplitWork Start(LocationInstance instance, SolveOptions options, CancellationToken stop)
    {
        if (instance.Rules is { LongestTrip: { } longest, OwnRules.Count: 0 })
        {
            LocationRules rules = instance.Rules;
            instance = instance.With(rules with { MaxDistance = Math.Min(longest, rules.MaxDistance ?? longest), LongestTrip = null });
        }

        var network = new SupplyNetwork(instance);
        var obstacles = new LocationObstacles(network);
        SplitWork work = obstacles.AtAGlance().Any() ? new SettledWork(NoPlan)
            : instance.Rules.Goal == LocationGoal.WorstDistance ? new WorstTrip(network, options, stop).Prepared()
            : network is { MayTie: true } and not { IsPlain: true, HasCapacities: false }
                ? new NearerSites(network, options, stop => Cheapest(network, options, stop), stop).Prepared()
            : Cheapest(network, options, stop);
        return new MappedWork<LocationPlan>(work, plan => plan, obstacles.Explain);
    }

    private static SplitWork Cheapest(SupplyNetwork network, SolveOptions options, CancellationToken stop)
    {
        LocationInstance instance = network.Instance;
        long pairs = instance.Routes.IsEmpty ? (long)instance.Sites.Length * instance.Customers.Length : instance.Routes.Length;
        return network.IsPlain && (!network.HasCapacities || (instance.Rules.SingleSource && pairs <= FewPairs))
            ? Plain(instance, options, stop)
            : instance.OwnRules.Count == 0 ? AsBlocks(stop)
            : new RuledWork(instance, options, network.IsPlainWithoutRules, AsBlocks, stop).Prepared();

        SplitWork AsBlocks(CancellationToken stop)
        {
            var stated = new NetworkProgram(instance, stop: stop);
            return BlockSolver.Start(stated.Program, options, stated.ToPlan, _ => [], stop);
        }
    }

    private static SplitWork Plain(LocationInstance instance, SolveOptions options, CancellationToken stop)
    {
        var model = new LocationModel(instance);
        if (model is { Rates: { } rates, HasCapacities: false, Customers.Length: > 0 } && options.Method != "mip")
        {
            return OnPlaces(model, rates, options);
        }

        List<(string Site, Customer Customer, double Rate)> pairs = model.ListPairs();
        HashSet<string> reached = [.. pairs.Select(pair => pair.Customer.Id)];
        if (model.Customers.Any(customer => !reached.Contains(customer.Id) && model.UnmetCostOf(customer) is null))
        {
            return new SettledWork(NoPlan);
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
            ? new MappedWork<FleetPlan>(restated.AsFleet().Start(options, stop), restated.ToPlan, _ => [])
            : new MappedWork<UnificationPlan>(restated.AsUnification().Start(options, stop), restated.ToPlan, _ => []);
    }

    private static SplitWork OnPlaces(LocationModel model, PlaceRates rates, SolveOptions options)
    {
        var costs = new UnlistedCosts(model.Unlisted(rates));
        int[] order = rates.Tree.Order;
        return order.Where((_, lane) => costs.CheapestSizes[lane] < 0).Any()
            ? new SettledWork(NoPlan)
            : SeriesStrategy.Start(new UnlistedSearch(costs, ToPlan, _ => []), options.Gap);

        LocationPlan ToPlan(int[] siteOf) => model.ToPlan(siteOf.Select((site, lane) =>
            (model.Customers[order[lane]].Id, site < model.Sites.Length ? model.Sites[site].Id : null,
                model.Customers[order[lane]].Demand)));
    }
}
