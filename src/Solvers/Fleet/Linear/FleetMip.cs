using Lineup.Linear.Engines;
using Lineup.Linear.Simplex;
using Lineup.Rules;

namespace Lineup.Fleet.Linear;

/// <summary>
/// The plain MIP of the whole problem: the cross-check of <c>--method mip</c>, the benchmark's peer, and the model that explains
/// why there is no plan. It has a variable for each date of development, each holding (see <see cref="UnitLife"/>) and each share.
/// </summary>
internal sealed class FleetMip : FleetColumns, IDisposable
{
    /// <summary>
    /// Past this many units a job, one unit is below the engine's tolerance and its bounds go wrong. Such batches are rounded up
    /// afterwards.
    /// </summary>
    private const double MostWholeUnits = 1e6;

    private readonly FleetIndex index;
    private readonly FleetMipForm form;
    private readonly FleetSideRows sideRows;
    private readonly int[] budgetRows;
    private readonly int[] emissionRows;
    private readonly int countRow;

    /// <param name="index">The instance.</param>
    /// <param name="engine">The solver. An LP engine solves the relaxation.</param>
    /// <param name="form">How the model is written.</param>
    /// <param name="stop">Abandons the building.</param>
    public FleetMip(FleetIndex index, Engine engine, FleetMipForm form, CancellationToken stop = default)
    {
        this.index = index;
        this.form = form;
        Mip = form.Within ?? new LinearModel(engine, form.Scaling);
        sideRows = new FleetSideRows(index, (low, high) => Mip.AddRow(low, high));
        TaskRows = [.. index.Tasks.Select(AddTask)];
        budgetRows = [.. index.Budgets.Select(AddLimit)];
        emissionRows = [.. index.EmissionCaps.Select(AddLimit)];
        countRow = index.MaxProducts < index.Products ? Mip.AddRow(double.NegativeInfinity, index.MaxProducts) : -1;
        for (int product = 0; product < index.Products && !stop.IsCancellationRequested; product++)
        {
            AddProduct(product);
        }

        foreach (Excess excess in sideRows.Finish())
        {
            AddVariable(excess.High, excess.Cost, whole: false, [new Entry(excess.Side.Row, excess.Sign)]);
        }

        form.Decisions?.Impose(this, index);
    }

    public LinearModel Mip { get; }

    public int[] TaskRows { get; }

    /// <summary>The batches that have no bound, and so no row that ties them to the variable of being developed by then.</summary>
    public List<(int Product, int Period, int Developed)> Untied { get; } = [];

    /// <summary>The variables that are declared whole.</summary>
    public List<int> Integers { get; } = [];

    /// <summary>By product and period: the most that is built.</summary>
    public Dictionary<(int Product, int Period), double> MostBuilt { get; } = [];

    /// <summary>The costs that are left to the owner of <see cref="FleetMipForm.Within"/>.</summary>
    public List<(int Variable, double Cost)> Costs { get; } = [];

    public void Dispose() => Mip.Dispose();

    private double UnitOfLimit(double limit) => form.Scaling is null || limit == 0 ? 1 : limit;

    private int AddVariable(double high, double cost, bool whole, ReadOnlySpan<Entry> entries)
    {
        int variable = Mip.AddVariable(0, high, form.IsElastic || form.Within is not null ? 0 : cost, whole);
        Costs.AddRange(form.Within is null || cost == 0 ? [] : [(variable, cost)]);
        foreach ((int row, double value) in entries)
        {
            Mip.Set(row, variable, value);
        }

        if (whole)
        {
            Integers.Add(variable);
        }

        return variable;
    }

    private int AddTask(FleetTask task, int number)
    {
        int row = Mip.AddRow(1, 1);
        if (double.IsFinite(task.UnmetCost))
        {
            Unmet.Add(
                (number, AddVariable(1, index.Discounts[task.Period] * task.UnmetCost, whole: !index.SplitJobs, sideRows.OfUnmet(task))));
            Mip.Set(row, Unmet[^1].Variable, 1);
        }

        return row;
    }

    private int AddLimit(double limit) => double.IsFinite(limit) ? Mip.AddRow(double.NegativeInfinity, limit / UnitOfLimit(limit)) : -1;

    private void Charge(int[] rows, double[] limits, int period, int variable, double amount)
    {
        if (rows[period] >= 0 && amount != 0)
        {
            Mip.Set(rows[period], variable, amount / UnitOfLimit(limits[period]));
        }
    }

    private void AddProduct(int product)
    {
        int first = product * index.Periods;
        double[] needs = [.. Enumerable.Range(first, index.Periods).Select(slot => PairsOf(slot).Sum(pair => pair.Units))];
        int pairs = index.FirstPair[first + index.Periods] - index.FirstPair[first];
        double meanUnits = pairs == 0 ? 1 : needs.Sum() / pairs;
        bool whole = index.WholeUnits && meanUnits < MostWholeUnits;
        UnitLife life = index.Lives[product];
        double lasting = IsNeverSold(product) ? life.Stock.Sum(lot => lot.Quantity) : 0;
        double scale = form.Scaling is null || whole || (!index.SplitJobs && meanUnits is >= 1 and < MostWholeUnits) ? 1 : meanUnits;
        int[] unitRows = [.. needs.Select(_ => Mip.AddRow(double.NegativeInfinity, lasting / scale))];
        var units = new ProductUnits(product, unitRows, scale, whole);
        foreach ((int age, double quantity) in IsNeverSold(product) ? [] : life.Stock)
        {
            AddStock(units, age, quantity);
        }

        var dates = new List<(int, double)>();
        bool mayBuild = false;
        for (int period = 0; period < index.Periods; period++)
        {
            int developed = AddDevelopment(product, period, dates);
            bool hasStock = life.Stock.Length > 0 && life.LastSaleOfStock(life.Stock[0].Age) > period;
            mayBuild |= form.IsElastic || form.Decisions is not { Built: null, Shares.Count: 0 }
                || form.Decisions.AllowsDate(product, period);
            AddBatch(
                units, period, developed, mayBuild ? MostUseful(product, period, needs[period..life.LastSale(period)].Max() - lasting) : 0);
            if (!mayBuild && !hasStock)
            {
                Shares.AddRange(PairsOf(first + period).Select(_ => -1));
                continue;
            }

            AddShares(units, period, form.IsStrong && !hasStock ? developed : -1);
        }
    }

    private bool IsNeverSold(int product) => index.Lives[product].IsAgeless && form.MaySell?.Contains(product) != true;

    private ArraySegment<TaskCapability> PairsOf(int slot) =>
        new(index.Pairs, index.FirstPair[slot], index.FirstPair[slot + 1] - index.FirstPair[slot]);

    /// <summary>
    /// Adds a date to <paramref name="dates"/>, and returns the variable that says whether the product is developed by then.
    /// </summary>
    private int AddDevelopment(int product, int period, List<(int, double)> dates)
    {
        double cost = index.Terms[(product * index.Periods) + period].DevelopmentCost;
        if (double.IsFinite(cost))
        {
            int date = AddVariable(1, index.Discounts[period] * cost, whole: true, sideRows.OfDate(product, period));
            Dates.Add((product, period, date));
            dates.Add((date, -1));
            Charge(budgetRows, index.Budgets, period, date, cost);
        }

        // Declared whole, though the row implies it: SCIP cuts off the optimum when it must infer that.
        int developed = AddVariable(1, 0, whole: true, []);
        Mip.AddRow(0, 0, [(developed, 1), .. dates]);
        if (period == index.Periods - 1)
        {
            Mip.SetVariableRange(developed, index.Required[product] ? 1 : 0, 1);
            if (countRow >= 0)
            {
                Mip.Set(countRow, developed, 1);
            }
        }

        return developed;
    }

    /// <summary>
    /// The most that some best plan builds in a period: no more than the jobs could use, unless a unit pays for itself or a rule rewards
    /// it.
    /// </summary>
    private double MostUseful(int product, int period, double need)
    {
        SlotTerms terms = index.Terms[(product * index.Periods) + period];
        if (form.Decisions?.BuiltIn(product, period) is { } decided)
        {
            return decided;
        }

        if (form.Rewarded?.Most(product, period) is > 0 and var rewarded)
        {
            return double.IsFinite(rewarded)
                || Dates.Exists(date => date.Product == product && form.Decisions?.AllowsDate(product, date.Period) != false)
                ? rewarded
                : 0;
        }

        double most = Math.Max(0, index.WholeUnits ? Math.Ceiling(need) : need);
        if (terms.Limit == 0)
        {
            return Math.Min(most, terms.Limit);
        }

        double affordable = terms.UnitCost > 0 ? index.Budgets[period] / terms.UnitCost : double.PositiveInfinity;
        double allowed = Math.Min(terms.Limit, index.WholeUnits ? Math.Floor(affordable + 1e-9) : affordable);
        bool pays = index.Lives[product].CheapestHolding(period).Cost + (index.Discounts[period] * terms.UnitCost) < 0;
        return pays && double.IsFinite(allowed) ? allowed : Math.Min(most, allowed);
    }

    private void AddBatch(ProductUnits units, int period, int developed, double most)
    {
        double shared = form.MayBuild?.GetValueOrDefault((units.Product, period)) ?? 0;
        most = Math.Max(most, Math.Min(shared, index.Terms[(units.Product * index.Periods) + period].Limit));
        MostBuilt[(units.Product, period)] = most;
        if (most == 0)
        {
            return;
        }

        UnitLife life = index.Lives[units.Product];
        double price = index.Terms[(units.Product * index.Periods) + period].UnitCost;
        int limit = double.IsFinite(most)
            ? Mip.AddRow(double.NegativeInfinity, 0, (developed, -most / units.Scale))
            : Mip.AddRow(0, double.PositiveInfinity);
        Untied.AddRange(double.IsFinite(most) ? [] : [(units.Product, period, developed)]);
        int last = life.LastSale(period);
        foreach ((int age, double kept) in life.HoldingCosts(period, 0, last).Index().Skip(IsNeverSold(units.Product) ? last - period : 1))
        {
            int variable = AddHolding(units, null, period, period + age, most, (index.Discounts[period] * price) + kept);
            Mip.Set(limit, variable, 1);
            Charge(budgetRows, index.Budgets, period, variable, price * units.Scale);
        }
    }

    private void AddStock(ProductUnits units, int age, double quantity)
    {
        UnitLife life = index.Lives[units.Product];
        int all = Mip.AddRow(quantity / units.Scale, quantity / units.Scale);
        foreach ((int sale, double cost) in life.HoldingCosts(0, age, life.LastSaleOfStock(age)).Index())
        {
            Mip.Set(all, AddHolding(units, age, 0, sale, quantity, cost), 1);
        }
    }

    private int AddHolding(ProductUnits units, int? stockAge, int from, int sale, double most, double cost)
    {
        // What is left of a stock that is not whole stays to the end.
        bool isWhole = units.AreWhole && (stockAge is null || sale < index.Periods || double.IsInteger(most));
        double lots = most / units.Scale;
        int variable =
            AddVariable(lots, cost * units.Scale, isWhole, sideRows.OfHolding(units.Product, stockAge, from, sale, units.Scale, lots));
        Holdings.Add(new FleetHolding(units.Product, stockAge, from, sale, cost, variable, units.Scale));
        foreach (int row in units.Rows.AsSpan(from..sale))
        {
            Mip.Set(row, variable, -1);
        }

        return variable;
    }

    private void AddShares(ProductUnits units, int period, int tiedTo)
    {
        foreach (TaskCapability pair in PairsOf((units.Product * index.Periods) + period))
        {
            int share = AddVariable(1, index.Discounts[period] * pair.Cost, whole: !index.SplitJobs, sideRows.OfShare(pair));
            Shares.Add(share);
            Mip.Set(TaskRows[pair.Task], share, 1);
            Mip.Set(units.Rows[period], share, pair.Units / units.Scale);
            Charge(emissionRows, index.EmissionCaps, period, share, pair.Emissions);
            if (tiedTo >= 0)
            {
                Mip.AddRow(double.NegativeInfinity, 0, (share, 1), (tiedTo, -1));
            }
        }
    }

    /// <summary>A product's rows of units owned, by period, which count in lots of <paramref name="Scale"/>.</summary>
    private sealed record ProductUnits(int Product, int[] Rows, double Scale, bool AreWhole);
}

/// <summary>How a <see cref="FleetMip"/> is written.</summary>
/// <param name="IsStrong">Whether each share of a product with no stock is tied to its development, beside the units.</param>
/// <param name="Scaling">If given, costs are scaled by it, each product's units by what a job takes, and each limit by itself.</param>
/// <param name="IsElastic">Whether nothing has a cost, so that the caller may loosen rows and price that.</param>
internal readonly record struct FleetMipForm(bool IsStrong, CostScaling? Scaling = null, bool IsElastic = false)
{
    public FleetDecisions? Decisions { get; init; }

    /// <summary>An instance with rules needs them.</summary>
    public RewardedBatches? Rewarded { get; init; }

    /// <summary>A model that this one is a part of. Its owner sets the costs, and disposes of it.</summary>
    public LinearModel? Within { get; init; }

    /// <summary>By product and period: units that may be built within the limit, even if no job can use them.</summary>
    public Dictionary<(int, int), double>? MayBuild { get; init; }

    /// <summary>The products whose units may be sold, even if there is no reason to.</summary>
    public HashSet<int>? MaySell { get; init; }
}
