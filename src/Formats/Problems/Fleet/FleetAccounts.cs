using Lineup.Fleet;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>What a plan owns, uses, spends and emits in each period.</summary>
internal sealed class FleetAccounts
{
    private readonly FleetInstance instance;

    public FleetAccounts(FleetInstance instance, FleetPlan plan)
    {
        this.instance = instance;
        FleetIndex index = instance.Index;
        var periods = instance.Periods.Index().ToDictionary(period => period.Item, period => period.Index);
        ProductAccount[] all = [.. instance.Products.Select((product, row) => new ProductAccount(product.Id, row, periods.Count))];
        var accounts = all.ToDictionary(account => account.Id);
        (Spending, Emissions) = (new double[periods.Count], new double[periods.Count]);
        foreach ((ProductAccount account, int period) in plan.Development.Select(step => (accounts[step.Product], periods[step.Period])))
        {
            account.Developed = period;
            Spending[period] += TermsOf(account, period).DevelopmentCost;
        }

        foreach ((string product, string period, double quantity) in plan.Production)
        {
            accounts[product].Built[periods[period]] += quantity;
            accounts[product].Add(periods[period], 0, quantity);
            Spending[periods[period]] += quantity * TermsOf(accounts[product], periods[period]).UnitCost;
        }

        foreach ((string product, string period, int age, double quantity) in plan.Sales)
        {
            accounts[product].Sold[periods[period]] += quantity;
            accounts[product].Add(periods[period], age, -quantity);
        }

        Array.ForEach(all, account => Array.ForEach(index.Lives[account.Row].Stock, lot => account.Add(0, lot.Age, lot.Quantity)));
        ILookup<(string, string), JobShare> shares = plan.Assignments.ToLookup(share => (share.Product, share.Job));
        foreach (TaskCapability pair in index.Pairs)
        {
            (int job, int period, _) = index.Tasks[pair.Task];
            double share = shares[(all[pair.Product].Id, instance.Jobs[job].Id)]
                .Where(row => (row.Period ?? instance.Periods[period]) == instance.Periods[period]).Sum(row => row.Share);
            all[pair.Product].Used[period] += share * pair.Units;
            Emissions[period] += share * pair.Emissions;
        }

        Products = Array.FindAll(all, account => account.Developed is not null || index.Lives[account.Row].Stock.Length > 0);
    }

    /// <summary>Those that are ever owned or developed, in the instance's order.</summary>
    public ProductAccount[] Products { get; }

    /// <summary>On development and building, undiscounted.</summary>
    public double[] Spending { get; }

    public double[] Emissions { get; }

    public IEnumerable<BindingLimit> BindingLimits()
    {
        FleetIndex index = instance.Index;
        IEnumerable<(string Name, double Used, double Limit)> uses = instance.Periods.SelectMany((name, period) => Products
            .Where(account => account.Built[period] > 0)
            .Select(account => ($"New units of {account.Id} in {name}", account.Built[period], TermsOf(account, period).Limit))
            .Append(($"The budget of {name}", Spending[period], index.Budgets[period]))
            .Append(($"The emission cap of {name}", Emissions[period], index.EmissionCaps[period])));
        return uses.Prepend(
            ("maxProducts", Products.Count(account => account.Developed is not null), instance.Rules.MaxProducts ?? double.NaN))
            .Where(use => use.Used >= use.Limit * (1 - 1e-7)).Select(use => new BindingLimit(use.Name, use.Limit));
    }

    private SlotTerms TermsOf(ProductAccount account, int period) => instance.Index.Terms[(account.Row * instance.Periods.Length) + period];
}

/// <summary>One product's units, by period.</summary>
internal sealed class ProductAccount(string id, int row, int periods)
{
    public string Id => id;

    public int Row => row;

    public int? Developed { get; set; }

    public double[] Built { get; } = new double[periods];

    public double[] Sold { get; } = new double[periods];

    public double[] Used { get; } = new double[periods];

    /// <summary>The units owned of each age.</summary>
    public Dictionary<int, double>[] Ages { get; } = [.. Enumerable.Range(0, periods).Select(_ => new Dictionary<int, double>())];

    public double Owned(int period) => Ages[period].Values.Sum();

    /// <summary>Adds units of an age from a period on.</summary>
    public void Add(int from, int age, double quantity)
    {
        for (int period = from; period < Ages.Length; period++)
        {
            Ages[period][age + period - from] = Ages[period].GetValueOrDefault(age + period - from) + quantity;
        }
    }
}
