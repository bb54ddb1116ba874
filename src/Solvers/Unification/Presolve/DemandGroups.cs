using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lineup.Unification.Presolve;

/// <summary>
/// The demands as the solver sees them. Those of zero are dropped. Where parameters decide the cover, demands that the
/// same sizes cover are merged, since some optimal plan treats them alike, and near ones are numbered together.
/// </summary>
/// <param name="OfRow">The group of each row of the demands, or -1 for a demand of zero.</param>
/// <param name="Coverage">Which size can meet which group.</param>
internal sealed record DemandGroups(int[] OfRow, Coverage Coverage)
{
    public static DemandGroups From(UnificationInstance instance) =>
        instance.Substitutions.IsEmpty ? ByParameters(instance) : BySubstitutions(instance);

    private static DemandGroups BySubstitutions(UnificationInstance instance)
    {
        int count = 0;
        int[] groupOfRow = [.. instance.Demands.Select(demand => demand.Quantity > 0 ? count++ : -1)];
        double[] quantities = [.. instance.Demands.Select(demand => demand.Quantity).Where(quantity => quantity > 0)];
        (int Size, int Demand)[] rows = instance.Index.Substitutions;
        var firstPair = new int[instance.Sizes.Length + 1];
        foreach ((int size, int demand) in rows)
        {
            firstPair[size + 1] += groupOfRow[demand] >= 0 && !instance.Sizes[size].Excluded ? 1 : 0;
        }

        for (int size = 1; size < firstPair.Length; size++)
        {
            firstPair[size] += firstPair[size - 1];
        }

        int[] next = [.. firstPair];
        var pairs = new Cover[firstPair[^1]];
        bool sorted = true;
        for (int row = 0; row < rows.Length; row++)
        {
            if (groupOfRow[rows[row].Demand] is >= 0 and int group && !instance.Sizes[rows[row].Size].Excluded)
            {
                int pair = next[rows[row].Size]++;
                pairs[pair] = new Cover(group, quantities[group] / instance.Substitutions[row].Efficiency,
                    quantities[group] * instance.Substitutions[row].Cost);
                sorted &= pair == firstPair[rows[row].Size] || pairs[pair - 1].Demand < group;
            }
        }

        for (int size = 0; !sorted && size < instance.Sizes.Length; size++)
        {
            pairs.AsSpan(firstPair[size]..firstPair[size + 1]).Sort((first, second) => first.Demand - second.Demand);
        }

        if (instance.Index.HasUnmet)
        {
            pairs = [.. pairs, .. instance.Demands.Index()
                .Where(row => row.Item.Quantity > 0 && instance.UnmetCostOf(row.Item) is not null)
                .Select(row =>
                    new Cover(
                        groupOfRow[row.Index], row.Item.Quantity, row.Item.Quantity * instance.UnmetCostOf(row.Item).GetValueOrDefault()))];
            firstPair = [.. firstPair, pairs.Length];
        }

        return new DemandGroups(groupOfRow, new Coverage(quantities, firstPair, pairs));
    }

    private static DemandGroups ByParameters(UnificationInstance instance)
    {
        int[] rows = [.. Enumerable.Range(0, instance.Demands.Length).Where(row => instance.Demands[row].Quantity > 0)];
        Fitting fitting = instance.Index.Fitting;
        double[] nowhere = [.. Enumerable.Repeat(double.NaN, fitting.Dimensions)];
        double[][] sizes = [.. instance.Sizes.Select(size => size.Excluded ? nowhere : fitting.PointOfSize(size.Parameters.AsSpan()))];
        double[][] demands = [.. instance.Demands.Select(demand => fitting.PointOfDemand(demand.Parameters.AsSpan()))];
        double[][] sizeColumns = Columns(fitting.Dimensions, sizes.Length, (size, parameter) => sizes[size][parameter]);
        var known = new Dictionary<ushort[], int>(new BitsComparer());
        var groupOfRow = new int[instance.Demands.Length];
        Array.Fill(groupOfRow, -1);
        var leaders = new List<int>();
        foreach (int row in rows)
        {
            // The last four words hold the cost of leaving the demand unmet.
            var covering = new ushort[(sizeColumns[0].Length / Coverage.Lanes) + 4];
            Compare(sizeColumns, demands[row], atLeast: true, covering.AsSpan(..^4));
            MemoryMarshal.Write(MemoryMarshal.AsBytes(covering.AsSpan(^4)), instance.UnmetCostOf(instance.Demands[row]) ?? -1);
            if (known.TryAdd(covering, leaders.Count))
            {
                leaders.Add(row);
            }

            groupOfRow[row] = known[covering];
        }

        // In the order of a k-d tree, a size covers few blocks in part.
        double[][] leaderColumns = [.. nowhere.Select((_, parameter) => leaders.Select(row => demands[row][parameter]).ToArray())];
        int[] ordered = Array.ConvertAll(new BlockTree(leaderColumns, splitsWidest: false).Order, leader => leaders[leader]);
        var renumbered = new int[ordered.Length];
        for (int group = 0; group < ordered.Length; group++)
        {
            renumbered[groupOfRow[ordered[group]]] = group;
        }

        var quantities = new double[ordered.Length];
        foreach (int row in rows)
        {
            quantities[groupOfRow[row] = renumbered[groupOfRow[row]]] += instance.Demands[row].Quantity;
        }

        double[][] groupColumns = Columns(fitting.Dimensions, ordered.Length, (group, parameter) => demands[ordered[group]][parameter]);
        (int blocks, bool hasUnmet) = (groupColumns[0].Length / Coverage.Lanes, instance.Index.HasUnmet);
        var masks = new ushort[(sizes.Length + (hasUnmet ? 1 : 0)) * blocks];
        for (int size = 0; size < sizes.Length; size++)
        {
            Compare(groupColumns, sizes[size], atLeast: false, masks.AsSpan(size * blocks, blocks));
        }

        double[]? unmetCosts = hasUnmet ? new double[ordered.Length] : null;
        for (int group = 0; group < unmetCosts?.Length; group++)
        {
            if (instance.UnmetCostOf(instance.Demands[ordered[group]]) is { } price)
            {
                masks[(sizes.Length * blocks) + (group / Coverage.Lanes)] |= (ushort)(1 << (group % Coverage.Lanes));
                unmetCosts[group] = price * quantities[group];
            }
        }

        return new DemandGroups(groupOfRow, new Coverage(quantities, sizes.Length + (hasUnmet ? 1 : 0), masks, unmetCosts));
    }

    /// <summary>A column for each parameter, filled to whole blocks with NaN, which compares with nothing.</summary>
    private static double[][] Columns(int parameters, int count, Func<int, int, double> value)
    {
        var columns = new double[parameters][];
        for (int parameter = 0; parameter < parameters; parameter++)
        {
            columns[parameter] = new double[(count + Coverage.Lanes - 1) / Coverage.Lanes * Coverage.Lanes];
            for (int index = 0; index < columns[parameter].Length; index++)
            {
                columns[parameter][index] = index < count ? value(index, parameter) : double.NaN;
            }
        }

        return columns;
    }

    /// <summary>Sets a bit for each entry of the columns that is at least, or at most, the point in every parameter.</summary>
    private static void Compare(double[][] columns, ReadOnlySpan<double> point, bool atLeast, Span<ushort> masks)
    {
        masks.Fill(ushort.MaxValue);
        for (int parameter = 0; parameter < columns.Length; parameter++)
        {
            ReadOnlySpan<Vector512<double>> column = MemoryMarshal.Cast<double, Vector512<double>>(columns[parameter].AsSpan());
            Vector512<double> sign = Vector512.Create(atLeast ? 1.0 : -1.0);
            Vector512<double> limit = sign * point[parameter];
            for (int block = 0; block < masks.Length; block++)
            {
                masks[block] &= (ushort)(Vector512.GreaterThanOrEqual(column[2 * block] * sign, limit).ExtractMostSignificantBits()
                    | (Vector512.GreaterThanOrEqual(column[(2 * block) + 1] * sign, limit).ExtractMostSignificantBits() << 8));
            }
        }
    }

    private sealed class BitsComparer : IEqualityComparer<ushort[]>
    {
        public bool Equals(ushort[]? first, ushort[]? second) => first.AsSpan().SequenceEqual(second);

        public int GetHashCode(ushort[] bits)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(bits.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
