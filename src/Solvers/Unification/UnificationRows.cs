using System.Collections.Immutable;

namespace Lineup.Unification;

/// <summary>
/// A size that could be made. Making <c>x &gt; 0</c> units costs <c>FixedCost + UnitCost·x^Exponent</c>, or follows its discounts.
/// </summary>
/// <param name="Id">Its name.</param>
/// <param name="Parameters">Its value of each of the instance's parameters, in their order.</param>
/// <param name="FixedCost">Paid once, if the size is in the series.</param>
/// <param name="UnitCost">The cost of a unit, before economies of scale.</param>
/// <param name="Exponent">Above 0 and up to 1; below 1, volume makes units cheaper.</param>
/// <param name="Demand">The demand for this very size, where the instance lists no demands of its own.</param>
/// <param name="Required">Whether the size is in the series, and pays its fixed cost, even if none is made.</param>
public sealed record Size(
    string Id, ImmutableArray<double> Parameters, double FixedCost = 0, double UnitCost = 0, double Exponent = 1, double? Demand = null,
        bool Required = false)
{
    /// <summary>Whether the size must not be in the series.</summary>
    public bool Excluded { get; init; }

    /// <summary>Whether a <see cref="FixedCost"/> of 0 is the size's own figure, and so not replaced by that of the rules.</summary>
    public bool StatesFixedCost { get; init; }

    /// <summary>Whether a <see cref="UnitCost"/> of 0 is the size's own figure, and so not replaced by that of the rules.</summary>
    public bool StatesUnitCost { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>A need that any size at least as large in every parameter can meet.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Parameters">Its value of each of the instance's parameters, in their order.</param>
/// <param name="Quantity">How many are needed. A demand of 0 needs no cover.</param>
public sealed record Demand(string Id, ImmutableArray<double> Parameters, double Quantity)
{
    /// <summary>The cost of leaving a unit unmet, or <see langword="null"/> for the instance's own.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>The planner's own columns, for rules to name: text, numbers or truth values.</summary>
    public IReadOnlyDictionary<string, object>? Attributes { get; init; }
}

/// <summary>How a size must fit a demand in one parameter: −MaxUndersize ≤ size − demand ≤ MaxOversize.</summary>
/// <param name="Parameter">The parameter's name.</param>
/// <param name="Step">Proposed sizes take multiples of this.</param>
/// <param name="MaxUndersize">How much too small a size may be.</param>
/// <param name="MaxOversize">How much too large it may be, or <see langword="null"/> for no limit.</param>
public readonly record struct Fit(string Parameter, double? Step = null, double MaxUndersize = 0, double? MaxOversize = null);

/// <summary>A lower price for the units of a size past some volume.</summary>
/// <param name="Size">The size's id.</param>
/// <param name="From">The volume past which the price applies.</param>
/// <param name="UnitCost">The price of each unit past that volume.</param>
public readonly record struct Discount(string Size, double From, double UnitCost);

/// <summary>A demand that a size can meet.</summary>
/// <param name="Size">The size's id.</param>
/// <param name="Demand">The demand's id.</param>
/// <param name="Efficiency">The demand that one unit of the size meets.</param>
/// <param name="Cost">The cost of meeting one unit of demand this way, beside making the units.</param>
public readonly record struct Substitution(string Size, string Demand, double Efficiency = 1, double Cost = 0);
