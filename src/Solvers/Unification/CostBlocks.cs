using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;

namespace Lineup.Unification;

/// <summary>
/// The cost of each pair as a float in the blocks of the <see cref="Coverage"/>: in the search's unit, never rounded up,
/// and infinite where there is no pair. Four bytes a lane, or eight if any size's cost is not straight.
/// </summary>
internal sealed class CostBlocks
{
    /// <summary>Larger costs are lowered to this, so that sums of them stay finite.</summary>
    private const double Largest = 1e25;

    /// <summary>Makes up for the one rounding, to nearest, in adding a slope times a volume to a cost.</summary>
    private const double Shrink = 1 - 1.2e-7;

    private readonly UnificationModel model;

    public CostBlocks(UnificationModel model, CostScale scale)
    {
        (this.model, Unit) = (model, scale.Unit);
        Costs = new Floats(model.Coverage.BlockDemand.Length * Floats.Lanes);
        Volumes = new Floats(Array.TrueForAll(model.Costs, cost => cost.IsStraight) ? 0 : Costs.Length);
        Costs.Values.Fill(float.PositiveInfinity);
        for (int size = 0; size < model.Sizes; size++)
        {
            bool straight = model.Costs[size].IsStraight;
            (double slope, double factor) = straight ? (model.Costs[size].Piece(0).Slope, 1 / Unit) : (0, Shrink / Unit);
            for (Coverage.Enumerator covers = model.Coverage.Of(size); covers.MoveNext();)
            {
                Cover cover = covers.Current;
                int lane = (covers.Block * Floats.Lanes) + (cover.Demand & (Floats.Lanes - 1));
                Costs.Values[lane] = Down((cover.Cost + (slope * cover.Volume)) * factor);
                if (!straight)
                {
                    Volumes.Values[lane] = Down(cover.Volume / model.MostVolume[size]);
                }
            }
        }

        Floor = new Floats(model.Demands);
        for (int demand = 0; demand < model.Demands; demand++)
        {
            Floor.Values[demand] = Down(scale.Floor[demand] / Unit);
        }
    }

    public double Unit { get; }

    /// <summary>The least that each demand can cost, before fixed costs.</summary>
    public Floats Floor { get; }

    /// <summary>For a straight size, the whole variable cost; for another, the substitution cost alone.</summary>
    private Floats Costs { get; }

    /// <summary>As shares of the size's greatest volume.</summary>
    private Floats Volumes { get; }

    /// <summary>The costs of a size with one piece of its cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row RowOf(int size, float slope)
    {
        Range blocks = model.Coverage.FirstBlock[size]..model.Coverage.FirstBlock[size + 1];
        return new Row(model.Coverage.BlockDemand.AsSpan(blocks), Costs.Vectors[blocks], slope == 0 ? [] : Volumes.Vectors[blocks], slope);
    }

    /// <summary>The intercept of a piece in the search's unit, and its slope as <see cref="RowOf"/> takes it.</summary>
    public (double Intercept, float Slope) Terms(int size, int piece)
    {
        Line line = model.Costs[size].Piece(piece);
        return (Math.Min(line.Intercept / Unit, Largest), model.Costs[size].IsStraight ? 0 : Down(line.Slope * model.MostVolume[size] * Shrink / Unit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Down(double value)
    {
        // Clearing the bits that a float lacks rounds towards zero. Tiny values become zero, as subnormal floats are slow.
        const long FloatBits = -1L << 29;
        return value < 1e-30 ? 0 : (float)BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(double.MinNative(value, Largest)) & FloatBits);
    }

    /// <summary>The blocks of one size with one slope.</summary>
    public readonly ref struct Row(ReadOnlySpan<int> demands, ReadOnlySpan<Vector512<float>> costs, ReadOnlySpan<Vector512<float>> volumes, float slope)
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
}
