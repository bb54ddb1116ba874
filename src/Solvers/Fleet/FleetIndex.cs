using Lineup.Rules;

namespace Lineup.Fleet;

/// <summary>A job in one period.</summary>
/// <param name="Job">Its row.</param>
/// <param name="Period">The period.</param>
/// <param name="UnmetCost">For leaving all of it undone; infinite if it must be done.</param>
internal readonly record struct FleetTask(int Job, int Period, double UnmetCost);

/// <summary>A product can do a task. The figures are for the whole task.</summary>
internal readonly record struct TaskCapability(int Product, int Task, double Units, double Cost, double Emissions);

/// <summary>A product's terms in a period.</summary>
/// <param name="DevelopmentCost">Infinite where it can be neither developed nor built.</param>
/// <param name="UnitCost">The price of a unit.</param>
/// <param name="Limit">Infinite for none, and 0 where it cannot be built. It is whole if units are.</param>
internal readonly record struct SlotTerms(double DevelopmentCost, double UnitCost, double Limit);

/// <summary>
/// A checked instance as the solvers read it: by index, with blank periods expanded, workload applied and money not
/// discounted. A product's period sits at <c>product * Periods + period</c>, called a slot.
/// </summary>
internal sealed class FleetIndex
{
    private readonly FleetInstance instance;
    private readonly FleetInput input;
    private volatile PairList? listed;

    /// <summary>By job: its tasks, in order of period.</summary>
    private readonly ILookup<int, int> tasksOfJob;

    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public FleetIndex(FleetInstance instance)
    {
        this.instance = instance;
        input = new FleetInput(instance);
        FleetRules rules = instance.Rules;
        LimitExpansion();
        Discounts = [.. Enumerable.Range(0, Periods + 1).Select(period => Math.Pow(1 + rules.DiscountRate, -period))];
        Tasks = [.. ListTasks().OrderBy(task => task.Period)];
        tasksOfJob = Enumerable.Range(0, Tasks.Length).ToLookup(task => Tasks[task].Job);
        Budgets = LimitsByPeriod(row => row.Budget);
        EmissionCaps = LimitsByPeriod(row => row.Emissions);
        Lives = ReadLives();
        Required = [.. instance.Products.Select(product => product.Required)];
        Terms = ReadTerms();
        Rules = rules.OwnRules.Count == 0 ? [] : new FleetMeasures(instance, this).Read();
        Lives = RulesCount("owned") || RulesCount("sales") ? ReadLives(maySellAny: true) : Lives;
        IsPlain = rules is { OwnRules.Count: 0, DiscountRate: 0, SplitJobs: true, UnmetCost: null } && MaxProducts == Products
            && rules.Stock.Count + rules.Ages.Count + rules.Workload.Count + rules.Limits.Count + input.DatedCapabilities.Count == 0
            && instance.Products.All(product => product is { Life: null, Required: false, Excluded: false })
            && instance.Jobs.All(job => job.UnmetCost is null)
            && !JobPeriod.Contains(FleetInput.Every)
            && Production.All(row => row.Period != FleetInput.Every);
    }

    public ParsedRule<FleetFact>[] Rules { get; }

    public int Products => instance.Products.Length;

    public int Periods => instance.Periods.Length;

    public bool WholeUnits => instance.WholeUnits;

    public bool SplitJobs => instance.Rules.SplitJobs;

    /// <summary>The most products that are developed.</summary>
    public int MaxProducts => Math.Min(Products, instance.Rules.MaxProducts ?? Products);

    /// <summary>
    /// Whether every row names its period, and nothing is in use but development, building and split jobs that must be done.
    /// </summary>
    public bool IsPlain { get; }

    /// <summary>How many <see cref="Pairs"/> there are, which a plain instance need not list to know.</summary>
    public int PairCount => IsPlain ? instance.Capabilities.Length : Pairs.Length;

    /// <summary>In order of period, and then of row. A job with no work in a period has no task there, so there may be none.</summary>
    public FleetTask[] Tasks { get; }

    /// <summary>In order of product, and then of task. They are listed on first use.</summary>
    public TaskCapability[] Pairs => Listed(default).Pairs;

    /// <summary>By slot, with one more entry for the end: where its <see cref="Pairs"/> start.</summary>
    public int[] FirstPair => Listed(default).FirstPair;

    /// <summary>By slot. An excluded product can be developed in none.</summary>
    public SlotTerms[] Terms { get; }

    /// <summary>By product: whether it must be developed.</summary>
    public bool[] Required { get; }

    /// <summary>By period; infinite for none.</summary>
    public double[] Budgets { get; }

    /// <summary>By period; infinite for none.</summary>
    public double[] EmissionCaps { get; }

    /// <summary>For each period, and for the sale after the last.</summary>
    public double[] Discounts { get; }

    /// <summary>By product.</summary>
    public UnitLife[] Lives { get; }

    /// <summary>By row of jobs; <see cref="FleetInput.Every"/> for one that recurs.</summary>
    public int[] JobPeriod => input.JobPeriod;

    /// <summary>By row of production; the period is <see cref="FleetInput.Every"/> where it is blank.</summary>
    public (int Product, int Period)[] Production => input.Production;

    /// <summary>By row of capabilities.</summary>
    public (int Product, int Job)[] Capabilities => input.Capabilities;

    /// <summary>Lists the pairs, unless that has been done.</summary>
    public PairList Listed(CancellationToken stop) => listed ??= ListPairs(stop);

    private Dictionary<(int Product, int Period), int> ProductionRows =>
        field ??= Production.Index().ToDictionary(row => row.Item, row => row.Index);

    /// <summary>The rows of capabilities that name no period.</summary>
    private Dictionary<(int Product, int Job), int> StandingRows => field ??= Capabilities.Index()
        .Where(row => string.IsNullOrWhiteSpace(instance.Capabilities[row.Index].Period)).ToDictionary(row => row.Item, row => row.Index);

    public bool RulesCount(string measure) =>
        Array.Exists(Rules, rule => Array.Exists(rule.Totals, total => total.Measure.Name == measure));

    /// <summary>A product's period, with the row of production that holds in it, or -1.</summary>
    public FleetFact BatchOf(int product, int period) => new(product, period)
    {
        Row = ProductionRows.TryGetValue((product, period), out int row) ? row
            : ProductionRows.GetValueOrDefault((product, FleetInput.Every), -1),
    };

    public FleetFact FactOf(TaskCapability pair)
    {
        (int job, int period, _) = Tasks[pair.Task];
        int row =
            input.DatedCapabilities.TryGetValue((pair.Product, job, period), out int dated) ? dated : StandingRows[(pair.Product, job)];
        return new FleetFact(pair.Product, period, Job: job, Row: row);
    }

    /// <summary>A job's workload.</summary>
    public double Amount(int job, int period) =>
        input.Workload.TryGetValue((job, period), out int row) || input.Workload.TryGetValue((job, FleetInput.Every), out row)
            ? instance.Rules.Workload[row].Amount
            : 1;

    private void LimitExpansion()
    {
        FaultList.LimitPairs("jobs and periods", JobPeriod.Sum(period => period == FleetInput.Every ? Periods : 1L));
        long count = 0;
        for (int row = 0; row < Capabilities.Length; row++)
        {
            bool recurs = JobPeriod[Capabilities[row].Job] == FleetInput.Every;
            count += recurs && string.IsNullOrWhiteSpace(instance.Capabilities[row].Period) ? Periods : 1;
        }

        FaultList.LimitPairs("capabilities and periods", count);
    }

    private IEnumerable<int> PeriodsOf(int period) => period == FleetInput.Every ? Enumerable.Range(0, Periods) : [period];

    private IEnumerable<FleetTask> ListTasks() =>
        from job in Enumerable.Range(0, JobPeriod.Length)
        from period in PeriodsOf(JobPeriod[job])
        let amount = Amount(job, period)
        where amount > 0
        select new FleetTask(job, period, amount * (instance.Jobs[job].UnmetCost ?? instance.Rules.UnmetCost ?? double.PositiveInfinity));

    private double[] LimitsByPeriod(Func<PeriodLimits, double?> limit)
    {
        var limits = new double[Periods];
        Array.Fill(limits, double.PositiveInfinity);
        foreach ((int row, int period) in input.LimitPeriod.Index().OrderByDescending(entry => entry.Item))
        {
            foreach (int each in PeriodsOf(period))
            {
                limits[each] = limit(instance.Rules.Limits[row]) ?? double.PositiveInfinity;
            }
        }

        return limits;
    }

    private UnitLife[] ReadLives(bool maySellAny = false)
    {
        var ages = instance.Rules.Ages.Index().ToLookup(row => input.Ages[row.Index], row => row.Item);
        var stock = instance.Rules.Stock.Index().ToLookup(row => input.Stock[row.Index], row => (row.Item.Age, row.Item.Quantity));
        return [.. instance.Products.Select((product, row) =>
            new UnitLife(product.Life, ages[row], stock[row].Append((0, product.InitialStock)), Discounts, maySellAny))];
    }

    private SlotTerms[] ReadTerms()
    {
        var terms = new SlotTerms[Products * Periods];
        Array.Fill(terms, new SlotTerms(double.PositiveInfinity, 0, 0));
        var faults = new FaultList();

        // Rows that name their period come first, so that a blank one fills only what is left.
        foreach (int row in Enumerable.Range(0, Production.Length).OrderBy(row => Production[row].Period == FleetInput.Every))
        {
            ProductionTerms given = instance.Production[row];
            int product = Production[row].Product;
            double limit = given.Limit ?? double.PositiveInfinity;
            foreach (int period in PeriodsOf(Production[row].Period))
            {
                ref SlotTerms slot = ref terms[(product * Periods) + period];
                if (double.IsInfinity(slot.DevelopmentCost) && !instance.Products[product].Excluded)
                {
                    slot = new SlotTerms(given.DevelopmentCost, given.UnitCost, WholeUnits ? Math.Floor(limit + 1e-9) : limit);
                    RefuseEndlessProfit(row, period, faults);
                }
            }
        }

        faults.ThrowIfAny();
        return terms;
    }

    private void RefuseEndlessProfit(int row, int period, FaultList faults)
    {
        ProductionTerms terms = instance.Production[row];
        if (terms.Limit is not null || (double.IsFinite(Budgets[period]) && terms.UnitCost > 0))
        {
            return;
        }

        UnitLife life = Lives[Production[row].Product];
        (int sale, double holding) = life.CheapestHolding(period);
        if (-holding > Discounts[period] * terms.UnitCost * (1 + 1e-12))
        {
            faults.Add("production", row, "unitCost", $"A unit of '{terms.Product}' bought in period '{instance.Periods[period]}' for "
                + $"{Words.Number(terms.UnitCost)} and sold at age {sale - period} for {Words.Number(life.Resale(sale - period))} "
                + "makes a profit after upkeep, and nothing limits how many. Lower that resale in ages, or give a limit or a budget.");
        }
    }

    /// <summary>Counts the pairs of each slot, and then places them. Within a period, tasks are in the order of their jobs.</summary>
    private PairList ListPairs(CancellationToken stop)
    {
        int[] rows = [.. Enumerable.Range(0, Capabilities.Length).OrderBy(row => Capabilities[row].Job)];
        var first = new int[Terms.Length + 1];
        ForEachPair((_, slot, _) => first[slot + 1]++);
        for (int slot = 0; slot < Terms.Length; slot++)
        {
            first[slot + 1] += first[slot];
        }

        (var pairs, int[] next) = (new TaskCapability[first[^1]], [.. first]);
        ForEachPair((row, slot, task) =>
        {
            (Capability given, double amount) = (instance.Capabilities[row], Amount(Tasks[task].Job, Tasks[task].Period));
            pairs[next[slot]++] = new(slot / Periods, task, amount * given.Units, amount * given.Cost, amount * given.Emissions);
        });
        return new PairList(pairs, first);

        void ForEachPair(Action<int, int, int> take)
        {
            foreach (int row in rows)
            {
                stop.ThrowIfCancellationRequested();
                (int product, int job) = Capabilities[row];
                int named = input.PeriodOf(instance.Capabilities[row].Period);
                foreach (int task in tasksOfJob[job])
                {
                    int period = Tasks[task].Period;
                    if (named == FleetInput.Every ? !input.DatedCapabilities.ContainsKey((product, job, period)) : named == period)
                    {
                        take(row, (product * Periods) + period, task);
                    }
                }
            }
        }
    }

    public sealed record PairList(TaskCapability[] Pairs, int[] FirstPair);
}
