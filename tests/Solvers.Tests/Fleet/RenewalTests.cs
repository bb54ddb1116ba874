using Lineup.Fleet;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Fleet;

public sealed class RenewalTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void EveryMixOfFeaturesMatchesAMip() => Seeded.Each(150, random =>
    {
        FleetInstance instance = Create(random);

        Result<FleetPlan> result = instance.Solve(OneThread);

        FleetOracle.Confirm(instance, result);
        if (result.Plan is { } plan)
        {
            Assert.Equal(result.Objective.GetValueOrDefault(), instance.Check(plan).Breakdown.Sum(row => row.Amount), 1e-6);
        }
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APlainFleetMatchesTheSameMip(bool wholeUnits) => Seeds.Each(60, seed =>
    {
        // These seeds give costs of ordinary sizes, which the oracle's tolerances need.
        FleetInstance instance = RandomFleet.Create(new Seeded(2 * seed), 5, 3, 9, wholeUnits);

        FleetOracle.Confirm(instance, instance.Solve(OneThread));
    });

    [Theory]
    [InlineData(0, 0, 0, "2027", "life")]
    [InlineData(2, 3, 0, "2027", "past")]
    [InlineData(2, 0, 11, "2027", "makes a profit")]
    [InlineData(2, 0, 0, "2031", "'2031'")]
    public void BadRowsAreFaultsWithTheRowAndTheCause(int life, int age, double resale, string period, string cause)
    {
        var rules =
            new FleetRules { Stock = [new("Van", age, 1)], Ages = [new("Van", 0, 0, resale)], Limits = [new(period, Emissions: 9)] };

        InputFault fault = Assert.Throws<InvalidInputException>(() => FleetInstance.Create(
            ["2027"], [new("Van") { Life = life }], [new("Van", "", UnitCost: 10)], [new("Round")], [new("Van", "Round", 1)],
                rules)).Faults[0];

        Assert.Equal(1, fault.Row);
        Assert.Contains(cause, fault.ToString(), StringComparison.Ordinal);
    }

    internal static FleetInstance Create(Seeded random)
    {
        string[] periods = [.. Enumerable.Range(1, random.Next(1, 5)).Select(number => $"T{number}")];
        Product[] products =
            [.. Enumerable.Range(0, random.Next(2, 5)).Select(number => new Product($"P{number}", random.Chance(0.2) ? 2 : 0)
        {
            Life = random.Chance(0.5) ? random.Next(2, 4) : null,
            Required = number == 1 && random.Chance(0.15),
            Excluded = number == 2 && random.Chance(0.2),
        })];
        Job[] jobs = [.. Enumerable.Range(0, random.Next(1, 5)).Select(number =>
            new Job($"J{number}", random.Chance(0.3) ? AnyPeriod() : "") { UnmetCost = random.Chance(0.2) ? random.Next(150) : null })];
        ProductionTerms[] production =
        [
            .. from product in products
               from period in (string[])["", AnyPeriod()]
               where period == "" || random.Chance(0.4)
               select new ProductionTerms(product.Id, period, random.Next(50), random.Next(10, 20),
                   random.Chance(0.5) ? random.Next(8) : null),
        ];
        Capability[] capabilities =
        [
            .. from product in products
               from job in jobs
               from period in (string?[])[null, job.Period == "" ? AnyPeriod() : job.Period]
               where random.Chance(period is null ? 0.9 : 0.15) || (period is null && product == products[0])
               select new Capability(product.Id, job.Id, random.Next(2, 12) / 4.0,
                   random.Next(30)) { Period = period, Emissions = random.Next(9) },
        ];
        return FleetInstance.Create(periods, products, production, jobs, capabilities, new FleetRules
        {
            WholeUnits = random.Chance(0.5),
            DiscountRate = random.Chance(0.5) ? 0.08 : 0,
            MaxProducts = random.Chance(0.25) ? random.Next(1, 3) : null,
            SplitJobs = random.Chance(0.7),
            UnmetCost = random.Chance(0.3) ? random.Next(20, 200) : null,
            Stock = [.. products.Where(_ => random.Chance(0.3)).Select(product => new AgedStock(product.Id, 1, random.Next(1, 5)))],
            Ages = [.. from product in products
                       from age in Enumerable.Range(0, 3)
                       where random.Chance(0.4)
                       select new AgeTerms(product.Id, age, random.Next(1, 6), random.Next(-2, 8))],
            Workload =
                [.. jobs.Where(job => job.Period == "" && random.Chance(0.4)).Select(
                    job => new Workload(job.Id, AnyPeriod(), random.Next(4) / 2.0))],
            Limits = [.. ((string[])["", AnyPeriod()]).Where(_ => random.Chance(0.3)).Select(period =>
                new PeriodLimits(
                    period, random.Chance(0.7) ? random.Next(60, 200) : null, random.Chance(0.6) ? random.Next(4, 20) : null))],
        });

        string AnyPeriod() => periods[random.Next(periods.Length)];
    }
}
