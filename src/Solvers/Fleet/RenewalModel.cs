namespace Lineup.Fleet;

/// <summary>Units that can be had from one period: a lot of stock, or a batch.</summary>
/// <param name="From">The first period in which they serve.</param>
/// <param name="Most">How many; finite.</param>
/// <param name="Costs">The discounted cost of a unit that is sold after 1, 2, … periods.</param>
/// <param name="Price">What a unit takes from the budget of its first period.</param>
internal sealed record UnitSource(int From, double Most, double[] Costs, double Price);

/// <summary>A budget or an emission cap as a row of the relaxation.</summary>
/// <param name="Row">Its multiplier's index, or -1 where there is no limit.</param>
/// <param name="Limit">The limit.</param>
/// <param name="Unit">The amount that counts as 1 in the row, so that its multiplier is of a size with those of the tasks.</param>
internal readonly record struct LimitRow(int Row, double Limit, double Unit);

/// <summary>A fleet with ageing and limits, as the relaxation reads it. Its rows are the tasks, and then the budgets and caps.</summary>
internal sealed class RenewalModel
{
    /// <summary>By slot: the units that all of its jobs would take.</summary>
    private readonly double[] needs;

    /// <param name="instance">The instance.</param>
    /// <param name="rewarded">For an instance with rules, whose relaxation leaves those out.</param>
    /// <param name="stop">Abandons the building.</param>
    public RenewalModel(FleetInstance instance, RewardedBatches? rewarded = null, CancellationToken stop = default)
    {
        needs = new double[instance.Index.Terms.Length];
        foreach (TaskCapability pair in instance.Index.Listed(stop).Pairs)
        {
            needs[(pair.Product * instance.Index.Periods) + instance.Index.Tasks[pair.Task].Period] += pair.Units;
        }

        Rewarded = rewarded;
        (Instance, Index) = (instance, instance.Index);
        Rows = Index.Tasks.Length;
        Budgets = Array.ConvertAll(Index.Budgets, RowOf);
        Caps = Array.ConvertAll(Index.EmissionCaps, RowOf);
        (Sources, StockCosts) = (new UnitSource[Index.Products][], new double[Index.Products]);
        for (int product = 0; product < Index.Products; product++)
        {
            stop.ThrowIfCancellationRequested();
            Sources[product] =
                [.. StockOf(product), .. Enumerable.Range(0, Index.Periods).Reverse().SelectMany(period => BatchOf(product, period))];
        }

        Lots = Array.ConvertAll(Index.Lives, life => life.Stock.Count(lot => life.LastSaleOfStock(lot.Age) > 0));
        Floors = Array.ConvertAll(Index.Tasks, task => Index.Discounts[task.Period] * task.UnmetCost);
        for (int slot = 0; slot < needs.Length; slot++)
        {
            stop.ThrowIfCancellationRequested();
            (int product, int period) = Math.DivRem(slot, Index.Periods);
            foreach (TaskCapability pair in CanOwn(product, period) ? PairsOf(product, period).AsSpan() : [])
            {
                Floors[pair.Task] = Math.Min(Floors[pair.Task], Index.Discounts[period] * pair.Cost);
            }
        }
    }

    public FleetInstance Instance { get; }

    public FleetIndex Index { get; }

    public RewardedBatches? Rewarded { get; }

    public int Rows { get; private set; }

    /// <summary>By period.</summary>
    public LimitRow[] Budgets { get; }

    /// <inheritdoc cref="Budgets"/>
    public LimitRow[] Caps { get; }

    /// <summary>By product: its lots of stock, and then its batches from the last to the first.</summary>
    public UnitSource[][] Sources { get; }

    /// <summary>By product: the cost of selling all of its stock at once. The costs of a lot's source are what keeping it adds.</summary>
    public double[] StockCosts { get; }

    /// <summary>By task: the least that it can cost, before any unit.</summary>
    public double[] Floors { get; }

    /// <summary>No plan costs less, unless a batch pays for itself.</summary>
    public double LeastCost =>
        Floors.Sum() + StockCosts.Sum()
            + Sources.SelectMany(sources => sources).Sum(source => source.Most * Math.Min(0, source.Costs.Min()));

    /// <summary>Whether the search can take it: each task can be done, and no batch pays for itself.</summary>
    public bool IsSearchable => Index.Tasks.Length > 0 && double.IsFinite(LeastCost)
        && Enumerable.Range(0, Index.Products).All(product => Sources[product].Skip(Lots[product]).All(batch => batch.Costs.Min() >= 0));

    /// <summary>By product: how many of its sources are stock.</summary>
    public int[] Lots { get; }

    public ArraySegment<TaskCapability> PairsOf(int product, int period)
    {
        int slot = (product * Index.Periods) + period;
        return new(Index.Pairs, Index.FirstPair[slot], Index.FirstPair[slot + 1] - Index.FirstPair[slot]);
    }

    /// <summary>The undiscounted cost of development at a date, where the number of periods stands for never.</summary>
    public double DevelopmentCost(int product, int date) =>
        date < Index.Periods ? Index.Terms[(product * Index.Periods) + date].DevelopmentCost : 0;

    private bool CanOwn(int product, int period) =>
        Array.Exists(Sources[product], source => source.From <= period && period < source.From + source.Costs.Length);

    private LimitRow RowOf(double limit) =>
        double.IsFinite(limit)
            ? new(Rows++, limit, (limit > 0 ? limit : 1) / Math.Sqrt(1.0 + (Index.Tasks.Length / Index.Periods))) : new(-1, limit, 1);

    private IEnumerable<UnitSource> StockOf(int product)
    {
        UnitLife life = Index.Lives[product];
        foreach ((int age, double quantity) in life.Stock)
        {
            double[] costs = [.. life.HoldingCosts(0, age, life.LastSaleOfStock(age))];
            StockCosts[product] += quantity * costs[0];
            if (costs.Length > 1)
            {
                yield return new UnitSource(0, quantity, [.. costs.Skip(1).Select(cost => cost - costs[0])], 0);
            }
        }
    }

    /// <summary>No batch is larger than the budget allows, or than the jobs of one period of its life or a rule could use.</summary>
    private IEnumerable<UnitSource> BatchOf(int product, int period)
    {
        (UnitLife life, SlotTerms terms) = (Index.Lives[product], Index.Terms[(product * Index.Periods) + period]);
        double need = Enumerable.Range(period, life.LastSale(period) - period).Max(
            later => needs[(product * Index.Periods) + later]);
        double affordable = terms.UnitCost > 0 ? Index.Budgets[period] / terms.UnitCost : double.PositiveInfinity;
        double most = Math.Min(
            terms.Limit, Index.WholeUnits ? Math.Min(Math.Ceiling(need), Math.Floor(affordable + 1e-9)) : Math.Min(need, affordable));
        most = Math.Max(most, Rewarded?.Most(product, period) ?? 0);
        double price = Index.Discounts[period] * terms.UnitCost;
        return terms.Limit > 0
            ? [new UnitSource(period, most, [.. life.HoldingCosts(period, 0, life.LastSale(period)).Skip(1).Select(cost => price + cost)],
                terms.UnitCost)]
            : [];
    }
}
