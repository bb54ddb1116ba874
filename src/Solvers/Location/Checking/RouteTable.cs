namespace Lineup.Location.Checking;

/// <summary>The checker's own reading of one stage's routes, or its own measuring where none are listed.</summary>
/// <param name="rules">The settings.</param>
/// <param name="routes">The table.</param>
/// <param name="origins">The ids that routes will be asked from.</param>
internal sealed class RouteTable(LocationRules rules, IReadOnlyList<SiteRoute> routes, HashSet<string> origins)
{
    private const double EarthRadius = 6371.0088;
    private const double Mile = 1.609344;

    private readonly Dictionary<(string, string, string?), int> rows = Enumerable.Range(0, routes.Count)
        .Where(row => origins.Contains(routes[row].From))
        .ToDictionary(
            row => (routes[row].From, routes[row].To, string.IsNullOrWhiteSpace(routes[row].Product) ? null : routes[row].Product));

    /// <summary>The row that holds for a product, or -1 for a measured pair, with its figures.</summary>
    public (int Row, double Distance, double Cost)? Find((string Id, Place? Place) from, (string Id, Place? Place) to, string? product) =>
        routes.Count == 0 ? (-1, Distance(from.Place.GetValueOrDefault(), to.Place.GetValueOrDefault()), 0)
        : rows.TryGetValue((from.Id, to.Id, product), out int row) || rows.TryGetValue((from.Id, to.Id, null), out row)
            ? (row, routes[row].Distance, routes[row].Cost)
        : null;

    /// <summary>The straight line, or the great circle by the haversine formula.</summary>
    private double Distance(Place from, Place to)
    {
        double distance = Math.Sqrt(((to.X - from.X) * (to.X - from.X)) + ((to.Y - from.Y) * (to.Y - from.Y)));
        if (rules.IsGeographic)
        {
            double north = Math.Sin(double.DegreesToRadians(to.Y - from.Y) / 2);
            double east = Math.Sin(double.DegreesToRadians(to.X - from.X) / 2);
            double haversine = (north * north)
                + (Math.Cos(double.DegreesToRadians(from.Y)) * Math.Cos(double.DegreesToRadians(to.Y)) * east * east);
            distance =
                2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Clamp(haversine, 0, 1))) / (rules.DistanceUnit == DistanceUnit.Mi ? Mile : 1);
        }

        return rules.RoundDown ? Math.Floor(distance * rules.Circuity) : distance * rules.Circuity;
    }
}
