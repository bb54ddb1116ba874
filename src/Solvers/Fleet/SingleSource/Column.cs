using System.Runtime.Intrinsics;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// A solution of a product's subproblem: a state, and the free jobs that it does beside the fixed ones. In one of
/// <see cref="CoverKnapsack"/>, products stand for the pairs. It is reused.
/// </summary>
internal sealed class Column
{
    private int[] pairs = [];
    private int[] rows = [];
    private int rowCount;
    private int count;

    public int Kind { get; private set; }

    public double Cost { get; private set; }

    /// <summary>What it takes of the side rows.</summary>
    public Vector256<double> Usage { get; private set; }

    /// <summary>Its share in the fractional solution. A product's add up to 1.</summary>
    public double Weight { get; set; }

    /// <summary>For how many steps it has had no weight.</summary>
    public int Idle { get; set; }

    public ReadOnlySpan<int> Pairs => pairs.AsSpan(0, count);

    /// <summary>The priced rows that it covers.</summary>
    public ReadOnlySpan<int> Rows => rows.AsSpan(0, rowCount);

    /// <summary>Takes a state and pairs, and has no cost until it is fitted.</summary>
    public void Set(int kind, ReadOnlySpan<int> chosen)
    {
        if (chosen.Length >= pairs.Length)
        {
            pairs = new int[(2 * chosen.Length) + 1];
            rows = new int[pairs.Length];
        }

        chosen.CopyTo(pairs);
        count = chosen.Length;
        Kind = kind;
        Weight = 0;
        Idle = 0;
    }

    /// <summary>Drops the pairs that are not free in a domain, costs the rest with its fixed jobs, and says whether they fit.</summary>
    public bool Fit(SingleSourceModel model, Domain domain, int product)
    {
        if (product == model.Unmet)
        {
            return FitCover(model, domain);
        }

        if (!domain.Allows(product, Kind))
        {
            return false;
        }

        (double load, double cost, double emissions) = domain.Fixed[product];
        int kept = 0;
        foreach (int pair in Pairs)
        {
            if (domain.Has(pair) && domain.FixedPair[model.Job[pair]] < 0)
            {
                rows[kept] = model.Job[pair];
                pairs[kept++] = pair;
                load += model.Units[pair];
                cost += model.Cost[pair];
                emissions += model.Emissions[pair];
            }
        }

        count = kept;
        rows[kept] = model.RowOf(product);
        rowCount = kept + (Kind == SingleSourceModel.Developed && domain.IsPriced[rows[kept]] ? 1 : 0);
        ProductState state = model.StateOf(product, Kind);
        Cost = state.Cost + cost + state.Curve.Cost(load, 0);
        Usage = model.Usage(product, Kind, load, emissions);
        return load <= state.Curve.Capacity * (1 + 1e-13);
    }

    /// <summary>Its cost, with the side rows priced, less the multipliers of its rows.</summary>
    public double ReducedCost(double[] multipliers, Vector256<double> prices)
    {
        double value = Cost + Vector256.Dot(prices, Usage);
        foreach (int row in Rows)
        {
            value -= multipliers[row];
        }

        return value;
    }

    private bool FitCover(SingleSourceModel model, Domain domain)
    {
        double load = 0;
        int kept = 0;
        foreach (int product in Pairs)
        {
            if (domain.IsPriced[model.RowOf(product)])
            {
                rows[kept] = model.RowOf(product);
                pairs[kept++] = product;
                load += domain.Gains[product];
            }
        }

        count = rowCount = kept;
        Cost = 0;
        Usage = Vector256<double>.Zero;
        return load <= domain.Spare * (1 + 1e-13);
    }
}
