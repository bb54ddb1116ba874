using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Blocks;

/// <summary>
/// Values an item from all of its shares, in double precision. A knapsack's value is Σ min(0, dⱼ − μ·wⱼ) + μ·load, with d the reduced
/// costs and the load at the end of its range that μ presses on. That is a bound for any μ, and the optimum at the critical ratio.
/// </summary>
internal sealed class ItemValuer(BlockProgram program)
{
    /// <summary>Covers the rounding of sums of doubles, relative to the sum of their magnitudes.</summary>
    private const double Safety = 1e-13;

    private double[] costs = [];
    private Candidate<double>[] candidates = [];

    /// <summary>The reduced costs of the last knapsack's shares.</summary>
    public ReadOnlySpan<double> Costs => costs;

    public static double ReducedCost(double cost, ReadOnlySpan<Entry> entries, ReadOnlySpan<double> prices)
    {
        double magnitude = cost;
        foreach ((int row, double value) in entries)
        {
            cost -= value * prices[row];
            magnitude += Math.Abs(value * prices[row]);
        }

        return cost - (Safety * magnitude);
    }

    /// <summary>The value of a knapsack of an open item, in money, and its μ.</summary>
    public (double Value, double Ratio) Solve(BlockProgram.Knapsack knapsack, ReadOnlySpan<double> prices)
    {
        ReadOnlySpan<BlockProgram.Share> shares = program.Shares[knapsack.First..knapsack.End];
        Arrays.Reserve(ref costs, shares.Length);
        Arrays.Reserve(ref candidates, shares.Length);
        WorkClock.Add(30 + (5L * shares.Length));
        (int count, double load, double value) = (0, 0, 0);
        for (int index = 0; index < shares.Length; index++)
        {
            double cost = costs[index] = ReducedCost(shares[index].Cost, program.EntriesOfShare(knapsack.First + index), prices);
            if (cost < 0)
            {
                value += cost;
                load += shares[index].Weight;
                candidates[count] = new(cost / shares[index].Weight, shares[index].Weight, index);
                count += shares[index].Weight > 0 ? 1 : 0;
            }
        }

        if (load >= knapsack.Least && load <= knapsack.Most)
        {
            return (value, 0);
        }

        bool isShort = load < knapsack.Least;
        for (int index = 0; isShort && index < shares.Length; index++)
        {
            if (costs[index] >= 0 && shares[index].Weight > 0)
            {
                candidates[count++] = new(costs[index] / shares[index].Weight, shares[index].Weight, index);
            }
        }

        double ratio = ContinuousKnapsack.Fill(candidates.AsSpan(0, count), isShort ? knapsack.Least : knapsack.Most).Ratio;
        ratio = isShort ? Math.Max(0, ratio) : Math.Min(0, ratio);
        double paid = ratio * (isShort ? knapsack.Least : knapsack.Most);
        value = 0;
        for (int index = 0; index < shares.Length; index++)
        {
            value += double.MinNative(0, costs[index] - (ratio * shares[index].Weight));
        }

        return (value + paid - (10 * Safety * (Math.Abs(paid) - value)), ratio);
    }
}
