using System.Collections.Immutable;
using Lineup.Formats.Tables;
using Lineup.Unification;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Unification;

/// <summary>The tables of the unification problem.</summary>
internal sealed class UnificationFormat : ProblemFormat<UnificationInstance, UnificationPlan>
{
    private static readonly Field SizeId = new("size", Text, "The size's id.", Required: true);
    private static readonly Field DemandId = new("demand", Text, "The demand's id.", Required: true);

    public override string Name => "unification";

    public override string Question => "Which sizes to make";

    public override string Example => "cartons-unification.json";

    public override Schema InstanceSchema { get; } = new(
        [
            new("parameters", TextList, "The columns that are compared: a size covers a demand when it is at least as large in each."),
            new("maxSizes", WholeNumber, "The most sizes in the series. Default: no limit."),
        ],
        [
            new("sizes", "The sizes that could be made, with a column for each parameter.", Required: true, Columns:
            [
                new("id", Text, "The size's name.", Required: true),
                new("fixedCost", Number, "Paid once, if the size is in the series. Default 0."),
                new("unitCost", Number, "The cost of a unit, before economies of scale. Default 0."),
                new("exponent", Number, "Making x units costs fixedCost + unitCost * x^exponent. Above 0 and up to 1. Default 1.") { Default = 1 },
                new("demand", Number, "The demand for this very size, in place of a demands table."),
                new("required", Flag, "Whether the size must be in the series. Default false."),
            ]) { ColumnsFrom = "parameters" },
            new("demands", "What is needed, with a column for each parameter.",
            [
                new("id", Text, "The demand's name.", Required: true),
                new("quantity", Number, "How many are needed.", Required: true),
            ]) { ColumnsFrom = "parameters" },
            new("discounts", "Lower prices at higher volumes.",
            [
                SizeId,
                new("from", Number, "The volume past which the price applies.", Required: true),
                new("unitCost", Number, "The price of each unit past that volume.", Required: true),
            ]),
            new("substitutions", "Which size can meet which demand, in place of comparing parameters.",
            [
                SizeId,
                DemandId,
                new("efficiency", Number, "The demand that one unit meets. Default 1.") { Default = 1 },
                new("cost", Number, "The cost of meeting one unit of demand this way. Default 0."),
            ]) { Pair = ("size", "demand") },
        ]);

    public override Schema PlanSchema { get; } = new(
        [
            new("closestSizeCost", Number, "The cost of giving every demand its own closest size."),
            new("saving", Number, "That cost less the plan's."),
        ],
        [
            new("sizes", "The series.",
            [
                new("id", Text, "The size's id.", Required: true),
                new("quantity", Number, "The units made.", Required: true),
                new("cost", Number, "The cost of making them, with the fixed cost.", Required: true),
            ]),
            new("assignments", "Which size meets each demand.", [DemandId, SizeId, new("quantity", Number, "How much of the demand.", Required: true)]),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("sizes", 100), ("demands", 200), ("parameters", 2)];

    public override UnificationInstance ReadInstance(DocumentReader reader)
    {
        string[] parameters = reader.List("parameters");
        string[] taken = [.. InstanceSchema.Tables.Take(2).SelectMany(table => table.Columns).Select(column => column.Name)];
        foreach (string parameter in parameters.Where(parameter => taken.Any(column => Names.Same(column, parameter))))
        {
            reader.Settings.Refuse("parameters", $"'{parameter}' is a column with a meaning of its own. Give the parameter another name.", 0);
        }

        return new UnificationInstance(
            parameters,
            reader.Rows("sizes", row => new Size(
                row.Text("id"),
                Values(row),
                row.OptionalNumber("fixedCost") ?? 0,
                row.OptionalNumber("unitCost") ?? 0,
                row.OptionalNumber("exponent") ?? 1,
                row.OptionalNumber("demand"),
                row.Flag("required"))),
            reader.Rows("demands", row => new Demand(row.Text("id"), Values(row), row.Number("quantity"))),
            reader.Rows("discounts", row => new Discount(row.Text("size"), row.Number("from"), row.Number("unitCost"))),
            reader.Rows("substitutions", row => new Substitution(row.Text("size"), row.Text("demand"), row.OptionalNumber("efficiency") ?? 1, row.OptionalNumber("cost") ?? 0)),
            reader.Settings.OptionalWholeNumber("maxSizes"));

        ImmutableArray<double> Values(RowReader row) => [.. parameters.Select(row.Number)];
    }

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) => UnificationGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2]);

    public override UnificationPlan ReadPlan(DocumentReader reader) => new(
        reader.Rows("sizes", row => new ChosenSize(row.Text("id"), row.Number("quantity"), row.Number("cost"))),
        reader.Rows("assignments", row => new Assignment(row.Text("demand"), row.Text("size"), row.Number("quantity"))))
    {
        ClosestSizeCost = reader.Settings.OptionalNumber("closestSizeCost"),
        Saving = reader.Settings.OptionalNumber("saving"),
    };

    protected override Document Write(UnificationPlan plan) => new()
    {
        Settings = [new Setting("closestSizeCost", plan.ClosestSizeCost), new Setting("saving", plan.Saving)],
        Tables =
        [
            Table.From("sizes", plan.Sizes, ("id", row => row.Id), ("quantity", row => row.Quantity), ("cost", row => row.Cost)),
            Table.From("assignments", plan.Assignments, ("demand", row => row.Demand), ("size", row => row.Size), ("quantity", row => row.Quantity)),
        ],
    };

    protected override string Describe(UnificationInstance instance, UnificationPlan plan)
    {
        string series = plan.Sizes.Count == 0
            ? "Make nothing: there is no demand."
            : $"Make {plan.Sizes.Count} of the {Words.Count(instance.Sizes.Length, "size")}: {Words.List(ListChoices(plan), 12)}.";
        if (plan is not { ClosestSizeCost: > 0 and var closest, Saving: { } saving } || Math.Abs(saving) <= 1e-9 * closest)
        {
            return series;
        }

        string amount = FormattableString.Invariant($"{Math.Abs(saving):#,0.##} ({100 * Math.Abs(saving) / closest:0.#} %)");
        return $"{series} That costs {amount} {(saving > 0 ? "less" : "more")} than giving every demand its own closest size.";
    }

    protected override IEnumerable<string> ListChoices(UnificationPlan plan) => plan.Sizes.Select(size => size.Id);
}
