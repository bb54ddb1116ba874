namespace Lineup.Rules;

/// <summary>A column that a rule may name.</summary>
/// <typeparam name="TFact">A row of a measure, which refers to rows of the instance's tables.</typeparam>
/// <param name="Name">Its name, without that of its table.</param>
/// <param name="Read">Its value in a row.</param>
internal sealed record Column<TFact>(string Name, Func<TFact, Value> Read)
{
    /// <summary>The table that holds it, or <see langword="null"/> for a figure that is worked out, such as a distance.</summary>
    public Source<TFact>? Source { get; init; }

    /// <summary>Its value in each row of its <see cref="Source"/>.</summary>
    public Lazy<Value[]>? Values { get; init; }

    /// <summary>Whether the planner added it.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Whether its values are names, so that one which no row has is a mistake.</summary>
    public bool HoldsNames { get; init; }

    /// <summary>Whether its values compare by the order of their rows, as periods do.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Whether every row has a finite figure.</summary>
    public bool IsComplete => Values is null
        || (Source is { Select: not null } && Array.TrueForAll(Values.Value, value => double.IsFinite(value.Number ?? double.NaN)));

    /// <exception cref="FormatException">The row holds no number.</exception>
    public double Figure(TFact fact)
    {
        Value value = Read(fact);
        return value.Number ?? throw new FormatException(
            $"The rule needs a figure for {Name}, and {PlaceOf(fact)} has {(value.IsBlank ? "none" : $"'{value}'")}. "
            + "Give it one, or leave the row out with a condition.");
    }

    public string PlaceOf(TFact fact) => Source?.Describe(fact) ?? "a row";
}
