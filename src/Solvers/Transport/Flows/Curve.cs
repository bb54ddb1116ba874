using Lineup.Formulas;

namespace Lineup.Transport.Flows;

/// <summary>A cost with an output: two totals, two rates, or the weights that make one number of them.</summary>
internal readonly record struct Pair(double Cost, double Output)
{
    public Pair Magnitude => new(Math.Abs(Cost), Math.Abs(Output));

    public double Weigh(Pair weights) =>
        (weights.Cost == 0 ? 0 : Cost * weights.Cost) + (weights.Output == 0 ? 0 : Output * weights.Output);

    public Pair Plus(Pair other, double times) => new(Cost + (other.Cost * times), Output + (other.Output * times));
}

/// <summary>A quantity at which a curve's totals jump, with those just before it, at it and just after it.</summary>
internal readonly record struct Jump(double Quantity, Pair Before, Pair At, Pair After)
{
    /// <summary>A quantity within this share of a jump's is at it, so that a plan keeps its price when saved with twelve digits.</summary>
    public const double Reach = 1e-11;
}

/// <summary>A route's total cost and output as functions of the quantity.</summary>
/// <param name="range">The quantities that the route can carry. A quantity beyond them counts as the nearer end.</param>
internal abstract class Curve(Interval range)
{
    public Interval Range => range;

    /// <summary>The quantities, in order, at which a slope may jump.</summary>
    public virtual double[] Kinks => [];

    /// <summary>The jumps on the range, in order.</summary>
    public virtual Jump[] Jumps => [];

    /// <summary>Whether it is straight between its kinks, so that finer pieces gain nothing.</summary>
    public virtual bool IsPolygon => false;

    public abstract Pair Total(double quantity);

    public abstract Pair Slope(double quantity);

    /// <summary>Whether the weighted sum of cost and output is proven convex on the range.</summary>
    public abstract bool IsConvex(Pair weights);

    /// <summary>
    /// Two limits on how far the weighted curve lies below its chord, on a part with no kink inside: at the share <c>t</c> of the
    /// part it is at most <c>4·t·(1 − t)·Sag</c>, and at most <c>Depth</c>. Either may be infinite or NaN.
    /// </summary>
    public abstract (double Sag, double Depth) Dip(Interval part, Pair weights);

    /// <summary>A line that the output never falls below on the range.</summary>
    public abstract (double Intercept, double Rate) OutputFloor();

    protected double Clamp(double quantity) => Math.Max(range.Low, Math.Min(quantity, range.High));
}
