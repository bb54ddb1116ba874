using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Unification;
using Lineup.Unification.Unlisted;

namespace Lineup.Location;

/// <summary>The sites and customers of an instance that can matter, what a unit costs between them, and plans in their terms.</summary>
internal sealed class LocationModel
{
    private readonly SupplyNetwork network;

    public LocationModel(LocationInstance instance)
    {
        (Instance, Rules) = (instance, instance.Rules);
        Customers = [.. instance.Customers.Where(customer => customer.Demand > 0)];
        network = new SupplyNetwork(instance);
        Sites = [.. instance.Sites.Where(site => !site.Excluded)];
        HasCapacities = network.HasCapacities;
        if (!HasCapacities && instance.Routes.IsEmpty)
        {
            // Of equal sites in one place, the search would try each in turn.
            Sites = [.. Sites.DistinctBy(site => (site.Place, FixedCostOf(site), site.UnitCost, site.Required ? site.Id : null))];

            // Sifting takes neighbours in the list for neighbours on the map.
            double[][] places = [[.. Sites.Select(site => site.Place?.X ?? 0)], [.. Sites.Select(site => site.Place?.Y ?? 0)]];
            Sites = Array.ConvertAll(new BlockTree(places, splitsWidest: true).Order, site => Sites[site]);
        }

        Rates = instance.Routes.IsEmpty ? new PlaceRates(Rules, Sites, Customers) : null;
    }

    public LocationInstance Instance { get; }

    public LocationRules Rules { get; }

    /// <summary>Those with demand.</summary>
    public Customer[] Customers { get; }

    /// <summary>Those that may be opened.</summary>
    public Site[] Sites { get; }

    /// <summary>Whether any capacity can bind.</summary>
    public bool HasCapacities { get; }

    /// <summary>The rule for the pairs, unless routes list them.</summary>
    public PlaceRates? Rates { get; }

    public double FixedCostOf(Site site) => site.FixedCost ?? Rules.FixedCost;

    public double? UnmetCostOf(Customer customer) => customer.UnmetCost ?? Rules.UnmetCost;

    /// <summary>Every site and customer that can be paired, with the cost of a unit.</summary>
    /// <exception cref="InvalidInputException">There are too many to list.</exception>
    public List<(string Site, Customer Customer, double Rate)> ListPairs()
    {
        var pairs = new List<(string, Customer, double)>();
        foreach ((int row, SiteRoute route) in Instance.Routes.Index())
        {
            (Site site, Customer customer) =
                (Instance.Sites[Instance.Index.Routes[row].From], Instance.Customers[Instance.Index.Routes[row].To]);
            if (!site.Excluded && customer.Demand > 0 && !(route.Distance > Rules.MaxDistance))
            {
                pairs.Add((site.Id, customer, RateOf(site, route)));
            }
        }

        if (Rates is not null)
        {
            AddPairsOfPlaces(Rates, pairs);
        }

        return pairs;
    }

    /// <summary>The problem without capacities, for the search that lists no pairs.</summary>
    public UnlistedModel Unlisted(PlaceRates rates) => new(
        rates,
        rates.Tree.InLanes(customer => Customers[customer].Demand, 1),
        rates.Tree.InLanes(customer => UnmetCostOf(Customers[customer]) ?? double.PositiveInfinity, double.PositiveInfinity),
        Array.ConvertAll(Sites, FixedCostOf),
        Array.ConvertAll(Sites, site => site.Required),
        Rules.MaxSites);

    /// <summary>
    /// The plan in which these units are served, or with no site left unmet. The sites that serve are open, and the required ones.
    /// </summary>
    public LocationPlan ToPlan(IEnumerable<(string Customer, string? Site, double Quantity)> flows)
    {
        var plan = new LocationPlanBuilder(network);
        foreach ((string customer, string? site, double quantity) in flows)
        {
            plan.Serve(site is null ? -1 : Instance.Index.Sites[site], new Need(Instance.Index.Customers[customer], 0, quantity));
        }

        if (!HasCapacities && network.MayTie)
        {
            plan.PreferNearer();
        }

        return plan.ToPlan();
    }

    private double RateOf(Site site, SiteRoute route) => site.UnitCost + route.Cost + (Rules.CostPerDistance * route.Distance);

    private void AddPairsOfPlaces(PlaceRates places, List<(string, Customer, double)> pairs)
    {
        const int MostPairs = 10_000_000;
        double[] limits = [.. places.Tree.Skip.Select(_ => double.PositiveInfinity)];
        (int[] blocks, var rates) = (new int[limits.Length], new Vector512<double>[2 * limits.Length]);
        long reached = 0;
        for (int site = 0; site < Sites.Length && reached <= MostPairs && (long)Sites.Length * Customers.Length > MostPairs; site++)
        {
            int count = places.Find(site, limits, blocks, rates);
            foreach (Vector512<double> lanes in rates.AsSpan(0, 2 * count))
            {
                reached += Vector512.CountWhereAllBitsSet(Vector512.IsFinite(lanes));
            }
        }

        if (reached > MostPairs)
        {
            throw new InvalidInputException(
                "Capacities and the method mip need every pair of a site and a customer, and there are over "
                + $"{MostPairs}. Set maxDistance, or list fewer sites.");
        }

        for (int site = 0; site < Sites.Length; site++)
        {
            for (int index = 0, count = places.Find(site, limits, blocks, rates) * Floats.Lanes; index < count; index++)
            {
                (int lane, double rate) =
                    ((blocks[index / Floats.Lanes] * Floats.Lanes) + (index % Floats.Lanes), rates[index / 8][index % 8]);
                if (lane < Customers.Length && double.IsFinite(rate))
                {
                    pairs.Add((Sites[site].Id, Customers[places.Tree.Order[lane]], rate));
                }
            }
        }
    }
}
