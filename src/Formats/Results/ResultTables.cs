using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Results;

/// <summary>A result as settings and tables, which is its form in a workbook and in CSV.</summary>
internal static class ResultTables
{
    /// <summary>What a result says beside its plan, its statistics and its messages.</summary>
    public static IReadOnlyList<Field> Verdict { get; } =
    [
        .. Schema.Common,
        new("status", Text, "optimal: proven best. feasible: a plan with no proof. infeasible: no plan exists. unknown: none was found.",
            Required: true),
        new("decision", Text, "The plan in plain words."),
        new("objective", Number, "The plan's objective, as the checker costed it."),
        new("bound", Number, "A value that no plan can beat."),
        new("gap", Number, "abs(objective − bound) / abs(objective)."),
        new("requestedGap", Number, "The gap that was asked for, within which a plan counts as optimal."),
        new("method", Text, "The algorithm that gave the answer."),
        new("stoppedBy", Text, "Why the solve ended: proof, timeLimit, cancelled, or method where the method can prove no more."),
        new("boundBy", Text, "Whose word the bound is: lineup, or the other solver that it rests on."),
    ];

    public static TableSchema Breakdown { get; } =
        new("breakdown", "Where the money goes. The amounts add up to the objective, or to the cost of a ratio.",
    [
        new("item", Text, "The kind of cost.", Required: true),
        new("period", Text, "The period that it falls in."),
        new("amount", Number, "What it adds to the total. Income is negative.", Required: true),
    ]);

    public static Schema SchemaOf(ProblemFormat format) =>
        new([.. Verdict, .. format.PlanSchema.Settings], [.. format.PlanSchema.Tables, Breakdown]) { IsPlan = true };

    public static SolveStatus? StatusNamed(string? name) =>
        Array.FindAll(Enum.GetValues<SolveStatus>(),
            status => status.ToString().Equals(name, StringComparison.OrdinalIgnoreCase)) is [var named] ? named : null;

    /// <summary>The value of each field of <see cref="Verdict"/>.</summary>
    public static Setting[] VerdictOf(Solved solved) =>
    [
        new("formatVersion", LoadedInstance.FormatVersion),
        new("problem", solved.Input.Format.Name),
        new("name", solved.Input.Name),
        new("currency", solved.Input.Labels.Currency),
        new("unit", solved.Input.Labels.Unit),
        new("status", solved.Status),
        new("decision", solved.Decision),
        new("objective", solved.Result.Objective),
        new("bound", solved.Result.Bound),
        new("gap", solved.Result.Gap),
        new("requestedGap", solved.Result.Verdict.RequestedGap),
        new("method", solved.Result.Method),
        new("stoppedBy", solved.StoppedBy),
        new("boundBy", solved.Result.BoundBy),
    ];

    public static Document Of(Solved solved)
    {
        Document plan = solved.PlanTables() ?? new Document();
        return new Document
        {
            Summary = SummaryOf(solved),
            Settings = [.. VerdictOf(solved), .. plan.Settings],
            Tables =
            [
                .. plan.Tables,
                BreakdownOf(solved),
                Table.From("warnings", solved.Warnings, ("warning", warning => warning)),
                Table.From("statistics", solved.Statistics, ("name", row => row.Key), ("value", row => row.Value)),
                Table.From("phases", solved.Result.Phases, ("phase", row => row.Name), ("reason", row => row.Reason)),
                Table.From("messages", solved.Messages, ("message", message => message)),
            ],
        };
    }

    public static Table BreakdownOf(Solved solved) =>
        Table.From("breakdown", solved.Breakdown, ("item", row => row.Item), ("period", row => row.Period), ("amount", row => row.Amount));

    private static Cell[][] SummaryOf(Solved solved) =>
    [
        [solved.Title],
        .. solved.Warnings.Select(warning => (Cell[])[$"Warning: {warning}"]),
        .. ((string?[])[solved.Headline, solved.Decision, solved.Certainty, .. solved.Input.Format.Caveats(solved), .. solved.Remarks])
            .OfType<string>().Distinct().Select(
            text => (Cell[])[text]),
        [],
        [solved.Input.Labels.Of(Figures.Capitalize(solved.ObjectiveName)), solved.Result.Objective],
        .. ((Table[])[solved.CostsByKind(), solved.CostsByPeriod()]).Where(table => table.RowCount > 0).SelectMany(table => (Cell[][])
            [[], [.. table.Columns.Select(name => (Cell)Figures.Heading(name))], .. table.Lines().Skip(1).Select(line => line.ToArray())]),
    ];
}
