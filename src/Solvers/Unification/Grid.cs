namespace Lineup.Unification;

/// <summary>
/// Every combination of the least values that the demands ask for. The sizes that cover a demand form a box of cells, so the demands that
/// each size covers are counted for all sizes at once: by signs at the corners of the boxes, and running sums. O(cells) a count.
/// </summary>
internal sealed class Grid
{
    private readonly int[] strides;
    private readonly (int[] Low, int[] High)[] boxes;

    /// <param name="values">By parameter, in rising order.</param>
    /// <param name="fitting">The rules.</param>
    /// <param name="needs">The demands' points, on the grid.</param>
    public Grid(double[][] values, Fitting fitting, IEnumerable<double[]> needs)
    {
        Values = values;
        strides = [.. values.Select((_, parameter) => values.Skip(parameter + 1).Aggregate(1, (cells, axis) => cells * axis.Length))];
        Cells = strides[0] * values[0].Length;
        boxes = [.. needs.Select(BoxOf).Where(box => box.Low.Zip(box.High).All(side => side.First <= side.Second))];

        (int[] Low, int[] High) BoxOf(double[] need) => (
            [.. values.Select((axis, parameter) => Array.BinarySearch(axis, need[parameter]))],
            [.. values.Select(
                (axis, parameter) => Array.BinarySearch(axis, fitting.Most(need, parameter)) is var at && at < 0 ? ~at - 1 : at)]);
    }

    public double[][] Values { get; }

    public int Cells { get; }

    public double[] SizeAt(int cell) => [.. Values.Select((axis, parameter) => axis[Position(cell, parameter)])];

    /// <summary>Which cells can matter.</summary>
    /// <param name="costNeverFalls">
    /// If so, a size is left out unless it is the least cover of its demands: in each parameter, one of them asks for just its value.
    /// </param>
    /// <param name="isFree">
    /// Whether cost ignores a parameter. A size is then left out too if raising that parameter gains a demand before it loses one.
    /// </param>
    public bool[] Useful(bool costNeverFalls, Func<int, bool> isFree)
    {
        (int[] covered, int[] entering) = (new int[Cells], new int[Cells]);
        Count(covered, flat: -1);
        bool[] useful = Array.ConvertAll(covered, count => count > 0);
        var isBeaten = new bool[Cells];
        for (int parameter = 0; costNeverFalls && parameter < Values.Length; parameter++)
        {
            Count(entering, flat: parameter);
            bool free = isFree(parameter);
            for (int cell = Cells - 1, above = cell + strides[parameter]; cell >= 0; cell--, above--)
            {
                isBeaten[cell] = free && Position(cell, parameter) < Values[parameter].Length - 1
                    && covered[above] == covered[cell] + entering[above] && (entering[above] > 0 || isBeaten[above]);
                useful[cell] &= entering[cell] > 0 && !isBeaten[cell];
            }
        }

        return useful;
    }

    private int Position(int cell, int parameter) => cell / strides[parameter] % Values[parameter].Length;

    /// <summary>Counts the boxes over each cell. In the parameter <paramref name="flat"/>, a box is only its lowest face.</summary>
    private void Count(int[] counts, int flat)
    {
        Array.Clear(counts);
        foreach ((int[] low, int[] high) in boxes)
        {
            MarkCorners(0, 0, 1);

            void MarkCorners(int parameter, int cell, int sign)
            {
                if (parameter == low.Length)
                {
                    counts[cell] += sign;
                    return;
                }

                MarkCorners(parameter + 1, cell + (low[parameter] * strides[parameter]), sign);
                if ((parameter == flat ? low : high)[parameter] + 1 is var past && past < Values[parameter].Length)
                {
                    MarkCorners(parameter + 1, cell + (past * strides[parameter]), -sign);
                }
            }
        }

        foreach ((int stride, double[] axis) in strides.Zip(Values))
        {
            for (int start = 0; start < Cells; start += stride * axis.Length)
            {
                for (int cell = start + stride; cell < start + (stride * axis.Length); cell++)
                {
                    counts[cell] += counts[cell - stride];
                }
            }
        }
    }
}
