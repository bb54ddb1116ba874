namespace Lineup.Lagrangian;

/// <summary>
/// A problem whose rows are priced by multipliers λ, so that it falls apart into a subproblem for each option:
/// L(λ) = constant + b·λ + min Σₖ wₖ·vₖ(λ), where vₖ(λ) = min { cₖ(x) − λ·aₖ(x) } over option k's own decisions x, and w ranges over a
/// node's choices (Geoffrion, <i>Lagrangean relaxation for integer programming</i>). A job or demand has b = 1. A limit is a row
/// with b ≤ 0 and a ≤ 0. One thread uses it at a time, and pricing and covering allocate nothing.
/// </summary>
/// <remarks>Costs are in the problem's own unit, a power of two that keeps them well inside the range of a float.</remarks>
internal abstract class Relaxation
{
    public abstract int Rows { get; }

    /// <summary>The least that each row can cost, below which no multiplier need go.</summary>
    public abstract Floats Floor { get; }

    /// <summary>b, with 0 for padding.</summary>
    public abstract Floats RightSides { get; }

    /// <summary>What every plan pays.</summary>
    public virtual double Constant => 0;

    /// <summary>The most that an ascent's <see cref="Effort.Radius"/> may be, where a wider one would load far more pairs.</summary>
    public virtual float LargestRadius => float.PositiveInfinity;

    /// <summary>The share of an ascent's radius that it takes.</summary>
    public virtual float RadiusShare => 1;

    /// <summary>The most that steps are sized for, as a share of the bound. It stands in for the gap while the best plan is poor.</summary>
    public virtual double WidestGap => double.PositiveInfinity;

    /// <summary>
    /// Narrows a node by what its choices imply, and sets the dual bounds within which its best multipliers lie, 0 for padding.
    /// </summary>
    /// <returns>Whether every row may still be covered.</returns>
    public abstract bool Propagate(OptionNode node, Floats lower, Floats upper);

    /// <summary>Makes these the options that the other methods index, for multipliers no higher than <paramref name="upper"/>.</summary>
    public abstract void Load(ReadOnlySpan<Option> options, Floats upper);

    /// <summary>Solves each option's subproblem for vₖ(λ). Rounding may err either way.</summary>
    public abstract void Price(Floats multipliers, Span<float> values);

    /// <summary>
    /// As <see cref="Price"/>, in double precision and from costs that were never rounded up, so that a bound can rest on it.
    /// </summary>
    /// <param name="multipliers">The multipliers.</param>
    /// <param name="values">Takes each option's value.</param>
    /// <param name="closely">Whether to spend more time on the seventh digit and beyond.</param>
    /// <returns>b·λ, for the multipliers that the values are for.</returns>
    public abstract double Certify(Floats multipliers, Span<double> values, bool closely);

    /// <summary>Takes Σₖ wₖ·aₖ off the rows. The multipliers are those last priced.</summary>
    public abstract void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered);

    /// <summary>Gives each option Σⱼ |aₖⱼ|·figureⱼ. The multipliers are those last priced.</summary>
    public abstract void SumCovered(Floats multipliers, Floats figures, Span<float> sums);
}
