using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Lineup.Lagrangian.AscentParameters;

namespace Lineup.Lagrangian;

/// <summary>
/// The primal side of an <see cref="Ascent"/>: a weight from 0 to 1 on each option, which moves against the option's
/// value and is projected back on to the node's choices. Items with one option move in vectors, the others one by one.
/// </summary>
internal sealed class OptionWeights
{
    private readonly List<Group> groups = [];
    private Floats values = new(0);
    private Floats current = new(0);
    private Floats next = new(0);
    private Floats extrapolated = new(0);
    private Floats average = new(0);
    private Floats covered = new(0);
    private Floats preconditioner = new(0);

    // These three are zero for the options of groups and for padding, which keeps them out of the vector steps.
    private Floats lowest = new(0);
    private Floats highest = new(0);
    private Floats counted = new(0);
    private int count;
    private int least;
    private int most;
    private float meanPreconditioner;

    /// <summary>Each option's value at the multipliers, for the relaxation to fill.</summary>
    public Span<float> Values => values.Values[..count];

    /// <summary>How much of the rows each option covers, for the relaxation to fill.</summary>
    public Span<float> Covered => covered.Values[..count];

    /// <summary>The extrapolated iterate 2w′ − w. Steps against these do not circle the optimum.</summary>
    public ReadOnlySpan<float> Extrapolated => extrapolated.Values[..count];

    public ReadOnlySpan<float> Current => current.Values[..count];

    public ReadOnlySpan<float> Average => average.Values[..count];

    public float CountPrice { get; set; }

    /// <summary>What changes from step to step, and is not recomputed in each.</summary>
    public Floats[] State => [current, average, covered];

    private int VectorCount => Floats.Padded(count) / Floats.Lanes;

    public void Begin(OptionNode node)
    {
        ReadOnlySpan<Option> options = node.Options;
        (count, least, most, CountPrice) = (options.Length, node.Least, node.Most, node.CountPrice);
        if (count > values.Length)
        {
            (values, current, next, extrapolated, average) = (Larger(), Larger(), Larger(), Larger(), Larger());
            (covered, preconditioner, lowest, highest, counted) = (Larger(), Larger(), Larger(), Larger(), Larger());
        }

        if (count > 0)
        {
            int last = VectorCount - 1;
            values.Vectors[last] = current.Vectors[last] = lowest.Vectors[last] = highest.Vectors[last] = counted.Vectors[last] = default;
        }

        groups.Clear();
        for (int first = 0, end; first < count; first = end)
        {
            end = OptionNode.EndOfItem(options, first);
            bool single = end == first + 1;
            for (int index = first; index < end; index++)
            {
                current.Values[index] = average.Values[index] = options[index].Weight;
                lowest.Values[index] = single && options[index].Forced ? 1 : 0;
                highest.Values[index] = single ? 1 : 0;
                counted.Values[index] = single && options[index].Counted ? 1 : 0;
            }

            if (!single)
            {
                groups.Add(new Group(first, end, options[first].Forced, options[first].Counted ? 1 : 0));
            }
        }
    }

    /// <summary>Sets T = 1 / <see cref="Covered"/>, since an option's value moves with all the multipliers that it covers.</summary>
    /// <param name="oneRow">The scale of a typical row.</param>
    public void Precondition(float oneRow)
    {
        for (int vector = 0; vector < VectorCount; vector++)
        {
            preconditioner.Vectors[vector] = Vector512<float>.One / (covered.Vectors[vector] + Vector512.Create(oneRow));
        }

        Span<float> rates = preconditioner.Values[..count];
        foreach (Group group in groups)
        {
            float slowest = float.MaxValue;
            foreach (float one in rates[group.First..group.End])
            {
                slowest = float.MinNative(slowest, one);
            }

            rates[group.First..group.End].Fill(slowest);
        }

        meanPreconditioner = 0;
        foreach (float one in rates)
        {
            meanPreconditioner += one;
        }

        meanPreconditioner /= Math.Max(1, count);
    }

    /// <summary>The options' part of the Lagrangian value, with the count priced.</summary>
    public double Value()
    {
        Vector512<float> sum = Vector512<float>.Zero;
        for (int vector = 0; vector < VectorCount; vector++)
        {
            Vector512<float> value = values.Vectors[vector] + (counted.Vectors[vector] * CountPrice);
            sum += Vector512.MinNative(value * lowest.Vectors[vector], value * highest.Vectors[vector]);
        }

        double total = Floats.Sum(sum) - ((double)CountPrice * (CountPrice > 0 ? most : least));
        foreach (Group group in groups)
        {
            float best = float.MaxValue;
            foreach (float value in values.Values[group.First..group.End])
            {
                best = float.MinNative(best, value);
            }

            total += float.MinNative(best + (group.Counted * CountPrice), group.Forced ? float.MaxValue : 0);
        }

        return total;
    }

    /// <summary>A weight of 1 for each option that is fractional, or that a step would move, and 0 for the others.</summary>
    public ReadOnlySpan<float> MarkMoving(float step)
    {
        Project(step);
        for (int index = 0; index < count; index++)
        {
            float moved = next.Values[index];
            bool moves = moved is > 0 and < 1 || average.Values[index] is > Settled and < 1 - Settled || moved != current.Values[index];
            extrapolated.Values[index] = moves ? 1 : 0;
        }

        return Extrapolated;
    }

    /// <summary>Moves the weights one step.</summary>
    /// <param name="step">The step's length.</param>
    /// <param name="holdCount">Whether to adjust <see cref="CountPrice"/> by Newton steps, so that the count stays in range.</param>
    public void Move(float step, bool holdCount)
    {
        for (int round = 0; ; round++)
        {
            (float total, float moving) = Project(step);
            float slope = step * float.MaxNative(moving, 3 * meanPreconditioner);
            (float over, float under) = (CountPrice + ((total - most) / slope), CountPrice + ((total - least) / slope));
            float price = over > 0 ? over : under < 0 ? under : 0;
            if (!holdCount || round == MostCountSteps || Math.Abs(price - CountPrice) * slope < 0.01f)
            {
                break;
            }

            CountPrice = price;
        }

        for (int vector = 0; vector < VectorCount; vector++)
        {
            Vector512<float> moved = next.Vectors[vector];
            Vector512<float> mean = average.Vectors[vector] + ((moved - average.Vectors[vector]) * Averaging);
            extrapolated.Vectors[vector] = moved + moved - current.Vectors[vector];

            // A weight that fades for long would reach the subnormal numbers, which are slow.
            average.Vectors[vector] = mean & Vector512.GreaterThan(mean, Vector512.Create(1e-6f));
        }

        (current, next) = (next, current);
    }

    /// <summary>Projects on to weights of 0 or more that add up to 1, or to at most 1, by Michelot's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float ProjectOnSimplex(Span<float> weights, bool forced)
    {
        // Measured from the largest, so that the 1 is not lost beside large numbers.
        float largest = float.MinValue;
        foreach (float weight in weights)
        {
            largest = float.MaxNative(largest, weight);
        }

        float level = -1;
        for (int kept = 0, before = int.MaxValue; largest > 0 || forced; before = kept)
        {
            (float sum, kept) = (0, 0);
            foreach (float weight in weights)
            {
                int above = weight - largest > level ? 1 : 0;
                (sum, kept) = (sum + (above * (weight - largest)), kept + above);
            }

            if (kept >= before || kept == 0)
            {
                break;
            }

            level = (sum - 1) / kept;
        }

        level = forced ? level : float.MaxNative(level, -largest);
        float total = 0;
        foreach (ref float weight in weights)
        {
            total += weight = float.MaxNative(0, weight - largest - level);
        }

        return total;
    }

    private Floats Larger() => new(count + (count / 2));

    /// <summary>
    /// Fills in the next weights. Gives the count, and the sum of T over the counted items that lie strictly between 0 and 1.
    /// </summary>
    private (float Total, float Moving) Project(float step)
    {
        (Vector512<float> totals, Vector512<float> rates) = (Vector512<float>.Zero, Vector512<float>.Zero);
        for (int vector = 0; vector < VectorCount; vector++)
        {
            (Vector512<float> low, Vector512<float> high, Vector512<float> counts) =
                (lowest.Vectors[vector], highest.Vectors[vector], counted.Vectors[vector]);
            Vector512<float> free =
                current.Vectors[vector] - (preconditioner.Vectors[vector] * step * (values.Vectors[vector] + (counts * CountPrice)));
            Vector512<float> weight = next.Vectors[vector] = Vector512.MinNative(Vector512.MaxNative(free, low), high);
            totals += weight * counts;
            rates += (preconditioner.Vectors[vector] * counts) & Vector512.GreaterThan(free, low) & Vector512.LessThan(free, high);
        }

        (float total, float moving) = (Floats.Sum(totals), Floats.Sum(rates));
        foreach (Group group in groups)
        {
            float pace = preconditioner.Values[group.First];
            for (int index = group.First; index < group.End; index++)
            {
                next.Values[index] =
                    float.MaxNative(-1e30f, current.Values[index] - (pace * step * (values.Values[index] + (group.Counted * CountPrice))));
            }

            float taken = ProjectOnSimplex(next.Values[group.First..group.End], group.Forced);
            total += group.Counted * taken;
            moving += taken is > 0 and < 0.999f ? group.Counted * pace : 0;
        }

        return (total, moving);
    }

    /// <summary>An item with several options.</summary>
    private readonly record struct Group(int First, int End, bool Forced, float Counted);
}
