using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;

namespace Lineup.Unification.Pairs;

/// <summary>
/// What the search needs of an uncapacitated problem: min Σᵢ fᵢ·yᵢ + Σⱼ min { cᵢⱼ : yᵢ = 1 }, with a limit on Σᵢ yᵢ. The pairs are either
/// listed, in <see cref="CostBlocks"/>, or worked out when they are wanted, in <see cref="Unlisted.UnlistedCosts"/>.
/// </summary>
internal abstract class PairCosts
{
    /// <summary>Larger costs are lowered to this, so that sums of them stay finite.</summary>
    protected const double Largest = 1e25;

    public abstract int Sizes { get; }

    public abstract int Demands { get; }

    /// <summary>The money that one unit of the search stands for.</summary>
    public abstract double Unit { get; }

    /// <summary>The least that each demand can cost, before fixed costs.</summary>
    public abstract Floats Floor { get; }

    /// <summary>The fixed costs of the required sizes, in money.</summary>
    public abstract double Constant { get; }

    /// <summary>The most sizes that may be chosen beside the required ones.</summary>
    public abstract int MostChosen { get; }

    /// <inheritdoc cref="Relaxation.LargestRadius"/>
    public virtual float LargestRadius => float.PositiveInfinity;

    public abstract bool IsRequired(int size);

    /// <summary>Whether a size's cost is one line, whose slope is then part of each pair's cost.</summary>
    public virtual bool IsStraight(int size) => true;

    /// <summary>The intercept of a piece, in money.</summary>
    public abstract double Intercept(int size, int piece);

    /// <summary>The intercept of a piece in the search's unit, and its slope as <see cref="PairReader.RowOf"/> takes it.</summary>
    public virtual (double Intercept, float Slope) Terms(int size, int piece) => (Math.Min(Intercept(size, piece) / Unit, Largest), 0);

    /// <summary>A reader for one thread.</summary>
    public abstract PairReader CreateReader();

    /// <summary>Limits a little above some multipliers: by a share of each one's height above the floor, and of the mean height.</summary>
    public void Widen(ReadOnlySpan<float> multipliers, Floats limits, float share)
    {
        ReadOnlySpan<float> floor = Floor.Values;
        double total = 0;
        for (int demand = 0; demand < Demands; demand++)
        {
            total += Math.Max(0, multipliers[demand] - floor[demand]);
        }

        float mean = (float)(total / Math.Max(1, Demands));
        for (int demand = 0; demand < Demands; demand++)
        {
            limits.Values[demand] = floor[demand] + ((1 + share) * Math.Max(0, multipliers[demand] - floor[demand]))
                + (0.4f * share * mean);
        }
    }

    /// <summary>A cost as a float that is no larger.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static float Down(double value)
    {
        // Clearing the bits that a float lacks rounds towards zero. Tiny values become zero, as subnormal floats are slow.
        const long FloatBits = -1L << 29;
        long bits = BitConverter.DoubleToInt64Bits(double.MinNative(value, Largest));
        return value < 1e-30 ? 0 : (float)BitConverter.Int64BitsToDouble(bits & FloatBits);
    }
}

/// <summary>Reads the pairs of one size at a time.</summary>
internal abstract class PairReader
{
    /// <summary>Whether it gives every pair, whatever the limits.</summary>
    public virtual bool IsComplete => true;

    /// <summary>From now on, a pair may be left out unless it costs less than its demand's limit, in the search's unit.</summary>
    public virtual void Within(Floats limits)
    {
    }

    /// <summary>
    /// The costs in the search's unit, never rounded up, and infinite where there is no pair. They last until the next call.
    /// </summary>
    public abstract PairRow RowOf(int size, float slope);

    /// <summary>Replaces a list's content by the pairs with their costs in money, unrounded.</summary>
    public abstract void List(int size, int piece, List<(int Demand, double Cost)> pairs);
}

/// <summary>The blocks of one size with one slope.</summary>
internal readonly ref struct PairRow(
    ReadOnlySpan<int> demands, ReadOnlySpan<Vector512<float>> costs, ReadOnlySpan<Vector512<float>> volumes, float slope)
{
    private readonly ReadOnlySpan<int> demands = demands;
    private readonly ReadOnlySpan<Vector512<float>> costs = costs;
    private readonly ReadOnlySpan<Vector512<float>> volumes = volumes;

    public int Length => costs.Length;

    public Vector512<float> this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => volumes.IsEmpty ? costs[block] : Vector512.FusedMultiplyAdd(volumes[block], Vector512.Create(slope), costs[block]);
    }

    /// <summary>The index of a block's vector among those of the demands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int VectorOf(int block) => demands[block] >>> 4;
}
