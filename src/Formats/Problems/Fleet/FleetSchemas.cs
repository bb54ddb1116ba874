using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>The settings, tables and columns of a fleet and of its plan.</summary>
internal static class FleetSchemas
{
    private static readonly Field ProductId = new("product", Text, "The product's id.", Required: true);
    private static readonly Field PeriodId = new("period", Text, "The period's id.", Required: true);
    private static readonly Field AnyPeriod = new("period", Text, "The period's id. Blank: every period that has no row of its own.");
    private static readonly Field JobId = new("job", Text, "The job's id.", Required: true);
    private static readonly Field Quantity = new("quantity", Number, "How many.", Required: true);

    public static Schema Instance { get; } = new(
        [
            new("periods", TextList, "The periods' ids, in order.", Required: true),
            new("wholeUnits", Flag, "Whether the quantities built and sold must be whole numbers. Default false."),
            new("discountRate", Number, "What money loses in a period: 0.05 for 5 %. Default 0."),
            new("maxProducts", WholeNumber, "The most products that are developed. Default: any number."),
            new("splitJobs", Flag, "Whether products may share a job in a period. Default true."),
            new("unmetCost", Number, "The cost of leaving a whole job undone in a period. Default: every job must be done."),
        ],
        [
            new("products", "The kinds of unit.", Required: true, Columns:
            [
                new("id", Text, "The product's name.", Required: true),
                new("initialStock", Number, "New units owned at the start, which work without development. Default 0."),
                new("life", WholeNumber, "The number of periods that a unit serves before it must be sold. Default: it lasts."),
                new("required", Flag, "Whether it must be developed. Default false."),
                new("excluded", Flag, "Whether it must not be developed. Its stock still works. Default false."),
            ]),
            new("stock", "The units owned at the start, by age, or with a row for each.",
            [
                ProductId,
                new("age", WholeNumber, "Their age in the first period, in periods."),
                new("quantity", Number, "How many. Default 1.") { Default = 1, IsExpected = true },
                new("id", Text, "The vehicle's name, by which the plan says when to replace it."),
                new("acquired", WholeNumber, "The year of purchase, in place of age."),
            ]) { Pair = ("product", "age") },
            new("ages", "What a unit costs to keep and fetches when sold. A row holds from its age until the next row's.",
            [
                ProductId,
                new("age", WholeNumber, "In periods. A unit has age 0 in the period in which it is built.", Required: true),
                new("upkeep", Number, "The cost of owning a unit for a period. Default 0."),
                new("resale", Number, "What a unit is sold for. Default 0."),
            ]) { Pair = ("product", "age") },
            new("production", "When each product can be developed and built, or bought.",
            [
                ProductId,
                AnyPeriod,
                new("developmentCost", Number, "Paid once, if the product is developed in this period. Default 0."),
                new("unitCost", Number, "The cost of each unit built in this period. Default 0."),
                new("limit", Number, "The most units that can be built in this period. Default: no limit."),
            ]) { Pair = ("product", "period") },
            new("jobs", "The work to be done.", Required: true, Columns:
            [
                new("id", Text, "The job's name.", Required: true),
                new("period", Text, "The period's id. Blank: the job recurs in every period."),
                new("unmetCost", Number, "The cost of leaving the whole job undone in a period. Default: the setting."),
            ]),
            new("workload", "How much of each job there is in each period; 1 where there is no row.",
            [
                JobId,
                AnyPeriod,
                new("amount", Number, "Multiplies the job's units, costs and emissions.", Required: true),
            ]) { Pair = ("job", "period") },
            new("capabilities", "The jobs that each product can do.", Required: true, Columns:
            [
                ProductId,
                JobId,
                new("units", Number, "The units that the whole job needs, above 0.", Required: true),
                new("cost", Number, "The cost of the whole job. Default 0."),
                new("emissions", Number, "The emissions of the whole job. Default 0."),
                AnyPeriod,
            ]) { Pair = ("product", "job") },
            new("limits", "The most that may be spent and emitted in a period.",
            [
                AnyPeriod,
                new("budget", Number, "For development and building, undiscounted and before resale. Default: no limit."),
                new("emissions", Number, "For all jobs. Default: no limit."),
            ]),
            RuleTables.Instance,
        ]);

    public static Schema Plan { get; } = new(
        [],
        [
            new("development", "When each product is developed.", [ProductId, PeriodId]),
            new("production", "The units built.", [ProductId, PeriodId, Quantity]),
            new("assignments", "Who does each job.",
            [
                JobId,
                ProductId,
                new("share", Number, "The product's part of the job, from 0 to 1.", Required: true),
                new("period", Text, "The period's id, where the job recurs."),
            ]),
            new("sales", "The units sold at the start of a period, but not those left after the last.",
                [ProductId, PeriodId, new("age", WholeNumber, "Their age then.", Required: true), Quantity]),
            new("replacements", "When each unit of the stock that has an id is sold.",
                [new("id", Text, "Its id in the stock.", Required: true), PeriodId]),
            new("unmet", "The work left undone.",
                [JobId, PeriodId, new("share", Number, "The part of the job, from 0 to 1.", Required: true)]),
            RuleTables.Plan,
        ]);
}
