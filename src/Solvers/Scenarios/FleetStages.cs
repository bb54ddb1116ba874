using Lineup.Fleet;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>Every date of development is committed, and what is built and sold up to a period. All else adapts.</summary>
internal sealed class FleetStages : TwoStage<FleetPlan>
{
    private readonly FleetInstance first;
    private readonly Dictionary<string, int> periods;
    private readonly Dictionary<string, int> products;

    /// <summary>The last period whose building and sales are committed.</summary>
    private readonly int through;

    /// <exception cref="InvalidInputException">There is no such period.</exception>
    public FleetStages(FleetInstance first, string? commitThrough)
    {
        this.first = first;
        periods = first.Periods.Index().ToDictionary(period => period.Item, period => period.Index);
        products = first.Products.Index().ToDictionary(product => product.Item.Id, product => product.Index);
        if (commitThrough is not null && !periods.TryGetValue(commitThrough, out through))
        {
            throw new InvalidInputException([new InputFault(
                "settings", null, "commitThrough", $"'{commitThrough}' is not a period. Use one of: {Words.Ids(first.Periods)}.")]);
        }
    }

    public override Instance First => first;

    public override string? Obstacle(Instance scenario)
    {
        var other = (FleetInstance)scenario;
        return Differ("the periods", first.Periods, other.Periods)
            ?? Differ("the ids of the products", first.Products.Select(row => row.Id), other.Products.Select(row => row.Id))
            ?? Differ("the ids of the jobs", first.Jobs.Select(row => row.Id), other.Jobs.Select(row => row.Id))
            ?? Differ("the stock", StockOf(first), StockOf(other));

        static IEnumerable<(int, (int, double))> StockOf(FleetInstance fleet) =>
            fleet.Index.Lives.SelectMany((life, product) => life.Stock.Select(lot => (product, lot)));
    }

    public override FleetPlan Committed(object plan)
    {
        var whole = (FleetPlan)plan;
        return new FleetPlan(whole.Development, [.. whole.Production.Where(batch => periods[batch.Period] <= through)], [])
        {
            Sales = [.. whole.Sales.Where(sale => periods[sale.Period] <= through)],
        };
    }

    public override string Describe(object plan)
    {
        FleetPlan made = Committed(plan);
        string dates = Words.List(made.Development.Select(step => $"{step.Product} in {step.Period}"), 12);
        string sales = made.Sales.Count == 0 ? "" : $", and sell {Totals(made.Sales.Select(sale => (sale.Product, sale.Quantity)))}";
        return $"Develop {(dates == "" ? "nothing" : dates)}. {(through == 0 ? "In" : "Up to and in")} {first.Periods[through]}, "
            + $"build {Totals(made.Production.Select(batch => (batch.Product, batch.Quantity)))}{sales}.";

        static string Totals(IEnumerable<(string Product, double Quantity)> rows) => Words.List(
            rows.GroupBy(
                row => row.Product, (product, same) => $"{Words.Number(Math.Round(same.Sum(row => row.Quantity), 2))} of {product}")
                .DefaultIfEmpty("nothing"),
            12);
    }

    public override Instance Held(Instance scenario, object plan)
    {
        var other = (FleetInstance)scenario;
        FleetPlan made = Committed(plan);
        HashSet<(int Product, int Period)> dates = [.. made.Development.Select(step => (products[step.Product], periods[step.Period]))];
        Dictionary<(int, int), double> built = Enumerable.Range(0, products.Count)
            .SelectMany(product => Enumerable.Range(through + 1, periods.Count - through - 1).Select(period => (product, period)))
            .ToDictionary(slot => slot, _ => double.NaN);
        foreach ((string product, string period, double quantity) in made.Production)
        {
            built[(products[product], periods[period])] = quantity;
            if (quantity > other.Index.Terms[(products[product] * periods.Count) + periods[period]].Limit * (1 + Rounding.Written))
            {
                return new Impossible<FleetPlan>(scenario, $"It cannot build {Words.Number(quantity)} of '{product}' in '{period}'.");
            }
        }

        return other.WithDecisions(new FleetDecisions
        {
            AllowsDate = (product, period) => dates.Contains((product, period)),
            Developed = [.. dates.Select(date => date.Product)],
            Built = built,
            Sold = made.Sales.ToDictionary(sale => (products[sale.Product], periods[sale.Period], sale.Age), sale => sale.Quantity),
            SoldThrough = through,
        });
    }

    public override SplitWork Join(Instance whole, Joint joint, SolveOptions options, CancellationToken stop) =>
        new SingleStepWork<FleetPlan[]>(
        new SolvePhase("general MIP", "The scenarios of a fleet are solved as one model."),
        slice => new JointFleet(joint, through).Solve(options.Gap, slice),
        (writer, plans) => writer.WriteList(plans, plan => FleetPlanBytes.Write(writer, plan)),
        reader => [.. reader.ReadList(() => FleetPlanBytes.Read(reader))])
        {
            BoundSource = "HiGHS",
        };

    protected override Dictionary<string, double> Amounts(object plan)
    {
        FleetPlan made = Committed(plan);
        return made.Development.Select(step => (Name: $"{products[step.Product]} {periods[step.Period]} developed", Amount: 1.0))
            .Concat(made.Production.Select(
                batch => (Name: $"{products[batch.Product]} {periods[batch.Period]} built", Amount: batch.Quantity)))
            .Concat(made.Sales.Select(sale => (Name: $"{products[sale.Product]} {periods[sale.Period]} {sale.Age}", Amount: sale.Quantity)))
            .ToDictionary(row => row.Name, row => row.Amount);
    }
}
