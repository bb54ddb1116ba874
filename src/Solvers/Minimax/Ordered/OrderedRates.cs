using System.Runtime.CompilerServices;

namespace Lineup.Minimax.Ordered;

/// <summary>
/// The ordered case for one fixed series: Shamardin's LP (17)–(19) and its dual (21). The dual gives each interval a chance
/// of high demand, <c>1 − μ</c>, which may not fall with size. It is exact on a series whose rates do not fall.
/// </summary>
internal sealed class OrderedRates(MinimaxModel model, double[] unit, double[] surplusPenalties, double[] shortage)
{
    private readonly double[] fixedCost = model.Fixed;

    /// <summary>Each rate is the least of its own and all larger sizes', which changes nothing where the sizes are ordered.</summary>
    public OrderedRates(MinimaxModel model)
        : this(model, LeastFromHere(model.Unit), LeastFromHere(model.Surplus), LeastFromHere(model.Shortage))
    {
    }

    public MinimaxModel Model => model;

    /// <summary>ρ for each first size: all surplus is handed down to it.</summary>
    public double[] Surplus => surplusPenalties;

    /// <summary>Whether the rates are the sizes' own, and so hold only for series in which no size supersedes the one before.</summary>
    public bool AreOwn { get; private init; }

    public static OrderedRates Own(MinimaxModel model) => new(model, model.Unit, model.Surplus, model.Shortage) { AreOwn = true };

    /// <summary>
    /// Ordered rates that bound every series of these sizes from below, and unit costs that do so in any order, which are infinite
    /// for other sizes. Where sizes have ratios of their own, surplus is free, and each replaces all others as well as it does any.
    /// </summary>
    public static (OrderedRates Rates, double[] Unit) Below(MinimaxModel model, int[] sizes)
    {
        double[] unit = Only(model.Unit);
        foreach (((_, int by), double efficiency) in model.Efficiency)
        {
            unit[by] = double.IsFinite(unit[by]) ? Math.Min(unit[by], model.Unit[by] / efficiency) : unit[by];
        }

        double[] surplus = model.Efficiency.Count == 0 ? LeastFromHere(Only(model.Surplus)) : new double[model.Count];
        return (new OrderedRates(model, LeastFromHere(unit), surplus, LeastFromHere(Only(model.Shortage))), unit);

        double[] Only(double[] rates) =>
            [.. rates.Select((rate, size) => Array.BinarySearch(sizes, size) >= 0 ? rate : double.PositiveInfinity)];
    }

    /// <summary><c>1 − g</c>: the chance of high demand at which a further unit of stock just pays.</summary>
    public static double Balance(double unit, double shortage, double surplus) =>
        shortage > unit ? (unit + surplus) / (shortage + surplus) : 1;

    public double Balance(int size, double surplus) => Balance(unit[size], shortage[size], surplus);

    /// <summary>An interval's expected cost at a chance of high demand: the less of making nothing and making the high demand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int size, double low, double high, double surplus, double chance) =>
        Cost(size, low, high, surplus, chance, unit[size]);

    /// <summary>The same, with the stock made at another unit cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int size, double low, double high, double surplus, double chance, double unitCost)
    {
        double waste = (1 - chance) * surplus;
        double none = (chance * shortage[size] * high) - (waste * low);
        double all = (unitCost * high) + (waste * (high - low));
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
