using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;

namespace Lineup.Fleet.Linear;

/// <summary>
/// Groups of products that do the same jobs in much the same way, such as near twins or the sites of one region, so that one can stand in
/// for another at little cost. They are the clusters of average linkage (Sokal and Michener, <i>A statistical method for evaluating
/// systematic relationships</i>) that lie well apart from the rest, so any two are nested or disjoint.
/// </summary>
internal static class ProductFamilies
{
    /// <summary>A family's distance to the cluster that it joins is at least this many times that between its own two halves.</summary>
    private const float Distinct = 2;

    /// <summary>The most steps that the distances may take.</summary>
    private const double MostWork = 2e9;

    /// <summary>Whether most products are in families of three or more. Points that lie at random seldom are.</summary>
    public static bool ArePrevalent(FleetIndex index) =>
        2 * Of(index).Where(family => family.Length > 2).SelectMany(family => family).Distinct().Count() > index.Products;

    /// <summary>The families of more than one product and fewer than all.</summary>
    public static List<int[]> Of(FleetIndex index)
    {
        var families = new List<int[]>();
        int products = index.Products;
        if ((double)products * products * Math.Max(products, index.Tasks.Length) > MostWork)
        {
            return families;
        }

        float[][] distances = Distances(index);
        int[][] members = [.. Enumerable.Range(0, products).Select(product => (int[])[product])];
        var widths = new float[products];
        var chain = new List<int>();
        for (int left = products; left > 1;)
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
                families.AddRange(members[half].Length > 1 && distance > Distinct * widths[half] ? [members[half]] : []);
            }

            float share = (float)members[one].Length / (members[one].Length + members[other].Length);
            for (int third = 0; third < products; third++)
            {
                distances[one][third] = distances[third][one] = (share * distances[one][third]) + ((1 - share) * distances[other][third]);
                distances[third][other] = float.PositiveInfinity;
            }

            members[one] = [.. members[one], .. members[other]];
            members[other] = [];
            widths[one] = distance;
        }
    }

    /// <summary>Euclidean, in each task's cost and units as shares of that task's largest.</summary>
    private static float[][] Distances(FleetIndex index)
    {
        int tasks = index.Tasks.Length;
        var largest = new double[2 * tasks];
        foreach (TaskCapability pair in index.Pairs)
        {
            largest[pair.Task] = Math.Max(largest[pair.Task], pair.Cost);
            largest[tasks + pair.Task] = Math.Max(largest[tasks + pair.Task], pair.Units);
        }

        // A task that a product cannot do counts as twice the largest.
        var profiles = new Floats[index.Products];
        var distances = new float[index.Products][];
        for (int product = 0; product < index.Products; product++)
        {
            profiles[product] = new Floats(2 * tasks);
            distances[product] = new float[index.Products];
            profiles[product].Values[..tasks].Fill(2);
        }

        foreach (TaskCapability pair in index.Pairs)
        {
            profiles[pair.Product].Values[pair.Task] = pair.Cost > 0 ? (float)(pair.Cost / largest[pair.Task]) : 0;
            profiles[pair.Product].Values[tasks + pair.Task] = pair.Units > 0 ? (float)(pair.Units / largest[tasks + pair.Task]) : 0;
        }

        for (int one = 0; one < index.Products; one++)
        {
            distances[one][one] = float.PositiveInfinity;
            for (int other = 0; other < one; other++)
            {
                distances[one][other] = distances[other][one] = Distance(profiles[one], profiles[other]);
            }
        }

        return distances;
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
