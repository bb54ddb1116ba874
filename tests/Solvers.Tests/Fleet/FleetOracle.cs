using Google.OrTools.LinearSolver;
using Lineup.Fleet;
using Lineup.Tests.Rules;

namespace Lineup.Tests.Fleet;

/// <summary>A fleet as a MIP from its own rows, with a stock balance for each cohort in each period.</summary>
internal sealed class FleetOracle(FleetInstance instance, PlainMip mip, RuleOracle measures)
{
    /// <summary>More than any test builds in a period.</summary>
    private const double Many = 400;

    private readonly FleetRules rules = instance.Rules;
    private readonly List<(string Row, Variable Variable, double Factor)> terms = [];

    public static void Confirm(FleetInstance instance, Result result)
    {
        using var mip = new PlainMip();
        Build(instance, mip, new RuleOracle(mip));
        mip.Confirm(result);
    }

    public static void Build(FleetInstance instance, PlainMip mip, RuleOracle measures) => new FleetOracle(instance, mip, measures).Build();

    private (string, object?)[] Columns(Product product, int period) =>
        [("product", product.Id), ("product.fuel", product.Attributes?["fuel"]), ("period", instance.Periods[period])];

    private void Build()
    {
        measures.Domains["period"] = [.. instance.Periods];
        measures.Domains["product"] = [.. instance.Products.Select(product => product.Id)];
        measures.Domains["job"] = [.. instance.Jobs.Select(job => job.Id)];
        foreach (Product product in instance.Products)
        {
            AddProduct(product);
        }

        for (int period = 0; period < instance.Periods.Length; period++)
        {
            foreach (Job job in instance.Jobs.Where(job => job.Period == "" || job.Period == instance.Periods[period]))
            {
                AddJob(job, period);
            }
        }

        ILookup<string, (Variable, double)> rows = terms.ToLookup(term => term.Row, term => (term.Variable, term.Factor));
        mip.AtMost(rules.MaxProducts, rows["count"]);
        for (int period = 0; period < instance.Periods.Length; period++)
        {
            PeriodLimits? limits = InPeriod(rules.Limits, row => row.Period, period);
            mip.AtMost(limits?.Budget, rows[$"budget {period}"]);
            mip.AtMost(limits?.Emissions, rows[$"emissions {period}"]);
            foreach (Product product in instance.Products)
            {
                mip.AtMost(0, rows[$"units {product.Id} {period}"]);
            }
        }
    }

    private double Worth(int period) => Math.Pow(1 + rules.DiscountRate, -period);

    private T? InPeriod<T>(IEnumerable<T> rows, Func<T, string?> periodOf, int period)
        where T : struct => rows.Where(row => periodOf(row) == instance.Periods[period])
        .Concat(rows.Where(row => string.IsNullOrEmpty(periodOf(row)))).Cast<T?>().FirstOrDefault();

    private void AddProduct(Product product)
    {
        List<(Variable Date, double)> dates = [];
        for (int period = 0; period < instance.Periods.Length; period++)
        {
            if (!product.Excluded
                && InPeriod(instance.Production.Where(row => row.Product == product.Id), row => row.Period, period) is { } offer)
            {
                dates.Add((mip.Add(Worth(period) * offer.DevelopmentCost, 1, whole: true), 1));
                Variable built = mip.Add(Worth(period) * offer.UnitCost, offer.Limit ?? Many, rules.WholeUnits);
                mip.AtMost(0, [(built, 1), .. dates.Select(date => (date.Date, -(offer.Limit ?? Many)))]);
                terms.AddRange(("count", dates[^1].Date, 1), ($"budget {period}", dates[^1].Date, offer.DevelopmentCost),
                    ($"budget {period}", built, offer.UnitCost));
                measures.Add("development", dates[^1].Date, 1, [("developmentCost", offer.DevelopmentCost), .. Columns(product, period)]);
                measures.Add("production", built, 1, [("unitCost", offer.UnitCost), .. Columns(product, period)]);
                AddCohort(product, built, period, 0, isNew: true);
            }
        }

        mip.Row(product.Required ? 1 : 0, 1, dates);
        foreach (AgedStock lot in rules.Stock.Where(lot => lot.Product == product.Id).Append(new(product.Id, 0, product.InitialStock)))
        {
            AddCohort(product, mip.Add(0, lot.Quantity, least: lot.Quantity), 0, lot.Age, isNew: false);
        }
    }

    private void AddCohort(Product product, Variable owned, int first, int firstAge, bool isNew)
    {
        bool ages = product.Life is not null || rules.Ages.Any(row => row.Product == product.Id);
        for (int period = first, age = firstAge; period <= instance.Periods.Length; period++, age++)
        {
            AgeTerms row = rules.Ages.Where(row => row.Product == product.Id && row.Age <= age).OrderBy(row => row.Age).LastOrDefault();
            bool ends = period == instance.Periods.Length || age >= product.Life;
            Variable sold =
                mip.Add(-Worth(period) * row.Resale, isNew && period == first ? 0
                    : double.PositiveInfinity, rules.WholeUnits && (ages || !ends));
            Variable kept = mip.Add(Worth(period) * row.Upkeep, ends ? 0 : double.PositiveInfinity);
            mip.Row(0, 0, (owned, 1), (sold, -1), (kept, -1));
            if (period < instance.Periods.Length)
            {
                measures.Add("owned", kept, 1, [("age", (double)age), ("upkeep", row.Upkeep), .. Columns(product, period)]);
                measures.Add("sales", sold, 1, [("age", (double)age), ("resale", row.Resale), .. Columns(product, period)]);
            }

            terms.Add(($"units {product.Id} {period}", owned = kept, -1));
        }
    }

    private void AddJob(Job job, int period)
    {
        double amount = InPeriod(rules.Workload.Where(row => row.Job == job.Id), row => row.Period, period)?.Amount ?? 1;
        List<(Variable Share, double)> shares = (job.UnmetCost ?? rules.UnmetCost) is { } price
            ? [(mip.Add(Worth(period) * amount * price, 1, !rules.SplitJobs), 1)]
            : [];
        shares.ForEach(left => measures.Add("unmet", left.Share, amount, ("job", job.Id), ("period", instance.Periods[period])));
        foreach (Product product in instance.Products)
        {
            if (InPeriod(
                instance.Capabilities.Where(row => row.Product == product.Id && row.Job == job.Id), row => row.Period, period) is { } way)
            {
                shares.Add((mip.Add(Worth(period) * amount * way.Cost, 1, !rules.SplitJobs), 1));
                measures.Add("assignments", shares[^1].Share, amount, [("job", job.Id), ("cost", way.Cost), .. Columns(product, period)]);
                terms.AddRange(
                    ($"units {product.Id} {period}", shares[^1].Share, amount * way.Units),
                    ($"emissions {period}", shares[^1].Share, amount * way.Emissions));
            }
        }

        mip.Row(amount > 0 ? 1 : 0, 1, shares);
    }
}
