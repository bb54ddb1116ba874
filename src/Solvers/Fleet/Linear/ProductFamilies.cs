using Lineup.Lagrangian;

namespace Lineup.Fleet.Linear;

/// <summary>The <see cref="Families"/> of a fleet's products that lie well apart from the rest.</summary>
internal static class ProductFamilies
{
    /// <summary>Whether most products are in families of three or more. Points that lie at random seldom are.</summary>
    public static bool ArePrevalent(FleetIndex index) =>
        2 * Of(index).Where(family => family.Length > 2).SelectMany(family => family).Distinct().Count() > index.Products;

    public static List<int[]> Of(FleetIndex index) =>
        Families.CanBeFound(index.Products, index.Tasks.Length) ? Families.Of(Profiles(index), distinct: 2) : [];

    /// <summary>Each task's cost and units as shares of that task's largest.</summary>
    private static Floats[] Profiles(FleetIndex index)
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
        for (int product = 0; product < index.Products; product++)
        {
            profiles[product] = new Floats(2 * tasks);
            profiles[product].Values[..tasks].Fill(2);
        }

        foreach (TaskCapability pair in index.Pairs)
        {
            profiles[pair.Product].Values[pair.Task] = pair.Cost > 0 ? (float)(pair.Cost / largest[pair.Task]) : 0;
            profiles[pair.Product].Values[tasks + pair.Task] = pair.Units > 0 ? (float)(pair.Units / largest[tasks + pair.Task]) : 0;
        }

        return profiles;
    }
}
