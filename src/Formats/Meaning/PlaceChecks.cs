using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>Warnings about coordinates.</summary>
internal static class PlaceChecks
{
    /// <summary>How many times as far from the middle as all the rest a stray lies: on the Earth, and on a plane.</summary>
    private const double GeographicLeap = 3, PlaneLeap = 8;

    /// <summary>About 1,000 km. A place that is nearer may well be a remote customer.</summary>
    private const double NearDegrees = 9;

    private static readonly string[] Coordinates = ["lat", "lon", "lng", "latitude", "longitude", "easting", "northing"];

    /// <summary>Places beyond a wide gap around the customers, at 0, 0, or among the others when their coordinates change places.</summary>
    public static string? Strays(Document document, string name)
    {
        bool isGeographic = document.HasValue("customers", "lat");
        (string north, string east) = isGeographic ? ("lat", "lon") : ("y", "x");
        (double North, double East)[] all =
            [.. PlacesOf(document.FindTable("customers"), north, east).Where(place => double.IsFinite(place.North + place.East))];
        if (document.FindTable(name) is not { } table || all.Length < 5)
        {
            return null;
        }

        (Spread northings, Spread eastings) = (new(all.Select(place => place.North)), new(all.Select(place => place.East)));
        double[] sorted = [.. all.Select(Away).Order()];
        double reach = sorted.Skip(sorted.Length - 1 - (sorted.Length / 5)).Aggregate((edge, next) => IsBeyond(next, edge) ? edge : next);
        (double North, double East)[] places = [.. PlacesOf(table, north, east)];
        List<int> rows = table.RowsWhere(row => row < places.Length
            && (IsBeyond(Away(places[row]), reach) || (isGeographic && (IsUnknown(places[row]) || IsSwapped(places[row])))));
        if (rows is not [int first, ..])
        {
            return null;
        }

        (double y, double x) = places[first];
        string cause = IsUnknown((y, x)) ? "0, 0 often stands for a place that is not known."
            : IsSwapped((y, x)) ? $"Its {north} and {east} seem to be swapped."
            : Math.Min(Away((y, -x)), Away((-y, x))) <= 1.5 * reach ? "A minus sign seems to be lost or added."
            : "Check its coordinates.";
        return $"The place at {table.Place(first, table.IndexOf(north))}{(rows.Count > 1 ? $", and {rows.Count - 1} more," : "")} "
            + $"lies far from the others. {cause}";

        double Away((double North, double East) place) => isGeographic
            ? double.Hypot(
                place.North - northings.Middle,
                Math.IEEERemainder(place.East - eastings.Middle, 360) * Math.Cos(double.DegreesToRadians(northings.Middle)))
            : double.Hypot(place.North - northings.Middle, place.East - eastings.Middle);

        bool IsBeyond(double away, double edge) =>
            isGeographic ? away > Math.Max(GeographicLeap * edge, NearDegrees) : edge > 0 && away > PlaneLeap * edge;

        bool IsUnknown((double North, double East) place) => place == (0, 0) && !(northings.Holds(0, 1) && eastings.Holds(0, 1));

        bool IsSwapped((double North, double East) place) => !northings.Holds(place.North, 1) && !eastings.Holds(place.East, 1)
            && northings.Holds(place.East, 0.5) && eastings.Holds(place.North, 0.5);
    }

    /// <summary>Fractions within the range of degrees, in a box that keeps clear of the origin, as a drawing's seldom does.</summary>
    public static string? DegreesOnAPlane(Document document)
    {
        (double Y, double X)[] places = [.. PlacesOf(document.FindTable("customers"), "y", "x")];
        if (places.Length < 4 || document.HasValue("routes", "from")
            || places.Count(place => !double.IsInteger(2 * place.X) && !double.IsInteger(2 * place.Y)) < 0.7 * places.Length)
        {
            return null;
        }

        double[][] axes = [[.. places.Select(place => Math.Abs(place.X))], [.. places.Select(place => Math.Abs(place.Y))]];
        return axes.All(axis => axis.Max() <= 180) && axes.Any(axis => axis.Max() <= 80)
            && axes.Any(axis => axis.Min() >= 0.4 * axis.Max() && axis.Min() > 3)
            ? "x and y look like degrees, and were measured as a flat plane. If they are degrees, call the columns lon and lat."
            : null;
    }

    public static string? AsParameters(Document document)
    {
        string[] named = [.. (document.FindSetting("parameters")?.Values ?? []).Select(cell => cell.ToString())
            .Where(name => Coordinates.Contains(Names.Key(name)))];
        return named.Length == 0 ? null
            : $"{Words.Ids(named)} are compared as sizes are, so a place serves only those with smaller coordinates. "
                + "To choose places by distance, use the problem location.";
    }

    private static IEnumerable<(double North, double East)> PlacesOf(Table? table, string north, string east) => table is null ? []
        : table.Cells(north).Zip(table.Cells(east), (y, x) => (CellValues.AsNumber(y) ?? double.NaN, CellValues.AsNumber(x) ?? double.NaN));

    private sealed class Spread(IEnumerable<double> values)
    {
        private readonly double[] sorted = [.. values.Order()];

        public double Middle => sorted[sorted.Length / 2];

        /// <summary>Whether a value lies within the middle three fifths, widened by so many times their range and 2 degrees.</summary>
        public bool Holds(double value, double margin)
        {
            (double low, double high) = (sorted[sorted.Length / 5], sorted[^((sorted.Length / 5) + 1)]);
            return Math.Abs(value - Math.Clamp(value, low, high)) <= margin * (high - low + 2);
        }
    }
}
