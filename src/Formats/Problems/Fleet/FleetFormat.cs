using Lineup.Fleet;
using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>The tables of the fleet problem.</summary>
internal sealed class FleetFormat : ProblemFormat<FleetInstance, FleetPlan>
{
    private static readonly Field ProductId = new("product", Text, "The product's id.", Required: true);
    private static readonly Field PeriodId = new("period", Text, "The period's id.", Required: true);
    private static readonly Field JobId = new("job", Text, "The job's id.", Required: true);

    public override string Name => "fleet";

    public override string Question => "Which products to develop and build, and when";

    public override string Example => "bus-fleet.json";

    public override Schema InstanceSchema { get; } = new(
        [
            new("periods", TextList, "The periods' ids, in order.", Required: true),
            new("wholeUnits", Flag, "Whether the quantities built must be whole numbers. Default false."),
        ],
        [
            new("products", "The kinds of unit.", Required: true, Columns:
            [
                new("id", Text, "The product's name.", Required: true),
                new("initialStock", Number, "Units owned at the start, which work without development. Default 0."),
            ]),
            new("production", "The periods in which each product can be developed and built.",
            [
                ProductId,
                PeriodId,
                new("developmentCost", Number, "Paid once, if the product is developed in this period. Default 0."),
                new("unitCost", Number, "The cost of each unit built in this period. Default 0."),
                new("limit", Number, "The most units that can be built in this period. Default: no limit."),
            ]) { Pair = ("product", "period") },
            new("jobs", "The work to be done.", [new("id", Text, "The job's name.", Required: true), PeriodId], Required: true),
            new("capabilities", "The jobs that each product can do.", Required: true, Columns:
            [
                ProductId,
                JobId,
                new("units", Number, "The units that the whole job needs, above 0.", Required: true),
                new("cost", Number, "The cost of the whole job. Default 0."),
            ]) { Pair = ("product", "job") },
        ]);

    public override Schema PlanSchema { get; } = new(
        [],
        [
            new("development", "When each product is developed.", [ProductId, PeriodId]),
            new("production", "The units built.", [ProductId, PeriodId, new("quantity", Number, "How many.", Required: true)]),
            new("assignments", "Who does each job.", [JobId, ProductId, new("share", Number, "The product's part of the job, from 0 to 1.", Required: true)]),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("products", 20), ("periods", 5), ("jobs per period", 30)];

    public override FleetInstance ReadInstance(DocumentReader reader) => new(
        reader.List("periods"),
        reader.Rows("products", row => new Product(row.Text("id"), row.OptionalNumber("initialStock") ?? 0)),
        reader.Rows("production", row => new ProductionTerms(
            row.Text("product"), row.Text("period"), row.OptionalNumber("developmentCost") ?? 0, row.OptionalNumber("unitCost") ?? 0, row.OptionalNumber("limit"))),
        reader.Rows("jobs", row => new Job(row.Text("id"), row.Text("period"))),
        reader.Rows("capabilities", row => new Capability(row.Text("product"), row.Text("job"), row.Number("units"), row.OptionalNumber("cost") ?? 0)),
        reader.Settings.Flag("wholeUnits"));

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) => FleetGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2]);

    public override FleetPlan ReadPlan(DocumentReader reader) => new(
        reader.Rows("development", row => new Development(row.Text("product"), row.Text("period"))),
        reader.Rows("production", row => new Batch(row.Text("product"), row.Text("period"), row.Number("quantity"))),
        reader.Rows("assignments", row => new JobShare(row.Text("job"), row.Text("product"), row.Number("share"))));

    /// <summary>An instance's tables, from its rows.</summary>
    public static Document Tables(
        IEnumerable<string> periods, IEnumerable<Product> products, IEnumerable<ProductionTerms> production, IEnumerable<Job> jobs, IEnumerable<Capability> capabilities) => new()
        {
            Settings = [new Setting("periods", [.. periods.Select(period => (Cell)period)], IsList: true)],
            Tables =
            [
                Table.From("products", products, ("id", row => row.Id), ("initialStock", row => row.InitialStock)),
                Table.From(
                    "production",
                    production,
                    ("product", row => row.Product),
                    ("period", row => row.Period),
                    ("developmentCost", row => row.DevelopmentCost),
                    ("unitCost", row => row.UnitCost),
                    ("limit", row => row.Limit)),
                Table.From("jobs", jobs, ("id", row => row.Id), ("period", row => row.Period)),
                Table.From("capabilities", capabilities, ("product", row => row.Product), ("job", row => row.Job), ("units", row => row.Units), ("cost", row => row.Cost)),
            ],
        };

    protected override Document Write(FleetPlan plan) => new()
    {
        Tables =
        [
            Table.From("development", plan.Development, ("product", row => row.Product), ("period", row => row.Period)),
            Table.From("production", plan.Production, ("product", row => row.Product), ("period", row => row.Period), ("quantity", row => row.Quantity)),
            Table.From("assignments", plan.Assignments, ("job", row => row.Job), ("product", row => row.Product), ("share", row => row.Share)),
        ],
    };

    protected override string Describe(FleetInstance instance, FleetPlan plan) => plan.Development.Count == 0
        ? "Develop nothing: the initial stock does every job."
        : $"Develop {plan.Development.Count} of the {Words.Count(instance.Products.Length, "product")}: {Words.List(ListChoices(plan), 12)}. "
            + $"Build {Words.Number(Math.Round(plan.Production.Sum(batch => batch.Quantity), 2))} units in all.";

    protected override IEnumerable<string> ListChoices(FleetPlan plan) => plan.Development.Select(step => $"{step.Product} in {step.Period}");
}
