using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Sets or scales a setting, or a column on all rows or on matching ones.</summary>
/// <param name="Table">The table, or <see langword="null"/> for a setting.</param>
/// <param name="Target">The column, or the setting.</param>
/// <param name="Where">For each named column, the values of which a row must have one.</param>
internal sealed record Change(string? Table, string Target, IReadOnlyList<(string Column, IReadOnlyList<Cell> Values)> Where)
{
    private const int LongestLabel = 80;

    /// <summary>The factor, or <see langword="null"/> to set <see cref="Values"/>.</summary>
    public double? Factor { get; init; }

    /// <summary>The new value: one, or several for a list setting. A blank one clears.</summary>
    public IReadOnlyList<Cell> Values { get; init; } = [];

    /// <summary>The factor or the new value, for an axis's column of the comparison.</summary>
    public Cell Shown => Factor is { } factor ? factor : Values is [var value] ? value : string.Join(" ", Values);

    public string Describe(string subject) =>
        Figures.Shorten(subject, LongestLabel) + (Factor is null ? " = " : " × ")
        + Figures.Shorten(Shown.IsBlank ? "none" : Shown.ToString(), LongestLabel);
}
