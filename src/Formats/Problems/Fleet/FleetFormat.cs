using Lineup.Fleet;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>The tables of the fleet problem.</summary>
internal sealed class FleetFormat : ProblemFormat<FleetInstance, FleetPlan>
{
    public override string Name => "fleet";

    public override string Question => "Which products to buy or build, and when to sell them";

    public override string Example => "bus-fleet.json";

    public override Schema InstanceSchema => FleetSchemas.Instance;

    public override Schema PlanSchema => FleetSchemas.Plan;

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("products", 20), ("periods", 5), ("jobs per period", 30)];

    public override IReadOnlyList<Rule> SampleRules =>
    [
        new("sum(sales) <= limit * sum(owned)") { Id = "Few sales", Limit = 0.25, Per = ["period"] },
        new("mean(age of owned) <= 8") { Id = "Young fleet", Per = ["period"] },
    ];

    public override FleetInstance ReadInstance(DocumentReader reader) => FleetInstance.Create(
        reader.List("periods"),
        reader.Rows("products", row => new Product(row.Text("id"), row.OptionalNumber("initialStock") ?? 0)
        {
            Life = row.OptionalWholeNumber("life"),
            Required = row.Flag("required"),
            Excluded = row.Flag("excluded"),
            Attributes = row.Attributes(),
        }),
        reader.Rows("production", row => new ProductionTerms(
            row.Text("product"),
            PeriodOf(row),
            row.OptionalNumber("developmentCost") ?? 0,
            row.OptionalNumber("unitCost") ?? 0,
            row.OptionalNumber("limit"))
        {
            Attributes = row.Attributes(),
        }),
        reader.Rows("jobs", row =>
            new Job(row.Text("id"), PeriodOf(row)) { UnmetCost = row.OptionalNumber("unmetCost"), Attributes = row.Attributes() }),
        reader.Rows("capabilities",
            row => new Capability(row.Text("product"), row.Text("job"), row.Number("units"), row.OptionalNumber("cost") ?? 0)
            {
                Period = row.OptionalText("period"),
                Emissions = row.OptionalNumber("emissions") ?? 0,
                Attributes = row.Attributes(),
            }),
        ReadRules(reader));

    public override Decisions Decisions(LoadedInstance input, Document source) => new FleetChoices(input, source);

    public override IEnumerable<Purchase> Purchases(object plan) =>
        ((FleetPlan)plan).Production.Select(batch => new Purchase(batch.Product, batch.Period, batch.Quantity));

    public override string SubjectOf(Instance instance, string choice) =>
        ((FleetInstance)instance).Periods.Select(period => $" in {period}").Where(date => choice.EndsWith(date, StringComparison.Ordinal))
            .Select(date => choice[..^date.Length]).FirstOrDefault(choice);

    public override IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan) =>
        new FleetAccounts((FleetInstance)instance, (FleetPlan)plan).BindingLimits();

    public override IReadOnlyList<string> Choices(Instance instance, object plan) =>
        [.. new FleetWords((FleetInstance)instance).Choices((FleetPlan)plan)];

    public override string? MoneyBasis(Instance instance) => new FleetWords((FleetInstance)instance).MoneyBasis;

    public override IEnumerable<string> Caveats(Solved solved) => solved.Result.UntypedPlan is FleetPlan plan
        ? new FleetWords((FleetInstance)solved.Input.Instance).Caveats(plan, solved.Input.Labels, solved.Breakdown)
        : [];

    public override string ItemName(Instance instance, string item) => new FleetWords((FleetInstance)instance).ItemName(item);

    public override Table ForPeople(Instance instance, Table table)
    {
        var words = new FleetWords((FleetInstance)instance);
        return table.Name switch
        {
            "development" => table.Without([.. table.RowsWhere(row => !words.IsPaid(table[row, 0].ToString()))]),
            "production" when words.IsBuyer => table.Copy("purchases"),
            _ => table,
        };
    }

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        FleetGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2]);

    public override IEnumerable<Table> Consequences(LoadedInstance input, object plan) => input.Source.HasValue("stock", "id")
        ? [FleetRegister.Replacements((FleetInstance)input.Instance, (FleetPlan)plan, input.Source.FindTable("stock")!)]
        : [];

    public override FleetPlan ReadPlan(DocumentReader reader) => new(
        reader.Rows("development", row => new Development(row.Text("product"), row.Text("period"))),
        reader.Rows("production", row => new Batch(row.Text("product"), row.Text("period"), row.Number("quantity"))),
        reader.Rows("assignments", row => new JobShare(row.Text("job"), row.Text("product"), row.Number("share"))
        {
            Period = row.OptionalText("period"),
        }))
    {
        Sales = reader.Rows("sales", row => new Sale(row.Text("product"), row.Text("period"), AgeOf(row), row.Number("quantity"))),
        Unmet = reader.Rows("unmet", row => new UnmetJob(row.Text("job"), row.Text("period"), row.Number("share"))),
        Rules = RuleTables.ReadValues(reader),
    };

    /// <summary>An instance's tables, from its rows.</summary>
    public static Document Tables(
        IEnumerable<string> periods, IEnumerable<Product> products, IEnumerable<ProductionTerms> production, IEnumerable<Job> jobs,
        IEnumerable<Capability> capabilities) => new()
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
                Table.From("capabilities", capabilities, ("product", row => row.Product), ("job", row => row.Job),
                    ("units", row => row.Units), ("cost", row => row.Cost)),
            ],
        };

    protected override IEnumerable<Chart> Draw(FleetInstance instance, FleetPlan plan, Solved solved) =>
        FleetPictures.Of(instance, plan, solved.Input);

    protected override Document Write(FleetPlan plan) => new()
    {
        Tables =
        [
            Table.From("development", plan.Development, ("product", row => row.Product), ("period", row => row.Period)),
            Table.From("production", plan.Production, ("product", row => row.Product), ("period", row => row.Period),
                ("quantity", row => row.Quantity)),
            Table.From(
                "assignments",
                plan.Assignments,
                ("job", row => row.Job),
                ("product", row => row.Product),
                ("share", row => row.Share),
                ("period", row => row.Period)),
            Table.From(
                "sales",
                plan.Sales,
                ("product", row => row.Product),
                ("period", row => row.Period),
                ("age", row => row.Age),
                ("quantity", row => row.Quantity)),
            Table.From("unmet", plan.Unmet, ("job", row => row.Job), ("period", row => row.Period), ("share", row => row.Share)),
            .. RuleTables.Write(plan.Rules),
        ],
    };

    protected override string Describe(FleetInstance instance, FleetPlan plan) => new FleetWords(instance).Decision(plan);

    protected override IEnumerable<string> ListChoices(FleetPlan plan) =>
        plan.Development.Select(step => $"{step.Product} in {step.Period}");

    private static string PeriodOf(RowReader row) => row.OptionalText("period") ?? "";

    private static int AgeOf(RowReader row) => row.Has("age") ? row.OptionalWholeNumber("age") ?? 0 : (int)row.Number("age");

    private static FleetRules ReadRules(DocumentReader reader) => new()
    {
        WholeUnits = reader.Settings.Flag("wholeUnits"),
        DiscountRate = reader.Settings.OptionalNumber("discountRate") ?? 0,
        MaxProducts = reader.Settings.OptionalWholeNumber("maxProducts"),
        SplitJobs = !reader.Settings.Has("splitJobs") || reader.Settings.Flag("splitJobs"),
        UnmetCost = reader.Settings.OptionalNumber("unmetCost"),
        Stock = FleetRegister.Read(reader),
        Ages = reader.Rows("ages", row => new AgeTerms(
            row.Text("product"), AgeOf(row), row.OptionalNumber("upkeep") ?? 0, row.OptionalNumber("resale") ?? 0)),
        Workload = reader.Rows("workload", row => new Workload(row.Text("job"), PeriodOf(row), row.Number("amount"))),
        Limits = reader.Rows(
            "limits", row => new PeriodLimits(PeriodOf(row), row.OptionalNumber("budget"), row.OptionalNumber("emissions"))),
        OwnRules = RuleTables.Read(reader),
    };
}
