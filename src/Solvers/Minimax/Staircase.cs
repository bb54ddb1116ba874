using Lineup.Mip;

namespace Lineup.Minimax;

/// <summary>
/// Values a series with given quantities from the instance's own rows: the best redistribution in each staircase scenario,
/// of which one is the worst of all demands (Shamardin, Theorem 1). The searches use none of this code to find a plan.
/// </summary>
internal sealed class Staircase
{
    /// <summary>A difference between demand and supply below this share of the demand is rounding, and is not penalised.</summary>
    private const double Rounding = 1e-13;

    private readonly MinimaxInstance instance;
    private readonly IReadOnlyList<Stock> stock;
    private readonly int[] series;
    private readonly double[] capacity;
    private readonly (double Low, double High)[] demand;
    private readonly List<(double Width, double Rate)>[] surplus;
    private readonly List<(double Width, double Rate)>[] shortage;
    private readonly bool hasOwnRatios;

    /// <param name="instance">The instance.</param>
    /// <param name="stock">A valid series, smallest first.</param>
    public Staircase(MinimaxInstance instance, IReadOnlyList<Stock> stock)
    {
        this.instance = instance;
        this.stock = stock;
        series = new int[stock.Count];
        capacity = new double[stock.Count];
        demand = new (double, double)[stock.Count];
        surplus = new List<(double, double)>[stock.Count];
        shortage = new List<(double, double)>[stock.Count];
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = instance.Index.Positions[stock[k].Id];
            StockSize size = instance.Sizes[series[k]];
            capacity[k] = size.Capacity;
            demand[k] = DemandOf(k == 0 ? 0 : series[k - 1] + 1, series[k]);
            surplus[k] = instance.Index.Stretches(series[k], PenaltySide.Surplus);
            shortage[k] = instance.Index.Stretches(series[k], PenaltySide.Shortage);
            MakingCost += size.FixedCost + (size.UnitCost * stock[k].Quantity);
        }

        hasOwnRatios = !instance.Replacements.IsEmpty && Enumerable.Range(0, series.Length)
            .Any(by => Enumerable.Range(0, by).Any(k => Math.Abs((Ratio(k, by) * capacity[k] / capacity[by]) - 1) > Rounding));
    }

    /// <summary>The fixed and unit costs, which no scenario changes.</summary>
    public double MakingCost { get; }

    /// <summary>The plan with its scenarios. Of several that tie for the worst, it explains the first.</summary>
    public MinimaxPlan Explain()
    {
        double[] costs = Costs();
        double most = costs.Max();
        int worst = Array.FindIndex(costs, cost => cost >= most * (1 - 1e-12));
        var scenarios = new Scenario[costs.Length];
        for (int low = 0; low < costs.Length; low++)
        {
            scenarios[low] = new Scenario(low == 0 ? null : stock[low - 1].Id, costs[low], low == worst);
        }

        var handouts = new List<Handout>();
        double[] wanted = Demands(worst);
        double[] supplied = Redistribute(wanted, handouts);
        var balances = new Balance[series.Length];
        for (int k = 0; k < series.Length; k++)
        {
            balances[k] = new Balance(stock[k].Id, wanted[k], supplied[k], Penalty(k, wanted[k], supplied[k]));
        }

        return new MinimaxPlan(stock, scenarios, handouts, balances);
    }

    /// <summary>The total cost of each scenario, by the number of intervals with low demand.</summary>
    public double[] Costs()
    {
        var costs = new double[series.Length + 1];
        for (int low = 0; low < costs.Length; low++)
        {
            double[] wanted = Demands(low);
            costs[low] = Cost(wanted, Redistribute(wanted, null));
        }

        return costs;
    }

    public double[] Demands(int lowIntervals)
    {
        var wanted = new double[series.Length];
        for (int k = 0; k < wanted.Length; k++)
        {
            wanted[k] = k < lowIntervals ? demand[k].Low : demand[k].High;
        }

        return wanted;
    }

    public double Cost(double[] wanted, double[] supplied)
    {
        double cost = MakingCost;
        for (int k = 0; k < wanted.Length; k++)
        {
            cost += Penalty(k, wanted[k], supplied[k]);
        }

        return cost;
    }

    /// <summary>The units of the series' size <paramref name="k"/> that one unit of its size <paramref name="by"/> replaces.</summary>
    public double Ratio(int k, int by) =>
        instance.Index.Replacements.TryGetValue((series[k], series[by]), out int row) ? instance.Replacements[row].Ratio : capacity[by] / capacity[k];

    /// <summary>Hands out all units at the least penalty, and returns what each interval gets.</summary>
    public double[] Redistribute(double[] wanted, List<Handout>? handouts) =>
        (hasOwnRatios ? ByLinearProgram(wanted, handouts, Engine.Glop) ?? ByLinearProgram(wanted, handouts, Engine.Clp) : null) ?? Greedily(wanted, handouts);

    private (double Low, double High) DemandOf(int first, int last)
    {
        if (instance.Index.Intervals.TryGetValue((first, last), out int row))
        {
            return (instance.Intervals[row].DemandLow, instance.Intervals[row].DemandHigh);
        }

        (double low, double high) = (0, 0);
        foreach (StockSize size in instance.Sizes.AsSpan(first..(last + 1)))
        {
            double factor = size.Capacity / instance.Sizes[last].Capacity;
            (low, high) = (low + (size.DemandLow * factor), high + (size.DemandHigh * factor));
        }

        return (low, high);
    }

    private double Penalty(int k, double wanted, double supplied)
    {
        double left = Math.Abs(wanted - supplied);
        double penalty = 0;
        foreach ((double width, double rate) in supplied > wanted ? surplus[k] : shortage[k])
        {
            penalty += left > Rounding * wanted ? rate * Math.Min(left, width) : 0;
            left -= width;
        }

        return penalty;
    }

    /// <summary>The penalty of interval <paramref name="k"/> as room for supply at rising rates, which are negative while it is short.</summary>
    private void AddSlots(int k, double wanted, Action<double, double> add)
    {
        foreach ((double width, double rate) in shortage[k])
        {
            if (wanted > 0)
            {
                add(Math.Min(width, wanted), -rate);
            }

            wanted -= width;
        }

        foreach ((double width, double rate) in surplus[k])
        {
            add(width, rate);
        }
    }

    /// <summary>
    /// Where ratios follow capacities, the scenario's LP is a matroid: each size, smallest first, takes the cheapest room left
    /// at or below it. O(m log m). With other ratios this is a feasible redistribution, and so an upper bound.
    /// </summary>
    private double[] Greedily(double[] wanted, List<Handout>? handouts)
    {
        var supplied = new double[series.Length];
        var slots = new List<(int Interval, double Room)>();
        var cheapest = new PriorityQueue<int, double>();
        for (int by = 0; by < series.Length; by++)
        {
            AddSlots(by, wanted[by], (room, rate) =>
            {
                // Ties go to the nearest interval, so that units move only where that pays.
                cheapest.Enqueue(slots.Count, (rate / capacity[by]) - (Math.Abs(rate / capacity[by]) * 1e-15 * by));
                slots.Add((by, room));
            });
            for (double left = stock[by].Quantity; left > Rounding / 10 * stock[by].Quantity;)
            {
                (int k, double room) = slots[cheapest.Peek()];
                double ratio = hasOwnRatios ? Ratio(k, by) : capacity[by] / capacity[k];
                double units = Math.Min(left, room / ratio);
                slots[cheapest.Peek()] = (k, room - (units * ratio));
                if (units < left || room - (units * ratio) <= 0)
                {
                    cheapest.Dequeue();
                }

                left -= units;
                supplied[k] += units * ratio;
                Note(handouts, by, k, units);
            }
        }

        return supplied;
    }

    private double[]? ByLinearProgram(double[] wanted, List<Handout>? handouts, Engine engine)
    {
        double[] greedy = Greedily(wanted, null);
        double unit = Math.Max(stock.Max(size => size.Quantity), double.Epsilon);
        double money = Cost(wanted, greedy) / unit;
        if (!(money > 0 && double.IsFinite(money)))
        {
            return null;
        }

        using var model = new LinearModel(engine);
        var received = new int[series.Length];
        var sent = new int[series.Length][];
        for (int by = 0; by < series.Length; by++)
        {
            received[by] = model.AddRow(0, 0);
            AddSlots(by, wanted[by], (room, rate) => model.Set(received[by], model.AddVariable(0, room / unit, rate / money), -1));
            int made = model.AddRow(stock[by].Quantity / unit, stock[by].Quantity / unit);
            sent[by] = new int[by + 1];
            for (int k = 0; k <= by; k++)
            {
                sent[by][k] = model.AddVariable(0, double.PositiveInfinity, 0);
                model.Set(made, sent[by][k], 1);
                model.Set(received[k], sent[by][k], Ratio(k, by));
            }
        }

        if (model.Solve() != LinearStatus.Optimal)
        {
            return null;
        }

        var supplied = new double[series.Length];
        for (int by = 0; by < series.Length; by++)
        {
            // The size's own interval takes the rest, so that exactly its quantity is handed out.
            double left = stock[by].Quantity;
            for (int k = 0; k <= by; k++)
            {
                double units = k == by ? left : Math.Clamp(model.Value(sent[by][k]) * unit, 0, left);
                left -= units;
                supplied[k] += units * Ratio(k, by);
                Note(handouts, by, k, units);
            }
        }

        return supplied;
    }

    private void Note(List<Handout>? handouts, int by, int k, double units)
    {
        if (handouts is null || units <= Rounding * stock[by].Quantity)
        {
            return;
        }

        int known = handouts.FindLastIndex(handout => handout.Size == stock[by].Id && handout.To == stock[k].Id);
        if (known < 0)
        {
            handouts.Add(new Handout(stock[by].Id, stock[k].Id, units));
        }
        else
        {
            handouts[known] = handouts[known] with { Quantity = handouts[known].Quantity + units };
        }
    }
}
