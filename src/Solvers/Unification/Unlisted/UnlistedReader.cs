using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Unification.Pairs;

namespace Lineup.Unification.Unlisted;

/// <summary>Works out a size's pairs from the rule, in just the boxes of the tree where one can be below its limit.</summary>
/// <param name="model">The problem.</param>
/// <param name="unit">The money that one unit of the search stands for.</param>
internal sealed class UnlistedReader(UnlistedModel model, double unit) : PairReader
{
    /// <summary>A limit is raised by more than a cost can lose in becoming a float.</summary>
    private const double Lift = 1 + 1e-6;

    private readonly BlockTree tree = model.Rates.Tree;
    private readonly double[] boxLimits = new double[model.Rates.Tree.Skip.Length];
    private readonly double[] laneLimits = new double[model.Quantities.Length];
    private readonly double[] scaled = Array.ConvertAll(model.Quantities, quantity => quantity / unit);
    private readonly int[] found = new int[model.Quantities.Length / Floats.Lanes];
    private readonly double[] rates = new double[model.Quantities.Length];
    private readonly Floats costs = new(model.Demands);

    public override bool IsComplete => false;

    public override void Within(Floats limits)
    {
        TensorPrimitives.ConvertTruncating<float, double>(limits.Values, laneLimits);
        TensorPrimitives.Divide(laneLimits, scaled, laneLimits);
        WithinRates(laneLimits);
    }

    public override PairRow RowOf(int size, float slope)
    {
        int count = Find(size);
        ReadOnlySpan<Vector512<double>> pairs = Vectors(rates), quantities = Vectors(scaled);
        Span<Vector512<float>> floats = costs.Vectors;
        for (int block = 0; block < count; block++)
        {
            int vector = 2 * found[block];
            floats[block] =
                Vector512.Narrow(Down(pairs[2 * block] * quantities[vector]), Down(pairs[(2 * block) + 1] * quantities[vector + 1]));
            found[block] *= Floats.Lanes;
        }

        return new PairRow(found.AsSpan(0, count), floats[..count], [], 0);

        // Clearing the bits that a float lacks rounds towards zero.
        static Vector512<double> Down(Vector512<double> values) => values & Vector512.Create(-1L << 29).AsDouble();
    }

    public override void List(int size, int piece, List<(int Demand, double Cost)> pairs)
    {
        pairs.Clear();
        for (int index = 0, count = Find(size) * Floats.Lanes; index < count; index++)
        {
            if (double.IsFinite(rates[index]) && LaneOf(index) is var lane && lane < model.Demands)
            {
                pairs.Add((lane, rates[index] * model.Quantities[lane]));
            }
        }
    }

    /// <summary>
    /// Each demand's cheapest of some sizes, or -1, and its rate. A size is preferred to leaving the demand unmet at that rate.
    /// </summary>
    public (int[] SizeOf, double[] Rates) Cheapest(IReadOnlyList<int> sizes)
    {
        var sizeOf = new int[model.Demands];
        var least = new double[laneLimits.Length];
        Array.Fill(sizeOf, -1);
        least.AsSpan(0, model.Demands).Fill(double.PositiveInfinity);

        // In a scattered order, with the limits renewed at each doubling, a demand meets O(log sizes) of them.
        int[] order = Scatter.Order(sizes.Count);
        for (int taken = 0; taken <= sizes.Count; taken++)
        {
            if (taken == 0 || int.IsPow2(taken))
            {
                WithinRates(least);
            }

            int size = taken < sizes.Count ? sizes[order[taken]] : model.Unmet;
            for (int index = 0, count = Find(size) * Floats.Lanes; index < count; index++)
            {
                if (LaneOf(index) is var lane && rates[index] < least[lane])
                {
                    (sizeOf[lane], least[lane]) = (size, rates[index]);
                }
            }
        }

        return (sizeOf, least);
    }

    private static Span<Vector512<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan());

    private int LaneOf(int index) => (found[index / Floats.Lanes] * Floats.Lanes) + (index % Floats.Lanes);

    private void WithinRates(double[] limits)
    {
        ReadOnlySpan<Vector512<double>> vectors = Vectors(limits);
        for (int box = boxLimits.Length - 1; box >= 0; box--)
        {
            if (tree.Block[box] is >= 0 and var block)
            {
                Vector512<double> eight = Vector512.MaxNative(vectors[2 * block], vectors[(2 * block) + 1]);
                Vector256<double> four = Vector256.MaxNative(eight.GetLower(), eight.GetUpper());
                Vector128<double> two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
                boxLimits[box] = Lift * double.MaxNative(two[0], two[1]);
            }
            else
            {
                boxLimits[box] = double.MaxNative(boxLimits[box + 1], boxLimits[tree.Skip[box + 1]]);
            }
        }
    }

    private int Find(int size)
    {
        if (size != model.Unmet)
        {
            return model.Rates.Find(size, boxLimits, found, Vectors(rates));
        }

        model.UnmetRates.CopyTo(rates, 0);
        for (int block = 0; block < found.Length; block++)
        {
            found[block] = block;
        }

        return found.Length;
    }
}
