using System.Runtime.InteropServices;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Transport;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Transport;

/// <summary>The tables of the transport problem.</summary>
internal sealed class TransportFormat : ProblemFormat<TransportInstance, TransportPlan>
{
    private static readonly Field PlaceId = new("id", Text, "The place's name.", Required: true);

    private static readonly Field[] Coordinates =
    [
        new("lat", Number, "The latitude in degrees, with lon. It is only drawn."),
        new("lon", Number, "The longitude in degrees."),
    ];

    private static readonly Field[] PotentialColumns =
    [
        PlaceId,
        new("costPotential", Number, "What the last unit adds to the total cost.", Required: true),
        new("outputPotential", Number, "What the last unit adds to the total output.", Required: true),
        new("marginal", Number, "What the last unit adds to the objective.", Required: true),
    ];

    public override string Name => "transport";

    public override string Question => "What to ship from where to where";

    public override string Example => "ore-to-smelters.json";

    public override Schema InstanceSchema { get; } = new(
        [
            new("fixedCost", Number, "A cost that no shipment changes. Default 0."),
            new("fixedOutput", Number, "An output that no shipment changes. Default 0."),
            new("maximize", Flag, "Whether to seek the greatest objective instead of the least. Default false."),
            new("unmetCost", Number, "The cost of a unit of demand left unmet, where a destination has none. Default: all must be met."),
        ],
        [
            new(
                "sources",
                "The places that ship.",
                [PlaceId, new("supply", Number, "The most that it can ship.", Required: true), .. Coordinates],
                Required: true),
            new("hubs", "The places that pass on all that enters them.",
            [
                PlaceId,
                new("capacity", Number, "The most that can pass. Default: no limit."),
                new("cost", Number, "The cost of each unit that passes. Default 0."),
                .. Coordinates,
            ]),
            new("destinations", "The places that receive.", Required: true, Columns:
            [
                PlaceId,
                new("demand", Number, "What it must receive, exactly.", Required: true),
                new("unmetCost", Number, "The cost of each unit that it does not get. Default: the setting."),
                .. Coordinates,
            ]),
            new("routes", "The ways from sources and hubs to hubs and destinations.", Required: true, Columns:
            [
                ShipmentTable.From,
                ShipmentTable.To,
                ShipmentTable.Mode,
                new("cost", Number, "The cost of each unit shipped. Default 0."),
                new("output", Number, "The output of each unit shipped. Default 0."),
                new("min", Number, "The least that the route must carry. Default 0."),
                new("max", Number, "The most that it can carry. Default: no limit."),
                new("fixedCost", Number, "What is paid if it carries anything. Default 0."),
                new("costCurve", Formula, "The route's total cost as a formula in x, in place of cost."),
                new("outputCurve", Formula, "The route's total output as a formula in x, in place of output."),
            ]) { Pair = ("from", "to") },
            new("breakpoints", "Curves as tables of totals. Two rows at one quantity are a jump. A route ends at its last point.",
            [
                ShipmentTable.From,
                ShipmentTable.To,
                ShipmentTable.Mode,
                new("quantity", Number, "The units shipped.", Required: true),
                new("cost", Number, "Their total cost. Default: the route's own cost."),
                new("output", Number, "Their total output. Default: the route's own output."),
            ]),
        ]);

    public override Schema PlanSchema { get; } = new(
        [new("cost", Number, "The total cost.", Required: true), new("output", Number, "The total output.", Required: true)],
        [
            ShipmentTable.Schema(withModes: true),
            new("unmet", "The demand that is left unmet.",
            [
                PlaceId with { Name = "destination" },
                new("quantity", Number, "How much.", Required: true),
                new("cost", Number, "What that costs."),
            ]),
            new("hubs", "What passes each hub.",
            [
                PlaceId,
                new("quantity", Number, "How much.", Required: true),
                new("cost", Number, "What handling it costs.", Required: true),
                new("price", Number, "What a unit that leaves the hub has added to the objective."),
                new("marginal", Number, "What the last unit of capacity adds to the objective."),
            ]),
            new("sources", "The worth of each source's supply.", PotentialColumns),
            new("destinations", "The effect of each destination's demand.", PotentialColumns),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("sources", 30), ("destinations", 50), ("curved routes", 0)];

    public override string ObjectiveName(Instance instance) =>
        ((TransportInstance)instance).IsRatio ? "cost per unit of output" : "total cost";

    public override TransportInstance ReadInstance(DocumentReader reader) => TransportInstance.Create(
        reader.Rows("sources", row => new Source(row.Text("id"), row.Number("supply"))),
        reader.Rows("hubs", row => new Hub(row.Text("id"), row.OptionalNumber("capacity"), row.OptionalNumber("cost") ?? 0)),
        reader.Rows("destinations", row => new Destination(row.Text("id"), row.Number("demand"))
        {
            UnmetCost = row.OptionalNumber("unmetCost"),
        }),
        ImmutableCollectionsMarshal.AsImmutableArray(ReadRoutes(reader)),
        reader.Rows("breakpoints", row => new Breakpoint(
            row.Text("from"), row.Text("to"), row.Number("quantity"), row.OptionalNumber("cost"), row.OptionalNumber("output"))
        {
            Mode = row.OptionalText("mode"),
        }),
        reader.Settings.OptionalNumber("fixedCost") ?? 0,
        reader.Settings.OptionalNumber("fixedOutput") ?? 0,
        reader.Settings.Flag("maximize"),
        reader.Settings.OptionalNumber("unmetCost"));

    public override Decisions Decisions(LoadedInstance input, Document source) => new TransportDecisions(input, source);

    public override IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan) =>
        from source in ((TransportInstance)instance).Sources
        join price in ((TransportPlan)plan).Sources on source.Id equals price.Id
        where price.Marginal != 0
        select new BindingLimit($"The supply of {source.Id}", source.Supply, Math.Abs(price.Marginal));

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        TransportGenerator.Generate(seed, dimensions[0], dimensions[1], dimensions[2]);

    public override TransportPlan ReadPlan(DocumentReader reader) =>
        new(
            ShipmentTable.Read(reader, withModes: true),
            reader.Settings.Number("cost"),
            reader.Settings.Number("output"),
            reader.Rows("sources", ReadPotential),
            reader.Rows("destinations", ReadPotential))
        {
            Hubs = reader.Rows("hubs", row => new HubLoad(
                row.Text("id"), row.Number("quantity"), row.Number("cost"), row.OptionalNumber("price"), row.OptionalNumber("marginal"))),
            Unmet =
                reader.Rows("unmet", row => new UnmetDemand(row.Text("destination"), row.Number("quantity"), row.OptionalNumber("cost"))),
        };

    protected override IEnumerable<Picture> Draw(TransportInstance instance, TransportPlan plan, Solved solved) =>
        [.. FlowMap.Of(plan, solved.Input), FlowPicture.Of(plan)];

    protected override Document Write(TransportPlan plan) => new()
    {
        Settings = [new Setting("cost", plan.Cost), new Setting("output", plan.Output)],
        Tables =
        [
            ShipmentTable.Write(plan.Shipments),
            Table.From(
                "unmet", plan.Unmet, ("destination", row => row.Destination), ("quantity", row => row.Quantity), ("cost", row => row.Cost)),
            Table.From(
                "hubs",
                plan.Hubs,
                ("id", row => row.Id),
                ("quantity", row => row.Quantity),
                ("cost", row => row.Cost),
                ("price", row => row.Price),
                ("marginal", row => row.Marginal)),
            WritePotentials("sources", plan.Sources),
            WritePotentials("destinations", plan.Destinations),
        ],
    };

    protected override string Describe(TransportInstance instance, TransportPlan plan)
    {
        HashSet<string> hubs = [.. instance.Hubs.Select(hub => hub.Id)];
        double delivered = plan.Shipments.Where(shipment => !hubs.Contains(shipment.To)).Sum(shipment => shipment.Quantity);
        int used = plan.Hubs.Count(hub => hub.Quantity > 0);
        string unmet = Words.List(plan.Unmet.Select(row => $"{row.Destination} short by {Figures.Amount(row.Quantity)}"), 8);
        return $"Ship {Figures.Amount(delivered)} units on {plan.Shipments.Count} of the {Words.Count(instance.Routes.Length, "route")}"
            + (used == 0 ? "" : $" and through {Words.Count(used, "hub")}")
            + $", at a cost of {Figures.Amount(plan.Cost)}{(instance.IsRatio ? $" for an output of {Figures.Amount(plan.Output)}" : "")}."
            + (unmet == "" ? "" : $" Leave {unmet}.");
    }

    protected override IEnumerable<string> ListChoices(TransportPlan plan) =>
        ShipmentTable.Labels(plan.Shipments).Concat(plan.Unmet.Select(row => $"{row.Destination} short"));

    /// <summary>A dense table of costs has a million rows, and is spared the search for columns that it lacks.</summary>
    private static Route[] ReadRoutes(DocumentReader reader) => reader.Document.FindTable("routes")?.Columns is ["from", "to", "cost"]
        ? reader.Rows("routes", row => new Route(row.Text("from"), row.Text("to"), row.OptionalNumber("cost") ?? 0))
        : reader.Rows("routes", row => new Route(
            row.Text("from"),
            row.Text("to"),
            row.OptionalNumber("cost") ?? 0,
            row.OptionalNumber("output") ?? 0,
            row.OptionalNumber("min") ?? 0,
            row.OptionalNumber("max"),
            row.OptionalText("costCurve"),
            row.OptionalText("outputCurve"))
        {
            Mode = row.OptionalText("mode"),
            FixedCost = row.OptionalNumber("fixedCost") ?? 0,
        });

    private static Potential ReadPotential(RowReader row) =>
        new(row.Text("id"), row.Number("costPotential"), row.Number("outputPotential"), row.Number("marginal"));

    private static Table WritePotentials(string name, IEnumerable<Potential> places) =>
        Table.From(
            name,
            places,
            ("id", row => row.Id),
            ("costPotential", row => row.Cost),
            ("outputPotential", row => row.Output),
            ("marginal", row => row.Marginal));
}
