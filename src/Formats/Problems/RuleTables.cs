using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems;

/// <summary>The table <c>rules</c> of an instance and that of a plan, which are the same for every problem that has them.</summary>
internal static class RuleTables
{
    public static TableSchema Instance { get; } = new("rules", "Conditions of your own, one to a row.",
    [
        new("id", Text, "The rule's name. Default: rule and the row's number."),
        new("rule", Text, "A linear comparison of totals, such as count(sites) <= 2.", Required: true),
        new("limit", Number, "A figure that the rule may name as limit, so that a sweep can change it."),
        new("per", TextList, "Columns for each of whose values, or combinations of values, the rule holds."),
        new("among", Text, "A condition. Rows that fail it count in none of the rule's totals."),
        new("penalty", Number, "The price of each unit by which the rule is broken. With 0 it is only reported. Blank: it must hold."),
    ])
    {
        MayBeNotes = true,
    };

    public static TableSchema Plan { get; } = new("rules", "Where the plan stands against each of your rules.",
    [
        new("id", Text, "The rule's id.", Required: true),
        new("group", Text, "The values of its per."),
        new("value", Number, "Its left side. A share or a mean of nothing has none."),
        new("limit", Number, "Its right side."),
        new("penalty", Number, "What is paid for breaking it."),
    ]);

    public static Rule[] Read(DocumentReader reader) => reader.Rows("rules", row => new Rule(row.Text("rule"))
    {
        Id = row.OptionalText("id"),
        Limit = row.OptionalNumber("limit"),
        Per = (row.OptionalText("per") ?? "").Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        Among = row.OptionalText("among"),
        Penalty = row.OptionalNumber("penalty"),
    });

    /// <summary>Rules that only report, as a table to edit.</summary>
    public static Table Samples(IReadOnlyList<Rule> rules) => Table.From(
        "rules", rules, ("id", row => row.Id), ("rule", row => row.Text), ("limit", row => row.Limit),
        ("per", row => string.Join(", ", row.Per)), ("penalty", _ => 0));

    public static RuleValue[] ReadValues(DocumentReader reader) => reader.Rows("rules", row => new RuleValue(
        row.Text("id"), row.OptionalText("group"), row.OptionalNumber("value"), row.Number("limit"), row.OptionalNumber("penalty") ?? 0));

    /// <summary>The plan's table, unless it has no rules.</summary>
    public static IEnumerable<Table> Write(IReadOnlyList<RuleValue> values) => values.Count == 0 ? [] :
    [
        Table.From(
            "rules", values, ("id", row => row.Id), ("group", row => row.Group), ("value", row => row.Value), ("limit", row => row.Limit),
            ("penalty", row => row.Penalty)),
    ];
}
