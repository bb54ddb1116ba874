using Google.OrTools.LinearSolver;
using Lineup.Location;
using Lineup.Tests.Rules;

namespace Lineup.Tests.Location;

/// <summary>A location instance as a MIP from its own rows, with a variable for each path from a plant by a site to a customer.</summary>
internal sealed class LocationOracle(LocationInstance instance, PlainMip mip, RuleOracle measures)
{
    private readonly LocationRules rules = instance.Rules;
    private readonly double money = instance.Rules.Goal == LocationGoal.Cost ? 1 : 0;
    private readonly Variable longest = mip.Add(instance.Rules.Goal == LocationGoal.Cost ? 0 : 1);
    private readonly Dictionary<string, Variable> open = [];
    private readonly List<(string Row, Variable Variable, double Factor)> terms = [];

    public static void Build(LocationInstance instance, PlainMip mip, RuleOracle measures) =>
        new LocationOracle(instance, mip, measures).Build();

    private static (string, object?)[] Columns(string noun, string id, IReadOnlyDictionary<string, object>? own) =>
        [(noun, id), .. own?.Select(column => ($"{noun}.{column.Key}", (object?)column.Value)) ?? []];

    private void Build()
    {
        measures.Domains["site"] = [.. instance.Sites.Select(row => row.Id)];
        measures.Domains["site.region"] = [.. instance.Sites.Select(row => $"{row.Attributes?["region"]}").Distinct()];
        measures.Domains["customer"] = [.. instance.Customers.Select(row => row.Id)];
        measures.Domains["plant"] = [.. rules.Plants.Select(row => row.Id)];
        measures.Domains["product"] = [.. rules.Demands.Select(row => row.Product).Distinct()];
        foreach (Site site in instance.Sites)
        {
            open[site.Id] = mip.Add(money * (site.FixedCost ?? rules.FixedCost), site.Excluded ? 0 : 1, whole: true, site.Required ? 1 : 0);
            measures.Add("sites", open[site.Id], 1, Columns("site", site.Id, site.Attributes));
        }

        mip.AtMost(rules.MaxSites, open.Values.Select(variable => (variable, 1.0)));
        foreach (Plant plant in rules.Plants)
        {
            open[plant.Id] = mip.Add(money * plant.FixedCost, plant.Excluded ? 0 : 1, whole: true, plant.Required ? 1 : 0);
            measures.Add("plants", open[plant.Id], 1, [("fixedCost", plant.FixedCost), .. Columns("plant", plant.Id, plant.Attributes)]);
        }

        foreach (Customer customer in instance.Customers)
        {
            AddCustomer(customer);
        }

        ILookup<string, (Variable, double)> rows = terms.ToLookup(term => term.Row, term => (term.Variable, term.Factor));
        foreach (Site site in instance.Sites)
        {
            mip.AtMost(site.Capacity ?? rules.Capacity, rows[site.Id]);
            mip.Row(0, double.PositiveInfinity, [.. rows[site.Id], (open[site.Id], -(site.MinLoad ?? rules.MinLoad))]);
        }

        rules.Plants.ToList().ForEach(plant => mip.AtMost(plant.Capacity, rows[plant.Id]));
        rules.Supplies.ToList().ForEach(supply => mip.AtMost(supply.Capacity, rows[supply.Plant + supply.Product]));
    }

    private void AddCustomer(Customer customer)
    {
        (string? Product, double Quantity)[] needs = rules.Demands.Count == 0
            ? [(null, customer.Demand)]
            : [.. rules.Demands.Where(row => row.Customer == customer.Id).Select(row => (row.Product, row.Quantity))];
        (string, object?)[] own = Columns("customer", customer.Id, customer.Attributes);
        foreach (Site site in instance.Sites.Where(site => site.Attributes is not null))
        {
            double? distance = measures.Domains["product"].Prepend(null).Take(rules.Demands.Count > 0 ? 1.. : ..)
                .Min(product => Route(instance.Routes, site.Id, site.Place, customer.Id, customer.Place, product)?.Distance);
            if (distance <= (rules.MaxDistance ?? double.PositiveInfinity))
            {
                measures.Add("reach", open[site.Id], 1, [("distance", distance), .. own, .. Columns("site", site.Id, site.Attributes)]);
            }
        }

        Dictionary<string, Variable> sources = [];
        foreach ((string? product, double quantity) in needs.Where(need => need.Quantity > 0))
        {
            List<(Variable, double)> shares = [];
            if ((customer.UnmetCost ?? rules.UnmetCost) is { } price)
            {
                measures.Add("unmet", Share("", price * quantity), quantity, [("product", product), .. own]);
            }

            foreach (Site site in instance.Sites)
            {
                if (Route(instance.Routes, site.Id, site.Place, customer.Id, customer.Place, product) is { } route
                    && !(route.Distance > rules.MaxDistance))
                {
                    Variable share = Share(site.Id, quantity * (site.UnitCost + route.Cost + (rules.CostPerDistance * route.Distance)));
                    measures.Add("assignments", share, quantity,
                        [("distance", route.Distance), ("cost", route.Cost), ("product", product), .. own,
                            .. Columns("site", site.Id, site.Attributes)]);
                    Serve(site, share, product, quantity, route.Distance);
                }
            }

            mip.Row(1, 1, shares);

            Variable Share(string source, double cost)
            {
                Variable share = mip.Add(money * cost, 1);
                shares.Add((share, 1));
                if (rules.SingleSource)
                {
                    mip.AtMost(0, (share, 1), (sources[source] = sources.GetValueOrDefault(source) ?? mip.Add(0, 1, whole: true), -1));
                }

                return share;
            }
        }

        mip.AtMost(1, sources.Values.Select(source => (source, 1.0)));
    }

    private void Serve(Site site, Variable share, string? product, double quantity, double distance)
    {
        mip.AtMost(0, (share, 1), (open[site.Id], -1));
        terms.Add((site.Id, share, quantity));
        if (money == 0)
        {
            Variable isUsed = mip.Add(0, 1, whole: true);
            mip.AtMost(0, (share, 1), (isUsed, -1));
            mip.AtMost(0, (isUsed, distance), (longest, -1));
        }

        List<(Variable, double)> paths = [(share, -1)];
        foreach (Plant plant in rules.Plants)
        {
            ProductSupply supply = rules.Supplies.FirstOrDefault(row => row.Plant == plant.Id && row.Product == product);
            if ((rules.Supplies.Count == 0 || supply.Plant is not null)
                && Route(rules.Inbound, plant.Id, plant.Place, site.Id, site.Place, product) is { } route)
            {
                double rate = plant.UnitCost + supply.UnitCost + route.Cost
                    + ((rules.InboundCostPerDistance ?? rules.CostPerDistance) * route.Distance);
                Variable path = mip.Add(money * quantity * rate, 1);
                paths.Add((path, 1));
                mip.AtMost(0, (path, 1), (open[plant.Id], -1));
                terms.AddRange((plant.Id, path, quantity), (plant.Id + (product ?? "-"), path, quantity));
                measures.Add("inbound", path, quantity,
                [
                    ("distance", route.Distance), ("product", product), .. Columns("plant", plant.Id, plant.Attributes),
                    .. Columns("site", site.Id, site.Attributes),
                ]);
            }
        }

        mip.Row(rules.Plants.Count > 0 ? 0 : -1, 0, paths);
    }

    private SiteRoute? Route(IReadOnlyList<SiteRoute> routes, string from, Place? start, string to, Place? end, string? product) =>
        routes.Count == 0
            ? new(from, to, Distance(start.GetValueOrDefault(), end.GetValueOrDefault()))
            : routes.Where(row => row.From == from && row.To == to && (row.Product ?? product) == product)
                .OrderBy(row => row.Product is null).Cast<SiteRoute?>().FirstOrDefault();

    /// <summary>On the Earth, by Vincenty's formula for a sphere.</summary>
    private double Distance(Place from, Place to)
    {
        ((double s1, double c1), (double s2, double c2)) = (double.SinCosPi(from.Y / 180), double.SinCosPi(to.Y / 180));
        (double sine, double cosine) = double.SinCosPi((to.X - from.X) / 180);
        double straight = rules.Circuity * Math.Sqrt(Math.Pow(to.X - from.X, 2) + Math.Pow(to.Y - from.Y, 2));
        double radius = rules.Circuity * 6371.0088 / (rules.DistanceUnit == DistanceUnit.Mi ? 1.609344 : 1);
        return rules.IsGeographic
            ? radius * Math.Atan2(double.Hypot(c2 * sine, (c1 * s2) - (s1 * c2 * cosine)), (s1 * s2) + (c1 * c2 * cosine))
            : rules.RoundDown ? Math.Floor(straight)
            : straight;
    }
}
