namespace Lineup.Rules;

internal enum Relation
{
    AtMost,
    AtLeast,
    Exactly,
}

/// <summary>What the left side of a rule is.</summary>
internal enum RuleForm
{
    Sum,
    Share,
    Mean,
}

/// <summary>One <c>factor * sum(figure of measure where condition)</c> of a rule.</summary>
/// <param name="Measure">What is added up.</param>
/// <param name="Figure">What a row's amount is multiplied by.</param>
/// <param name="Where">Whether a row counts.</param>
internal sealed record Total<TFact>(Measure<TFact> Measure, Func<TFact, double> Figure, Func<TFact, bool> Where)
{
    public double Factor { get; init; } = 1;

    public bool IsOnRight { get; init; }

    /// <summary>The columns that its figure and its conditions name.</summary>
    public IReadOnlyList<Column<TFact>> Columns { get; init; } = [];

    /// <summary>Whether its figure or a condition can throw on some row.</summary>
    public bool MayFail { get; init; }

    /// <summary>The rule's <c>among</c>, in this measure's columns.</summary>
    public Func<TFact, bool> Among { get; init; } = _ => true;

    /// <summary>The rule's <c>per</c>, in this measure's columns.</summary>
    public Column<TFact>[] Per { get; init; } = [];

    /// <summary>The values of <see cref="Per"/> in a row, as one text.</summary>
    public string KeyOf(TFact fact) => Per switch
    {
        [] => "",
        [var only] => only.Read(fact).ToString(),
        _ => string.Join(ParsedRule<TFact>.Separator, Per.Select(column => column.Read(fact))),
    };
}

/// <summary>A rule whose names are bound to an instance's columns. A share or a mean has one total, and its limit on the right.</summary>
/// <param name="Form">What its left side is.</param>
/// <param name="Relation">How the left side must stand to the right.</param>
/// <param name="Totals">The totals of both sides.</param>
/// <param name="Left">The sum of the plain numbers on the left.</param>
/// <param name="Right">The same on the right.</param>
internal sealed record ParsedRule<TFact>(RuleForm Form, Relation Relation, Total<TFact>[] Totals, double Left, double Right)
{
    public const char Separator = '\u001f';

    public string Id { get; init; } = "";

    public double? Penalty { get; init; }

    /// <summary>The number of each group, by its <see cref="Total{TFact}.KeyOf"/>. A rule with no <c>per</c> has one.</summary>
    public OrderedDictionary<string, int> Groups { get; init; } = [];

    public string? NameOf(int group) =>
        Totals[0].Per.Length == 0 ? null : Groups.GetAt(group).Key.Replace($"{Separator}", ", ", StringComparison.Ordinal);
}
