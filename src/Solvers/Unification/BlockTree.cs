using Lineup.Lagrangian;

namespace Lineup.Unification;

/// <summary>
/// A k-d tree whose leaves are blocks of <see cref="Floats.Lanes"/> points, one vector wide, so that near points share a block. Its boxes
/// are numbered in preorder: a walk goes on to the next number, or to <see cref="Skip"/> to pass a box over.
/// </summary>
internal sealed class BlockTree
{
    private readonly double[][] points;
    private readonly bool splitsWidest;
    private int boxes;

    /// <param name="points">A column for each dimension.</param>
    /// <param name="splitsWidest">Whether the dimensions have one scale, so that the widest is split. If not, they take turns.</param>
    public BlockTree(double[][] points, bool splitsWidest)
    {
        (this.points, this.splitsWidest, Dimensions) = (points, splitsWidest, points.Length);
        Order = [.. Enumerable.Range(0, points[0].Length)];
        int count = Math.Max(0, (2 * Floats.Padded(Order.Length) / Floats.Lanes) - 1);
        (Skip, Block, Low, High) = (new int[count], new int[count], new double[count * Dimensions], new double[count * Dimensions]);
        if (count > 0)
        {
            Build(0, Order.Length, 0, new double[Order.Length]);
        }
    }

    public int Dimensions { get; }

    /// <summary>The point in each lane.</summary>
    public int[] Order { get; }

    /// <summary>By box: the first box that is not inside it.</summary>
    public int[] Skip { get; }

    /// <summary>By box: its block, or -1 if it is no leaf.</summary>
    public int[] Block { get; }

    /// <summary>By box and dimension.</summary>
    public double[] Low { get; }

    /// <inheritdoc cref="Low"/>
    public double[] High { get; }

    /// <summary>A figure of each point in the order of the lanes, filled to whole blocks.</summary>
    public double[] InLanes(Func<int, double> figure, double padding)
    {
        var lanes = new double[Floats.Padded(Order.Length)];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = lane < Order.Length ? figure(Order[lane]) : padding;
        }

        return lanes;
    }

    private void Build(int first, int end, int depth, double[] keys)
    {
        int box = boxes++;
        (int split, double widest) = (depth % Dimensions, 0);
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (int point in Order.AsSpan(first..end))
            {
                (low, high) = (double.MinNative(low, points[dimension][point]), double.MaxNative(high, points[dimension][point]));
            }

            (Low[(box * Dimensions) + dimension], High[(box * Dimensions) + dimension]) = (low, high);
            (split, widest) = splitsWidest && high - low > widest ? (dimension, high - low) : (split, widest);
        }

        Block[box] = end - first <= Floats.Lanes ? first / Floats.Lanes : -1;
        if (Block[box] < 0)
        {
            for (int lane = first; lane < end; lane++)
            {
                keys[lane] = points[split][Order[lane]];
            }

            keys.AsSpan(first..end).Sort(Order.AsSpan(first..end));
            int middle = first + ((end - first + Floats.Lanes) / (2 * Floats.Lanes) * Floats.Lanes);
            Build(first, middle, depth + 1, keys);
            Build(middle, end, depth + 1, keys);
        }

        Skip[box] = boxes;
    }
}
