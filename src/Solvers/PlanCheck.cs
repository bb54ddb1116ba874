namespace Lineup;

/// <summary>What the independent checker found.</summary>
/// <param name="Objective">The plan's objective, worked out from the instance's rows.</param>
/// <param name="Violations">Each constraint that the plan breaks, in words.</param>
public sealed record PlanCheck(double Objective, IReadOnlyList<string> Violations)
{
    /// <summary>Whether the plan breaks no constraint.</summary>
    public bool IsValid => Violations.Count == 0;

    /// <summary>Where the money goes. The rows add up to the objective, or to the cost of a ratio.</summary>
    public IReadOnlyList<CostItem> Breakdown { get; init; } = [];

    /// <summary>Where the plan stands against each of the instance's own rules.</summary>
    internal IReadOnlyList<RuleValue> Rules { get; init; } = [];

    /// <summary>For each of those that must hold and is broken, the change that would allow the plan.</summary>
    internal IReadOnlyList<string> RuleRemedies { get; init; } = [];
}
