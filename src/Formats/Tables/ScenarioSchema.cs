using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Tables;

/// <summary>What an instance may hold for a sweep of it. A solve passes over all of this.</summary>
internal static class ScenarioSchema
{
    public static IReadOnlyList<Field> Settings { get; } =
    [
        new("decide", Text, "For a sweep: finds one plan for all scenarios, by expected, worst, regret or relativeRegret."),
        new("baseWeight", Number, "For a sweep: how much the instance itself counts among its scenarios. Default 1.") { Default = 1 },
        new("commitThrough", Text, "For a sweep of a fleet: the last period whose building and sales are committed. Default: the first."),
    ];

    public static TableSchema Table { get; } = new("scenarios", "For a sweep: a row for each change that a scenario makes.",
    [
        new("scenario", Text, "The scenario's name. Its changes apply in the order of their rows.", Required: true),
        new("weight", Number, "How much the scenario counts. Default 1. With 0 it is costed, and has no say.") { Default = 1 },
        new("setting", Text, "A setting to change."),
        new("table", Text, "Or a table, with one of its columns."),
        new("column", Text, "The column to change."),
        new("where", Text, "Only the rows that meet this condition, such as: region = \"North\"."),
        new("set", Formula, "The new value."),
        new("scale", Number, "Or a factor."),
        new("copy", Text, "Or the name of another column of that table, whose values it takes."),
    ])
    {
        MayBeNotes = true,
    };
}
