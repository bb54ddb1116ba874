using System.Runtime.CompilerServices;

namespace Lineup.Lagrangian;

/// <summary>
/// Turns the options' certified values into a node's bound, by taking the best items that its range allows, and fixes
/// away the choices that alone would lift that bound to the cutoff. O(options), or O(options · log) where the range binds.
/// </summary>
internal sealed class Selection
{
    /// <summary>Covers the rounding of sums of doubles, relative to the sum of their magnitudes.</summary>
    private const double Safety = 1e-13;

    private double[] values = [];
    private double[] free = [];
    private Option[] kept = [];
    private double bound;

    /// <summary>What giving up a place saves, and what filling an empty one costs.</summary>
    private double leaving;
    private double entering;

    /// <summary>The worst value among the counted items that were chosen freely.</summary>
    private double worstChosen;

    /// <summary>Room for the values of so many options.</summary>
    public Span<double> Values(int options)
    {
        if (options > values.Length)
        {
            (values, free, kept) = (new double[2 * options], new double[2 * options], new Option[2 * options]);
        }

        return values.AsSpan(0, options);
    }

    /// <summary>The Lagrangian bound; infinite if the node's range cannot be met.</summary>
    /// <param name="node">The node whose options' values were filled in.</param>
    /// <param name="constant">The rest of the Lagrangian value: the multipliers, and what every plan pays.</param>
    public double Bound(OptionNode node, double constant)
    {
        ReadOnlySpan<Option> options = node.Options;
        (double sum, double magnitude) = (constant, Math.Abs(constant));
        (int forced, int candidates, int gaining) = (0, 0, 0);
        for (int first = 0, end; first < options.Length; first = end)
        {
            double best = BestOf(first, end = OptionNode.EndOfItem(options, first));
            if (options[first].Forced || !options[first].Counted)
            {
                best = options[first].Forced ? best : double.MinNative(best, 0);
                (sum, magnitude) = (sum + best, magnitude + Math.Abs(best));
                forced += options[first].Forced && options[first].Counted ? 1 : 0;
            }
            else
            {
                free[candidates++] = best;
                gaining += best < 0 ? 1 : 0;
            }
        }

        (int least, int most) = (Math.Max(0, node.Least - forced), Math.Min(candidates, node.Most - forced));
        if (least > most)
        {
            return bound = double.PositiveInfinity;
        }

        int chosen = Math.Clamp(gaining, least, most);
        MoveLeastToFront(free.AsSpan(0, candidates), chosen);
        (worstChosen, double bestLeft) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (double value in free.AsSpan(0, chosen))
        {
            (sum, magnitude, worstChosen) = (sum + value, magnitude + Math.Abs(value), double.MaxNative(worstChosen, value));
        }

        foreach (double value in free.AsSpan(chosen, candidates - chosen))
        {
            bestLeft = double.MinNative(bestLeft, value);
        }

        leaving = chosen == node.Most - forced ? worstChosen : Math.Max(0, worstChosen);
        entering = chosen == least ? bestLeft : Math.Min(0, bestLeft);
        return bound = sum - (Safety * magnitude);
    }

    /// <summary>Removes options, and forces items, by their reduced costs at the last <see cref="Bound"/>.</summary>
    /// <param name="node">The node.</param>
    /// <param name="cutoff">The bound from which a plan is of no interest.</param>
    /// <param name="covered">A figure for each option, which is compacted with them.</param>
    /// <returns>The weight and the least bound of what was removed.</returns>
    public (double Weight, double Bound) FixByReducedCost(OptionNode node, double cutoff, Span<float> covered)
    {
        ReadOnlySpan<Option> options = node.Options;
        (int count, double lost, double leastFixed) = (0, 0, double.PositiveInfinity);
        for (int first = 0, end; first < options.Length; first = end)
        {
            double best = BestOf(first, end = OptionNode.EndOfItem(options, first));
            (bool forced, bool counted) = (options[first].Forced, options[first].Counted);

            // An item that ties with the worst one chosen could as well be chosen: either reading gives the same bounds.
            bool chosen = forced || (counted ? best <= worstChosen : best < 0);
            double without = bound - best + (counted ? entering : 0);
            double with = bound - (chosen ? best : counted ? leaving : 0);
            if (chosen && !forced && without >= cutoff)
            {
                (forced, leastFixed, lost) = (true, double.MinNative(leastFixed, without), lost + 1);
                foreach (Option option in options[first..end])
                {
                    lost -= option.Weight;
                }
            }

            for (int index = first; index < end; index++)
            {
                if (with + values[index] >= cutoff && !(chosen && values[index] == best))
                {
                    (leastFixed, lost) = (double.MinNative(leastFixed, with + values[index]), lost + options[index].Weight);
                }
                else
                {
                    covered[count] = covered[index];
                    kept[count++] = options[index] with { Forced = forced };
                }
            }
        }

        node.Options = kept.AsSpan(0, count).ToArray();
        return (lost, leastFixed);
    }

    /// <summary>Hoare's selection, with partitions that do not branch on the data.</summary>
    private static void MoveLeastToFront(Span<double> items, int count)
    {
        while (count > 0 && count < items.Length)
        {
            double pivot = items[items.Length / 2];
            int below = Partition(items, pivot);
            if (count <= below)
            {
                items = items[..below];
                continue;
            }

            int upTo = below + Math.Max(1, Partition(items[below..], Math.BitIncrement(pivot)));
            items = items[upTo..];
            count -= upTo;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition(Span<double> items, double limit)
    {
        int below = 0;
        for (int index = 0; index < items.Length; index++)
        {
            double item = items[index];
            (items[index], items[below]) = (items[below], item);
            below += item < limit ? 1 : 0;
        }

        return below;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BestOf(int first, int end)
    {
        double best = values[first];
        for (int index = first + 1; index < end; index++)
        {
            best = double.MinNative(best, values[index]);
        }

        return best;
    }
}
