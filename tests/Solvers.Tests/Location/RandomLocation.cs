using Lineup.Location;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Location;

/// <summary>Small supply networks, each with some of every feature. Some have no plan.</summary>
internal static class RandomLocation
{
    public static LocationInstance Create(Seeded random, LocationGoal goal = LocationGoal.Cost)
    {
        bool isGeographic = random.Chance(0.3), mayLeave = goal == LocationGoal.Cost, hasCapacities = random.Chance(0.5);
        double unit = isGeographic ? 100 : 1;
        string[] products = [.. Enumerable.Range(0, random.Chance(0.5) ? 0 : random.Next(1, 4)).Select(number => $"K{number}")];
        Customer[] customers = [.. Enumerable.Range(0, random.Next(3, 8)).Select(number =>
            new Customer($"C{number}", Somewhere(), products.Length > 0 ? 1 : random.Next(8))
            {
                UnmetCost = mayLeave && random.Chance(0.15) ? unit * random.Next(30) : null,
                Attributes = Own(),
            })];
        Site[] sites = [.. Enumerable.Range(0, random.Next(2, 6)).Select(number => new Site($"S{number}", Somewhere())
        {
            FixedCost = random.Chance(0.8) ? unit * random.Next(40) : null,
            UnitCost = random.Chance(0.5) ? unit * random.Next(3) : 0,
            Capacity = hasCapacities && random.Chance(0.7) ? random.Next(5, 30) : null,
            MinLoad = random.Chance(0.15) ? random.Next(15) : null,
            Required = number == 0 && random.Chance(0.2),
            Excluded = number == 1 && random.Chance(0.2),
            Attributes = Own(),
        })];
        Plant[] plants =
            [.. Enumerable.Range(0, random.Chance(0.5) ? 0 : random.Next(1, 4)).Select(number => new Plant($"P{number}", Somewhere())
        {
            FixedCost = random.Chance(0.7) ? unit * random.Next(40) : 0,
            UnitCost = unit * random.Next(3),
            Capacity = random.Chance(0.5) ? random.Next(10, 50) : null,
            Required = number == 1 && random.Chance(0.2),
            Excluded = number == 2 && random.Chance(0.2),
            Attributes = Own(),
        })];
        bool listsSupplies = random.Chance(0.6);
        return new LocationInstance(
            customers, sites, Routes(sites.Select(row => row.Id), customers.Select(row => row.Id)), new LocationRules
            {
                Goal = goal,
                IsGeographic = isGeographic,
                DistanceUnit = random.Chance(0.3) ? DistanceUnit.Mi : null,
                Circuity = random.Chance(0.3) ? 1.25 : 1,
                RoundDown = !isGeographic && random.Chance(0.3),
                MaxSites = random.Chance(mayLeave ? 0.4 : 0.9) ? random.Next(1, 4) : null,
                MaxDistance = random.Chance(0.25) ? unit * random.Between(6, 16) : null,
                CostPerDistance = random.Chance(0.2) ? 0 : 1,
                InboundCostPerDistance = random.Chance(0.5) ? 0.25 : null,
                UnmetCost = mayLeave && random.Chance(0.25) ? unit * random.Between(5, 30) : null,
                SingleSource = random.Chance(0.3),
                MinLoad = random.Chance(0.15) ? random.Next(8) : 0,
                Plants = plants,
                Inbound = Routes(plants.Select(row => row.Id), sites.Select(row => row.Id)),
                Demands =
            [
                .. from customer in customers
                   from product in products
                   where customer == customers[0] || random.Chance(0.7)
                   select new ProductDemand(customer.Id, product, random.Next(5)),
            ],
                Supplies =
            [
                .. from plant in plants
                   from product in products
                   where listsSupplies && random.Chance(0.85)
                   select new ProductSupply(plant.Id, product, unit * random.Next(3), random.Chance(0.5) ? random.Next(3, 20) : null),
            ],
            });

        Place Somewhere() => new(random.Next(12), random.Next(12));

        Dictionary<string, object> Own() => new() { ["region"] = $"R{random.Next(3)}", ["staff"] = (double)random.Next(1, 6) };

        SiteRoute[] Routes(IEnumerable<string> origins, IEnumerable<string> ends) => random.Chance(0.7) ? [] :
        [
            .. from origin in origins
               from end in ends
               from product in products.Prepend(null)
               where random.Chance(product is null ? 0.85 : 0.2)
               select new SiteRoute(origin, end, unit * random.Next(14), random.Next(3)) { Product = product },
        ];
    }
}
