using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lineup.Unification.Presolve;
using Lineup.Unification.Unlisted;

namespace Lineup.Unification.Proposals;

/// <summary>
/// A size's unit cost for each demand whose point it dominates. Only demands whose multiplier passes that cost are looked at.
/// </summary>
internal sealed class CoverRates : UnitRates
{
    private readonly double[][] sizes;
    private readonly double[] unitCosts;

    /// <summary>By block, then coordinate, then lane.</summary>
    private readonly double[] lanes;

    public CoverRates(double[][] sizes, double[] unitCosts, double[][] demands)
    {
        (this.sizes, this.unitCosts) = (sizes, unitCosts);
        double[][] columns = [.. demands[0].Select((_, coordinate) => Array.ConvertAll(demands, point => point[coordinate]))];
        Tree = new BlockTree(columns, splitsWidest: false);
        double[][][] blocks =
            Array.ConvertAll(columns, column => Tree.InLanes(demand => column[demand], double.NaN).Chunk(Coverage.Lanes).ToArray());
        lanes = [.. Enumerable.Range(0, blocks[0].Length).SelectMany(block => blocks.SelectMany(column => column[block]))];
        (Largest, AreWhole) = (unitCosts.DefaultIfEmpty().Max(), Array.TrueForAll(unitCosts, double.IsInteger));
    }

    public override BlockTree Tree { get; }

    public override double Largest { get; }

    public override bool AreWhole { get; }

    public override int Find(int size, double[] limits, Span<int> blocks, Span<Vector512<double>> rates)
    {
        (double[] point, double unitCost, int count) = (sizes[size], unitCosts[size], 0);
        (int[] skip, int[] leaves, double[] low) = (Tree.Skip, Tree.Block, Tree.Low);
        ReadOnlySpan<Vector512<double>> needs = MemoryMarshal.Cast<double, Vector512<double>>(lanes.AsSpan());
        (Vector512<double> rate, Vector512<double> none) = (Vector512.Create(unitCost), Vector512.Create(double.PositiveInfinity));
        for (int box = 0; box < skip.Length;)
        {
            bool reaches = unitCost < limits[box];
            for (int coordinate = 0; coordinate < point.Length; coordinate++)
            {
                reaches &= point[coordinate] >= low[(box * point.Length) + coordinate];
            }

            if (!reaches)
            {
                box = skip[box];
            }
            else if (leaves[box++] is >= 0 and var block)
            {
                (Vector512<double> first, Vector512<double> second) = (Vector512<double>.AllBitsSet, Vector512<double>.AllBitsSet);
                for (int coordinate = 0, at = 2 * block * point.Length; coordinate < point.Length; coordinate++, at += 2)
                {
                    first &= Vector512.LessThanOrEqual(needs[at], Vector512.Create(point[coordinate]));
                    second &= Vector512.LessThanOrEqual(needs[at + 1], Vector512.Create(point[coordinate]));
                }

                rates[2 * count] = Vector512.ConditionalSelect(first, rate, none);
                rates[(2 * count) + 1] = Vector512.ConditionalSelect(second, rate, none);
                blocks[count++] = block;
            }
        }

        return count;
    }
}
