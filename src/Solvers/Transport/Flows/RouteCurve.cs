using Lineup.Formulas;

namespace Lineup.Transport.Flows;

/// <summary>The curve of a transport route. Its cost and its output are each a formula, a table or a rate.</summary>
internal sealed class RouteCurve : Curve
{
    /// <summary>How much of the curve's own size a dent may be, and still count as rounding.</summary>
    private const double Dent = 1e-11;

    private readonly Formula? cost;
    private readonly Formula? output;
    private readonly double charge;

    /// <summary>The table as straight stretches. Each but the first starts at a kink.</summary>
    private readonly List<(double Start, Pair Total, Pair Rate)> stretches = [];

    /// <param name="range">The quantities that the route can carry.</param>
    /// <param name="cost">The formula for the total cost, if it has one.</param>
    /// <param name="output">The formula for the total output, if it has one.</param>
    /// <param name="quantities">The table's quantities, rising from 0. One that repeats is a jump. A rate is a table of two rows.</param>
    /// <param name="totals">The table's totals, which are 0 where a formula applies.</param>
    /// <param name="charge">What is paid if the route carries anything.</param>
    /// <param name="maximize">Whether more cost and less output are better, and so hold at a jump.</param>
    public RouteCurve(
        Interval range, Formula? cost, Formula? output, double[] quantities, Pair[] totals, double charge = 0, bool maximize = false)
        : base(range)
    {
        this.cost = cost;
        this.output = output;
        this.charge = charge;
        var jumps = new List<Jump>();
        for (int row = 0; row < quantities.Length; row++)
        {
            double x = quantities[row];
            Pair before = totals[row];
            row += row + 1 < quantities.Length && quantities[row + 1] == x ? 1 : 0;
            Pair after = totals[row];
            if (row + 1 < quantities.Length)
            {
                double width = quantities[row + 1] - x;
                Pair rise = totals[row + 1].Plus(after, -1);
                stretches.Add((x, after, new Pair(rise.Cost / width, rise.Output / width)));
            }

            if ((before != after || (x == 0 && charge != 0)) && IsNear(Clamp(x), x))
            {
                Pair better = maximize
                    ? new Pair(Math.Max(before.Cost, after.Cost), Math.Min(before.Output, after.Output))
                    : new Pair(Math.Min(before.Cost, after.Cost), Math.Max(before.Output, after.Output));
                jumps.Add(new Jump(x, Whole(x, before, x > 0), Whole(x, better, x > 0), Whole(x, after, true)));
            }
        }

        Jumps = [.. jumps];
        Kinks = [.. stretches.Skip(1).Select(stretch => stretch.Start)];
    }

    public override double[] Kinks { get; }

    public override Jump[] Jumps { get; }

    public override bool IsPolygon => cost is null && output is null;

    public override Pair Total(double quantity)
    {
        double x = Clamp(quantity);
        foreach (Jump jump in Jumps)
        {
            if (IsNear(x, jump.Quantity))
            {
                return jump.At;
            }
        }

        (double start, Pair total, Pair rate) = StretchAt(x);
        return Whole(x, total.Plus(rate, x - start), x > 0);
    }

    public override Pair Slope(double quantity)
    {
        double x = Clamp(quantity);
        Pair rate = StretchAt(x).Rate;
        return new Pair(cost?.Tangent(x).Slope ?? rate.Cost, output?.Tangent(x).Slope ?? rate.Output);
    }

    public override bool IsConvex(Pair weights)
    {
        if (!(Range.Width > 0))
        {
            return true;
        }

        if (Array.Exists(Jumps, jump => Rise(jump.At, jump.Before) != 0 || Rise(jump.At, jump.After) != 0))
        {
            return false;
        }

        for (int index = 1; index < stretches.Count; index++)
        {
            (Pair before, Pair after) = (stretches[index - 1].Rate, stretches[index].Rate);
            if (stretches[index].Start > Range.Low && stretches[index].Start < Range.High
                && after.Weigh(weights) < before.Weigh(weights) - (Dent * before.Magnitude.Weigh(weights.Magnitude)))
            {
                return false;
            }
        }

        double tolerance = Dent * Slope(Range.Middle).Magnitude.Weigh(weights.Magnitude) / Range.Width;
        return RangeProof.NonNegative(Bend, Range, double.IsFinite(tolerance) ? tolerance : 0).Proven;

        double Rise(Pair from, Pair to) => to.Plus(from, -1).Weigh(weights);

        // Where terms nearly cancel, as in x/(1 + x), the mean value theorem settles far wider parts than the plain enclosure.
        Interval Bend(Interval part)
        {
            Enclosure found = Weighted(part, weights);
            return found.Bend.Low >= 0 || part.Width == 0
                ? found.Bend
                : found.Bend with { Low = double.MaxNumber(found.Bend.Low, BendByMeanValue(part, found, weights).Low) };
        }
    }

    public override (double Sag, double Depth) Dip(Interval part, Pair weights)
    {
        if (IsPolygon)
        {
            return (0, 0);
        }

        Enclosure found = Weighted(part, weights);
        double bend = found.Bend.High <= 0 ? 0 : double.MinNumber(found.Bend.High, BendByMeanValue(part, found, weights).High);
        double rise = double.MinNumber(Math.Max(bend, 0) * part.Width / 2, found.Slope.Width);
        double top = Math.Max(Whole(part.Low, default, false).Weigh(weights), Whole(part.High, default, false).Weigh(weights));
        return (rise * part.Width / 4, top - found.Value.Low);
    }

    public override (double Intercept, double Rate) OutputFloor()
    {
        const int Parts = 64;
        double rate = Range.Width > 0 ? (Total(Range.High).Output - Total(Range.Low).Output) / Range.Width : 0;
        double intercept = Above(Range.Low);
        if (output is null)
        {
            intercept = Kinks.Aggregate(intercept, (least, kink) => Math.Min(least, Above(Clamp(kink))));
            foreach (Jump jump in Jumps)
            {
                intercept = Math.Min(intercept, Math.Min(jump.Before.Output, jump.After.Output) - (rate * jump.Quantity));
            }
        }
        else if (!IsConvex(new Pair(0, -1)))
        {
            for (int index = 0; index < Parts; index++)
            {
                var part = new Interval(Range.Low + (Range.Width * index / Parts), Clamp(Range.Low + (Range.Width * (index + 1) / Parts)));
                Enclosure found = output.Over(part);
                double direct = (found.Value - (rate * part)).Low;
                double byMeanValue = Above(part.Middle) + ((found.Slope - rate) * (part - part.Middle)).Low;
                intercept = Math.Min(intercept, double.MaxNumber(double.MaxNumber(direct, byMeanValue), double.NegativeInfinity));
            }
        }

        return (intercept, rate);

        double Above(double x) => Total(x).Output - (rate * x);
    }

    private static bool IsNear(double x, double jump) => Math.Abs(x - jump) <= Jump.Reach * jump;

    private static Enclosure Scaled(Formula? formula, double weight, Interval part) =>
        formula is null || weight == 0 ? default : weight * formula.Over(part);

    private Enclosure Weighted(Interval part, Pair weights) => Scaled(cost, weights.Cost, part) + Scaled(output, weights.Output, part);

    private Interval BendByMeanValue(Interval part, Enclosure found, Pair weights) =>
        Weighted(part.Middle, weights).Bend + (found.Twist * (part - part.Middle));

    private Pair Whole(double x, Pair tabled, bool isUsed) =>
        new((cost?.At(Clamp(x)) ?? tabled.Cost) + (isUsed ? charge : 0), output?.At(Clamp(x)) ?? tabled.Output);

    private (double Start, Pair Total, Pair Rate) StretchAt(double x) =>
        stretches[Kinks.Length == 0 ? 0 : Array.BinarySearch(Kinks, x) is var found && found >= 0 ? found + 1 : ~found];
}
