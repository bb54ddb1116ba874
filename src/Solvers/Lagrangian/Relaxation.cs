namespace Lineup.Lagrangian;

/// <summary>
/// A problem whose rows (jobs or demands) must each be covered once, with those rows priced by multipliers so that it
/// falls apart into a subproblem for each option. One thread uses it at a time, and pricing and covering allocate nothing.
/// </summary>
/// <remarks>Costs are in the problem's own unit, a power of two that keeps them well inside the range of a float.</remarks>
internal abstract class Relaxation
{
    public abstract int Rows { get; }

    /// <summary>The least that each row can cost, below which no multiplier need go.</summary>
    public abstract Floats Floor { get; }

    /// <summary>What every plan pays.</summary>
    public virtual double Constant => 0;

    /// <summary>Sets limits within which the best multipliers for a node lie, 0 for padding, and may narrow the node itself.</summary>
    /// <returns>Whether every row may still be covered.</returns>
    public abstract bool Confine(Node node, Floats lower, Floats upper);

    /// <summary>Makes these the options that the other methods index, for multipliers no higher than <paramref name="upper"/>.</summary>
    public abstract void Load(ReadOnlySpan<Option> options, Floats upper);

    /// <summary>Solves each option's subproblem: the least of its cost less the multipliers of what it covers. Rounding may err either way.</summary>
    public abstract void Price(Floats multipliers, Span<float> values);

    /// <summary>As <see cref="Price"/>, in double precision and from costs that were never rounded up, so that a bound can rest on it.</summary>
    /// <param name="multipliers">The multipliers.</param>
    /// <param name="values">Takes each option's value.</param>
    /// <param name="closely">Whether to spend more time on the seventh digit and beyond.</param>
    /// <returns>The sum of the multipliers that the values are for.</returns>
    public abstract double Certify(Floats multipliers, Span<double> values, bool closely);

    /// <summary>Takes each option's weight times what it covers off the rows. The multipliers are those last priced.</summary>
    public abstract void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered);

    /// <summary>Sums a figure over the rows that each option covers. The multipliers are those last priced.</summary>
    public abstract void Reach(Floats multipliers, Floats figures, Span<float> sums);
}
