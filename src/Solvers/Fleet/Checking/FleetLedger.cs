using Lineup.Rules;

namespace Lineup.Fleet.Checking;

/// <summary>The kinds of money in a fleet's breakdown.</summary>
internal enum FleetCost
{
    Development,
    Building,
    Upkeep,
    Jobs,
    Unmet,
    Resale,
}

/// <summary>What the checker notes of a plan, by period from 0. Money is not discounted until <see cref="ToCheck"/>.</summary>
internal sealed class FleetLedger(FleetInstance instance)
{
    private readonly Dictionary<string, int> order = instance.Periods.Index().ToDictionary(period => period.Item, period => period.Index);
    private readonly Dictionary<string, PeriodLimits> limits = instance.Rules.Limits.ToDictionary(row => Named(row.Period));
    private readonly double[,] money = new double[instance.Periods.Length + 1, Enum.GetValues<FleetCost>().Length];
    private readonly List<string> violations = [];
    private readonly RuleChecker<FleetFact> rules = new(instance.Index.Rules);
    private readonly Dictionary<string, int> products = RowsOf(instance, instance.Products.Select(product => product.Id));
    private readonly Dictionary<string, int> jobs = RowsOf(instance, instance.Jobs.Select(job => job.Id));

    public Dictionary<(string Product, int Period), double> Built { get; } = [];

    /// <summary>The units that the jobs take, and the least that one of those jobs would take whole.</summary>
    public Dictionary<(string Product, int Period), (double Units, double Smallest)> Used { get; } = [];

    /// <summary>The units that serve in each period.</summary>
    public List<(string Product, int Period, int Age, double Quantity)> Owned { get; } = [];

    public double[] Emissions { get; } = new double[instance.Periods.Length];

    /// <summary>A period's id, with every kind of blank as the empty one.</summary>
    public static string Named(string? period) => string.IsNullOrWhiteSpace(period) ? "" : period;

    /// <summary>The period's number, or -1 if there is no such period.</summary>
    public int PeriodOf(string? id) => order.GetValueOrDefault(Named(id), -1);

    public PeriodLimits LimitsOf(int period) =>
        limits.TryGetValue(instance.Periods[period], out PeriodLimits own) ? own : limits.GetValueOrDefault("");

    /// <summary>What counts against the budget.</summary>
    public double Spending(int period) => money[period, (int)FleetCost.Development] + money[period, (int)FleetCost.Building];

    public void Pay(FleetCost kind, int period, double amount) => money[period, (int)kind] += amount;

    /// <summary>Notes a row of a measure for the rules. The row is that of production or of capabilities.</summary>
    public void Count(string measure, double amount, string product, int period, int age = 0, string job = "", int row = -1)
    {
        if (amount > 0 && rules.Counts(measure))
        {
            rules.Count(measure, new FleetFact(products.GetValueOrDefault(product), period, age, jobs.GetValueOrDefault(job), row), amount);
        }
    }

    public void Refuse(string violation) => violations.Add(violation);

    /// <summary>Why this many units can be neither built nor sold, if so.</summary>
    public string? WhyNoQuantity(double quantity) =>
        !(quantity >= 0 && double.IsFinite(quantity)) ? "that is not a quantity"
        : instance.WholeUnits && Math.Abs(quantity - Math.Round(quantity)) > Rounding.Written ? "units must be whole"
        : null;

    public PlanCheck ToCheck(IReadOnlyList<RuleValue> stated)
    {
        int end = instance.Periods.Length;
        CostItem[] rows =
        [
            .. from period in Enumerable.Range(0, end + 1)
               from kind in Enum.GetValues<FleetCost>()
               let amount = money[period, (int)kind] / Math.Pow(1 + instance.Rules.DiscountRate, period)
               where amount != 0
               select period < end
                   ? new CostItem(kind.ToString().ToLowerInvariant(), instance.Periods[period], amount)
                   : new CostItem("last sale", null, amount),
        ];
        return rules.Complete(new PlanCheck(rows.Sum(row => row.Amount), violations) { Breakdown = rows }, stated);
    }

    /// <summary>Only rules need the numbers of the rows.</summary>
    private static Dictionary<string, int> RowsOf(FleetInstance instance, IEnumerable<string> ids) =>
        instance.OwnRules.Count == 0 ? [] : ids.Index().ToDictionary(row => row.Item, row => row.Index);
}
