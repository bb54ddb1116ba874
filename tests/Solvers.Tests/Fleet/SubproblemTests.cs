using Lineup.Fleet.Plain;
using Lineup.Linear.Engines;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Fleet;

public sealed class SubproblemTests
{
    [Fact]
    public void TheDualAlgorithmAndItsPrimalMatchTheLp() => Seeded.Each(200, random =>
    {
        var model = new FleetModel(RandomFleet.Create(random, mostProducts: 2, mostJobs: 16));
        double[] prices = Prices(model, random);
        int date = random.Next(model.Periods + 1);
        var dual = new DualSubproblem(model, 0, date, prices);
        (double[] built, List<(int Pair, double Share)> shares) = dual.Recover();

        double scale = Math.Max(1, prices.Max());
        Assert.Equal(GainByLp(model, date, prices, scale), dual.Gain, 1e-6 * scale);
        double owned = model.Stock[0];
        for (int period = 0; period < model.Periods; period++)
        {
            Assert.InRange(built[period], 0, period < date ? 0 : model.Limit[period]);
            owned += built[period];
            (int from, int to) = model.PairsOf(period);
            Near.AtMost(
                owned, shares.Where(entry => entry.Pair >= from && entry.Pair < to).Sum(entry => entry.Share * model.Units[entry.Pair]));
        }

        double gain = shares.Sum(entry => entry.Share * (prices[model.JobOf(entry.Pair)] - model.Cost[entry.Pair])) - built.Select(
            (units, period) => units * model.UnitCost[period]).Sum();
        Assert.Equal(dual.Gain, gain, 1e-9 * scale);
    });

    [Theory]
    [InlineData(12, 300)]
    [InlineData(150, 40)]
    [InlineData(900, 12)]
    public void TheBackwardPassMatchesTheDualAlgorithmAtEveryDate(int mostJobs, int seeds) => Seeded.Each(seeds, random =>
    {
        var model = new FleetModel(RandomFleet.Create(random, mostProducts: 8, mostPeriods: 5, mostJobs));
        double[] prices = Prices(model, random);
        var valuer = new ProductValuer(model);

        // Each product comes up again at other prices, since the pass starts from what it last saw.
        for (int call = 0; call < 3 * model.Products; call++)
        {
            (int product, double change) = (call % model.Products, random.Between(0.6, 1.6));
            prices = [.. prices.Select(price => price * change * random.Between(0.95, 1.05))];
            int earliest = random.Next(model.Periods + 1);
            double[] gains = valuer.Solve(product, earliest, prices).ToArray();
            for (int date = earliest; date <= model.Periods; date++)
            {
                Assert.Equal(new DualSubproblem(model, product, date, prices).Gain, gains[date], 1e-10 * prices.Sum());
                var jobs = new JobList([]);
                valuer.Walk(product, date, ref jobs);

                // A subgradient: at any other prices, those jobs alone gain no more than the best.
                double[] others = [.. prices.Select(price => price * random.Between(0.9, 1.1))];
                double atOthers = gains[date] + jobs.Shares.Sum(entry => entry.Share * (others[entry.Job] - prices[entry.Job]));
                Assert.True(atOthers <= new DualSubproblem(model, product, date, others).Gain + (1e-10 * prices.Sum()));
            }
        }
    });

    private static double[] Prices(FleetModel model, Seeded random) =>
        [.. Enumerable.Range(0, model.Jobs + FleetModel.Lanes).Select(_ => random.Cost(20))];

    private static double GainByLp(FleetModel model, int date, double[] prices, double scale)
    {
        using var lp = new LinearModel(Engine.Clp);
        var batches = new List<(int, double)>();
        for (int period = 0; period < model.Periods; period++)
        {
            batches.Add((lp.AddVariable(0, period < date ? 0 : model.Limit[period], model.UnitCost[period] / scale), -1));
            int row = lp.AddRow(double.NegativeInfinity, model.Stock[0], [.. batches]);
            for ((int pair, int end) = model.PairsOf(period); pair < end; pair++)
            {
                if (double.IsFinite(model.Cost[pair]))
                {
                    lp.Set(row, lp.AddVariable(0, 1, (model.Cost[pair] - prices[model.JobOf(pair)]) / scale), model.Units[pair]);
                }
            }
        }

        Assert.Equal(LinearStatus.Optimal, lp.Solve());
        return -lp.Objective * scale;
    }

    private readonly record struct JobList(List<(int Job, double Share)> Shares) : IJobVisitor
    {
        public void Visit(int job, double share) => Shares.Add((job, share));
    }
}
