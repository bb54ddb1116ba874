namespace Lineup.Fleet.SingleSource;

/// <summary>
/// The knapsack of the products that stay undeveloped: together they may take away no more than the capacity that is to spare. Each product
/// has a row yᵢ + zᵢ ≥ 1, which its development or this knapsack covers. That Lagrangian decomposition (Guignard and Kim, <i>Lagrangean
/// decomposition: a model yielding stronger Lagrangean bounds</i>) gives the bound of all the cuts that the total capacity implies.
/// </summary>
internal sealed class CoverKnapsack(SingleSourceModel model, Domain domain)
{
    private readonly Knapsack knapsack = new(model.Products);
    private readonly int[] chosen = new int[model.Products];

    /// <summary>Whether the last solve found a set of products below its threshold.</summary>
    public bool HasSolution => knapsack.HasSolution;

    /// <summary>That set.</summary>
    public ReadOnlySpan<int> Solution => chosen.AsSpan(0, knapsack.ReadSolution(chosen));

    /// <summary>A bound on min { −Σ μᵢzᵢ }, which is exact if it is below a threshold.</summary>
    /// <param name="multipliers">By row.</param>
    /// <param name="threshold">A value from which a bound will do.</param>
    /// <param name="held">A product whose zᵢ is given, or -1.</param>
    /// <param name="isClosed">That zᵢ.</param>
    public double Solve(ReadOnlySpan<double> multipliers, double threshold, int held = -1, bool isClosed = false)
    {
        knapsack.Clear();
        for (int product = 0; product < model.Products; product++)
        {
            if (multipliers[model.RowOf(product)] > 0 && product != held)
            {
                knapsack.Add(product, multipliers[model.RowOf(product)], domain.Gains[product]);
            }
        }

        double load = isClosed ? domain.Gains[held] : 0;
        double given = isClosed ? multipliers[model.RowOf(held)] : 0;
        return load > domain.Spare ? double.PositiveInfinity : -given - knapsack.Solve(load, domain.Spare, null, 0, -threshold - given);
    }
}
