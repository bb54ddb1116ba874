using Lineup.Work;

namespace Lineup.Fleet.Linear;

/// <summary>
/// A variable for lots of <paramref name="Scale"/> units, from stock or built in a period, that are held until a sale.
/// </summary>
internal readonly record struct FleetHolding(int Product, int? StockAge, int From, int Sale, double Cost, int Variable, double Scale)
{
    public int AgeAtSale => StockAge.GetValueOrDefault() + Sale - From;
}

/// <summary>What the variables of a linear model of a fleet stand for, and the plan that their values make.</summary>
internal class FleetColumns
{
    /// <summary>A share or a number of lots below this is a solver's rounding.</summary>
    private const double Noise = 1e-11;

    /// <summary>In order of product and period. A product is developed at its first date whose variable is 1.</summary>
    public List<(int Product, int Period, int Variable)> Dates { get; } = [];

    public List<FleetHolding> Holdings { get; } = [];

    /// <summary>By pair; the variable of its share, or -1 where the product can have no units.</summary>
    public List<int> Shares { get; } = [];

    public List<(int Task, int Variable)> Unmet { get; } = [];

    /// <summary>The plan of some values, unless a solver's tolerances have left it short.</summary>
    public Outcome? Read(FleetInstance instance, Func<int, double> value)
    {
        FleetIndex index = instance.Index;
        var builder = new FleetPlanBuilder(instance);
        bool[] needsDate =
            [.. index.Required.Select((required, product) =>
                required || index.RulesCount("development") || instance.Decisions?.Developed.Contains(product) == true)];
        double cost = ReadHoldings(index, value, builder, needsDate) + ReadShares(index, value, builder);
        foreach ((int product, int period, int variable) in Dates)
        {
            if (needsDate[product] && value(variable) > 0.5)
            {
                builder.Develop(product, period);
                needsDate[product] = false;
                cost += index.Discounts[period] * index.Terms[(product * index.Periods) + period].DevelopmentCost;
            }
        }

        FleetPlan plan = builder.ToPlan();
        return instance.Check(plan) is { IsValid: true } check
            ? new Outcome("mip") { Plan = plan, Objective = cost + check.Rules.Sum(rule => rule.Penalty) }
            : null;
    }

    private double ReadHoldings(FleetIndex index, Func<int, double> value, FleetPlanBuilder builder, bool[] needsDate)
    {
        double cost = 0;
        foreach (FleetHolding holding in Holdings)
        {
            double lots = value(holding.Variable);
            double quantity = lots < Noise ? 0 : lots * holding.Scale;
            if (index.WholeUnits)
            {
                quantity = holding is { Scale: not 1, StockAge: null } ? Math.Ceiling(quantity) : Math.Round(quantity);
            }

            cost += holding.Cost * quantity;
            if (holding.StockAge is { } age)
            {
                builder.HoldStock(holding.Product, age, holding.Sale, quantity);
            }
            else
            {
                builder.Hold(holding.Product, holding.From, holding.Sale, quantity);
                needsDate[holding.Product] |= quantity > 0;
            }
        }

        return cost;
    }

    private double ReadShares(FleetIndex index, Func<int, double> value, FleetPlanBuilder builder)
    {
        double cost = 0;
        for (int pair = 0; pair < Shares.Count; pair++)
        {
            if (Shares[pair] >= 0 && Share(Shares[pair]) is > 0 and var share)
            {
                builder.Assign(pair, share);
                cost += share * index.Pairs[pair].Cost * index.Discounts[index.Tasks[index.Pairs[pair].Task].Period];
            }
        }

        foreach ((int task, int variable) in Unmet)
        {
            builder.LeaveUnmet(task, Share(variable));
            cost += Share(variable) * index.Tasks[task].UnmetCost * index.Discounts[index.Tasks[task].Period];
        }

        return cost;

        double Share(int variable)
        {
            double share = value(variable);
            return !index.SplitJobs || share < Noise || share > 1 - Noise ? Math.Round(share) : share;
        }
    }
}
