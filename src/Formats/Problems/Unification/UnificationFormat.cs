using System.Collections.Immutable;
using Lineup.Formats.Reports;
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
            new("rotate", TextList, "Parameters that may change places, as a parcel's sides do. They are compared sorted, largest first."),
            new("unitCost", Formula, "For each size with no figure of its own: a number, or a formula in the parameters. Default 0."),
            new("fixedCost", Formula, "For each size with no figure of its own: a number, or a formula in the parameters. Default 0."),
            new("propose", Flag, "Whether sizes are proposed beside those listed. Default: true when there is no sizes table."),
            new("unmetCost", Number, "The cost of leaving a unit unmet, for demands with no figure of their own. Default: it must be met."),
        ],
        [
            new("sizes", "The sizes that could be made, with a column for each parameter.",
            [
                new("id", Text, "The size's name.", Required: true),
                new("fixedCost", Number, "Paid once, if the size is in the series. Default 0."),
                new("unitCost", Number, "The cost of a unit, before economies of scale. Default 0."),
                new("exponent", Number,
                    "Making x units costs fixedCost + unitCost * x^exponent. Above 0 and up to 1. Default 1.") { Default = 1 },
                new("demand", Number, "The demand for this very size, in place of a demands table."),
                new("required", Flag, "Whether the size must be in the series. Default false."),
                new("excluded", Flag, "Whether the size must not be in the series. Default false."),
            ]) { ColumnsFrom = "parameters" },
            new("demands", "What is needed, with a column for each parameter.",
            [
                new("id", Text, "The demand's name. Default: the row's number."),
                new("quantity", Number, "How many are needed. Default 1.") { Default = 1, IsExpected = true },
                new("unmetCost", Number, "The cost of leaving a unit unmet. Default: the setting."),
            ]) { ColumnsFrom = "parameters" },
            new("fit", "How a size must fit a demand: -maxUndersize <= size - demand <= maxOversize.",
            [
                new("parameter", Text, "The parameter's name.", Required: true),
                new("step", Number, "Proposed sizes take multiples of this. Default: any value."),
                new("maxUndersize", Number, "How much too small a size may be. Default 0."),
                new("maxOversize", Number, "How much too large a size may be. Default: no limit."),
            ]),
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
            RuleTables.Instance,
        ]);

    public override Schema PlanSchema { get; } = new(
        [
            new("closestSizeCost", Number, "The cost of giving every demand its own closest size."),
            new("saving", Number, "That cost less the plan's."),
            new("parameters", TextList, "The further columns of sizes."),
        ],
        [
            new("sizes", "The series.",
            [
                new("id", Text, "The size's id.", Required: true),
                new("quantity", Number, "The units made.", Required: true),
                new("cost", Number, "The cost of making them, with the fixed cost.", Required: true),
            ]) { ColumnsFrom = "parameters" },
            new("assignments", "Which size meets each demand.",
                [DemandId, SizeId, new("quantity", Number, "How much of the demand.", Required: true)]),
            new("unmet", "The demand that is left out.", [DemandId, new("quantity", Number, "How much of the demand.", Required: true)]),
            RuleTables.Plan,
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("sizes", 100), ("demands", 200), ("parameters", 2)];

    public override IReadOnlyList<Rule> SampleRules =>
    [
        new("sum(fixedCost of sizes) <= limit") { Id = "Tooling budget", Limit = 15000 },
        new("count(sizes where unitCost > 2) <= 3") { Id = "Few dear sizes" },
    ];

    public override UnificationInstance ReadInstance(DocumentReader reader)
    {
        string[] parameters = reader.List("parameters");
        bool? propose = reader.Settings.Has("propose") ? reader.Settings.Flag("propose") : null;
        bool proposes = propose ?? reader.Rows("sizes", _ => 0).Length == 0;
        IEnumerable<string> taken = InstanceSchema.Tables.Take(2).SelectMany(table => table.Columns).Select(column => column.Name);
        taken = proposes ? taken.Append("cost") : taken;
        foreach (string parameter in parameters.Where(parameter => taken.Any(column => Names.Same(column, parameter))))
        {
            reader.Settings.Refuse(
                "parameters", $"'{parameter}' is a column with a meaning of its own. Give the parameter another name.", 0);
        }

        return UnificationInstance.Create(
            parameters,
            reader.Rows("sizes", row => new Size(
                row.Text("id"),
                Values(row),
                row.OptionalNumber("fixedCost") ?? 0,
                row.OptionalNumber("unitCost") ?? 0,
                row.OptionalNumber("exponent") ?? 1,
                row.OptionalNumber("demand"),
                row.Flag("required"))
            {
                Excluded = row.Flag("excluded"),
                StatesFixedCost = row.Has("fixedCost"),
                StatesUnitCost = row.Has("unitCost"),
                Attributes = row.Attributes(),
            }),
            reader.Rows("demands", row => new Demand(row.IdOrNumber(), Values(row), row.OptionalNumber("quantity") ?? 1)
            {
                UnmetCost = row.OptionalNumber("unmetCost"),
                Attributes = row.Attributes(),
            }),
            new UnificationRules
            {
                MaxSizes = reader.Settings.OptionalWholeNumber("maxSizes"),
                Rotate = reader.List("rotate"),
                UnitCost = reader.Settings.OptionalText("unitCost"),
                FixedCost = reader.Settings.OptionalText("fixedCost"),
                Propose = propose,
                UnmetCost = reader.Settings.OptionalNumber("unmetCost"),
                Fit = reader.Rows("fit", row => new Fit(
                    row.Text("parameter"), row.OptionalNumber("step"), row.OptionalNumber("maxUndersize") ?? 0,
                    row.OptionalNumber("maxOversize"))),
                OwnRules = RuleTables.Read(reader),
            },
            reader.Rows("discounts", row => new Discount(row.Text("size"), row.Number("from"), row.Number("unitCost"))),
            reader.Rows("substitutions", row => new Substitution(
                row.Text("size"), row.Text("demand"), row.OptionalNumber("efficiency") ?? 1, row.OptionalNumber("cost") ?? 0)));

        ImmutableArray<double> Values(RowReader row) => [.. parameters.Select(row.Number)];
    }

    public override Decisions Decisions(LoadedInstance input, Document source) => new UnificationDecisions(input, source);

    public override IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan) =>
        ((UnificationInstance)instance).MaxSizes is { } most && ((UnificationPlan)plan).Sizes.Count == most ? [new("maxSizes", most)] : [];

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        UnificationGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2]);

    public override FrontierResult Frontier(LoadedInstance input, int? most, SolveOptions options, CancellationToken cancellation)
    {
        var instance = (UnificationInstance)input.Instance;
        return new(
            input, instance.Frontier(most ?? instance.MaxSizes ?? FrontierResult.DefaultMost, options, cancellation), "size", "make")
        {
            CountOf = plan => ((UnificationPlan)plan).Sizes.Count,
        };
    }

    public override UnificationPlan ReadPlan(DocumentReader reader)
    {
        string[] parameters = reader.List("parameters");
        return new(
            reader.Rows("sizes", row => new ChosenSize(row.Text("id"), row.Number("quantity"), row.Number("cost"))),
            reader.Rows("assignments", row => new Assignment(row.Text("demand"), row.Text("size"), row.Number("quantity"))))
        {
            ClosestSizeCost = reader.Settings.OptionalNumber("closestSizeCost"),
            Saving = reader.Settings.OptionalNumber("saving"),
            Unmet = reader.Rows("unmet", row => new UnmetDemand(row.Text("demand"), row.Number("quantity"))),
            Rules = RuleTables.ReadValues(reader),
            Parameters = parameters,
            Values = reader.Rows("sizes", row => (Id: row.Text("id"), Values: (IReadOnlyList<double>)[.. parameters.Select(row.Number)]))
                .Where(_ => parameters.Length > 0).DistinctBy(row => row.Id).ToDictionary(),
        };
    }

    protected override IEnumerable<Chart> Draw(UnificationInstance instance, UnificationPlan plan, Solved solved) =>
        UnificationPictures.Of(instance, plan, solved);

    protected override Document Write(UnificationPlan plan)
    {
        // Listed sizes may have a parameter that is named as a column of the plan is.
        string[] parameters = plan.Parameters.Any(name => Names.Same(name, "cost")) ? [] : [.. plan.Parameters];
        IEnumerable<(string, Func<ChosenSize, Cell>)> values =
            parameters.Select<string, (string, Func<ChosenSize, Cell>)>((name, at) => (name, row => plan.Values[row.Id][at]));
        return new()
        {
            Settings =
            [
                new Setting("closestSizeCost", plan.ClosestSizeCost),
                new Setting("saving", plan.Saving),
                new Setting("parameters", [.. parameters.Select(name => (Cell)name)], IsList: true),
            ],
            Tables =
            [
                Table.From(
                    "sizes", plan.Sizes, [("id", row => row.Id), ("quantity", row => row.Quantity), ("cost", row => row.Cost), .. values]),
                Table.From("assignments", plan.Assignments, ("demand", row => row.Demand), ("size", row => row.Size),
                    ("quantity", row => row.Quantity)),
                Table.From("unmet", plan.Unmet, ("demand", row => row.Demand), ("quantity", row => row.Quantity)),
                .. RuleTables.Write(plan.Rules),
            ],
        };
    }

    protected override string Describe(UnificationInstance instance, UnificationPlan plan)
    {
        string count = instance.Proposes
            ? Words.Count(plan.Sizes.Count, "size")
            : $"{plan.Sizes.Count} of the {Words.Count(instance.Sizes.Length, "size")}";
        string series = plan.Sizes.Count > 0 ? $"Make {count}: {Words.List(ListChoices(plan), 12)}."
            : plan.Unmet.Count > 0 ? "Make nothing." : "Make nothing: there is no demand.";
        if (plan.Unmet.Sum(row => row.Quantity) is > 0 and var unmet)
        {
            series += $" Leave out {Figures.Amount(unmet)} of the {Figures.Amount(instance.Demands.Sum(row => row.Quantity))} units of "
                + "demand.";
        }

        if (plan is not { ClosestSizeCost: > 0 and var closest, Saving: { } saving } || Math.Abs(saving) <= 1e-9 * closest)
        {
            return series;
        }

        string amount = FormattableString.Invariant($"{Math.Abs(saving):#,0.##} ({100 * Math.Abs(saving) / closest:0.#} %)");
        return $"{series} That costs {amount} {(saving > 0 ? "less" : "more")} than giving every demand its own closest size.";
    }

    protected override IEnumerable<string> ListChoices(UnificationPlan plan) => plan.Sizes.Select(size => size.Id);
}
