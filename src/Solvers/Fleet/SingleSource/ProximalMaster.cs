using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// The master problem of a <see cref="Bundle"/>, in its primal form: weights w on each product's columns that minimise the augmented
/// Lagrangian c·w + max { λ·(1 − Aw) − Σⱼ (λⱼ − λ̂ⱼ)² / 2tⱼ } about a centre λ̂. The maximiser is λ = clamp(λ̂ + t·(1 − Aw)), and the side
/// rows' prices follow in the same state.
/// </summary>
/// <remarks>
/// A sweep visits each product and shifts weight to its column of least reduced cost, by the difference in reduced cost over Σ tⱼ on the
/// rows where the two differ. It takes O(entries of the columns). Columns outlive a node, and are cut to fit the next.
/// </remarks>
internal sealed class ProximalMaster(SingleSourceModel model, Domain domain)
{
    /// <summary>The steps for which a column without weight is kept.</summary>
    private const int LongestIdle = 5;

    private readonly List<Column>[] columns = [.. Enumerable.Range(0, model.Products + 1).Select(_ => new List<Column>())];
    private readonly Stack<Column> spare = new();
    private readonly double[] steps = new double[model.CoverRows];
    private readonly double[] unclamped = new double[model.CoverRows];
    private readonly double[] sharedSteps = new double[model.CoverRows];
    private Vector256<double> sideSteps;
    private Vector256<double> sideUnclamped;
    private Vector256<double> sideLow;
    private Vector256<double> sideHigh;

    /// <summary>λ, by row of a job or product; 0 for one that is not priced.</summary>
    public double[] Multipliers { get; } = new double[model.CoverRows];

    /// <summary>Of the side rows. The count's is negative where its lower end binds.</summary>
    public Vector256<double> Prices { get; private set; }

    public ReadOnlySpan<Column> ColumnsOf(int product) => CollectionsMarshal.AsSpan(columns[product]);

    /// <summary>The share of a job that the weights leave undone at its unmet cost.</summary>
    public double UnmetShare(int job) => Math.Clamp((unclamped[job] - domain.Ceiling[job]) / steps[job], 0, 1);

    /// <summary>Keeps the columns that fit the domain.</summary>
    public void Begin()
    {
        for (int product = 0; product < columns.Length; product++)
        {
            List<Column> own = columns[product];
            double total = 0;
            for (int index = own.Count - 1; index >= 0; index--)
            {
                if (own[index].Fit(model, domain, product))
                {
                    total += own[index].Weight;
                }
                else
                {
                    Discard(own, index);
                }
            }

            foreach (Column column in own)
            {
                column.Weight = total > 0 ? column.Weight / total : 1.0 / own.Count;
            }
        }
    }

    public void Add(int product, int kind, ReadOnlySpan<int> pairs)
    {
        Column column = spare.TryPop(out Column? used) ? used : new Column();
        column.Set(kind, pairs);
        column.Fit(model, domain, product);
        column.Weight = columns[product].Count == 0 ? 1 : 0;
        columns[product].Add(column);
    }

    /// <summary>The least reduced cost of a product's columns.</summary>
    public double Cheapest(int product, double[] multipliers, Vector256<double> prices)
    {
        double least = double.PositiveInfinity;
        foreach (Column column in columns[product])
        {
            least = double.MinNative(least, column.ReducedCost(multipliers, prices));
        }

        return least;
    }

    /// <summary>Sets the centre and t = step · scale, and drops the columns that have long been idle.</summary>
    public void Centre(double[] centre, Vector256<double> centrePrices, double step, double[] scales, Vector256<double> sideScales)
    {
        for (int row = 0; row < steps.Length; row++)
        {
            steps[row] = step * scales[row];
            unclamped[row] = centre[row] + steps[row];
        }

        sideSteps = step * sideScales;
        sideUnclamped = centrePrices;
        sideLow = sideSteps * Vector256<double>.Zero.WithElement(CountLane, domain.Least);
        sideHigh = sideSteps * domain.Limits;
        foreach (List<Column> own in columns)
        {
            for (int index = own.Count - 1; index >= 0; index--)
            {
                Column column = own[index];
                column.Idle = column.Weight > 0 ? 0 : column.Idle + 1;
                if (column.Weight > 0)
                {
                    sideUnclamped += sideSteps * column.Usage * column.Weight;
                    foreach (int row in column.Rows)
                    {
                        unclamped[row] -= steps[row] * column.Weight;
                    }
                }
                else if (column.Idle > LongestIdle)
                {
                    Discard(own, index);
                }
            }
        }

        for (int row = 0; row < steps.Length; row++)
        {
            Multipliers[row] = domain.IsPriced[row] ? Math.Clamp(unclamped[row], domain.Floor[row], domain.Ceiling[row]) : 0;
        }

        SetPrices();
    }

    /// <summary>One sweep over the products.</summary>
    /// <returns>Σ weight · (reduced cost − the product's least), which is 0 at the optimum.</returns>
    public double Sweep()
    {
        double gap = 0;
        foreach (List<Column> own in columns)
        {
            gap += own.Count > 1 ? Balance(own) : 0;
        }

        return gap;
    }

    /// <summary>Σ weight · reduced cost, over all columns.</summary>
    public double WeightedReducedCost()
    {
        double sum = 0;
        foreach (List<Column> own in columns)
        {
            foreach (Column column in own)
            {
                sum += column.Weight > 0 ? column.Weight * column.ReducedCost(Multipliers, Prices) : 0;
            }
        }

        return sum;
    }

    private void Discard(List<Column> own, int index)
    {
        spare.Push(own[index]);
        own[index] = own[^1];
        own.RemoveAt(own.Count - 1);
    }

    private void SetPrices() =>
        Prices = Vector256.MaxNative(sideUnclamped - sideHigh, Vector256<double>.Zero)
            + (Vector256.MinNative(sideUnclamped - sideLow, Vector256<double>.Zero) * Vector256<double>.Zero.WithElement(CountLane, 1));

    private double Balance(List<Column> own)
    {
        Column best = own[0];
        Column worst = best;
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        double mean = 0;
        foreach (Column column in own)
        {
            double value = column.ReducedCost(Multipliers, Prices);
            mean += column.Weight * value;
            if (value < least)
            {
                least = value;
                best = column;
            }

            if (value > most && column.Weight > 0)
            {
                most = value;
                worst = column;
            }
        }

        if (most > least)
        {
            Shift(worst, best, most - least);
        }

        return mean - least;
    }

    private void Shift(Column from, Column to, double saving)
    {
        Vector256<double> change = to.Usage - from.Usage;
        double curvature = Vector256.Dot(change * change, sideSteps);
        foreach (int row in to.Rows)
        {
            curvature += steps[row];
            sharedSteps[row] = 2 * steps[row];
        }

        foreach (int row in from.Rows)
        {
            curvature += steps[row] - sharedSteps[row];
        }

        double moved = saving < from.Weight * curvature ? saving / curvature : from.Weight;
        from.Weight -= moved;
        to.Weight += moved;
        foreach (int row in from.Rows)
        {
            Move(row, moved);
        }

        foreach (int row in to.Rows)
        {
            Move(row, -moved);
            sharedSteps[row] = 0;
        }

        sideUnclamped += sideSteps * change * moved;
        SetPrices();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int row, double uncovered)
    {
        double value = unclamped[row] += steps[row] * uncovered;
        Multipliers[row] = double.MinNative(double.MaxNative(value, domain.Floor[row]), domain.Ceiling[row]);
    }
}
