using System.Text.Json;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>A location plan as RFC 7946 asks: a point for each open site and plant and each customer, and a line for each flow.</summary>
internal sealed class GeoJson(Utf8JsonWriter json)
{
    public static bool Suits(Instance instance) => instance is LocationInstance { Rules.IsGeographic: true };

    /// <exception cref="InvalidInputException">The instance has no places on the Earth.</exception>
    public static LocationInstance Check(Instance instance) => Suits(instance)
        ? (LocationInstance)instance
        : throw new InvalidInputException("GeoJSON is for location instances with lat and lon. Save this result in another form.");

    public static void Write(Stream stream, Solved solved)
    {
        LocationInstance instance = Check(solved.Input.Instance);
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        if (solved.Result.UntypedPlan is LocationPlan plan)
        {
            new GeoJson(json).WriteFeatures(instance, plan);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Place Wrapped(Place place) => place.X > 180 ? place with { X = place.X - 360 } : place;

    private void WriteFeatures(LocationInstance instance, LocationPlan plan)
    {
        foreach (OpenSite site in plan.Sites)
        {
            Feature([("kind", "site"), ("id", site.Id), ("load", site.Load), ("cost", site.Cost)], PlaceOfSite(site.Id));
        }

        var unmet = plan.Unmet.ToLookup(row => row.Customer, row => row.Quantity);
        foreach (Customer customer in instance.Customers)
        {
            Feature([("kind", "customer"), ("id", customer.Id), ("demand", customer.Demand),
                ("unmet", unmet[customer.Id].Sum())], customer.Place);
        }

        foreach (Supply row in plan.Assignments)
        {
            Feature(
                [("kind", "assignment"), ("site", row.Site), ("customer", row.Customer), ("quantity", row.Quantity),
                    ("distance", row.Distance), .. Product(row.Product)],
                PlaceOfSite(row.Site),
                instance.Customers[instance.Index.Customers[row.Customer]].Place);
        }

        foreach (OpenPlant plant in plan.Plants)
        {
            Feature([("kind", "plant"), ("id", plant.Id), ("quantity", plant.Quantity), ("cost", plant.Cost)], PlaceOfPlant(plant.Id));
        }

        foreach (Delivery row in plan.Inbound)
        {
            Feature(
                [("kind", "inbound"), ("plant", row.Plant), ("site", row.Site), ("quantity", row.Quantity), ("distance", row.Distance),
                    .. Product(row.Product)],
                PlaceOfPlant(row.Plant),
                PlaceOfSite(row.Site));
        }

        static (string, object?)[] Product(string? name) => name is null ? [] : [("product", name)];

        Place? PlaceOfPlant(string id) => instance.Rules.Plants[instance.Index.Plants[id]].Place;

        Place? PlaceOfSite(string id) => instance.Sites[instance.Index.Sites[id]].Place;
    }

    private void Feature((string Name, object? Value)[] properties, params Place?[] places)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        foreach ((string name, object? value) in properties)
        {
            if (value is double number)
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteString(name, value as string);
            }
        }

        json.WriteEndObject();
        if (places.Contains(null))
        {
            json.WriteNull("geometry");
        }
        else
        {
            Geometry(Wrapped(places[0].GetValueOrDefault()), places is [_, { } end] ? Wrapped(end) : null);
        }

        json.WriteEndObject();
    }

    /// <summary>A line that crosses the antimeridian is cut there, as section 3.1.9 asks.</summary>
    private void Geometry(Place from, Place? end)
    {
        json.WriteStartObject("geometry");
        bool crosses = Math.Abs((end ?? from).X - from.X) > 180;
        json.WriteString("type", end is null ? "Point" : crosses ? "MultiLineString" : "LineString");
        json.WritePropertyName("coordinates");
        if (end is not { } to)
        {
            Position(from);
        }
        else if (!crosses)
        {
            Line(from, to);
        }
        else
        {
            double edge = Math.CopySign(180, from.X), span = to.X + (2 * edge) - from.X;
            double latitude = span == 0 ? from.Y : from.Y + ((to.Y - from.Y) * (edge - from.X) / span);
            json.WriteStartArray();
            Line(from, new Place(edge, latitude));
            Line(new Place(-edge, latitude), to);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private void Line(Place from, Place to)
    {
        json.WriteStartArray();
        Position(from);
        Position(to);
        json.WriteEndArray();
    }

    private void Position(Place place)
    {
        json.WriteStartArray();
        json.WriteNumberValue(place.X);
        json.WriteNumberValue(place.Y);
        json.WriteEndArray();
    }
}
