using System.Numerics;

namespace Lineup.Blocks;

/// <summary>
/// Solves min { Σ cⱼxⱼ : 0 ≤ x ≤ 1, least ≤ Σ wⱼxⱼ ≤ most } in expected linear time, by a weighted selection of the critical ratio (Balas
/// and Zemel, <i>An algorithm for large zero-one knapsack problems</i>).
/// </summary>
internal static class ContinuousKnapsack
{
    /// <summary>Moves the entries with the least cost for their weight to the front, until they weigh a load or run out.</summary>
    /// <returns>How many are taken whole, the part that is taken of the next, and the ratio of that one.</returns>
    public static (int Whole, T Part, T Ratio) Fill<T>(Span<Candidate<T>> entries, T load)
        where T : unmanaged, IBinaryFloatingPointIeee754<T>
    {
        int start = 0;
        for (int end = entries.Length; start < end;)
        {
            (entries[(start + end) / 2], entries[end - 1]) = (entries[end - 1], entries[(start + end) / 2]);
            Candidate<T> pivot = entries[end - 1];
            (int below, T weight) = (start, T.Zero);
            for (int index = start; index < end - 1; index++)
            {
                // Every other tie goes to the front, so that equal ratios halve the range too.
                Candidate<T> entry = entries[index];
                int isBelow = (entry.Ratio < pivot.Ratio ? 1 : 0) | ((entry.Ratio == pivot.Ratio ? 1 : 0) & index);
                (entries[index], entries[below]) = (entries[below], entry);
                below += isBelow;
                weight += entry.Weight * T.CreateTruncating(isBelow);
            }

            (entries[below], entries[end - 1]) = (pivot, entries[below]);
            if (weight > load)
            {
                end = below;
            }
            else if (weight + pivot.Weight >= load || (below == end - 1 && end < entries.Length))
            {
                return (below, T.Min(T.One, (load - weight) / pivot.Weight), pivot.Ratio);
            }
            else
            {
                load -= weight + pivot.Weight;
                start = below + 1;
            }
        }

        return (start, T.Zero, start > 0 ? entries[start - 1].Ratio : T.Zero);
    }
}

/// <summary>A share in a knapsack, with its reduced cost over its weight, which is above 0.</summary>
internal readonly record struct Candidate<T>(T Ratio, T Weight, int Share);
