using Lineup.Formats.Tables;
using static Lineup.Formats.Tables.FieldKind;

namespace Lineup.Formats.Problems.Location;

/// <summary>The settings, tables and columns of a location instance and of its plan.</summary>
internal static class LocationSchemas
{
    private static readonly Field CustomerId = new("customer", Text, "The customer's id.", Required: true);
    private static readonly Field SiteId = new("site", Text, "The site's id.", Required: true);
    private static readonly Field PlantId = new("plant", Text, "The plant's id.", Required: true);
    private static readonly Field ProductName = new("product", Text, "The product's name.", Required: true);
    private static readonly Field PlanProduct = new("product", Text, "The product, where there are several.");
    private static readonly Field Quantity = new("quantity", Number, "How many units.", Required: true);
    private static readonly Field Distance = new("distance", Number, "How far apart they are.");
    private static readonly Field[] Coordinates =
    [
        new("lat", Number, "The latitude in degrees, with lon. Distances are then great circles.") { IsExpected = true },
        new("lon", Number, "The longitude in degrees.") { IsExpected = true },
        new("x", Number, "A coordinate on a plane, with y, in place of lat and lon.") { IsExpected = true },
        new("y", Number, "The other coordinate on the plane.") { IsExpected = true },
    ];

    private static readonly Field[] Decided =
    [
        new("required", Flag, "Whether it must be opened. Default false."),
        new("excluded", Flag, "Whether it must not be opened. Default false."),
    ];

    private static readonly Field[] RouteTerms =
    [
        new("distance", Number, "How far apart they are. Default 0."),
        new("cost", Number, "The cost of a unit, beside that of the distance. Default 0."),
        new("product", Text, "A product of the demands. Blank: every product that has no row of its own."),
    ];

    public static Schema Instance { get; } = new(
        [
            new("maxSites", WholeNumber, "The most sites that are open. Default: no limit."),
            new("maxDistance", Number, "A site cannot serve a customer who is further away. Default: no limit."),
            new("costPerDistance", Number, "The cost of carrying a unit for a unit of distance. Default 1.") { Default = 1 },
            new("unmetCost", Number,
                "The cost of leaving a unit unserved, for customers with no figure of their own. Default: it must be served."),
            new("singleSource", Flag, "Whether each customer is served whole by one site. Default false."),
            new("fixedCost", Number, "For sites with no figure of their own. Default 0."),
            new("capacity", Number, "For sites with no figure of their own. Default: no limit."),
            new("minLoad", Number, "For sites with no figure of their own. Default 0."),
            new("roundDown", Flag, "Whether distances between places are rounded down to whole numbers. Default false."),
            new("inboundCostPerDistance", Number, "As costPerDistance, from a plant to a site. Default: costPerDistance."),
            new("circuity", Number, "Multiplies the distances that are worked out from coordinates. Default 1.") { Default = 1 },
            new("distanceUnit", Text, "km or mi: the unit of great circles, and the label of other distances. Default km."),
            new("goal", Text, "cost, or worstDistance for the shortest longest trip to a customer. Default cost."),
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
                new("minLoad", Number, "The least that it serves if it is open. Default: the setting."),
                .. Decided,
            ]),
            new("routes", "Which site can serve which customer, in place of measuring between places.",
                [SiteId with { Name = "from" }, CustomerId with { Name = "to" }, .. RouteTerms]) { Pair = ("from", "to") },
            new("plants", "Where goods come from. With none, they are at the sites.",
            [
                new("id", Text, "The plant's name.", Required: true),
                .. Coordinates,
                new("fixedCost", Number, "Paid if it is open. Default 0."),
                new("unitCost", Number, "The cost of each unit that it makes. Default 0."),
                new("capacity", Number, "The most units that it can make. Default: no limit."),
                .. Decided,
            ]) { MayBeNotes = true },
            new("inbound", "Which plant can supply which site, in place of measuring between places.",
                [PlantId with { Name = "from" }, SiteId with { Name = "to" }, .. RouteTerms]) { Pair = ("from", "to"), MayBeNotes = true },
            new("demands", "What each customer needs of each product, in place of the customers' demand.",
                [CustomerId, ProductName, Quantity])
            {
                Pair = ("customer", "product"),
                MayBeNotes = true,
            },
            new("supplies", "The products that each plant makes. With none, every plant makes them all.",
            [
                PlantId,
                ProductName,
                new("unitCost", Number, "The cost of a unit, beside the plant's own. Default 0."),
                new("capacity", Number, "The most units of this product. Default: no limit."),
            ]) { Pair = ("plant", "product"), MayBeNotes = true },
            RuleTables.Instance,
        ]);

    public static Schema Plan { get; } = new(
        [],
        [
            new("sites", "The open sites.",
            [
                SiteId with { Name = "id" },
                new("load", Number, "The units that it serves.", Required: true),
                new("cost", Number, "Its fixed cost and the cost of all that it serves."),
            ]),
            new("assignments", "Which site serves each customer.",
                [CustomerId, SiteId, Quantity, Distance, new("cost", Number, "The cost of serving these units."), PlanProduct]),
            new("unmet", "The demand that is left unserved.", [CustomerId, Quantity, PlanProduct]),
            new("plants", "The open plants.",
                [PlantId with { Name = "id" }, Quantity, new("cost", Number, "Its fixed cost and the cost of all that it sends.")]),
            new("inbound", "What each plant sends to each site.",
                [PlantId, SiteId, PlanProduct, Quantity, Distance, new("cost", Number, "The cost of making and carrying these units.")]),
            RuleTables.Plan,
        ]);
}
