namespace Lineup.Location;

/// <summary>Measures between places. A place on the Earth is a point of the sphere in three dimensions.</summary>
internal readonly struct Ruler(LocationRules rules)
{
    public const double EarthRadius = 6371.0088;
    private const double KilometresInMile = 1.609344;

    /// <summary>What a straight line, or a great circle in km, is multiplied by.</summary>
    public double Scale { get; } =
        rules.Circuity / (rules is { IsGeographic: true, DistanceUnit: DistanceUnit.Mi } ? KilometresInMile : 1);

    /// <summary>The longest measured distance that is within <c>maxDistance</c>, but for rounding.</summary>
    public double Farthest => (rules.MaxDistance * (1 + 1e-12)) + (rules.IsGeographic ? 1e-10 : 0) ?? double.PositiveInfinity;

    public (double X, double Y, double Z) PointOf(Place? place)
    {
        (double x, double y) = place.GetValueOrDefault();
        if (!rules.IsGeographic)
        {
            return (x, y, 0);
        }

        (double sinLon, double cosLon) = double.SinCosPi(x / 180);
        (double sinLat, double cosLat) = double.SinCosPi(y / 180);
        return (EarthRadius * cosLat * cosLon, EarthRadius * cosLat * sinLon, EarthRadius * sinLat);
    }

    public double Between(Place? from, Place? to) => Between(PointOf(from), PointOf(to));

    public double Between(in (double X, double Y, double Z) from, in (double X, double Y, double Z) to)
    {
        (double x, double y, double z) = (from.X - to.X, from.Y - to.Y, from.Z - to.Z);
        double chord = Math.Sqrt((x * x) + (y * y) + (z * z));
        double distance = (rules.IsGeographic ? 2 * EarthRadius * Math.Asin(Math.Min(1, chord / (2 * EarthRadius))) : chord) * Scale;
        return rules.RoundDown ? Math.Floor(distance) : distance;
    }
}
