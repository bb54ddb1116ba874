using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Location;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Location;

/// <summary>The tables of the location problem.</summary>
internal sealed class LocationFormat : ProblemFormat<LocationInstance, LocationPlan>
{
    private static readonly Field CustomerId = new("customer", Text, "The customer's id.", Required: true);
    private static readonly Field Quantity = new("quantity", Number, "How many units.", Required: true);
    private static readonly Field[] Coordinates =
    [
        new("lat", Number, "The latitude in degrees, with lon. Distances are then great circles in km.") { IsExpected = true },
        new("lon", Number, "The longitude in degrees.") { IsExpected = true },
        new("x", Number, "A coordinate on a plane, with y, in place of lat and lon.") { IsExpected = true },
        new("y", Number, "The other coordinate on the plane.") { IsExpected = true },
    ];

    public override string Name => "location";

    public override string Question => "Where to put depots";

    public override string Example => "depots-location.json";

    public override Schema InstanceSchema { get; } = new(
        [
            new("maxSites", WholeNumber, "The most sites that are open. Default: no limit."),
            new("maxDistance", Number, "A site cannot serve a customer who is further away. Default: no limit."),
            new("costPerDistance", Number, "The cost of carrying a unit for a unit of distance. Default 1.") { Default = 1 },
            new("unmetCost", Number,
                "The cost of leaving a unit unserved, for customers with no figure of their own. Default: it must be served."),
            new("singleSource", Flag, "Whether each customer is served whole by one site. Default false."),
            new("fixedCost", Number, "For sites with no figure of their own. Default 0."),
            new("capacity", Number, "For sites with no figure of their own. Default: no limit."),
            new("roundDown", Flag, "Whether distances between places are rounded down to whole numbers. Default false."),
        ],
        [
            new("customers", "Who is to be served, and where.", Required: true, Columns:
            [
                new("id", Text, "The customer's name. Default: the row's number."),
                .. Coordinates,
                new("demand", Number, "The units that it needs. Default 1.") { Default = 1, IsExpected = true },
                new("unmetCost", Number, "The cost of leaving a unit unserved. Default: the setting."),
            ]),
            new("sites", "Where depots could be opened. With none, every customer's place is a site.",
            [
                new("id", Text, "The site's name.", Required: true),
                .. Coordinates,
                new("fixedCost", Number, "Paid if it is opened. Default: the setting."),
                new("unitCost", Number, "The cost of each unit that it serves. Default 0."),
                new("capacity", Number, "The most units that it can serve. Default: the setting."),
                new("required", Flag, "Whether it must be opened. Default false."),
                new("excluded", Flag, "Whether it must not be opened. Default false."),
            ]),
            new("routes", "Which site can serve which customer, in place of measuring between places.",
            [
                new("from", Text, "The site's id.", Required: true),
                new("to", Text, "The customer's id.", Required: true),
                new("distance", Number, "How far apart they are. Default 0."),
                new("cost", Number, "The cost of a unit, beside that of the distance. Default 0."),
            ]) { Pair = ("from", "to") },
        ]);

    public override Schema PlanSchema { get; } = new(
        [],
        [
            new("sites", "The open sites.",
            [
                new("id", Text, "The site's id.", Required: true),
                new("load", Number, "The units that it serves.", Required: true),
                new("cost", Number, "Its fixed cost and the cost of all that it serves."),
            ]),
            new("assignments", "Which site serves each customer.",
            [
                CustomerId,
                new("site", Text, "The site's id.", Required: true),
                Quantity,
                new("distance", Number, "How far apart they are."),
                new("cost", Number, "The cost of serving these units."),
            ]),
            new("unmet", "The demand that is left unserved.", [CustomerId, Quantity]),
        ]);

    public override IReadOnlyList<(string Name, int Default)> Dimensions => [("customers", 500), ("maxSites", 10)];

    public override LocationInstance ReadInstance(DocumentReader reader)
    {
        bool isGeographic = ((string[])["customers", "sites"]).Any(
            table => reader.Rows(table, row => row.Has("lat") || row.Has("lon")).Contains(true));
        (string east, string north) = isGeographic ? ("lon", "lat") : ("x", "y");
        RowReader settings = reader.Settings;
        return new LocationInstance(
            reader.Rows("customers", row => new Customer(row.IdOrNumber(), PlaceOf(row), row.OptionalNumber("demand") ?? 1)
            {
                UnmetCost = row.OptionalNumber("unmetCost"),
            }),
            reader.Rows("sites", row => new Site(row.Text("id"), PlaceOf(row))
            {
                FixedCost = row.OptionalNumber("fixedCost"),
                UnitCost = row.OptionalNumber("unitCost") ?? 0,
                Capacity = row.OptionalNumber("capacity"),
                Required = row.Flag("required"),
                Excluded = row.Flag("excluded"),
            }),
            reader.Rows(
                "routes", row =>
                    new SiteRoute(row.Text("from"), row.Text("to"), row.OptionalNumber("distance") ?? 0, row.OptionalNumber("cost") ?? 0)),
            new LocationRules
            {
                IsGeographic = isGeographic,
                MaxSites = settings.OptionalWholeNumber("maxSites"),
                MaxDistance = settings.OptionalNumber("maxDistance"),
                CostPerDistance = settings.OptionalNumber("costPerDistance") ?? 1,
                UnmetCost = settings.OptionalNumber("unmetCost"),
                SingleSource = settings.Flag("singleSource"),
                FixedCost = settings.OptionalNumber("fixedCost") ?? 0,
                Capacity = settings.OptionalNumber("capacity"),
                RoundDown = settings.Flag("roundDown"),
            });

        Place? PlaceOf(RowReader row) => row.Has(east) || row.Has(north) ? new Place(row.Number(east), row.Number(north)) : null;
    }

    public override Decisions Decisions(LoadedInstance input, Document source) => new LocationDecisions(input, source);

    public override IEnumerable<BindingLimit> BindingLimits(Instance instance, object plan)
    {
        (var location, IReadOnlyList<OpenSite> open) = ((LocationInstance)instance, ((LocationPlan)plan).Sites);
        IEnumerable<BindingLimit> full = from site in open
                                         let capacity = location.Sites[location.Index.Sites[site.Id]].Capacity ?? location.Rules.Capacity
                                         where site.Load >= capacity * (1 - 1e-9)
                                         select new BindingLimit($"The capacity of {site.Id}", capacity.GetValueOrDefault());
        return open.Count == location.Rules.MaxSites ? full.Prepend(new("maxSites", open.Count)) : full;
    }

    public override Document Generate(int seed, IReadOnlyList<int> dimensions) =>
        LocationGenerator.Generate(seed, dimensions[0], dimensions[1]);

    public override FrontierResult Frontier(LoadedInstance input, int? most, SolveOptions options, CancellationToken cancellation)
    {
        var instance = (LocationInstance)input.Instance;
        return new(
            input, instance.Frontier(most ?? instance.Rules.MaxSites ?? FrontierResult.DefaultMost, options, cancellation), "site", "open");
    }

    public override LocationPlan ReadPlan(DocumentReader reader) => new(
        reader.Rows("sites", row => new OpenSite(row.Text("id"), row.Number("load")) { Cost = row.OptionalNumber("cost") }),
        reader.Rows("assignments", row => new Supply(row.Text("customer"), row.Text("site"), row.Number("quantity"))
        {
            Distance = row.OptionalNumber("distance"),
            Cost = row.OptionalNumber("cost"),
        }),
        reader.Rows("unmet", row => new UnmetCustomer(row.Text("customer"), row.Number("quantity"))));

    protected override IEnumerable<Chart> Draw(LocationInstance instance, LocationPlan plan, Solved solved) =>
        LocationPictures.Of(instance, plan);

    protected override Document Write(LocationPlan plan) => new()
    {
        Tables =
        [
            Table.From("sites", plan.Sites, ("id", row => row.Id), ("load", row => row.Load), ("cost", row => row.Cost)),
            Table.From(
                "assignments",
                plan.Assignments,
                ("customer", row => row.Customer),
                ("site", row => row.Site),
                ("quantity", row => row.Quantity),
                ("distance", row => row.Distance),
                ("cost", row => row.Cost)),
            Table.From("unmet", plan.Unmet, ("customer", row => row.Customer), ("quantity", row => row.Quantity)),
        ],
    };

    protected override string Describe(LocationInstance instance, LocationPlan plan)
    {
        string words = plan.Sites.Count == 0
            ? "Open no site."
            : $"Open {plan.Sites.Count} of the {Words.Count(instance.Sites.Length, "site")}: {Words.List(ListChoices(plan), 12)}.";
        if (plan.Assignments.Max(row => row.Distance) is > 0 and var farthest)
        {
            double mean = plan.Assignments.Sum(row => row.Quantity * row.Distance.GetValueOrDefault()) / plan.Assignments.Sum(
                row => row.Quantity);
            string unit = instance.Rules.IsGeographic && instance.Routes.IsEmpty ? " km" : "";
            words += $" A unit travels {Figures.Brief(mean)}{unit} on average, and {Figures.Brief(farthest)}{unit} at most.";
        }

        return plan.Unmet.Sum(row => row.Quantity) is > 0 and var unmet
            ? $"{words} Leave {Figures.Amount(unmet)} of the {Figures.Amount(instance.Customers.Sum(row => row.Demand))} units of demand "
                + "unserved."
            : words;
    }

    protected override IEnumerable<string> ListChoices(LocationPlan plan) => plan.Sites.Select(site => site.Id);
}
