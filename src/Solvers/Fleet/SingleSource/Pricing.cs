using System.Runtime.Intrinsics;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>What a state's knapsack gave.</summary>
/// <param name="Value">v: no set of jobs has a lower priced cost.</param>
/// <param name="Linear">The same from the linear relaxation.</param>
/// <param name="Rate">What a unit of load costs in that relaxation.</param>
/// <param name="Magnitude">The size of the terms that were summed, for a margin against their rounding.</param>
internal readonly record struct StateValue(double Value, double Linear, double Rate, double Magnitude);

/// <summary>
/// Solves a product's subproblem within a <see cref="Domain"/>: v = development + min { Σ (cⱼ + ν·eⱼ − λⱼ)·xⱼ + g(Σ wⱼxⱼ) } over the sets
/// of jobs that fit, where ν prices emissions, and development and g include the prices of the budget and the count.
/// </summary>
internal sealed class Pricing(SingleSourceModel model, Domain domain)
{
    /// <summary>Covers the rounding of sums of doubles, relative to the sum of their magnitudes.</summary>
    public const double Safety = 1e-12;

    private readonly Knapsack knapsack = new(model.Jobs);
    private readonly int[] chosen = new int[model.Jobs];

    /// <summary>Whether the last solve found a set of jobs below its threshold.</summary>
    public bool HasSolution => knapsack.HasSolution;

    /// <summary>That set's free pairs.</summary>
    public ReadOnlySpan<int> Solution => chosen.AsSpan(0, knapsack.ReadSolution(chosen));

    /// <param name="product">The product.</param>
    /// <param name="kind">One of its states that the domain allows.</param>
    /// <param name="multipliers">By row of a job or product.</param>
    /// <param name="prices">Of the side rows.</param>
    /// <param name="threshold">A value from which a bound will do.</param>
    public StateValue Solve(int product, int kind, ReadOnlySpan<double> multipliers, Vector256<double> prices, double threshold)
    {
        ProductState state = model.StateOf(product, kind);
        UnitCurve curve = state.Curve;
        FixedJobs given = domain.Fixed[product];
        double budgetPrice = prices[BudgetLane];
        double emissionPrice = prices[EmissionLane];
        double leastRate = curve.IsStepped ? 0 : curve.RateAt(0, budgetPrice);
        double charged = curve.IsLinear ? leastRate : 0;
        double room = curve.Capacity - given.Load;
        knapsack.Clear();
        foreach (ref readonly FreePair pair in room > 0 ? domain.FreeOf(product) : [])
        {
            double profit = multipliers[pair.Job] - pair.Cost - (emissionPrice * pair.Emissions);
            if (profit > leastRate * pair.Units && pair.Units <= room)
            {
                knapsack.Add(pair.Pair, profit - (charged * pair.Units), pair.Units);
            }
        }

        double paid = state.Cost + (budgetPrice * state.Spend) + given.Cost + (emissionPrice * given.Emissions) + (charged * given.Load);
        double rowPrices = kind == Developed ? prices[CountLane] - multipliers[model.RowOf(product)] : 0;
        double constant = paid + rowPrices;
        double gain = knapsack.Solve(given.Load, curve.Capacity, curve.IsLinear ? null : curve, budgetPrice, constant - threshold);
        double magnitude = paid + Math.Abs(rowPrices) + Math.Abs(knapsack.LinearBound);
        return new StateValue(constant - gain, constant - knapsack.LinearBound, charged + knapsack.CriticalRate, magnitude);
    }
}
