using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Sets, scales or copies to a setting, or a column on all rows or on matching ones.</summary>
/// <param name="Table">The table, or <see langword="null"/> for a setting.</param>
/// <param name="Target">The column, or the setting.</param>
/// <param name="Where">For each named column, the values of which a row must have one.</param>
internal sealed record Change(string? Table, string Target, IReadOnlyList<(string Column, IReadOnlyList<Cell> Values)> Where)
{
    private const int LongestLabel = 80;

    /// <summary>A condition as in rules, which a row must meet.</summary>
    public string? Condition { get; init; }

    /// <summary>The factor. With neither this, a draw nor a source, it sets <see cref="Values"/>.</summary>
    public double? Factor { get; init; }

    public Draw? Draw { get; init; }

    /// <summary>The column whose values it takes.</summary>
    public string? Source { get; init; }

    /// <summary>The texts in which it may name columns of the planner's own.</summary>
    public IEnumerable<string> Mentions => ((string?[])[Condition, Source, .. Where.Select(pair => pair.Column)]).OfType<string>();

    public bool Scales => Factor is not null || Draw is not null;

    /// <summary>The new value: one, or several for a list setting. A blank one clears.</summary>
    public IReadOnlyList<Cell> Values { get; init; } = [];

    /// <summary>The factor or the new value, for an axis's column of the comparison.</summary>
    public Cell Shown => Factor is { } factor ? factor : Values is [var value] ? value : Source ?? string.Join(" ", Values);

    public string Describe(string subject) =>
        Figures.Shorten(subject, LongestLabel) + (Factor is null ? " = " : " × ")
        + Figures.Shorten(Shown.IsBlank ? "none" : Shown.ToString(), LongestLabel);

    public InvalidInputException Refusal(string message) => new([new InputFault(Table ?? "settings", null, Target, message)]);

    /// <exception cref="InvalidInputException">Nothing has that name.</exception>
    public T Find<T>(IReadOnlyList<T> known, Func<T, string> nameOf, string name, string kind)
        where T : class => known.FirstOrDefault(item => Names.Same(nameOf(item), name))
            ?? throw Refusal(
                $"There is no {kind} '{name}' to change. {Names.Remedy(name, [.. known.Select(nameOf).DistinctBy(Names.Key)])}");
}
