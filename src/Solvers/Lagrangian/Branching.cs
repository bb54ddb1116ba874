namespace Lineup.Lagrangian;

/// <summary>Splits and rounds a node by the weights of its options.</summary>
internal static class Branching
{
    /// <summary>How far from a whole number the count must be to branch on it.</summary>
    private const float CountMargin = 0.05f;

    /// <summary>
    /// Splits a node that is not a leaf in two, the likelier part first. It splits the range of the count while that is
    /// fractional, which lifts the bound far more than any one item does; then one item's options, at the cut whose two
    /// sides both have weight and differ most in what they cover.
    /// </summary>
    /// <param name="node">The node, whose options become the children's own.</param>
    /// <param name="covered">How much each option covers.</param>
    public static OptionNode[] Split(OptionNode node, ReadOnlySpan<float> covered)
    {
        ReadOnlySpan<Option> options = node.Options;
        (float count, float bestScore, int bestCut, float bestWeight) = (0, -1, 0, 0);
        for (int first = 0, end; first < options.Length; first = end)
        {
            end = OptionNode.EndOfItem(options, first);
            (float total, float totalCovered) = (0, 0);
            for (int index = first; index < end; index++)
            {
                (total, totalCovered) = (total + options[index].Weight, totalCovered + (options[index].Weight * covered[index]));
            }

            count += !options[first].Counted ? 0 : options[first].Forced ? 1 : total;
            (float left, float leftCovered) = (0, 0);
            for (int cut = first + 1; cut <= (options[first].Forced ? end - 1 : end); cut++)
            {
                (left, leftCovered) = (left + options[cut - 1].Weight, leftCovered + (options[cut - 1].Weight * covered[cut - 1]));
                float right = Math.Max(0, (options[first].Forced ? total : 1) - left);

                // left · right · (the difference of the sides' mean cover), leaning to the side that takes the item.
                float score = (Math.Abs((leftCovered * right) - ((totalCovered - leftCovered) * left)) * left) + (1e-9f * left * right);
                if (score > bestScore || bestScore < 0)
                {
                    (bestScore, bestCut, bestWeight) = (score, cut, left);
                }
            }
        }

        OptionNode one = node with { };
        float fraction = count - MathF.Floor(count);
        if (count > node.Least && count < node.Most && fraction > CountMargin && fraction < 1 - CountMargin)
        {
            OptionNode more = one with { Least = (int)count + 1, Options = [.. node.Options] };
            one.Most = (int)count;
            return fraction > 0.5f ? [more, one] : [one, more];
        }

        OptionNode other = one with { };
        (one.Options, other.Options) = Cut(options, bestCut);
        return bestWeight > 0.3f ? [one, other] : [other, one];
    }

    /// <summary>The leaf in which each item takes its first option by which its weights add up to a threshold.</summary>
    public static OptionNode Round(OptionNode node, float threshold)
    {
        ReadOnlySpan<Option> options = node.Options;
        var taken = new List<Option>();
        for (int first = 0, end; first < options.Length; first = end)
        {
            end = OptionNode.EndOfItem(options, first);
            float weight = 0;
            for (int index = first; index < end; index++)
            {
                weight += options[index].Weight;
                if (weight >= threshold || (options[index].Forced && index == end - 1))
                {
                    taken.Add(options[index] with { Forced = true, Counted = false, Weight = 1 });
                    break;
                }
            }
        }

        return new OptionNode { Options = [.. taken], Multipliers = node.Multipliers, Depth = node.Depth + 1 };
    }

    /// <summary>How far the weights are from a leaf's.</summary>
    public static float Fractionality(OptionNode node)
    {
        float sum = 0;
        foreach (Option option in node.Options)
        {
            sum += float.MinNative(option.Weight, 1 - option.Weight);
        }

        return sum;
    }

    /// <summary>The options with an item held to those before the cut, and with it barred from them.</summary>
    private static (Option[] Before, Option[] After) Cut(ReadOnlySpan<Option> options, int cut)
    {
        int end = OptionNode.EndOfItem(options, cut - 1);
        int first = cut - 1;
        while (first > 0 && options[first - 1].Item == options[first].Item)
        {
            first--;
        }

        Option[] before = [.. options[..cut], .. options[end..]];
        float total = 1e-6f;
        foreach (Option option in options[first..cut])
        {
            total += option.Weight;
        }

        foreach (ref Option option in before.AsSpan(first..cut))
        {
            (option.Forced, option.Weight) = (true, option.Weight / total);
        }

        return (before, [.. options[..first], .. options[cut..]]);
    }
}
