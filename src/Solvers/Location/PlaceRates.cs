using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lineup.Unification;
using Lineup.Unification.Unlisted;

namespace Lineup.Location;

/// <summary>
/// What a unit costs from a site to a customer, by the distance between their places. A place on the Earth is a point of the sphere in
/// three dimensions, so the date line and the poles are no edges, and the chord to a box is a bound on the great circles into it.
/// </summary>
internal sealed class PlaceRates : UnitRates
{
    private const double EarthRadius = Ruler.EarthRadius;

    /// <summary>The series of asin(s) / s in s², last term first. Up to s = ¼ it is exact to 14 digits.</summary>
    private static readonly double[] ArcsineSeries =
        [12155.0 / 1245184, 6435.0 / 557056, 143.0 / 10240, 231.0 / 13312, 63.0 / 2816, 35.0 / 1152, 5.0 / 112, 3.0 / 40, 1.0 / 6, 1];

    private readonly LocationRules rules;
    private readonly (double X, double Y, double Z)[] sites;
    private readonly double[] unitCosts;
    private readonly double[][] lanes;
    private readonly double farthest;
    private readonly double scale;

    public PlaceRates(LocationRules rules, Site[] sites, Customer[] customers)
    {
        this.rules = rules;
        var ruler = new Ruler(rules);
        scale = ruler.Scale;
        this.sites = Array.ConvertAll(sites, site => ruler.PointOf(site.Place));
        unitCosts = Array.ConvertAll(sites, site => site.UnitCost);
        (double X, double Y, double Z)[] points = Array.ConvertAll(customers, customer => ruler.PointOf(customer.Place));
        double[][] columns =
            [[.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], [.. points.Select(point => point.Z)]];
        Tree = new BlockTree(columns, splitsWidest: true);
        lanes = Array.ConvertAll(columns, column => Tree.InLanes(point => column[point], 0));
        farthest = ruler.Farthest;
        (double X, double Y, double Z)[] all = [.. points, .. this.sites];
        double across = rules.IsGeographic || all.Length == 0
            ? Math.PI * EarthRadius
            : all.Max(point => point.X) - all.Min(point => point.X) + all.Max(point => point.Y) - all.Min(point => point.Y);
        Largest = unitCosts.DefaultIfEmpty().Max() + (rules.CostPerDistance * Math.Min(across * scale, farthest));
        AreWhole = (rules.CostPerDistance == 0 || (rules.RoundDown && double.IsInteger(rules.CostPerDistance)))
            && Array.TrueForAll(unitCosts, double.IsInteger);
    }

    public override BlockTree Tree { get; }

    public override double Largest { get; }

    public override bool AreWhole { get; }

    /// <summary>The pairs grow with the square of the reach.</summary>
    public override float LargestRadius => rules.CostPerDistance > 0 ? 0.5f : float.PositiveInfinity;

    public override int Find(int size, double[] limits, Span<int> blocks, Span<Vector512<double>> rates)
    {
        ((double x, double y, double z), double unitCost, double perDistance) = (sites[size], unitCosts[size], rules.CostPerDistance);
        (int[] skip, int[] leaves, double[] low, double[] high) = (Tree.Skip, Tree.Block, Tree.Low, Tree.High);
        ReadOnlySpan<Vector512<double>> xs = Vectors(lanes[0]), ys = Vectors(lanes[1]), zs = Vectors(lanes[2]);
        (double perCost, double slack, int count) = (1 / perDistance, rules.RoundDown ? 1 : 0, 0);
        double perScale = 1 / scale;
        for (int box = 0; box < skip.Length;)
        {
            double reach = (double.MinNative((limits[box] - unitCost) * perCost, farthest) + slack) * perScale;
            double squared = Outside(x, low[3 * box], high[3 * box]) + Outside(y, low[(3 * box) + 1], high[(3 * box) + 1])
                + Outside(z, low[(3 * box) + 2], high[(3 * box) + 2]);
            if (!(limits[box] > unitCost) || squared > reach * reach)
            {
                box = skip[box];
            }
            else if (leaves[box++] is >= 0 and var block)
            {
                for (int half = 0; half < 2; half++)
                {
                    Vector512<double> dx = xs[(2 * block) + half] - Vector512.Create(x), dy = ys[(2 * block) + half] - Vector512.Create(y);
                    Vector512<double> dz = zs[(2 * block) + half] - Vector512.Create(z);
                    Vector512<double> distances = Distances((dx * dx) + (dy * dy) + (dz * dz));
                    rates[(2 * count) + half] = Vector512.ConditionalSelect(
                        Vector512.GreaterThan(distances, Vector512.Create(farthest)),
                        Vector512.Create(double.PositiveInfinity),
                        (distances * perDistance) + Vector512.Create(unitCost));
                }

                blocks[count++] = block;
            }
        }

        return count;
    }

    private static Span<Vector512<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan());

    private static double Square(double value) => value * value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Outside(double value, double low, double high) =>
        Square(value - double.MaxNative(low, double.MinNative(value, high)));

    /// <summary>2R·asin(chord / 2R), with the angle halved until the series is exact.</summary>
    private static Vector512<double> GreatCircles(Vector512<double> squaredChords)
    {
        Vector512<double> one = Vector512<double>.One, squares = Vector512.MinNative(squaredChords * (0.25 / Square(EarthRadius)), one);
        double factor = 2 * EarthRadius;
        for (; Vector512.GreaterThanAny(squares, Vector512.Create(1.0 / 16)); factor *= 2)
        {
            squares /= 2 * (one + Vector512.Sqrt(one - squares));
        }

        Vector512<double> sum = Vector512<double>.Zero;
        foreach (double coefficient in ArcsineSeries)
        {
            sum = Vector512.MultiplyAddEstimate(sum, squares, Vector512.Create(coefficient));
        }

        return Vector512.Sqrt(squares) * sum * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Distances(Vector512<double> squared)
    {
        Vector512<double> distances = (rules.IsGeographic ? GreatCircles(squared) : Vector512.Sqrt(squared)) * scale;
        return rules.RoundDown ? Vector512.Floor(distances) : distances;
    }
}
