using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Lineup.Lagrangian;

/// <summary>
/// Groups of items that do the same jobs in much the same way, such as near twins or the sites of one region. One can stand in for another
/// at little cost, so a branch on one item is undone by the next, and a branch on their count is not. They are the clusters of average
/// linkage (Sokal and Michener, <i>A statistical method for evaluating systematic relationships</i>), so any two are nested or disjoint.
/// </summary>
internal static class Families
{
    /// <summary>Whether the distances between so many profiles of such a length take little enough work.</summary>
    public static bool CanBeFound(int items, int length) => (double)items * items * Math.Max(items, length) <= 2e9;

    /// <summary>The families of more than one item and fewer than all.</summary>
    /// <param name="profiles">By item: figures whose Euclidean distance says how unlike two are.</param>
    /// <param name="distinct">A family's distance to the cluster that it joins is more than this many times that between its
    /// halves.</param>
    public static List<int[]> Of(Floats[] profiles, float distinct)
    {
        var families = new List<int[]>();
        int items = profiles.Length;
        float[][] distances = Array.ConvertAll(profiles, _ => new float[items]);
        for (int one = 0; one < items; one++)
        {
            distances[one][one] = float.PositiveInfinity;
            for (int other = 0; other < one; other++)
            {
                distances[one][other] = distances[other][one] = Distance(profiles[one], profiles[other]);
            }
        }

        int[][] members = [.. Enumerable.Range(0, items).Select(item => (int[])[item])];
        var widths = new float[items];
        var chain = new List<int>();
        for (int left = items; left > 1;)
        {
            // A chain of nearest neighbours ends in two that are each other's, and those can be merged at once.
            if (chain is [])
            {
                chain.Add(Array.FindIndex(members, cluster => cluster is not []));
            }

            int one = chain[^1];
            int other = TensorPrimitives.IndexOfMin<float>(distances[one]);
            if (chain.Count > 1 && distances[one][chain[^2]] <= distances[one][other])
            {
                Merge(one, chain[^2]);
                chain.RemoveRange(chain.Count - 2, 2);
                left--;
            }
            else
            {
                chain.Add(other);
            }
        }

        return families;

        void Merge(int one, int other)
        {
            float distance = distances[one][other];
            foreach (int half in (ReadOnlySpan<int>)[one, other])
            {
                families.AddRange(members[half].Length > 1 && distance > distinct * widths[half] ? [members[half]] : []);
            }

            float share = (float)members[one].Length / (members[one].Length + members[other].Length);
            for (int third = 0; third < items; third++)
            {
                distances[one][third] = distances[third][one] = (share * distances[one][third]) + ((1 - share) * distances[other][third]);
                distances[third][other] = float.PositiveInfinity;
            }

            members[one] = [.. members[one], .. members[other]];
            members[other] = [];
            widths[one] = distance;
        }
    }

    /// <summary>It sums in vectors of one width, so that every processor rounds alike and finds the same families.</summary>
    private static float Distance(Floats one, Floats other)
    {
        Vector512<float> sum = Vector512<float>.Zero;
        for (int vector = 0; vector < one.Vectors.Length; vector++)
        {
            Vector512<float> difference = one.Vectors[vector] - other.Vectors[vector];
            sum += difference * difference;
        }

        return MathF.Sqrt(Floats.Sum(sum));
    }
}
