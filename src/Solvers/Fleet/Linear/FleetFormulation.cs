using System.Runtime.InteropServices;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Rules;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Fleet.Linear;

/// <summary>
/// A fleet for branch and cut, on the dates that its root has left. A product has y, whether it is developed by each of those dates; its
/// holdings; n, the units that it owns in each period; and x, its share of each task. Only shares that the root's multipliers favour start
/// in the core, and the rows x ≤ y are <see cref="CapacityCuts"/>.
/// </summary>
internal sealed class FleetFormulation : Formulation
{
    /// <summary>The most pairs with which branch and cut is a first choice.</summary>
    public const int MostPairs = 400_000;

    /// <summary>The most with which it is given a trial.</summary>
    public const int FewPairs = 20_000;

    /// <summary>As a share of the bound.</summary>
    private const double CheapDevelopment = 0.04;

    private readonly RenewalModel model;
    private readonly FleetIndex index;
    private readonly FleetColumns columns = new();
    private readonly FleetSideRows sideRows;
    private readonly CapacityCuts cuts = new();
    private readonly List<(double Low, double High, List<Entry> Terms, int Basic)> rows = [];
    private readonly List<Entry>[] taskRows;
    private readonly List<Entry>[] budgetRows;
    private readonly List<Entry>[] emissionRows;

    /// <summary>By slot: the column y that holds in it, or -1.</summary>
    private readonly int[] developed;

    /// <summary>By slot: the column n, or -1.</summary>
    private readonly int[] units;

    /// <summary>By task: the column that is cheapest with the price of its units, and that cost.</summary>
    private readonly (int Column, double Cost)[] keys;
    private readonly double[] prices;

    /// <param name="model">The instance.</param>
    /// <param name="root">The root.</param>
    /// <param name="unit">The money that one unit of the root's figures stands for.</param>
    /// <param name="order">Pairs of products of which the first need never be developed later than the second.</param>
    /// <param name="stop">Abandons the building.</param>
    public FleetFormulation(
        RenewalModel model, OptionNode root, double unit, IEnumerable<(int Earlier, int Later)> order, CancellationToken stop)
    {
        this.model = model;
        index = model.Index;
        sideRows = new FleetSideRows(index, (low, high) =>
        {
            rows.Add((low, high, [], -1));
            return rows.Count - 1;
        });
        Scale = Math.ScaleB(unit, Math.ILogB(Math.Max(Math.Abs(root.Bound), model.LeastCost < 0 ? 0.1 : 1e-3) / index.Tasks.Length));
        prices = Array.ConvertAll(root.Multipliers, multiplier => multiplier * unit);
        taskRows = Array.ConvertAll(index.Tasks, _ => new List<Entry>());
        budgetRows = Array.ConvertAll(index.Budgets, _ => new List<Entry>());
        emissionRows = Array.ConvertAll(index.Budgets, _ => new List<Entry>());
        keys = Array.ConvertAll(index.Tasks, _ => (-1, double.PositiveInfinity));
        developed = Array.ConvertAll(index.Terms, _ => -1);
        units = [.. developed];
        ILookup<int, Option> options = root.Options.ToLookup(option => option.Item);
        for (int product = 0; product < index.Products; product++)
        {
            stop.ThrowIfCancellationRequested();
            AddDates(product, [.. options[product]]);
            AddUnits(product, isLikely: options[product].Sum(option => option.Weight) > 0.01f);
        }

        AddUnmet();
        foreach (Excess excess in sideRows.Finish())
        {
            Enter(AddColumn(0, excess.High, excess.Cost, isWhole: false), [new Entry(excess.Side.Row, excess.Sign)]);
        }

        AddSharedRows(order);
        AddCounts();
        foreach ((double low, double high, List<Entry> terms, int basic) in rows)
        {
            int row = Program.AddRow(low, high, CollectionsMarshal.AsSpan(terms));
            Crash.AddRange(basic < 0 ? [] : [(row, basic)]);
        }

        WorkClock.Add(200L * Program.Variables);
    }

    /// <summary>Unsplit jobs take units in lumps, so one branch on a job settles what many on the units would not.</summary>
    private bool BranchesOnUnits => index is { WholeUnits: true, SplitJobs: true };

    /// <summary>
    /// Subgradient steps gain on an LP where the choice of dates is what is hard. They do not where units are whole, and they tail off
    /// where development is cheap.
    /// </summary>
    public static bool Suits(OptionNode root, bool isCombinatorial, int pairs, Func<Option, double> developmentCost) =>
        pairs <= MostPairs
        && (isCombinatorial || root.Options.Sum(option => option.Weight * developmentCost(option)) < CheapDevelopment * root.Bound);

    public override void Separate(ReadOnlySpan<double> values, List<Cut> found) => cuts.Separate(values, found);

    public override void Offer(ReadOnlySpan<double> values, Incumbent best, CancellationToken stop)
    {
        double[] solution = [.. values];
        SavedPlan.Offer(columns.Read(model.Instance, column => solution[column]), best);
    }

    private int AddColumn(double low, double high, double cost, bool isWhole, bool isCore = true) =>
        Program.AddColumn(low, high, Math.Min(cost / Scale, LargestCost), isWhole, isCore);

    private void Enter(int column, ReadOnlySpan<Entry> ofRules)
    {
        foreach ((int row, double value) in ofRules)
        {
            rows[row].Terms.Add(new Entry(column, value));
        }
    }

    private void AddDates(int product, Option[] options)
    {
        int[] dates = [.. options.Select(option => option.Kind).Where(date => date < index.Periods)];
        bool isForced = dates.Length > 0 && dates.Length == options.Length && options[0].Forced;
        foreach ((int place, int date) in dates.Index())
        {
            bool isLast = place == dates.Length - 1;
            int next = isLast ? index.Periods : dates[place + 1];
            double cost = model.DevelopmentCost(product, date);
            double later = model.DevelopmentCost(product, next);

            // Differences of costs must not be lowered, since the next date's column would then be charged less than it takes back.
            int column = Program.AddColumn(
                isLast && isForced ? 1 : 0, 1, ((index.Discounts[date] * cost) - (index.Discounts[next] * later)) / Scale, isWhole: true);
            Choices.Add(column);
            Enter(column, sideRows.OfDate(product, date, isLast ? null : next));
            columns.Dates.Add((product, date, column));
            developed.AsSpan((product * index.Periods) + date, next - date).Fill(column);
            budgetRows[date].Add(new Entry(column, cost));
            if (place > 0)
            {
                budgetRows[date].Add(new Entry(column - 1, -cost));
                rows.Add((0, double.PositiveInfinity, [new Entry(column, 1), new Entry(column - 1, -1)], -1));
            }
        }
    }

    /// <summary>The holdings, the rows nₜ = nₜ₋₁ + those that start − those that are sold, and the shares.</summary>
    private void AddUnits(int product, bool isLikely)
    {
        int first = product * index.Periods;
        ReadOnlySpan<TaskCapability> pairs = index.Pairs.AsSpan(index.FirstPair[first]..index.FirstPair[first + index.Periods]);
        double lot = index.WholeUnits || pairs.IsEmpty ? 1 : Math.ScaleB(1, Math.ILogB(pairs.ToArray().Average(pair => pair.Units)));
        UnitLife life = index.Lives[product];
        double lasting = life.IsAgeless ? life.Stock.Sum(stock => stock.Quantity) : 0;
        int firstHolding = columns.Holdings.Count;
        foreach ((int age, double quantity) in life.IsAgeless ? [] : life.Stock)
        {
            List<Entry> all = AddHoldings(product, age, 0, [.. life.HoldingCosts(0, age, life.LastSaleOfStock(age))], quantity, lot);
            rows.Add((quantity / lot, quantity / lot, all, all[0].Index));
        }

        double perPeriod = double.PositiveInfinity;
        foreach (UnitSource batch in model.Sources[product].Skip(model.Lots[product]).Where(batch => developed[first + batch.From] >= 0))
        {
            List<Entry> all = AddHoldings(product, null, batch.From, [double.PositiveInfinity, .. batch.Costs], batch.Most, lot);
            all.ForEach(holding => budgetRows[batch.From].Add(new Entry(holding.Index, batch.Price * lot)));
            rows.Add((double.NegativeInfinity, 0, [.. all, new Entry(developed[first + batch.From], -batch.Most / lot)], -1));
            perPeriod = Math.Min(perPeriod, batch.Costs[^1] / batch.Costs.Length);
        }

        List<FleetHolding> holdings = columns.Holdings[firstHolding..].FindAll(holding => holding.Sale > holding.From);
        for (int period = 0, owned = -1; period < index.Periods; period++)
        {
            List<Entry> flow = owned < 0 ? [] : [new Entry(owned, 1)];
            double most = 0;
            bool hasStock = lasting > 0;
            foreach (FleetHolding holding in holdings.Where(holding => holding.From <= period && period <= holding.Sale))
            {
                bool serves = period < holding.Sale;
                flow.AddRange(holding.From == period || (!serves && owned >= 0) ? [new Entry(holding.Variable, serves ? 1 : -1)] : []);
                most += serves ? Program.High[holding.Variable] : 0;
                hasStock |= serves && holding.StockAge is not null;
            }

            owned = units[first + period] = most > 0 ? AddColumn(0, most, 0, index.WholeUnits) : -1;
            if (owned >= 0)
            {
                Choices.AddRange(BranchesOnUnits ? [owned] : []);
                rows.Add((0, 0, [.. flow, new Entry(owned, -1)], owned));
            }

            var slot = new CapacitySlot(owned, hasStock ? -1 : developed[first + period], lasting / lot, index.WholeUnits);
            AddShares(model.PairsOf(product, period), slot, lot, isLikely ? hasStock ? 0 : perPeriod : double.PositiveInfinity);
        }
    }

    /// <summary>
    /// Adds a holding for each sale that costs less than every later one, since a unit that is kept need not be used. Where a rule counts
    /// what is owned or sold, it adds them all.
    /// </summary>
    private List<Entry> AddHoldings(int product, int? stockAge, int from, double[] costs, double most, double lot)
    {
        var all = new List<Entry>();
        double least = double.PositiveInfinity;
        for (int periods = costs.Length - 1; periods >= 0; periods--)
        {
            if (costs[periods] < (index.RulesCount("owned") || index.RulesCount("sales") ? double.PositiveInfinity : least))
            {
                least = costs[periods];
                all.Add(new Entry(AddColumn(0, most / lot, least * lot, index.WholeUnits), 1));
                columns.Holdings.Add(new FleetHolding(product, stockAge, from, from + periods, least, all[^1].Index, lot));
                Enter(all[^1].Index, sideRows.OfHolding(product, stockAge, from, from + periods, lot, most / lot));
            }
        }

        return all;
    }

    private void AddShares(ArraySegment<TaskCapability> pairs, CapacitySlot slot, double lot, double perPeriod)
    {
        if ((slot.Owned < 0 && slot.Lasting == 0) || pairs.Count == 0)
        {
            columns.Shares.AddRange(Enumerable.Repeat(-1, pairs.Count));
            return;
        }

        var used = new List<Entry>(pairs.Count + 1);
        foreach (TaskCapability pair in pairs)
        {
            int period = index.Tasks[pair.Task].Period;
            double cost = index.Discounts[period] * pair.Cost;
            double withUnits = cost + (perPeriod * pair.Units);
            bool isKey = keys[pair.Task].Column < 0 || cost < keys[pair.Task].Cost;
            int share = AddColumn(0, 1, cost, !index.SplitJobs, isCore: isKey || withUnits < prices[pair.Task]);
            keys[pair.Task] = isKey ? (share, cost) : keys[pair.Task];
            columns.Shares.Add(share);
            Enter(share, sideRows.OfShare(pair));
            Assignments.AddRange(index.SplitJobs ? [] : [share]);
            taskRows[pair.Task].Add(new Entry(share, 1));
            emissionRows[period].Add(new Entry(share, pair.Emissions));
            used.Add(new Entry(share, pair.Units / lot));
        }

        cuts.Add(slot, [.. used]);
        used.AddRange(slot.Owned < 0 ? [] : [new Entry(slot.Owned, -1)]);
        rows.Add((double.NegativeInfinity, slot.Lasting, used, -1));
    }

    private void AddUnmet()
    {
        foreach ((int number, FleetTask task) in index.Tasks.Index().Where(task => double.IsFinite(task.Item.UnmetCost)))
        {
            columns.Unmet.Add((number, AddColumn(0, 1, index.Discounts[task.Period] * task.UnmetCost, !index.SplitJobs)));
            taskRows[number].Add(new Entry(columns.Unmet[^1].Variable, 1));
            Enter(columns.Unmet[^1].Variable, sideRows.OfUnmet(task));
        }
    }

    private void AddSharedRows(IEnumerable<(int Earlier, int Later)> order)
    {
        rows.AddRange(taskRows.Select((terms, task) => (1.0, 1.0, terms, keys[task].Column)));
        foreach ((double limit, List<Entry> terms) in index.Budgets.Zip(budgetRows).Concat(index.EmissionCaps.Zip(emissionRows)))
        {
            rows.AddRange(double.IsFinite(limit) ? [(double.NegativeInfinity, limit, terms.FindAll(term => term.Value != 0), -1)] : []);
        }

        foreach ((int first, int second) in order.SelectMany(pair => Enumerable.Range(0, index.Periods).Select(
            period => (developed[(pair.Earlier * index.Periods) + period], developed[(pair.Later * index.Periods) + period]))).Distinct())
        {
            if (first >= 0 && second >= 0)
            {
                rows.Add((0, double.PositiveInfinity, [new Entry(first, 1), new Entry(second, -1)], -1));
            }
        }
    }

    /// <summary>
    /// How many products are developed by each period, and how many whole units are owned, in all and in each family. A branch on one of
    /// these is not undone by a like product.
    /// </summary>
    private void AddCounts()
    {
        foreach (int[] family in (int[][])[[.. Enumerable.Range(0, index.Products)], .. ProductFamilies.Of(index)])
        {
            AddCounts(family, developed, index.MaxProducts);
            if (BranchesOnUnits)
            {
                AddCounts(family, units, double.PositiveInfinity);
            }
        }
    }

    private void AddCounts(int[] family, int[] columnOfSlot, double most)
    {
        int[] before = [];
        for (int period = 0; period < index.Periods; period++)
        {
            int[] counted = [.. family.Select(product => columnOfSlot[(product * index.Periods) + period]).Where(column => column >= 0)];
            if (counted.Length > Math.Min(1, most) && !counted.AsSpan().SequenceEqual(before))
            {
                Choices.Add(AddColumn(0, Math.Min(counted.Sum(column => Program.High[column]), most), 0, isWhole: true));
                rows.Add((0, 0, [.. counted.Select(column => new Entry(column, 1)), new Entry(Choices[^1], -1)], Choices[^1]));
            }

            before = counted;
        }
    }
}
