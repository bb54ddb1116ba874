using Lineup.Rules;

namespace Lineup.Fleet;

/// <summary>A row of a measure of a fleet, by what it refers to. What its measure lacks means nothing.</summary>
/// <param name="Product">A row of the products.</param>
/// <param name="Period">The period's number.</param>
/// <param name="Age">The age of some units.</param>
/// <param name="Job">A row of the jobs.</param>
/// <param name="Row">The row of production or of capabilities that holds.</param>
internal readonly record struct FleetFact(int Product, int Period, int Age = 0, int Job = 0, int Row = -1);

/// <summary>What the rules of a fleet can add up, and the columns that they can name.</summary>
internal sealed class FleetMeasures(FleetInstance instance, FleetIndex index)
{
    /// <exception cref="InvalidInputException">The rules have faults.</exception>
    public ParsedRule<FleetFact>[] Read()
    {
        Source<FleetFact> products = new Source<FleetFact>("products", "product", index.Products, fact => fact.Product)
        {
            Select = (fact, row) => fact with { Product = row },
        }.WithId(row => instance.Products[row].Id)
            .With("initialStock", row => instance.Products[row].InitialStock)
            .With("life", row => instance.Products[row].Life)
            .With("required", row => instance.Products[row].Required)
            .With("excluded", row => instance.Products[row].Excluded)
            .WithOwn(row => instance.Products[row].Attributes);
        Source<FleetFact> periods = new Source<FleetFact>("periods", "period", index.Periods, fact => fact.Period)
        {
            Select = (fact, row) => fact with { Period = row },
        }.WithId(row => instance.Periods[row], isOrdered: true);
        Source<FleetFact> jobs = new Source<FleetFact>("jobs", "job", instance.Jobs.Length, fact => fact.Job)
        {
            Select = (fact, row) => fact with { Job = row },
        }.WithId(row => instance.Jobs[row].Id)
            .With("unmetCost", row => instance.Jobs[row].UnmetCost ?? instance.Rules.UnmetCost)
            .WithOwn(row => instance.Jobs[row].Attributes);
        Source<FleetFact> production = new Source<FleetFact>("production", "production", instance.Production.Length, fact => fact.Row)
            .With("developmentCost", row => instance.Production[row].DevelopmentCost)
            .With("unitCost", row => instance.Production[row].UnitCost)
            .With("limit", row => instance.Production[row].Limit)
            .WithOwn(row => instance.Production[row].Attributes);
        Source<FleetFact> capabilities = new Source<FleetFact>("capabilities", "capability", instance.Capabilities.Length, fact => fact.Row)
            .With("units", row => instance.Capabilities[row].Units)
            .With("cost", row => instance.Capabilities[row].Cost)
            .With("emissions", row => instance.Capabilities[row].Emissions)
            .WithOwn(row => instance.Capabilities[row].Attributes);
        Column<FleetFact> age = new("age", fact => fact.Age);
        Measure<FleetFact>[] measures =
        [
            new("development", Batches) { IsYesOrNo = true, Own = production.Columns, Refers = [products, periods] },
            new("production", Batches) { Own = production.Columns, Refers = [products, periods] },
            new("owned", () => Units(isSale: false))
            {
                Own = [age, new("upkeep", fact => index.Lives[fact.Product].Upkeep(fact.Age))],
                Refers = [products, periods],
            },
            new("sales", () => Units(isSale: true))
            {
                Own = [age, new("resale", fact => index.Lives[fact.Product].Resale(fact.Age))],
                Refers = [products, periods],
            },
            new("assignments", () => index.Pairs.Select(index.FactOf)) { Own = capabilities.Columns, Refers = [products, jobs, periods] },
            new("unmet", () => index.Tasks.Select(task => new FleetFact(0, task.Period, Job: task.Job))) { Refers = [jobs, periods] },
        ];
        return RuleBook.Read(instance.Rules.OwnRules, measures, products);
    }

    private IEnumerable<FleetFact> Batches() =>
        from product in Enumerable.Range(0, index.Products)
        from period in Enumerable.Range(0, index.Periods)
        let fact = index.BatchOf(product, period)
        where fact.Row >= 0
        select fact;

    /// <summary>Each age that a product's units can have in each period, as they serve or are sold.</summary>
    private IEnumerable<FleetFact> Units(bool isSale) =>
        from lot in Batches().Select(batch => (batch.Product, Born: batch.Period, First: batch.Period + (isSale ? 1 : 0)))
            .Concat(index.Lives.SelectMany((life, product) => life.Stock.Select(stock => (Product: product, Born: -stock.Age, First: 0))))
        from period in Enumerable.Range(lot.First, index.Periods - lot.First)
        where period - lot.Born - (isSale ? 1 : 0) < index.Lives[lot.Product].Life
        select new FleetFact(lot.Product, period, period - lot.Born);
}
