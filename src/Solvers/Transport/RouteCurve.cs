using Lineup.Formulas;

namespace Lineup.Transport;

/// <summary>The curve of a transport route. Its cost and its output are each a formula, a table or a rate.</summary>
/// <param name="range">The quantities that the route can carry.</param>
/// <param name="cost">The formula for the total cost, if it has one.</param>
/// <param name="output">The formula for the total output, if it has one.</param>
/// <param name="quantities">The table's quantities: at least two, rising. A rate is a table with two rows.</param>
/// <param name="totals">The table's totals, which are 0 where a formula applies.</param>
internal sealed class RouteCurve(Interval range, Formula? cost, Formula? output, double[] quantities, Pair[] totals) : Curve(range)
{
    /// <summary>How much of the curve's own size a dent may be, and still count as rounding.</summary>
    private const double Dent = 1e-11;

    public override double[] Kinks { get; } = quantities[1..^1];

    public override bool IsPolygon => cost is null && output is null;

    public override Pair Total(double quantity)
    {
        double x = Clamp(quantity);
        int row = RowAt(x);
        (Pair rate, double past) = (RateAfter(row), x - quantities[row]);
        return new Pair(cost?.At(x) ?? totals[row].Cost + (rate.Cost * past), output?.At(x) ?? totals[row].Output + (rate.Output * past));
    }

    public override Pair Slope(double quantity)
    {
        double x = Clamp(quantity);
        Pair rate = RateAfter(RowAt(x));
        return new Pair(cost?.Tangent(x).Slope ?? rate.Cost, output?.Tangent(x).Slope ?? rate.Output);
    }

    public override bool IsConvex(Pair weights)
    {
        if (!(Range.Width > 0))
        {
            return true;
        }

        for (int row = 1; row < quantities.Length - 1; row++)
        {
            (Pair before, Pair after) = (RateAfter(row - 1), RateAfter(row));
            if (quantities[row] > Range.Low && quantities[row] < Range.High
                && after.Weigh(weights) < before.Weigh(weights) - (Dent * Size(before, weights)))
            {
                return false;
            }
        }

        double tolerance = Dent * Size(Slope(Range.Middle), weights) / Range.Width;
        return RangeProof.NonNegative(Bend, Range, double.IsFinite(tolerance) ? tolerance : 0).Proven;

        // Where terms nearly cancel, as in x/(1 + x), the mean value theorem settles far wider parts than the plain enclosure.
        Interval Bend(Interval part)
        {
            Enclosure found = Weighted(part);
            return found.Bend.Low >= 0 || part.Width == 0
                ? found.Bend
                : found.Bend with { Low = double.MaxNumber(found.Bend.Low, (Weighted(part.Middle).Bend + (found.Twist * (part - part.Middle))).Low) };
        }

        Enclosure Weighted(Interval part) => Scaled(cost, weights.Cost, part) + Scaled(output, weights.Output, part);
    }

    public override (double Intercept, double Rate) OutputFloor()
    {
        const int Parts = 64;
        double rate = Range.Width > 0 ? (Total(Range.High).Output - Total(Range.Low).Output) / Range.Width : 0;
        double intercept = Above(Range.Low);
        if (output is null)
        {
            intercept = Kinks.Aggregate(intercept, (least, kink) => Math.Min(least, Above(Clamp(kink))));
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

    private static double Size(Pair rate, Pair weights) => Math.Abs(rate.Cost * weights.Cost) + Math.Abs(rate.Output * weights.Output);

    private static Enclosure Scaled(Formula? formula, double weight, Interval part) =>
        formula is null || weight == 0 ? default : weight * formula.Over(part);

    private int RowAt(double x) => Kinks.Length == 0 ? 0 : Array.BinarySearch(Kinks, x) is var found && found >= 0 ? found + 1 : ~found;

    private Pair RateAfter(int row)
    {
        double width = quantities[row + 1] - quantities[row];
        return new Pair((totals[row + 1].Cost - totals[row].Cost) / width, (totals[row + 1].Output - totals[row].Output) / width);
    }
}
