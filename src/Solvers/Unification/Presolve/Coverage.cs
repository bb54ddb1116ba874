using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lineup.Unification.Presolve;

/// <summary>A demand that a size can meet, with the units of the size and the substitution cost that all of it takes.</summary>
internal readonly record struct Cover(int Demand, double Volume, double Cost);

/// <summary>
/// Which size can meet which demand, in blocks of <see cref="Lanes"/> consecutive demands, one vector wide. A block with
/// no pair is left out, so sparse coverage stays sparse.
/// </summary>
internal sealed class Coverage
{
    public const int Lanes = 16;

    private readonly double[] quantities;
    private readonly int[] firstPair;
    private readonly Cover[]? pairs;
    private readonly double[]? lastCosts;

    /// <summary>Coverage in which a unit meets a unit of demand at no extra cost. It takes two bytes a block.</summary>
    /// <param name="quantities">By demand.</param>
    /// <param name="sizes">How many sizes there are.</param>
    /// <param name="masks">For each size in turn, a bit for each demand, in whole blocks.</param>
    /// <param name="lastCosts">By demand, where the last size alone has an extra cost.</param>
    public Coverage(double[] quantities, int sizes, ushort[] masks, double[]? lastCosts)
    {
        (this.quantities, this.lastCosts) = (quantities, lastCosts);
        firstPair = new int[sizes];
        FirstBlock = new int[sizes + 1];
        BlockMask = Array.FindAll(masks, mask => mask != 0);
        BlockDemand = new int[BlockMask.Length];
        int blocks = masks.Length / sizes;
        for (int size = 0, kept = 0; size < sizes; FirstBlock[++size] = kept)
        {
            for (int block = 0; block < blocks; block++)
            {
                if (masks[(size * blocks) + block] != 0)
                {
                    BlockDemand[kept++] = block * Lanes;
                }
            }
        }
    }

    /// <summary>Coverage with terms of its own for each pair.</summary>
    /// <param name="quantities">By demand.</param>
    /// <param name="firstPair">By size, with one more entry for the end.</param>
    /// <param name="pairs">In order of size, and then of demand.</param>
    public Coverage(double[] quantities, int[] firstPair, Cover[] pairs)
    {
        (this.quantities, this.firstPair, this.pairs) = (quantities, firstPair, pairs);
        FirstBlock = new int[firstPair.Length];
        var starts = new List<int>();
        var masks = new List<ushort>();
        for (int size = 0; size < Sizes; FirstBlock[++size] = starts.Count)
        {
            for (int pair = firstPair[size]; pair < firstPair[size + 1]; pair++)
            {
                (int block, int lane) = int.DivRem(pairs[pair].Demand, Lanes);
                if (pair == firstPair[size] || starts[^1] != block * Lanes)
                {
                    starts.Add(block * Lanes);
                    masks.Add(0);
                }

                masks[^1] |= (ushort)(1 << lane);
            }
        }

        (BlockDemand, BlockMask) = ([.. starts], [.. masks]);
    }

    public int Sizes => FirstBlock.Length - 1;

    public int Demands => quantities.Length;

    /// <summary>By size, with one more entry for the end.</summary>
    public int[] FirstBlock { get; }

    /// <summary>The demand in each block's first lane, a multiple of <see cref="Lanes"/>.</summary>
    public int[] BlockDemand { get; }

    public ushort[] BlockMask { get; }

    public bool Has(int size, int demand) =>
        Array.BinarySearch(
            BlockDemand, FirstBlock[size], FirstBlock[size + 1] - FirstBlock[size], demand - (demand % Lanes)) is >= 0 and int block
        && (BlockMask[block] & (1 << (demand % Lanes))) != 0;

    /// <summary>Whether two sizes meet the same demands on the same terms.</summary>
    public bool AreAlike(int size, int other) =>
        BlockDemand.AsSpan(BlocksOf(size)).SequenceEqual(BlockDemand.AsSpan(BlocksOf(other)))
        && BlockMask.AsSpan(BlocksOf(size)).SequenceEqual(BlockMask.AsSpan(BlocksOf(other)))
        && PairsOf(size).SequenceEqual(PairsOf(other));

    /// <summary>The same for sizes that are alike, and in every process.</summary>
    public int HashOf(int size)
    {
        int hash = 0;
        foreach (ushort mask in BlockMask.AsSpan(BlocksOf(size)))
        {
            hash = (hash * 65_599) + mask;
        }

        foreach (Cover cover in PairsOf(size)[..Math.Min(Lanes, PairsOf(size).Length)])
        {
            hash = (hash * 65_599) + (cover.Volume + cover.Cost).GetHashCode();
        }

        return hash;
    }

    /// <summary>The demands that a size can meet, in order.</summary>
    public Enumerator Of(int size) => new(this, size);

    private Range BlocksOf(int size) => FirstBlock[size]..FirstBlock[size + 1];

    private ReadOnlySpan<Cover> PairsOf(int size) => pairs is null ? [] : pairs.AsSpan(firstPair[size]..firstPair[size + 1]);

    public struct Enumerator(Coverage coverage, int size)
    {
        private readonly int end = coverage.FirstBlock[size + 1];
        private readonly double[]? costs = size == coverage.Sizes - 1 ? coverage.lastCosts : null;
        private int pair = coverage.firstPair[size];
        private int left;

        public Cover Current { get; private set; }

        /// <summary>The block of <see cref="Current"/>.</summary>
        public int Block { get; private set; } = coverage.FirstBlock[size] - 1;

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (left == 0)
            {
                if (++Block == end)
                {
                    return false;
                }

                left = coverage.BlockMask[Block];
            }

            int demand = coverage.BlockDemand[Block] + BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            Current = coverage.pairs is { } pairs ? pairs[pair++] : new Cover(demand, coverage.quantities[demand], costs?[demand] ?? 0);
            return true;
        }
    }
}
