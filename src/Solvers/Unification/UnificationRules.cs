namespace Lineup.Unification;

/// <summary>The settings of a <see cref="UnificationInstance"/>, and how its sizes must fit.</summary>
public sealed record UnificationRules
{
    /// <summary>The most sizes that the series may have, required ones included.</summary>
    public int? MaxSizes { get; init; }

    /// <summary>Parameters that may change places, as a parcel's sides do. They are compared sorted, largest first.</summary>
    public IReadOnlyList<string> Rotate { get; init; } = [];

    /// <summary>For each size with no figure of its own: a number, or a formula in the parameters.</summary>
    public string? UnitCost { get; init; }

    /// <inheritdoc cref="UnitCost"/>
    public string? FixedCost { get; init; }

    /// <summary>Whether sizes are proposed beside those listed. By default they are when none is listed.</summary>
    public bool? Propose { get; init; }

    /// <summary>The cost of leaving a unit unmet, for demands with no figure of their own. With neither, a demand must be met.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>A parameter with no row must be at least the demand's, and takes any value.</summary>
    public IReadOnlyList<Fit> Fit { get; init; } = [];

    /// <summary>The planner's own conditions. They need listed sizes.</summary>
    public IReadOnlyList<Rule> OwnRules { get; init; } = [];

    /// <summary>The rows of a planner's own plan, where a solve with rules is only to complete it.</summary>
    internal UnificationPlan? Given { get; init; }
}
