using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;

namespace Lineup.Fleet.Renewal;

/// <summary>A fleet with ageing and limits for Lagrangian branch and bound on the development dates.</summary>
internal sealed class RenewalSearch : LagrangianProblem
{
    private readonly RenewalModel model;
    private readonly FleetIndex index;
    private readonly Floats floor;
    private readonly float[] firstMultipliers;

    public RenewalSearch(RenewalModel model, CancellationToken stop = default)
    {
        (this.model, index) = (model, model.Index);
        double[] guess = Array.ConvertAll(index.Tasks, task => index.Discounts[task.Period] * task.UnmetCost);
        double all = guess.Where(double.IsFinite).Sum() + index.Pairs.Sum(pair => pair.Cost) + model.StockCosts.Sum(Math.Abs)
            + index.Terms.Select(terms => terms.DevelopmentCost).Where(double.IsFinite).Sum();
        foreach ((int product, UnitSource[] sources) in model.Sources.Index())
        {
            stop.ThrowIfCancellationRequested();

            // What a unit costs for a period, if it is kept for as long as is best.
            all += sources.Sum(source => source.Most * Math.Max(0, source.Costs.Max()));
            double perPeriod = sources.Skip(sources.Length > model.Lots[product] ? sources.Length - 1 : 0)
                .SelectMany(source => source.Costs.Select((cost, age) => cost / (age + 1) / index.Discounts[source.From]))
                .DefaultIfEmpty(double.PositiveInfinity).Min();
            foreach (TaskCapability pair in Enumerable.Range(0, index.Periods).SelectMany(period => model.PairsOf(product, period)))
            {
                guess[pair.Task] = Math.Min(
                    guess[pair.Task], index.Discounts[index.Tasks[pair.Task].Period] * (pair.Cost + (Math.Max(0, perPeriod) * pair.Units)));
            }
        }

        Unit = Math.ScaleB(
            1, Math.Max(-900, Math.ILogB(Math.Max(model.LeastCost, guess.Sum()) is > 0 and var typical ? typical : all + 1)));
        Ceiling = model.Rewarded?.Ceiling ?? (2 * all * index.Discounts.Max()) + Unit;
        floor = new Floats(model.Rows);
        firstMultipliers = new float[floor.Length];
        for (int task = 0; task < guess.Length; task++)
        {
            (floor.Values[task], firstMultipliers[task]) = ((float)(model.Floors[task] / Unit), (float)(guess[task] / Unit));
        }
    }

    public override double Unit { get; }

    public override double Ceiling { get; }

    public override bool HasSlowLeaves => true;

    public override int RootAscents => 3;

    public override double StepSecondsPerItem => 5e-8 * index.Pairs.Length / index.Products;

    public override OptionNode? Presolve(SearchContext context)
    {
        Option[][] options = [.. Enumerable.Range(0, index.Products).Select(OptionsOf)];
        return options.Where((own, product) => index.Required[product] && own.Length == 0).Any()
            ? null
            : new OptionNode
            {
                Options = [.. options.SelectMany(own => own)],
                Multipliers = firstMultipliers,
                Most = index.MaxProducts,
                Bound = (model.LeastCost - (1e-9 * Math.Abs(model.LeastCost))) / Unit,
            };
    }

    public override Relaxation CreateRelaxation() => new RenewalRelaxation(model, Unit, floor);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<OptionNode>(_ => new LagrangianNodes(this, new RenewalCompletion(model, Unit), rootOnly)) { FanOut = fanOut };

    /// <summary>Under a limit on their number, a product that is barred is only replaced by the next, as a whole unit is.</summary>
    public override bool PrefersCuts(OptionNode root) => FleetFormulation.Suits(
        root,
        index.WholeUnits || !index.SplitJobs || index.MaxProducts < index.Products,
        index.Pairs.Length,
        option => index.Discounts[option.Kind] * model.DevelopmentCost(option.Item, option.Kind) / Unit);

    public override Formulation Formulate(OptionNode root, double slack, CancellationToken stop) =>
        new FleetFormulation(model, root, Unit, [], stop);

    public override object ReadPlan(byte[] plan) => SavedPlan.Read(plan)!;

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => FleetObstacles.Explain(model.Instance, stop);

    /// <summary>
    /// The dates that no earlier one beats, by costing no more and counting in no budget or rule. A product with stock works even if it is
    /// never developed, so for it that is an option too; the relaxation then leaves it out of <c>maxProducts</c>, and the LPs count it.
    /// </summary>
    private Option[] OptionsOf(int product)
    {
        (var dates, double cheapest, bool required) = (new List<int>(), double.PositiveInfinity, index.Required[product]);
        bool isCountedByRules = index.RulesCount("development");
        int last = required || isCountedByRules
            ? index.Periods - 1
            : model.Sources[product].Skip(model.Lots[product]).Select(batch => batch.From).FirstOrDefault(-1);
        for (int date = 0; date <= last; date++)
        {
            double cost = model.DevelopmentCost(product, date);
            if (index.Discounts[date] * cost < cheapest && cost <= index.Budgets[date])
            {
                dates.Add(date);
                cheapest = !isCountedByRules && (cost == 0 || model.Budgets[date].Row < 0) ? index.Discounts[date] * cost : cheapest;
            }
        }

        bool hasStock = index.Lives[product].Stock.Length > 0, isCounted = index.MaxProducts < index.Products;
        bool isFree = cheapest == 0 && !isCounted, forced = required || hasStock || isFree;
        dates.AddRange(hasStock && !required && !isFree ? [index.Periods] : []);
        bool counts = !forced || (isCounted && required);
        return [.. dates.Select(date => new Option(product, date, forced && date == dates[^1] ? 1 : 0, forced, counts))];
    }
}
