using Lineup.Fleet.Plain;

namespace Lineup.Fleet.Renewal;

/// <summary>
/// G(n): what n units of one product gain in one period, by doing the jobs with the most gain for a unit first. It is concave, and kept as
/// steps of falling slope that end in one of slope 0. For whole units it is straightened between whole numbers, which makes flows whole.
/// </summary>
internal sealed class CapacityValue
{
    private readonly TaskCapability[] pairs;
    private readonly bool isWhole;

    /// <summary>The pairs by falling gain for a unit. It is kept between pricings, so that sorting has little to do.</summary>
    private readonly int[] order;
    private readonly double[] slopes;

    public CapacityValue(TaskCapability[] pairs, bool isWhole)
    {
        (this.pairs, this.isWhole) = (pairs, isWhole);
        order = [.. Enumerable.Range(0, pairs.Length)];
        slopes = new double[pairs.Length];
        (Ends, Slopes) = (new double[(2 * pairs.Length) + 2], new double[(2 * pairs.Length) + 2]);
    }

    /// <summary>The units at which each step ends.</summary>
    public double[] Ends { get; }

    public double[] Slopes { get; }

    /// <summary>The steps before the last, which has no end.</summary>
    public int Steps { get; private set; }

    /// <param name="prices">By task.</param>
    /// <param name="discount">The period's factor on costs.</param>
    /// <param name="emissionPrice">For a unit of emissions.</param>
    public void Price(ReadOnlySpan<double> prices, double discount, double emissionPrice)
    {
        for (int next = 0; next < order.Length; next++)
        {
            int index = order[next], place = next;
            ref readonly TaskCapability pair = ref pairs[index];
            double slope = (prices[pair.Task] - (discount * pair.Cost) - (emissionPrice * pair.Emissions)) / pair.Units;
            for (; place > 0 && slopes[place - 1] < slope; place--)
            {
                (slopes[place], order[place]) = (slopes[place - 1], order[place - 1]);
            }

            (slopes[place], order[place]) = (slope, index);
        }

        Steps = 0;
        (double end, double partGain) = (0, 0);
        for (int place = 0; place < order.Length && slopes[place] > 0; place++)
        {
            double start = end;
            end += pairs[order[place]].Units;
            if (!isWhole)
            {
                AddStep(end, slopes[place]);
                continue;
            }

            // The job fills the unit in which it starts, then whole units of its own, and then begins another.
            (double first, double last) = (Math.Ceiling(start), Math.Floor(end));
            partGain += slopes[place] * (Math.Min(first, end) - start);
            if (end >= first)
            {
                AddStep(first, partGain);
                AddStep(last, slopes[place]);
                partGain = slopes[place] * (end - last);
            }
        }

        AddStep(isWhole ? Math.Ceiling(end) : end, partGain);
        (Ends[Steps], Slopes[Steps]) = (double.PositiveInfinity, 0);
    }

    /// <summary>The most that G(n) − price·n can be.</summary>
    public double Surplus(double price)
    {
        double surplus = 0;
        for (int step = 0; step < Steps; step++)
        {
            surplus += Math.Max(0, Slopes[step] - price) * (Ends[step] - (step == 0 ? 0 : Ends[step - 1]));
        }

        return surplus;
    }

    /// <summary>Tells a visitor the share of each job that so many units do, and gives their emissions.</summary>
    public double Walk<TVisitor>(double units, ref TVisitor visitor)
        where TVisitor : IJobVisitor, allows ref struct
    {
        double emissions = 0;
        for (int place = 0; place < order.Length && slopes[place] > 0 && units > 0; place++)
        {
            ref readonly TaskCapability pair = ref pairs[order[place]];
            double share = units >= pair.Units ? 1 : units / pair.Units;
            visitor.Visit(pair.Task, share);
            emissions += share * pair.Emissions;
            units -= pair.Units;
        }

        return emissions;
    }

    private void AddStep(double end, double slope)
    {
        if (end > (Steps == 0 ? 0 : Ends[Steps - 1]))
        {
            // Rounding must not let a slope rise.
            (Ends[Steps], Slopes[Steps]) = (end, Steps == 0 ? slope : Math.Min(slope, Slopes[Steps - 1]));
            Steps++;
        }
    }
}
