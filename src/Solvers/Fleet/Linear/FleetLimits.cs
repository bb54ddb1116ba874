using Lineup.Fleet.Checking;
using Lineup.Rules;

namespace Lineup.Fleet.Linear;

/// <summary>The limits of a fleet that a planner could loosen.</summary>
internal sealed class FleetLimits(FleetInstance instance)
{
    private readonly FleetIndex index = instance.Index;

    public IEnumerable<Requirement> All() => ((Requirement?[])
    [
        ByPeriod("budget", index.Budgets, "sum(developmentCost of development) + sum(unitCost of production)", row => row with
        {
            Budget = null,
        },
            (ledger, period) => ledger.Spending(period)),
        ByPeriod("emission cap", index.EmissionCaps, "sum(emissions of assignments)", row => row with { Emissions = null },
            (ledger, period) => ledger.Emissions[period]),
        MaxProducts(),
        Production(),
    ]).OfType<Requirement>();

    private static Func<Instance, Instance> Changing(Func<FleetRules, FleetRules> change) =>
        own => own is FleetInstance fleet ? fleet.With(change(fleet.Rules)) : own;

    private Requirement? ByPeriod(
        string name, double[] limits, string total, Func<PeriodLimits, PeriodLimits> lift, Func<FleetLedger, int, double> used)
    {
        int[] periods = [.. Enumerable.Range(0, index.Periods).Where(period => double.IsFinite(limits[period]))];
        return periods.Length == 0 ? null : new($"the {name}", Changing(own => own with { Limits = [.. own.Limits.Select(lift)] }), Remedy)
        {
            StandIns = [.. periods.Select(period =>
                new Rule($"{total} <= limit") { Limit = limits[period], Among = $"period = {RuleText.Quoted(instance.Periods[period])}" })],
        };

        string? Remedy(object plan, Instance lifted)
        {
            FleetLedger ledger = FleetChecker.Trace((FleetInstance)lifted, (FleetPlan)plan);
            string[] changes = [.. periods.Where(period => used(ledger, period) > limits[period] * (1 + 1e-12)).Select(period =>
                $"{Remedies.AtLeast(used(ledger, period) - limits[period], limits[period])} in period '{instance.Periods[period]}', "
                + $"where it is {Words.Number(limits[period])}")];
            return changes.Length == 0 ? null : $"raise the {name} by {string.Join(", and by ", changes)}";
        }
    }

    private Requirement? MaxProducts() => index.MaxProducts == index.Products ? null : new(
        "maxProducts",
        Changing(own => own with { MaxProducts = null }),
        (plan, _) => ((FleetPlan)plan).Development.Count is var count && count > index.MaxProducts
            ? $"raise maxProducts from {index.MaxProducts} to {count}"
            : null)
    {
        StandIns = [new Rule($"count(development) <= {index.MaxProducts}")],
    };

    private Requirement? Production()
    {
        const string Kept = "lifted limit";
        return instance.Production.All(row => row.Limit is null) ? null : new("the limits on production", Lift, Remedy)
        {
            StandIns = [.. instance.Production.Select(row => row.Limit).OfType<double>().Distinct().Select(limit =>
                new Rule("sum(production) <= limit") { Limit = limit, Per = ["product", "period"], Among = $"[{Kept}] = limit" })],
        };

        static Instance Lift(Instance own) => own is not FleetInstance fleet ? own : fleet.With(fleet.Rules, fleet.Production.Select(row =>
            row.Limit is not { } limit ? row
            : row with
            {
                Limit = null,
                Attributes = new Dictionary<string,
                object>(row.Attributes?.ToDictionary() ?? [])
                { [Kept] = limit }
            }));

        string? Remedy(object plan, Instance lifted)
        {
            string[] changes =
            [
                .. from batch in ((FleetPlan)plan).Production
                   let product = instance.Products.Index().First(row => row.Item.Id == batch.Product).Index
                   where batch.Quantity > instance.Production[index.BatchOf(product, instance.Periods.IndexOf(batch.Period)).Row].Limit * (1
                       + 1e-12)
                   select $"'{batch.Product}' in period '{batch.Period}' to {Remedies.AtLeast(batch.Quantity)}",
            ];
            return changes.Length == 0 ? null : $"raise the production limit of {string.Join(", of ", changes)}";
        }
    }
}
