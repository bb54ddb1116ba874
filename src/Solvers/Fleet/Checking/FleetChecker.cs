namespace Lineup.Fleet.Checking;

/// <summary>Tests and costs a fleet plan from the instance's own rows. It shares only the reading of rules with the solver.</summary>
internal sealed class FleetChecker
{
    private readonly FleetInstance instance;
    private readonly FleetLedger ledger;
    private readonly Dictionary<(string Product, string Period), int> terms;
    private readonly Dictionary<string, int> developed = [];

    private FleetChecker(FleetInstance instance)
    {
        this.instance = instance;
        ledger = new FleetLedger(instance);
        terms = instance.Production.Index().ToDictionary(row => (row.Item.Product, FleetLedger.Named(row.Item.Period)), row => row.Index);
    }

    public static PlanCheck Check(FleetInstance instance, FleetPlan plan) => Trace(instance, plan).ToCheck(plan.Rules);

    /// <summary>Follows a plan through its periods, and notes all that it owns, spends, emits and breaks.</summary>
    public static FleetLedger Trace(FleetInstance instance, FleetPlan plan)
    {
        var checker = new FleetChecker(instance);
        checker.CheckDevelopment(plan);
        checker.CheckProduction(plan);
        new FleetJobChecker(instance, checker.ledger).Check(plan);
        new FleetUnitChecker(instance, checker.ledger).Check(plan);
        checker.CheckLimits();
        return checker.ledger;
    }

    private int RowOf(string product, string period) => ledger.PeriodOf(period) < 0 ? -1
        : terms.TryGetValue((product, period), out int row) ? row
        : terms.GetValueOrDefault((product, ""), -1);

    private ProductionTerms? TermsOf(string product, string period) =>
        RowOf(product, period) is >= 0 and var row ? instance.Production[row] : null;

    private void CheckDevelopment(FleetPlan plan)
    {
        foreach ((string product, string period) in plan.Development)
        {
            if (TermsOf(product, period) is not { } row)
            {
                ledger.Refuse($"'{product}' cannot be developed in period '{period}'.");
                continue;
            }

            if (!developed.TryAdd(product, ledger.PeriodOf(period)))
            {
                ledger.Refuse($"'{product}' is developed twice.");
            }

            ledger.Pay(FleetCost.Development, ledger.PeriodOf(period), row.DevelopmentCost);
            ledger.Count("development", 1, product, ledger.PeriodOf(period), row: RowOf(product, period));
        }

        foreach (Product product in instance.Products)
        {
            if (developed.ContainsKey(product.Id) ? product.Excluded : product.Required)
            {
                ledger.Refuse($"'{product.Id}' is {(product.Excluded ? "excluded, and is" : "required, and is not")} developed.");
            }
        }

        if (instance.Rules.MaxProducts is { } most && developed.Count > most)
        {
            ledger.Refuse($"The plan develops {Words.Count(developed.Count, "product")}, and maxProducts is {most}.");
        }
    }

    private void CheckProduction(FleetPlan plan)
    {
        foreach ((string product, string id, double quantity) in plan.Production)
        {
            int period = ledger.PeriodOf(id);
            ProductionTerms? row = TermsOf(product, id);
            double total = ledger.Built.GetValueOrDefault((product, period)) + quantity;
            string? reason =
                row is null ? "it has no production row there"
                : quantity > 0 && developed.GetValueOrDefault(product, int.MaxValue) > period ? "it is not developed by then"
                : row.Value.Limit is { } limit && Rounding.Passes(total, limit) ? $"the limit is {Words.Number(limit)}"
                : ledger.WhyNoQuantity(quantity);
            if (reason is not null)
            {
                ledger.Refuse($"{Words.Number(quantity)} units of '{product}' cannot be built in period '{id}': {reason}.");
            }

            if (row is not null)
            {
                ledger.Built[(product, period)] = total;
                ledger.Pay(FleetCost.Building, period, row.Value.UnitCost * quantity);
                ledger.Count("production", quantity, product, period, row: RowOf(product, id));
            }
        }
    }

    private void CheckLimits()
    {
        foreach ((int period, string id) in instance.Periods.Index())
        {
            PeriodLimits limits = ledger.LimitsOf(period);
            if (limits.Budget is { } budget && Rounding.Passes(ledger.Spending(period), budget))
            {
                ledger.Refuse($"In period '{id}' development and building cost {Words.Number(ledger.Spending(period))}, "
                    + $"which is {Words.Number(ledger.Spending(period) - budget)} over the budget of {Words.Number(budget)}.");
            }

            if (limits.Emissions is { } cap && Rounding.Passes(ledger.Emissions[period], cap))
            {
                ledger.Refuse($"In period '{id}' the jobs emit {Words.Number(ledger.Emissions[period])}, "
                    + $"which is {Words.Number(ledger.Emissions[period] - cap)} over the cap of {Words.Number(cap)}.");
            }
        }
    }
}
