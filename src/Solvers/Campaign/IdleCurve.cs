using Lineup.Formulas;
using Lineup.Transport.Flows;

namespace Lineup.Campaign;

/// <summary>A plant's net cost and its loss, as a negative output, by the part of its greatest load that it does not get.</summary>
/// <param name="schedule">The plant.</param>
/// <param name="loads">The loads that it can take.</param>
/// <param name="idle">What all the plants together do not get.</param>
internal sealed class IdleCurve(PlantSchedule schedule, Interval loads, double idle) : Curve(new Interval(0, Math.Min(loads.Width, idle)))
{
    public override Pair Total(double quantity)
    {
        double finish = Finish(quantity);
        return new Pair(schedule.NetCost(finish), -schedule.StorageLoss(finish) - schedule.ProcessLoss.To(finish));
    }

    public override Pair Slope(double quantity)
    {
        (double cost, double loss) = schedule.Marginal(Finish(quantity));
        return new Pair(-cost, loss);
    }

    public override bool IsConvex(Pair weights)
    {
        var days = new Interval(Finish(Range.High), Finish(0));
        double tolerance = 1e-11 * Math.Abs(Slope(Range.High).Weigh(weights)) / days.Width;
        return !(days.Width > 0)
            || RangeProof.NonNegative(part => schedule.MarginalRise(part, weights.Cost, -weights.Output), days, tolerance).Proven;
    }

    /// <summary>
    /// Where the slope rises by at most <c>v</c> across a width <c>h</c>, the curve is within <c>v·h·t·(1 − t)</c> of its chord.
    /// </summary>
    public override (double Sag, double Depth) Dip(Interval part, Pair weights)
    {
        var days = new Interval(Finish(part.High), Finish(part.Low));
        double sag = schedule.MostRise(days, weights.Cost, -weights.Output) * part.Width / 4;
        return (sag, sag);
    }

    /// <summary>The chord, where the output is concave. Otherwise the output at the greatest load, as losses are never negative.</summary>
    public override (double Intercept, double Rate) OutputFloor() =>
        (Total(0).Output, Range.Width > 0 && IsConvex(new Pair(0, -1)) ? (Total(Range.High).Output - Total(0).Output) / Range.Width : 0);

    private double Finish(double quantity) => schedule.Finish(loads.High - Clamp(quantity));
}
