using Lineup.Campaign;
using Lineup.Formats.Problems.Transport;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Campaign;

/// <summary>The tables of the campaign problem.</summary>
internal sealed class CampaignFormat : ProblemFormat<CampaignInstance, CampaignPlan>
{
    private static readonly Field PlantId = new("id", Text, "The plant's name.", Required: true);

    /// <summary>The plan's settings. The first nine are the members of <see cref="CampaignTotals"/>, in order.</summary>
    private static readonly (string Name, string Description, Func<CampaignTotals, double> Value)[] Totals =
    [
        ("purchaseCost", "The price of the harvest.", totals => totals.PurchaseCost),
        ("transportCost", "The cost of hauling it.", totals => totals.TransportCost),
        ("processingCost", "The cost of processing it.", totals => totals.ProcessingCost),
        ("molassesRevenue", "The sales of molasses.", totals => totals.MolassesRevenue),
        ("pulpRevenue", "The sales of pulp.", totals => totals.PulpRevenue),
        ("content", "The product in the harvest.", totals => totals.Content),
        ("storageLoss", "The product lost in storage.", totals => totals.StorageLoss),
        ("processLoss", "The product lost in processing.", totals => totals.ProcessLoss),
        ("spoiled", "The crop that spoils before it is processed.", totals => totals.Spoiled),
        ("cost", "The costs less the revenues.", totals => totals.Cost),
        ("output", "The content less the losses.", totals => totals.Output),
    ];

    public override string Name => "campaign";

    public override string Question => "Which farm's crop goes to which plant, when the stored crop spoils";

    public override string Example => "sugar-beet.json";

    public override Schema InstanceSchema { get; } = new(
        [
            new("start", Number, "The day on which the plants start.", Required: true),
            new(
                "peakStart",
                Number,
                "The day from which each plant receives the same amount daily, and stores the excess.",
                Required: true),
            new("harvestEnd", Number, "The day on which deliveries end.", Required: true),
            new("content", Number, "The product in the whole harvest, before losses.", Required: true),
            new("spoilage", Number, "The share of the stock that spoils in a day. Default 0."),
            new("storageLoss", Formula, "The product lost in a day for each unit in stock: a number or a formula in t. Default 0."),
            new("purchaseCost", Number, "The price of the whole harvest. Default 0."),
            new("molassesPrice", Number, "The price of a unit of molasses. Default 0."),
            new("pulpPrice", Number, "The price of a unit of pulp. Default 0."),
            new("pulpShare", Number, "The share of the pulp that the plants keep and sell. Default 0.3.") { Default = 0.3 },
        ],
        [
            new("plants", "The plants. Their rates, costs, yields and losses are numbers or formulas in the day t.",
                Required: true, Columns:
            [
                PlantId,
                new("rate", Formula, "The crop that it processes in a day.", Required: true),
                new("latestFinish", Number, "The last day on which it can run.", Required: true),
                new("processingCost", Formula, "The cost of each unit processed. Default 0."),
                new("molassesYield", Formula, "The molasses from each unit processed. Default 0."),
                new("pulpYield", Formula, "The pulp from each unit processed. Default 0."),
                new("processLoss", Formula, "The product lost for each unit processed. Default 0."),
            ]),
            new("farms", "The growers.", Required: true, Columns:
            [
                new("id", Text, "The farm's name.", Required: true),
                new("harvest", Number, "Its crop, all of which is collected.", Required: true),
            ]),
            new("routes", "The ways from farms to plants.", Required: true, Columns:
            [
                ShipmentTable.From,
                ShipmentTable.To,
                new("cost", Number, "The cost of each unit hauled.", Required: true),
            ]) { Pair = ("from", "to") },
        ]);

    public override Schema PlanSchema { get; } = new(
        [.. Totals.Select(total => new Field(total.Name, Number, total.Description, Required: true))],
        [
            new("plants", "Each plant's campaign.",
            [
                PlantId,
                new("load", Number, "All that it receives.", Required: true),
                new("finish", Number, "The day on which its stock runs out.", Required: true),
                new("deliveryRate", Number, "What it receives each day of the peak.", Required: true),
                new("cost", Number, "Its cost of processing, less its sales of by-products."),
            ]),
            ShipmentTable.Schema(withModes: false),
            new("stock", "The crop in store over time.",
            [
                PlantId with { Name = "plant" },
                new("day", Number, "The day.", Required: true),
                new("quantity", Number, "How much.", Required: true),
            ]),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("plants", 5), ("farms", 60)];

    public override string ObjectiveName(Instance instance) => "cost per unit of product";

    public override CampaignInstance ReadInstance(DocumentReader reader) => new(
        ReadSeason(reader.Settings),
        reader.Rows("plants", row => new Plant(
            row.Text("id"),
            row.Text("rate"),
            row.Number("latestFinish"),
            row.OptionalText("processingCost"),
            row.OptionalText("molassesYield"),
            row.OptionalText("pulpYield"),
            row.OptionalText("processLoss"))),
        reader.Rows("farms", row => new Farm(row.Text("id"), row.Number("harvest"))),
        reader.Rows("routes", row => new Haul(row.Text("from"), row.Text("to"), row.Number("cost"))));

    public override Decisions Decisions(LoadedInstance input, Document source) => new CampaignDecisions(input, source);

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        CampaignGenerator.Generate(seed, dimensions[0], dimensions[1]);

    public override CampaignPlan ReadPlan(DocumentReader reader)
    {
        double[] totals = [.. Totals.Select(total => reader.Settings.Number(total.Name))];
        return new CampaignPlan(
            ShipmentTable.Read(reader, withModes: false),
            reader.Rows("plants", row => new PlantRun(row.Text("id"), row.Number("load"), row.Number("finish"), row.Number("deliveryRate"))
            {
                Cost = row.OptionalNumber("cost"),
            }),
            reader.Rows("stock", row => new StockLevel(row.Text("plant"), row.Number("day"), row.Number("quantity"))),
            new CampaignTotals(totals[0], totals[1], totals[2], totals[3], totals[4], totals[5], totals[6], totals[7], totals[8]));
    }

    protected override IEnumerable<Chart> Draw(CampaignInstance instance, CampaignPlan plan, Solved solved) =>
        CampaignPictures.Of(instance, plan);

    protected override Document Write(CampaignPlan plan) => new()
    {
        Settings = [.. Totals.Select(total => new Setting(total.Name, total.Value(plan.Totals)))],
        Tables =
        [
            Table.From(
                "plants",
                plan.Plants,
                ("id", row => row.Id),
                ("load", row => row.Load),
                ("finish", row => row.Finish),
                ("deliveryRate", row => row.DeliveryRate),
                ("cost", row => row.Cost)),
            ShipmentTable.Write(plan.Shipments),
            Table.From("stock", plan.Stock, ("plant", row => row.Plant), ("day", row => row.Day), ("quantity", row => row.Quantity)),
        ],
    };

    protected override string Describe(CampaignInstance instance, CampaignPlan plan) =>
        $"Send {Words.List(plan.Plants.Select(run => $"{Short(run.Load)} to {run.Id} (finishing on day {Short(run.Finish)})"), 8)}.";

    protected override IEnumerable<string> ListChoices(CampaignPlan plan) => ShipmentTable.Labels(plan.Shipments);

    private static string Short(double value) => Figures.Amount(Math.Round(value, Math.Abs(value) < 1000 ? 1 : 0));

    private static Season ReadSeason(RowReader settings) => new(
        settings.Number("start"),
        settings.Number("peakStart"),
        settings.Number("harvestEnd"),
        settings.Number("content"),
        settings.OptionalNumber("spoilage") ?? 0,
        settings.OptionalText("storageLoss"),
        settings.OptionalNumber("purchaseCost") ?? 0,
        settings.OptionalNumber("molassesPrice") ?? 0,
        settings.OptionalNumber("pulpPrice") ?? 0,
        settings.OptionalNumber("pulpShare") ?? Season.UsualPulpShare);
}
