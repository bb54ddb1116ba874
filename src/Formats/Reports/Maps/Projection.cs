using System.Numerics;

namespace Lineup.Formats.Reports.Maps;

/// <summary>
/// Lays the Earth flat, in km, with areas kept. A region gets Lambert's azimuthal projection about its middle (J. P. Snyder, Map
/// Projections: A Working Manual, section 24), and the world gets Equal Earth (B. Šavrič, T. Patterson and B. Jenny, The Equal Earth
/// map projection).
/// </summary>
internal sealed class Projection
{
    public const double EarthRadius = 6371.0088;

    /// <summary>The cosine of the widest angle from its middle that a region may reach: 50 degrees.</summary>
    private const double RegionReach = 0.64;

    private readonly double east;
    private readonly double sinNorth;
    private readonly double cosNorth;

    /// <param name="places">What the map must show, in degrees east and north.</param>
    public Projection(IReadOnlyList<(double X, double Y)> places)
    {
        // The world is cut in the widest gap between the places.
        double[] easts = [.. places.Select(place => Math.IEEERemainder(place.X, 360)).Order()];
        (double first, double last) = easts.Zip([easts[^1] - 360, .. easts]).MaxBy(pair => pair.First - pair.Second);
        east = ((first + last) / 2) + 180;
        (sinNorth, cosNorth) = double.SinCosPi((places.Min(place => place.Y) + places.Max(place => place.Y)) / 360);
        IsWorld = places.Any(place => Nearness(place) < RegionReach);
    }

    public bool IsWorld { get; }

    public (double X, double Y) Of((double X, double Y) place) => Flat(Math.IEEERemainder(place.X - east, 360), place.Y);

    /// <summary>An outline as it is drawn: not at all if it lies behind the globe, and twice if it crosses the edge of the world.</summary>
    public IEnumerable<IEnumerable<(double X, double Y)>> Outlines((double X, double Y)[] ring)
    {
        if (!IsWorld)
        {
            return ring.All(point => Nearness(point) > -0.9) ? [ring.Select(Of)] : [];
        }

        double at = 0;
        (double X, double Y)[] unbroken = [.. ring.Select(point => (at += Math.IEEERemainder(point.X - east - at, 360), point.Y))];

        // Antarctica's coast goes round the pole, and so does not close.
        return from turn in (int[])[-360, 0, 360]
               where Math.Abs(unbroken[0].X - unbroken[^1].X) < 1 && unbroken.Any(point => Math.Abs(point.X + turn) < 180)
               select unbroken.Select(point => Flat(Math.Clamp(point.X + turn, -180, 180), point.Y));
    }

    /// <summary>The shortest way between two places, in two parts if it crosses the edge of the world.</summary>
    public List<List<(double X, double Y)>> GreatCircle((double X, double Y) from, (double X, double Y) to)
    {
        (Vector3 start, Vector3 end) = (OnSphere(from), OnSphere(to));
        int steps = 1 + (int)(24 * Vector3.Distance(start, end));
        List<List<(double X, double Y)>> parts = [[Of(from)]];
        for (int step = 1; step <= steps; step++)
        {
            var at = Vector3.Lerp(start, end, (float)step / steps);
            (double X, double Y) next = Of((180 * double.Atan2Pi(at.Y, at.X), 180 * double.Atan2Pi(at.Z, double.Hypot(at.X, at.Y))));
            parts.AddRange(Math.Abs(next.X - parts[^1][^1].X) > 2 * EarthRadius ? [[]] : []);
            parts[^1].Add(next);
        }

        return parts;

        static Vector3 OnSphere((double X, double Y) place) => new(
            (float)(double.CosPi(place.Y / 180) * double.CosPi(place.X / 180)),
            (float)(double.CosPi(place.Y / 180) * double.SinPi(place.X / 180)),
            (float)double.SinPi(place.Y / 180));
    }

    /// <summary>The cosine of a place's angle from the middle.</summary>
    private double Nearness((double X, double Y) place) =>
        (sinNorth * double.SinPi(place.Y / 180)) + (cosNorth * double.CosPi(place.Y / 180) * double.CosPi((place.X - east) / 180));

    private (double X, double Y) Flat(double across, double north)
    {
        (double sin, double cos) = double.SinCosPi(north / 180);
        if (IsWorld)
        {
            const double A1 = 1.340264, A2 = -0.081106, A3 = 0.000893, A4 = 0.003796;
            double theta = Math.Asin(Math.Sqrt(3) / 2 * sin), square = theta * theta, sixth = square * square * square;
            double slope = A1 + (3 * A2 * square) + (sixth * ((7 * A3) + (9 * A4 * square)));
            return (EarthRadius * 2 * double.DegreesToRadians(across) * Math.Cos(theta) / (Math.Sqrt(3) * slope),
                EarthRadius * theta * (A1 + (A2 * square) + (sixth * (A3 + (A4 * square)))));
        }

        (double sinAcross, double cosAcross) = double.SinCosPi(across / 180);
        double scale = EarthRadius * Math.Sqrt(2 / Math.Max(1e-9, 1 + (sinNorth * sin) + (cosNorth * cos * cosAcross)));
        return (scale * cos * sinAcross, scale * ((cosNorth * sin) - (sinNorth * cos * cosAcross)));
    }
}
