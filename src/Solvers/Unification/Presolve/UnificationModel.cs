using System.Collections.Immutable;

namespace Lineup.Unification.Presolve;

/// <summary>A unification instance by indexes: its merged demands, its coverage and its costs.</summary>
internal sealed class UnificationModel
{
    public UnificationModel(UnificationInstance instance)
    {
        Instance = instance;
        if (instance.Substitutions.IsEmpty)
        {
            FaultList.LimitPairs("sizes and demands", (long)instance.Sizes.Length * instance.Demands.Length);
        }

        Rows = instance.Index.HasUnmet ? instance.Index.Sizes.Add(new Size("", [], Required: true)) : instance.Index.Sizes;
        (GroupOfRow, Coverage) = DemandGroups.From(instance);
        Costs = new SizeCost[Sizes];
        MostVolume = new double[Sizes];
        Required = new bool[Sizes];
        CoverCount = new int[Demands];
        MostChosen = Math.Min(instance.MaxSizes ?? Sizes, instance.Sizes.Length) + Sizes - instance.Sizes.Length;
        for (int size = 0; size < Sizes; size++)
        {
            (double least, double most) = (double.PositiveInfinity, 0);
            foreach (Cover cover in Coverage.Of(size))
            {
                least = double.MinNative(least, cover.Volume);
                most += cover.Volume;
                CoverCount[cover.Demand]++;
            }

            Size row = Rows[size];
            Costs[size] = new SizeCost(row, instance.Index.DiscountsBySize.ElementAtOrDefault(size), least, MostVolume[size] = most);
            if (Required[size] = row.Required)
            {
                Constant += row.FixedCost;
                MostChosen--;
            }
        }
    }

    public UnificationInstance Instance { get; }

    /// <summary>
    /// The sizes. Where demand may be left unmet, one more comes last and stands for that: it is required, and takes no place.
    /// </summary>
    public ImmutableArray<Size> Rows { get; }

    public int Sizes => Coverage.Sizes;

    /// <summary>How many demands there are after merging.</summary>
    public int Demands => Coverage.Demands;

    /// <summary>The merged demand of each row of the demands, or -1 for a demand of zero.</summary>
    public int[] GroupOfRow { get; }

    public Coverage Coverage { get; }

    public SizeCost[] Costs { get; }

    /// <summary>By size: the volume of all the demands that it can meet.</summary>
    public double[] MostVolume { get; }

    public bool[] Required { get; }

    /// <summary>By demand: how many sizes can meet it.</summary>
    public int[] CoverCount { get; }

    /// <summary>The fixed costs of the required sizes.</summary>
    public double Constant { get; }

    /// <summary>The most sizes that may be chosen beside the required ones; negative if those alone are too many.</summary>
    public int MostChosen { get; }

    /// <summary>Whether <c>maxSizes</c> rules out any series.</summary>
    public bool IsLimited => Instance.MaxSizes < Instance.Sizes.Length;

    /// <summary>The ids of the demands that were merged into those that pass a test.</summary>
    public IEnumerable<string> DemandIds(Func<int, bool> test) =>
        Instance.Demands.Where((_, row) => GroupOfRow[row] >= 0 && test(GroupOfRow[row])).Select(demand => demand.Id);
}
