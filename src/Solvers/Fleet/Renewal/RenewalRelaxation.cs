using Lineup.Fleet.Plain;
using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Fleet.Renewal;

/// <summary>
/// The fleet problem with its jobs, budgets and emission caps priced. A product's options are its development dates, and one
/// <see cref="UnitFlow"/> values them all.
/// </summary>
/// <param name="model">The instance.</param>
/// <param name="unit">The money that one unit of a multiplier stands for.</param>
/// <param name="floor">The least that each row can cost, in that unit.</param>
internal sealed class RenewalRelaxation(RenewalModel model, double unit, Floats floor) : Relaxation
{
    private readonly FleetIndex index = model.Index;
    private readonly (CapacityValue[] Values, UnitFlow Flow)?[] products = new (CapacityValue[], UnitFlow)?[model.Index.Products];
    private readonly double[] prices = new double[floor.Length];
    private readonly double[] budgetPrices = new double[model.Index.Periods];
    private Option[] options = [];

    /// <summary>By option and period: the units owned, and the money spent, in its subproblem's solution.</summary>
    private (double Owned, double Spent)[] solutions = [];
    private double[] values = [];

    public override int Rows => model.Rows;

    public override Floats Floor => floor;

    public override Floats RightSides { get; } = RightSidesOf(model);

    public override bool Propagate(OptionNode node, Floats lower, Floats upper)
    {
        floor.CopyTo(lower);
        upper.Values[..Rows].Fill(float.PositiveInfinity);
        for (int task = 0; task < index.Tasks.Length; task++)
        {
            upper.Values[task] = Math.Max(floor.Values[task], (float)(UnmetCost(task) / unit));
        }

        return true;
    }

    public override void Load(ReadOnlySpan<Option> options, Floats upper)
    {
        if (options.Length > this.options.Length)
        {
            (this.options, values) = (new Option[options.Length], new double[options.Length]);
            solutions = new (double, double)[options.Length * index.Periods];
        }

        options.CopyTo(this.options);
    }

    public override void Price(Floats multipliers, Span<float> values)
    {
        Solve(multipliers, this.values.AsSpan(0, values.Length), certifies: false);
        for (int option = 0; option < values.Length; option++)
        {
            values[option] = (float)Math.Clamp(this.values[option], -1e35, 1e30);
        }
    }

    public override double Certify(Floats multipliers, Span<double> values, bool closely)
    {
        Solve(multipliers, values, certifies: true);
        double paid = 0;
        for (int task = 0; task < index.Tasks.Length; task++)
        {
            paid += Math.Min(prices[task], UnmetCost(task));
        }

        return (paid - model.Budgets.Concat(model.Caps).Where(limit => limit.Row >= 0).Sum(limit => PriceOf(limit) * limit.Limit)) / unit;
    }

    public override void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        for (int option = 0; option < weights.Length; option++)
        {
            if (weights[option] != 0)
            {
                var covering = new Covering(uncovered.Values, weights[option]);
                Walk(option, ref covering);
            }
        }
    }

    public override void SumCovered(Floats multipliers, Floats figures, Span<float> sums)
    {
        for (int option = 0; option < sums.Length; option++)
        {
            var summing = new Summing(figures.Values);
            Walk(option, ref summing);
            sums[option] = (float)summing.Sum;
        }
    }

    private static Floats RightSidesOf(RenewalModel model)
    {
        var sides = Floats.Ones(model.Rows);
        foreach (LimitRow limit in model.Budgets.Concat(model.Caps).Where(limit => limit.Row >= 0))
        {
            sides.Values[limit.Row] = (float)(-limit.Limit / limit.Unit);
        }

        return sides;
    }

    private static void Charge<TVisitor>(LimitRow limit, double amount, ref TVisitor visitor)
        where TVisitor : IJobVisitor, allows ref struct
    {
        if (limit.Row >= 0)
        {
            visitor.Visit(limit.Row, -amount / limit.Unit);
        }
    }

    private double UnmetCost(int task) => index.Discounts[index.Tasks[task].Period] * index.Tasks[task].UnmetCost;

    private double PriceOf(LimitRow limit) => limit.Row < 0 ? 0 : prices[limit.Row] / limit.Unit;

    private (CapacityValue[] Values, UnitFlow Flow) PartsOf(int product) => products[product] ??= Build(product);

    private (CapacityValue[], UnitFlow) Build(int product)
    {
        bool isWhole = index.WholeUnits && Array.TrueForAll(model.Sources[product], source => double.IsInteger(source.Most));
        CapacityValue[] capacity =
            [.. Enumerable.Range(0, index.Periods).Select(period => new CapacityValue([.. model.PairsOf(product, period)], isWhole))];
        return (capacity, new UnitFlow(model.Sources[product], capacity));
    }

    private void Solve(Floats multipliers, Span<double> values, bool certifies)
    {
        WorkClock.Add(25L * index.Pairs.Length / index.Products * Math.Min(values.Length, index.Products));
        for (int row = 0; row < Rows; row++)
        {
            prices[row] = multipliers.Values[row] * unit;
        }

        for (int period = 0; period < index.Periods; period++)
        {
            budgetPrices[period] = PriceOf(model.Budgets[period]);
        }

        for (int first = 0, end; first < values.Length; first = end)
        {
            end = OptionNode.EndOfItem(options.AsSpan(0, values.Length), first);
            SolveProduct(first, values[first..end], certifies);
        }
    }

    /// <summary>Goes through a product's options from the latest date to the earliest, letting in the batches that each allows.</summary>
    private void SolveProduct(int first, Span<double> values, bool certifies)
    {
        WorkClock.Add(25L * index.Pairs.Length / index.Products * Math.Min(values.Length, index.Products));
        int product = options[first].Item;
        ((CapacityValue[] capacity, UnitFlow flow), UnitSource[] sources) = (PartsOf(product), model.Sources[product]);
        for (int period = 0; period < index.Periods; period++)
        {
            capacity[period].Price(prices, index.Discounts[period], PriceOf(model.Caps[period]));
        }

        flow.Clear();
        for (int at = values.Length - 1, count = model.Lots[product]; at >= 0; at--)
        {
            int date = options[first + at].Kind;
            while (count < sources.Length && sources[count].From >= date)
            {
                count++;
            }

            flow.Enter(count, budgetPrices);
            double development = model.DevelopmentCost(product, date);
            double fixedCost = model.StockCosts[product]
                + (date < index.Periods ? development * (index.Discounts[date] + budgetPrices[date]) : 0);
            values[at] = (fixedCost + (certifies ? flow.Bound() : flow.Cost)) / unit;
            Span<(double Owned, double Spent)> solution = solutions.AsSpan((first + at) * index.Periods, index.Periods);
            for (int period = 0; period < solution.Length; period++)
            {
                solution[period] = (flow.Owned[period], period == date ? development : 0);
            }

            for (int source = 0; source < count; source++)
            {
                solution[sources[source].From].Spent += flow.Taken[source] * sources[source].Price;
            }
        }
    }

    private void Walk<TVisitor>(int option, ref TVisitor visitor)
        where TVisitor : IJobVisitor, allows ref struct
    {
        CapacityValue[] capacity = PartsOf(options[option].Item).Values;
        for (int period = 0; period < index.Periods; period++)
        {
            (double owned, double spent) = solutions[(option * index.Periods) + period];
            Charge(model.Caps[period], capacity[period].Walk(owned, ref visitor), ref visitor);
            Charge(model.Budgets[period], spent, ref visitor);
        }
    }
}
