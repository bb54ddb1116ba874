using Lineup.Formulas;
using Lineup.Transport.Flows;

namespace Lineup.Transport.Ranges;

/// <summary>A place on an arc: a flow in units, or the instant before or after it, where a jump gives those totals of their own.</summary>
internal static class Position
{
    public static long At(long flow) => 3 * flow;

    public static long FlowOf(long position) => (position + 1) / 3;
}

/// <summary>
/// A polygon that a weighted curve never falls below, of any shape. It meets the curve at its samples, and between two of them
/// it dips by what interval arithmetic allows. A table is its own minorant; a formula gains samples where a search needs them.
/// </summary>
internal sealed class Minorant
{
    private const int FirstSamples = 16;

    /// <summary>Bounds the work on a formula that interval arithmetic cannot enclose.</summary>
    private const int MostHalvings = 1000;

    /// <summary>Stands for a dip that has no known limit.</summary>
    private const double Bottomless = 1e3 * Limits.Magnitude;

    private readonly Curve curve;
    private readonly double scale;

    /// <summary>A part this narrow is judged by its ends, since no enclosure settles one that ends at a singular point.</summary>
    private readonly long narrowest;
    private readonly List<Sample> samples = [];
    private Pair weights;

    public Minorant(Network network, int arc)
    {
        curve = network.Curves![arc]!;
        scale = network.Scale;
        (long least, long most) = (network.Least[arc], network.Most[arc]);
        narrowest = Math.Max(4, (long)(1e-12 * (most - least)));
        var flows = new SortedSet<long>(curve.Kinks.Select(kink => Math.Clamp(network.Nearest(kink), least, most))) { least, most };
        for (int index = 1; index < FirstSamples && !curve.IsPolygon; index++)
        {
            // Economies of scale bend most near the least flow.
            flows.Add(least + (long)((most - least) * Math.Pow((double)index / FirstSamples, 2)));
        }

        foreach (Jump jump in curve.Jumps)
        {
            // The totals at a jump hold as far to either side as rounding may keep a flow from it.
            (long flow, long reach) = (network.Nearest(jump.Quantity), jump.Quantity == 0 ? 0 : network.Dust);
            long from = Math.Clamp(jump.Before == jump.At ? flow : flow - reach, least, most);
            long to = Math.Clamp(jump.After == jump.At ? flow : flow + reach, least, most);
            flows.RemoveWhere(other => other >= from && other <= to);
            AddIf(jump.Before != jump.At && from > least, Position.At(from) - 1, jump.Before);
            AddIf(true, Position.At(from), jump.At);
            AddIf(to > from, Position.At(to), jump.At);
            AddIf(jump.After != jump.At && to < most, Position.At(to) + 1, jump.After);
        }

        samples.AddRange(flows.Select(SampleAt));
        samples.Sort((one, other) => one.Position.CompareTo(other.Position));

        void AddIf(bool isNeeded, long position, Pair total)
        {
            if (isNeeded && !samples.Exists(sample => sample.Position == position))
            {
                samples.Add(new Sample(position, total));
            }
        }
    }

    /// <summary>The corners' positions, rising. Two that stand for one flow are a jump.</summary>
    public List<long> Corners { get; } = [];

    /// <summary>The weighted total at each corner.</summary>
    public List<double> Values { get; } = [];

    public long First => samples[0].Position;

    public long Last => samples[^1].Position;

    public bool IsExact => curve.IsPolygon;

    public void Weigh(Pair next)
    {
        weights = next;
        Corners.Clear();
        Values.Clear();
        for (int index = 0, halvings = 0; index < samples.Count - 1; index++)
        {
            while (Measure(index) == Bottomless && halvings++ < MostHalvings)
            {
                samples.Insert(index + 1, SampleAt((samples[index].Flow + samples[index + 1].Flow) / 2));
            }
        }

        Draw();
    }

    /// <summary>Adds a sample at a position or, if that is next to one, midway between its neighbours. Returns whether it could.</summary>
    public bool Refine(long position)
    {
        int after = samples.FindIndex(sample => sample.Position >= position);
        if (IsExact || samples[after].Position == position || samples[after].Flow - samples[after - 1].Flow <= narrowest)
        {
            return false;
        }

        (long start, long flow, long end) = (samples[after - 1].Flow, Position.FlowOf(position), samples[after].Flow);
        bool isTooNear = Math.Min(flow - start, end - flow) <= (samples[after - 1].Dip > 0 ? (end - start) / 8 : 0);
        samples.Insert(after, SampleAt(isTooNear ? (start + end) / 2 : flow));
        Measure(after - 1);
        Measure(after);
        Draw();
        return true;
    }

    /// <summary>The index of the first corner at or after a position.</summary>
    public int CornerFrom(long position) => Corners.BinarySearch(position) is var found && found >= 0 ? found : ~found;

    public double ValueAt(long position)
    {
        int after = CornerFrom(position);
        if (Corners[after] == position)
        {
            return Values[after];
        }

        (long start, long end) = (Position.FlowOf(Corners[after - 1]), Position.FlowOf(Corners[after]));
        return end == start
            ? Math.Min(Values[after - 1], Values[after])
            : double.Lerp(Values[after - 1], Values[after], (double)(Position.FlowOf(position) - start) / (end - start));
    }

    private Sample SampleAt(long flow) => new(Position.At(flow), curve.Total(flow / scale));

    /// <summary>Works out the dip after a sample.</summary>
    private double Measure(int index)
    {
        (long start, long end) = (samples[index].Flow, samples[index + 1].Flow);
        var part = new Interval(Math.Max(start / scale, curve.Range.Low), Math.Min(end / scale, curve.Range.High));
        (double sag, double depth) = end - start <= narrowest ? (0, 0) : curve.Dip(part, weights);
        double dip = Math.Max(0, double.MinNumber(double.MinNumber(sag, depth), Bottomless));
        samples[index] = samples[index] with { Dip = dip, IsFlat = dip != sag };
        return dip;
    }

    /// <summary>A sag becomes the two tangents of its parabola, which meet at twice its depth; a flat dip lowers the chord.</summary>
    private void Draw()
    {
        Corners.Clear();
        Values.Clear();
        for (int index = 0; index < samples.Count; index++)
        {
            Sample sample = samples[index];
            double value = sample.Total.Weigh(weights);
            Add(sample.Position, value);
            if (sample.Dip > 0)
            {
                Sample next = samples[index + 1];
                double nextValue = next.Total.Weigh(weights);
                if (sample.IsFlat)
                {
                    Add(Position.At(sample.Flow + 1), value - sample.Dip);
                    Add(Position.At(next.Flow - 1), nextValue - sample.Dip);
                }
                else
                {
                    Add(Position.At((sample.Flow + next.Flow) / 2), ((value + nextValue) / 2) - (2 * sample.Dip));
                }
            }
        }

        void Add(long position, double value)
        {
            Corners.Add(position);
            Values.Add(value);
        }
    }

    /// <summary>The true totals at a position, and how far the weighted curve may dip below the chord to the next sample.</summary>
    private readonly record struct Sample(long Position, Pair Total, double Dip = 0, bool IsFlat = false)
    {
        public long Flow => Ranges.Position.FlowOf(Position);
    }
}
