using Lineup.Fleet;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>A fleet's plan in the words of whoever asked: an owner who buys and sells, or a maker who develops and builds.</summary>
internal sealed class FleetWords(FleetInstance instance)
{
    /// <summary>A maker pays to develop products, and has no units that age.</summary>
    public bool IsBuyer { get; } =
        instance.Production.All(terms => terms.DevelopmentCost == 0) || instance.Index.Lives.Any(life => !life.IsAgeless);

    public string? MoneyBasis => instance.Rules.DiscountRate == 0 ? null
        : $"Present values: each period's money is discounted to {instance.Periods[0]} at {Figures.Percent(instance.Rules.DiscountRate)} "
        + "a period.";

    /// <summary>Whether a product's development costs anything. If not, its date says nothing.</summary>
    public bool IsPaid(string product) => instance.Production.Any(terms => terms.Product == product && terms.DevelopmentCost != 0);

    /// <summary>Each product that is taken up, with the period in which that is paid for, or else in which it is first acquired.</summary>
    public IEnumerable<string> Choices(FleetPlan plan) =>
        from step in plan.Development
        let first =
            plan.Production.Where(batch => batch.Product == step.Product).Select(batch => batch.Period).MinBy(instance.Periods.IndexOf)
        select $"{step.Product} in {(IsPaid(step.Product) ? step.Period : first ?? step.Period)}";

    /// <summary>A kind of cost as a buyer calls it.</summary>
    public string ItemName(string item) => item switch
    {
        "building" when IsBuyer => "purchases",
        "development" when IsBuyer => "one-off costs",
        "last sale" => "value at the end",
        _ => item,
    };

    public string Decision(FleetPlan plan) => (IsBuyer ? ForBuyer(plan) : ForMaker(plan))
        + (plan.Unmet.Count == 0 ? "" : $" Leave work undone: {Words.List(plan.Unmet.Select(Undone), 5)}.");

    public IEnumerable<string> Caveats(FleetPlan plan, Labels labels, IReadOnlyList<CostItem> breakdown)
    {
        string last = instance.Periods[^1];
        if (breakdown.Where(row => row.Period is null).Sum(row => row.Amount) is < 0 and var income)
        {
            yield return $"The plan ends with {last}. What is then owned counts as sold, for {labels.Amount(-income)} "
                + $"{(MoneyBasis is null ? "in all" : "in present value")}. That sale comes only from the end of the horizon, and is no "
                + "advice to sell.";
        }

        var lives = instance.Products.ToDictionary(product => product.Id, product => product.Life);
        if (instance.Periods.Length > 1 && plan.Sales.Where(sale => sale.Period == last && !(sale.Age >= lives[sale.Product]))
            .Sum(sale => sale.Quantity) is > 0 and var early)
        {
            yield return $"In {last}, the plan sells {Units(early)} before the end of their life, with no later period in view. "
                + "Add periods before you rely on that.";
        }
    }

    private static string Count(double quantity) => Figures.Amount(Math.Round(quantity, 2));

    private static string Units(double quantity) => quantity == 1 ? "1 unit" : $"{Count(quantity)} units";

    private static string Undone(UnmetJob row) => $"{Words.Number(Math.Round(100 * row.Share, 1))} % of {row.Job} in {row.Period}";

    private static string? Deal(string verb, IEnumerable<(string Product, double Quantity)> lots)
    {
        (string Product, double Quantity)[] all =
            [.. lots.GroupBy(lot => lot.Product, (product, same) => (product, same.Sum(lot => lot.Quantity)))
            .OrderByDescending(lot => lot.Item2)];
        return all.Length switch
        {
            0 => null,
            <= 2 => $"{verb} {string.Join(" and ", all.Select(lot => $"{Count(lot.Quantity)} × {lot.Product}"))}",
            _ => $"{verb} {Units(all.Sum(lot => lot.Quantity))} of {all.Length} products",
        };
    }

    private string ForMaker(FleetPlan plan) => plan.Development.Count > 0
        ? $"Develop {plan.Development.Count} of the {Words.Count(instance.Products.Length, "product")}: {Words.List(Choices(plan), 12)}. "
            + $"Build {Units(plan.Production.Sum(batch => batch.Quantity))} in all."
        : plan.Unmet.Count > 0 ? "Develop nothing." : "Develop nothing: the initial stock does every job.";

    private string ForBuyer(FleetPlan plan)
    {
        string[] active =
            [.. instance.Periods.Intersect(plan.Production.Select(batch => batch.Period).Concat(plan.Sales.Select(sale => sale.Period)))];
        string[] paid = [.. plan.Development.Where(step => IsPaid(step.Product)).Select(step => $"{step.Product} in {step.Period}")];
        string oneOff = paid.Length == 0 ? "" : $" Pay the one-off cost of {Words.List(paid, 8)}.";
        if (active is not [var next, ..])
        {
            return $"Buy and sell nothing{(plan.Unmet.Count > 0 ? "" : ": what is owned does every job")}.{oneOff}";
        }

        string?[] deals =
        [
            Deal("buy", plan.Production.Where(batch => batch.Period == next).Select(batch => (batch.Product, batch.Quantity))),
            Deal("sell", plan.Sales.Where(sale => sale.Period == next).Select(sale => (sale.Product, sale.Quantity))),
        ];
        string sold = plan.Sales.Count == 0 ? "" : $" and sell {Count(plan.Sales.Sum(sale => sale.Quantity))}";
        return (next == instance.Periods[0] ? $"In {next}, " : $"Change nothing until {next}. Then ")
            + $"{string.Join(", and ", deals.OfType<string>())}."
            + (active.Length == 1 ? "" : $" By {active[^1]}, buy {Units(plan.Production.Sum(batch => batch.Quantity))}{sold} in all.")
            + oneOff;
    }
}
