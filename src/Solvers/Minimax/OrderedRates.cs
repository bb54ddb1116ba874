using System.Runtime.CompilerServices;

namespace Lineup.Minimax;

/// <summary>
/// The ordered case for one fixed series: Shamardin's LP (17)–(19) and its dual (21). The dual gives each interval a chance
/// of high demand, <c>1 − μ</c>, which may not fall with size. Each rate is the least of its own and all larger sizes', which
/// changes nothing where the sizes are ordered, and gives a lower bound where only that order fails.
/// </summary>
internal sealed class OrderedRates(MinimaxModel model, double[] unitCosts, double[] surplusPenalties)
{
    private readonly double[] unit = LeastFromHere(unitCosts);
    private readonly double[] shortage = LeastFromHere(model.Shortage);
    private readonly double[] fixedCost = model.Fixed;

    public OrderedRates(MinimaxModel model)
        : this(model, model.Unit, model.Surplus)
    {
    }

    public MinimaxModel Model => model;

    /// <summary>ρ for each first size: all surplus is handed down to it.</summary>
    public double[] Surplus { get; } = LeastFromHere(surplusPenalties);

    /// <summary>
    /// Rates that give a lower bound whatever the ratios: surplus is free, and each size replaces all others as well as it does
    /// any.
    /// </summary>
    public static OrderedRates ForAnyRatios(MinimaxModel model)
    {
        double[] unit = [.. model.Unit];
        foreach (((_, int by), double efficiency) in model.Efficiency)
        {
            unit[by] = Math.Min(unit[by], model.Unit[by] / efficiency);
        }

        return new OrderedRates(model, unit, new double[model.Count]);
    }

    /// <summary><c>1 − g</c>: the chance of high demand at which a further unit of stock just pays.</summary>
    public static double Balance(double unit, double shortage, double surplus) =>
        shortage > unit ? (unit + surplus) / (shortage + surplus) : 1;

    public double Balance(int size, double surplus) => Balance(unit[size], shortage[size], surplus);

    /// <summary>An interval's expected cost at a chance of high demand: the less of making nothing and making the high demand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int size, double low, double high, double surplus, double chance)
    {
        double waste = (1 - chance) * surplus;
        double none = (chance * shortage[size] * high) - (waste * low);
        double all = (unit[size] * high) + (waste * (high - low));
        return fixedCost[size] + double.MinNative(none, all);
    }

    /// <summary>
    /// The best quantities of a series, their cost, and the dual's chances, in O(m log m). From stocks at the high demand, each
    /// interval's range must be offset by holding back at or below it, wherever that costs least.
    /// </summary>
    public (double Cost, double[] Quantities, double[] Chances) Solve(int[] series)
    {
        (double[] low, double[] high) = model.Demands(series);
        (double[] held, double[] chances) = (new double[series.Length], new double[series.Length]);
        (double surplus, double cost, double owed) = (Surplus[series[0]], 0, 0);
        var cheapest = new PriorityQueue<int, double>();
        for (int k = 0; k < series.Length; k++)
        {
            int size = series[k];
            owed += surplus * (high[size] - low[size]);
            if (shortage[size] <= unit[size])
            {
                held[k] = high[size];
                owed -= (surplus + shortage[size]) * high[size];
            }
            else
            {
                cheapest.Enqueue(k, -Balance(size, surplus));
            }

            chances[k] = 1;
            while (owed >= 0 && shortage[size] > unit[size] && cheapest.TryPeek(out int next, out double priority))
            {
                (double room, double weight) = (high[series[next]] - held[next], surplus + shortage[series[next]]);
                chances[k] = -priority;
                if (owed <= room * weight || next == k)
                {
                    (held[next], owed) = (held[next] + Math.Min(room, owed / weight), 0);
                    break;
                }

                (held[next], owed) = (high[series[next]], owed - (room * weight));
                cheapest.Dequeue();
            }
        }

        for (int k = series.Length - 1; k >= 0; k--)
        {
            int size = series[k];
            cost += fixedCost[size] + (unit[size] * (high[size] - held[k])) + (shortage[size] * held[k]);
            held[k] = high[size] - held[k];
            chances[k] = k + 1 < series.Length ? Math.Min(chances[k], chances[k + 1]) : chances[k];
        }

        return (cost, held, chances);
    }

    private static double[] LeastFromHere(double[] rates)
    {
        double[] least = [.. rates];
        for (int size = least.Length - 2; size >= 0; size--)
        {
            least[size] = Math.Min(least[size], least[size + 1]);
        }

        return least;
    }
}
