using Lineup.Fleet;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Fleet;

/// <summary>Small fleets for rules: with own columns, units that are free or do no job, and some of every other feature.</summary>
internal static class RandomRenewal
{
    public static FleetInstance Create(Seeded random)
    {
        string[] periods = [.. Enumerable.Range(0, random.Next(1, 4)).Select(number => $"{2030 - number}")];
        bool isWhole = random.Chance(0.4);
        Product[] products =
            [.. Enumerable.Range(0, random.Next(2, 5)).Select(number => new Product($"P{number}", random.Chance(0.2) ? 2 : 0)
        {
            Life = random.Chance(0.5) ? random.Next(2, 4) : null,
            Required = number == 1 && random.Chance(0.2),
            Excluded = number == 2 && random.Chance(0.2),
            Attributes = new Dictionary<string, object> { ["fuel"] = $"F{random.Next(2)}" },
        })];
        Job[] jobs = [.. Enumerable.Range(0, random.Next(1, 4)).Select(number =>
            new Job($"J{number}", random.Chance(0.7) ? "" : periods[^1]) { UnmetCost = random.Chance(0.3) ? random.Next(20, 90) : null })];
        string free = $"P{random.Next(10)}";
        return FleetInstance.Create(
            periods,
            products,
            [
                .. from product in products
                   from period in periods
                   where product == products[0] || product.Required || random.Chance(0.8)
                   select new ProductionTerms(
                       product.Id, period, random.Next(4) * 10, IsFree(product) ? 0 : random.Next(6, 15),
                       random.Chance(0.3) ? random.Next(6) : null),
            ],
            jobs,
            [
                .. from product in products
                   from job in jobs
                   where product == products[0] || random.Chance(0.6)
                   select new Capability(product.Id, job.Id, random.Next(1, 7) / 2.0, random.Next(15)) { Emissions = random.Next(6) },
            ],
            new FleetRules
            {
                WholeUnits = isWhole,
                SplitJobs = random.Chance(0.75),
                DiscountRate = random.Chance(0.5) ? 0.1 : 0,
                MaxProducts = random.Chance(0.25) ? random.Next(1, 3) : null,
                Stock = [.. products.Where(_ => random.Chance(0.3)).Select(product => new AgedStock(product.Id, 1, random.Next(1, 4)))],
                Ages = [.. products.Where(_ => random.Chance(0.5)).Select(
                    product => new AgeTerms(product.Id, random.Next(2), random.Next(1, 4), IsFree(product) ? 0 : random.Next(-1, 6)))],
                Workload = [.. jobs.Where(job => job.Period == "" && random.Chance(0.4))
                    .Select(job => new Workload(job.Id, periods[0], random.Next(3)))],
                Limits =
                [
                    .. from period in periods
                       where random.Chance(0.3)
                       select new PeriodLimits(
                           period, random.Chance(0.7) ? random.Next(20, 120) : null, random.Chance(0.5) ? random.Next(12) : null),
                ],
            });

        bool IsFree(Product product) => product.Id == free;
    }
}
