using Lineup.Fleet;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Fleet;

/// <summary>
/// Small fleets with ties, equal products, zero limits, initial stock, missing periods and missing capabilities. Some have no plan.
/// </summary>
internal static class RandomFleet
{
    public static FleetInstance With(this FleetInstance plain, FleetRules rules) =>
        FleetInstance.Create(plain.Periods, plain.Products, plain.Production, plain.Jobs, plain.Capabilities, rules);

    public static FleetInstance Create(Seeded random, int mostProducts = 6, int mostPeriods = 4, int mostJobs = 12, bool wholeUnits = false)
    {
        string[] periods = [.. Enumerable.Range(1, random.Next(1, mostPeriods + 1)).Select(number => $"T{number}")];
        Product[] products =
            [.. Enumerable.Range(1, random.Next(Math.Max(2, mostProducts / 2), mostProducts + 1)).Select(
                number => new Product($"P{number}", random.Chance(0.25) ? random.Amount(4) : 0))];
        Job[] jobs =
            [.. Enumerable.Range(1, random.Next(1 + (mostJobs / 3), mostJobs + 1)).Select(
                number => new Job($"J{number}", periods[random.Next(periods.Length)]))];
        double limit = 8.0 * jobs.Length / periods.Length / products.Length;
        ProductionTerms[] production =
        [
            .. from product in products
               from period in periods
               where random.Chance(0.85)
               select new ProductionTerms(product.Id, period, random.Cost(40), random.Cost(2),
                   random.Chance(0.15) ? null : random.Chance(0.1) ? 0 : random.Amount(limit)),
        ];
        Capability[] capabilities =
        [
            .. from product in products
               from job in jobs
               where product == products[0] || random.Chance(0.8)
               select new Capability(product.Id, job.Id, random.Amount(2), random.Cost(10)),
        ];

        // Sometimes the first product comes in further copies, at the end. Every second one has its own prices and dates.
        string[] twins = [.. Enumerable.Range(1, random.Chance(0.25) ? random.Next(1, 4) : 0).Select(number => $"Twin{number}")];
        return new FleetInstance(
            periods,
            [.. products, .. twins.Select(id => products[0] with { Id = id })],
            [.. production, .. from id in twins from row in production where row.Product == products[0].Id select Repriced(row, id)],
            jobs,
            [.. capabilities,
                .. from id in twins from row in capabilities where row.Product == products[0].Id select row with { Product = id }],
            wholeUnits);

        ProductionTerms Repriced(ProductionTerms row, string id) => id == "Twin2"
            ? row with { Product = id, DevelopmentCost = row.DevelopmentCost + random.Next(3), UnitCost = row.UnitCost + random.Next(2) }
            : row with { Product = id };
    }
}
