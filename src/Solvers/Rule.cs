namespace Lineup;

/// <summary>A condition of the planner's own on a plan, such as <c>share(assignments where distance &lt;= 300) &gt;= 93 %</c>.</summary>
/// <param name="Text">A linear comparison of totals.</param>
public sealed record Rule(string Text)
{
    /// <summary>Its name in reports and faults, or <see langword="null"/> for "rule" and its number.</summary>
    public string? Id { get; init; }

    /// <summary>A figure that the text may name as <c>limit</c>.</summary>
    public double? Limit { get; init; }

    /// <summary>Columns for each of whose values, or combinations of values, the rule holds.</summary>
    public IReadOnlyList<string> Per { get; init; } = [];

    /// <summary>A condition. Rows that fail it count in none of the rule's totals, and make no value of <see cref="Per"/>.</summary>
    public string? Among { get; init; }

    /// <summary>The price of each unit by which the rule is broken, or <see langword="null"/> if it must hold.</summary>
    public double? Penalty { get; init; }
}
