namespace Lineup;

/// <summary>Where a plan stands against a <see cref="Rule"/>.</summary>
/// <param name="Id">The rule's id.</param>
/// <param name="Group">The values of <see cref="Rule.Per"/>, or <see langword="null"/> for a rule that has none.</param>
/// <param name="Value">The left side. A share or a mean of nothing has no value.</param>
/// <param name="Limit">The right side.</param>
/// <param name="Penalty">What is paid for breaking it.</param>
public readonly record struct RuleValue(string Id, string? Group, double? Value, double Limit, double Penalty);
