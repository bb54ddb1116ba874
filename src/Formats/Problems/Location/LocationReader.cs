using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>Maps the tables of a location instance to its rows.</summary>
internal sealed class LocationReader(DocumentReader reader)
{
    private readonly RowReader settings = reader.Settings;
    private readonly bool isGeographic = ((string[])["customers", "sites", "plants"])
        .Any(table => reader.Rows(table, row => row.Has("lat") || row.Has("lon")).Contains(true));

    public LocationInstance Read()
    {
        ProductDemand[] demands =
            reader.Rows("demands", row => new ProductDemand(row.Text("customer"), row.Text("product"), row.Number("quantity")));
        return new LocationInstance(
            reader.Rows("customers", row => new Customer(row.IdOrNumber(), PlaceOf(row), DemandOf(row, demands.Length > 0))
            {
                UnmetCost = row.OptionalNumber("unmetCost"),
                Attributes = row.Attributes(),
            }),
            reader.Rows("sites", row => new Site(row.Text("id"), PlaceOf(row))
            {
                FixedCost = row.OptionalNumber("fixedCost"),
                UnitCost = row.OptionalNumber("unitCost") ?? 0,
                Capacity = row.OptionalNumber("capacity"),
                MinLoad = row.OptionalNumber("minLoad"),
                Required = row.Flag("required"),
                Excluded = row.Flag("excluded"),
                Attributes = row.Attributes(),
            }),
            reader.Rows("routes", RouteOf),
            ReadSettings() with
            {
                Plants = reader.Rows("plants", PlantOf),
                Inbound = reader.Rows("inbound", RouteOf),
                Demands = demands,
                Supplies = reader.Rows("supplies", row => new ProductSupply(
                    row.Text("plant"), row.Text("product"), row.OptionalNumber("unitCost") ?? 0, row.OptionalNumber("capacity"))),
                OwnRules = RuleTables.Read(reader),
            });
    }

    private static double DemandOf(RowReader row, bool hasDemands) =>
        hasDemands && row.Has("demand") ? row.Refuse("demand", LocationIndex.TwoDemands, 1) : row.OptionalNumber("demand") ?? 1;

    private static SiteRoute RouteOf(RowReader row) =>
        new(row.Text("from"), row.Text("to"), row.OptionalNumber("distance") ?? 0, row.OptionalNumber("cost") ?? 0)
        {
            Product = row.OptionalText("product"),
            Attributes = row.Attributes(),
        };

    private Plant PlantOf(RowReader row) => new(row.Text("id"), PlaceOf(row))
    {
        FixedCost = row.OptionalNumber("fixedCost") ?? 0,
        UnitCost = row.OptionalNumber("unitCost") ?? 0,
        Capacity = row.OptionalNumber("capacity"),
        Required = row.Flag("required"),
        Excluded = row.Flag("excluded"),
        Attributes = row.Attributes(),
    };

    private Place? PlaceOf(RowReader row)
    {
        (string east, string north) = isGeographic ? ("lon", "lat") : ("x", "y");
        return row.Has(east) || row.Has(north) ? new Place(row.Number(east), row.Number(north)) : null;
    }

    private LocationRules ReadSettings() => new()
    {
        IsGeographic = isGeographic,
        MaxSites = settings.OptionalWholeNumber("maxSites"),
        MaxDistance = settings.OptionalNumber("maxDistance"),
        CostPerDistance = settings.OptionalNumber("costPerDistance") ?? 1,
        UnmetCost = settings.OptionalNumber("unmetCost"),
        SingleSource = settings.Flag("singleSource"),
        FixedCost = settings.OptionalNumber("fixedCost") ?? 0,
        Capacity = settings.OptionalNumber("capacity"),
        MinLoad = settings.OptionalNumber("minLoad") ?? 0,
        RoundDown = settings.Flag("roundDown"),
        InboundCostPerDistance = settings.OptionalNumber("inboundCostPerDistance"),
        Circuity = settings.OptionalNumber("circuity") ?? 1,
        DistanceUnit = Names.Key(settings.OptionalText("distanceUnit") ?? "") switch
        {
            "" => null,
            "km" or "kilometres" or "kilometers" => DistanceUnit.Km,
            "mi" or "mile" or "miles" => DistanceUnit.Mi,
            _ => Refuse<DistanceUnit?>("distanceUnit", "km or mi"),
        },
        Goal = Names.Key(settings.OptionalText("goal") ?? "cost") switch
        {
            "cost" => LocationGoal.Cost,
            "worstdistance" => LocationGoal.WorstDistance,
            _ => Refuse<LocationGoal>("goal", "cost or worstDistance"),
        },
    };

    private T? Refuse<T>(string setting, string choices) =>
        settings.Refuse<T?>(setting, $"'{settings.OptionalText(setting)}' is not known. Use {choices}.", default);
}
