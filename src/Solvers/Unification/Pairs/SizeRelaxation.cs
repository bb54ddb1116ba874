using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Unification.Pairs;

/// <summary>
/// The subproblem of a size with one affine piece of its cost: it takes every demand that costs less than its multiplier.
/// Loading copies just the blocks in which that can happen, so a pricing is one vector operation or two for each of those.
/// Where unlisted pairs would pass <see cref="MostBlocks"/>, none are kept: each pass works out one size's blocks at a time.
/// </summary>
internal sealed class SizeRelaxation(PairCosts blocks) : Relaxation
{
    /// <summary>128 MB for each thread.</summary>
    private const int MostBlocks = 2 << 20;

    private readonly PairReader reader = blocks.CreateReader();
    private readonly Floats reach = new(blocks.Demands);
    private readonly Dictionary<long, (double Intercept, float Slope)> pieces = [];
    private readonly double[] straightIntercepts = Intercepts(blocks);
    private Floats costs = new(0);
    private int[] vectorOf = [];
    private int[] ends = [];
    private double[] intercepts = [];
    private Option[] loaded = [];
    private bool streams;

    public override int Rows => blocks.Demands;

    public override Floats Floor => blocks.Floor;

    public override Floats RightSides { get; } = Floats.Ones(blocks.Demands);

    public override double Constant { get; } = blocks.Constant / blocks.Unit;

    public override float LargestRadius => blocks.LargestRadius;

    /// <summary>No demand is worth less than its cheapest cover, nor more than a cover that is sure to be made.</summary>
    public override bool Propagate(OptionNode node, Floats lower, Floats upper)
    {
        ReadOnlySpan<Option> options = node.Options;
        Unbounded(lower.Values);
        Unbounded(upper.Values);
        if (!reader.IsComplete)
        {
            blocks.Widen(node.Multipliers, lower, 0.5f);
            reader.Within(lower);
        }

        for (int first = 0, end; first < options.Length; first = end)
        {
            end = OptionNode.EndOfItem(options, first);
            (float least, float most) = (float.MaxValue, 0);
            foreach (Option option in options[first..end])
            {
                float slope = Terms(option).Slope;
                (least, most) = (float.MinNative(least, slope), float.MaxNative(most, slope));
            }

            LowerTo(lower.Vectors, reader.RowOf(options[first].Item, least));
            if (options[first].Forced)
            {
                LowerTo(upper.Vectors, reader.RowOf(options[first].Item, most));
            }
        }

        return double.IsFinite(lower.Total());
    }

    public override void Load(ReadOnlySpan<Option> options, Floats upper)
    {
        if (options.Length > ends.Length)
        {
            (ends, intercepts, loaded) = (new int[2 * options.Length], new double[2 * options.Length], new Option[2 * options.Length]);
        }

        options.CopyTo(loaded);
        reader.Within(upper);
        streams = false;
        for (int index = 0, count = 0; index < options.Length && !streams; index++)
        {
            ends[index] = count = Copy(options[index], index, count, upper);
            streams = count > MostBlocks && !reader.IsComplete;
        }
    }

    public override void Price(Floats multipliers, Span<float> values)
    {
        if (!streams)
        {
            PriceCopies(multipliers, values);
            return;
        }

        reader.Within(multipliers);
        for (int index = 0; index < values.Length; index++)
        {
            PriceCopies(multipliers, values[Stream(index, multipliers)]);
        }
    }

    public override double Certify(Floats multipliers, Span<double> values, bool closely)
    {
        if (closely)
        {
            return CertifyFromTheModel(multipliers, values);
        }

        reader.Within(multipliers);
        for (int index = 0; index < (streams ? values.Length : 1); index++)
        {
            CertifyCopies(multipliers, values[streams ? Stream(index, multipliers) : ..]);
        }

        return multipliers.Total();
    }

    public override void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        for (int index = 0; index < (streams ? weights.Length : 1); index++)
        {
            if (!streams || weights[index] != 0)
            {
                CoverByCopies(multipliers, weights[streams ? Stream(index, multipliers) : ..], uncovered);
            }
        }
    }

    public override void SumCovered(Floats multipliers, Floats figures, Span<float> sums)
    {
        for (int index = 0; index < (streams ? sums.Length : 1); index++)
        {
            SumOverCopies(multipliers, figures, sums[streams ? Stream(index, multipliers) : ..]);
        }
    }

    /// <summary>Makes one option's blocks the only copies, and gives its place.</summary>
    private Range Stream(int index, Floats multipliers)
    {
        ends[0] = Copy(loaded[index], 0, 0, multipliers);
        return index..(index + 1);
    }

    /// <summary>Copies an option's blocks that hold a cost below its limit, after so many others. Gives the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Copy(Option option, int slot, int count, Floats upper)
    {
        (intercepts[slot], float slope) = Terms(option);
        PairRow row = reader.RowOf(option.Item, slope);
        WorkClock.Add(20 + (row.Length * (reader.IsComplete ? 5L : 25L)));
        if (count + row.Length > vectorOf.Length)
        {
            Grow(count + row.Length);
        }

        ReadOnlySpan<Vector512<float>> limits = upper.Vectors;
        Span<Vector512<float>> copies = costs.Vectors;
        Span<int> places = vectorOf;
        for (int block = 0; block < row.Length; block++)
        {
            Vector512<float> cost = copies[count] = row[block];
            int vector = places[count] = row.VectorOf(block);
            count += Vector512.LessThan(cost, limits[vector]).ExtractMostSignificantBits() != 0 ? 1 : 0;
        }

        return count;
    }

    private void PriceCopies(Floats multipliers, Span<float> values)
    {
        ref Vector512<float> cost = ref MemoryMarshal.GetReference(costs.Vectors);
        ref Vector512<float> multiplier = ref MemoryMarshal.GetReference(multipliers.Vectors);
        ref int vector = ref MemoryMarshal.GetArrayDataReference(vectorOf);
        nint block = 0;
        for (int index = 0; index < values.Length; index++)
        {
            Vector512<float> sum = Vector512<float>.Zero;
            for (nint end = ends[index]; block < end; block++)
            {
                Vector512<float> price = Unsafe.Add(ref multiplier, (uint)Unsafe.Add(ref vector, block));
                sum += Vector512.MinNative(Unsafe.Add(ref cost, block) - price, Vector512<float>.Zero);
            }

            values[index] = (float)intercepts[index] + Floats.Sum(sum);
        }

        WorkClock.Add(2 * block);
    }

    private void CertifyCopies(Floats multipliers, Span<double> values)
    {
        ReadOnlySpan<Vector512<float>> copies = costs.Vectors, prices = multipliers.Vectors;
        for (int index = 0, block = 0; index < values.Length; index++)
        {
            Vector512<double> sum = Vector512<double>.Zero;
            for (int end = ends[index]; block < end; block++)
            {
                Vector512<float> price = prices[vectorOf[block]];
                Vector512<float> cost = Vector512.MinNative(copies[block], price);
                sum += Vector512.WidenLower(cost) - Vector512.WidenLower(price)
                    + (Vector512.WidenUpper(cost) - Vector512.WidenUpper(price));
            }

            values[index] = intercepts[index] + Vector512.Sum(sum);
        }
    }

    private void CoverByCopies(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        ref Vector512<float> cost = ref MemoryMarshal.GetReference(costs.Vectors);
        ref Vector512<float> multiplier = ref MemoryMarshal.GetReference(multipliers.Vectors);
        ref Vector512<float> left = ref MemoryMarshal.GetReference(uncovered.Vectors);
        ref int vectors = ref MemoryMarshal.GetArrayDataReference(vectorOf);
        for (int index = 0; index < weights.Length; index++)
        {
            if (weights[index] != 0)
            {
                Vector512<float> weight = Vector512.Create(weights[index]);
                for (nint block = index == 0 ? 0 : ends[index - 1], end = ends[index]; block < end; block++)
                {
                    uint vector = (uint)Unsafe.Add(ref vectors, block);
                    Vector512<float> before = Unsafe.Add(ref left, vector);
                    Unsafe.Add(ref left, vector) = Vector512.ConditionalSelect(
                        Vector512.LessThan(Unsafe.Add(ref cost, block), Unsafe.Add(ref multiplier, vector)), before - weight, before);
                }
            }
        }
    }

    private void SumOverCopies(Floats multipliers, Floats figures, Span<float> sums)
    {
        ReadOnlySpan<Vector512<float>> copies = costs.Vectors, prices = multipliers.Vectors, amounts = figures.Vectors;
        for (int index = 0, block = 0; index < sums.Length; index++)
        {
            Vector512<float> sum = Vector512<float>.Zero;
            for (int end = ends[index]; block < end; block++)
            {
                int vector = vectorOf[block];
                sum = Vector512.ConditionalSelect(Vector512.LessThanOrEqual(copies[block], prices[vector]), sum + amounts[vector], sum);
            }

            sums[index] = Floats.Sum(sum);
        }
    }

    /// <summary>Each straight size's intercept, and NaN for the others.</summary>
    private static double[] Intercepts(PairCosts blocks)
    {
        var intercepts = new double[blocks.Sizes];
        for (int size = 0; size < intercepts.Length; size++)
        {
            intercepts[size] = blocks.IsStraight(size) ? blocks.Terms(size, 0).Intercept : double.NaN;
        }

        return intercepts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LowerTo(Span<Vector512<float>> limits, PairRow row)
    {
        for (int block = 0; block < row.Length; block++)
        {
            ref Vector512<float> limit = ref limits[row.VectorOf(block)];
            limit = Vector512.MinNative(limit, row[block]);
        }
    }

    private void Unbounded(Span<float> limits)
    {
        limits[..Rows].Fill(float.PositiveInfinity);
        limits[Rows..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Intercept, float Slope) Terms(Option option) =>
        straightIntercepts[option.Item] is >= 0 and var intercept ? (intercept, 0) : PieceTerms(option);

    private (double Intercept, float Slope) PieceTerms(Option option)
    {
        ref (double, float) terms = ref CollectionsMarshal.GetValueRefOrAddDefault(
            pieces, ((long)option.Kind * blocks.Sizes) + option.Item, out bool known);
        return known ? terms : terms = blocks.Terms(option.Item, option.Kind);
    }

    private void Grow(int needed)
    {
        var larger = new Floats(Math.Max(needed + (needed / 2), Math.Min(1 << 16, 4 * needed)) * Floats.Lanes);
        costs.CopyTo(larger);
        costs = larger;
        Array.Resize(ref vectorOf, larger.Length / Floats.Lanes);
    }

    /// <summary>
    /// The values from the instance's own doubles. The multipliers are raised by about what the costs lost in becoming
    /// floats, which returns those that were held to a cost to the level stretch above it.
    /// </summary>
    private double CertifyFromTheModel(Floats multipliers, Span<double> values)
    {
        const double Lift = 1 + 6e-7;
        ReadOnlySpan<float> prices = multipliers.Values;
        TensorPrimitives.Multiply(prices, 1.00001f, reach.Values);
        reader.Within(reach);
        List<(int Demand, double Cost)> pairs = [];
        for (int index = 0; index < values.Length; index++)
        {
            double value = blocks.Intercept(loaded[index].Item, loaded[index].Kind);
            reader.List(loaded[index].Item, loaded[index].Kind, pairs);
            foreach ((int demand, double cost) in CollectionsMarshal.AsSpan(pairs))
            {
                value += double.MinNative(0, cost - (prices[demand] * Lift * blocks.Unit));
            }

            values[index] = value / blocks.Unit;
        }

        return multipliers.Total() * Lift;
    }
}
