using System.Globalization;
using Lineup.Formulas;

namespace Lineup.Unification;

/// <summary>The sizes that may be proposed, with their costs. Some best series over the whole grid uses no others.</summary>
internal sealed class Candidates
{
    public const int MostCells = 30_000_000;
    public const int MostUseful = 1_000_000;

    private Candidates(double[][] values, PriceFormulas prices, bool coverAllSizes)
    {
        (Values, CoverAllSizes) = (values, coverAllSizes);
        UnitCosts = Array.ConvertAll(values, size => prices.UnitCost(size));
        FixedCosts = Array.ConvertAll(values, size => prices.FixedCost(size));
    }

    public int Count => Values.Length;

    /// <summary>By candidate and parameter.</summary>
    public double[][] Values { get; }

    public double[] UnitCosts { get; }

    public double[] FixedCosts { get; }

    /// <summary>Whether cost is shown not to fall with size, so that no size off the grid can do better.</summary>
    public bool CoverAllSizes { get; }

    /// <summary>The candidates, or <see langword="null"/> after a fault if there are too many.</summary>
    public static Candidates? Find(UnificationInstance instance, Fitting fitting, PriceFormulas prices, FaultList faults)
    {
        double[][] needs =
        [
            .. instance.Demands.Where(demand => demand.Quantity > 0)
                .Select(demand => fitting.PointOfDemand(demand.Parameters.AsSpan(), onGrid: true)).Distinct(PointComparer.Instance),
        ];
        if (needs.Length == 0)
        {
            return new Candidates([], prices, coverAllSizes: true);
        }

        double[][] axes = [.. fitting.Fits.Select((_, parameter) => needs.Select(need => need[parameter]).Distinct().Order().ToArray())];
        if (axes.Aggregate(1.0, (cells, axis) => cells * axis.Length) is > MostCells and var cells)
        {
            return TooMany(cells, MostCells, axes, faults);
        }

        bool neverFalls = prices.NeverFall([.. axes.Select(axis => new Interval(axis[0], axis[^1]))]);
        var grid = new Grid(axes, fitting, needs);
        bool[] useful = grid.Useful(neverFalls, parameter => !prices.Uses(parameter));
        if (useful.AsSpan().Count(true) is > MostUseful and var count)
        {
            return TooMany(count, MostUseful, axes, faults);
        }

        IEnumerable<double[]> sizes = Enumerable.Range(0, grid.Cells).Where(cell => useful[cell]).Select(grid.SizeAt);
        Interval[] conceivable =
            [.. axes.Select((axis, parameter) => new Interval(axis[0], needs.Max(need => fitting.Most(need, parameter))))];
        return new Candidates(
            [.. sizes.Where(size => size.SequenceEqual(fitting.Turn(size)))], prices, neverFalls && prices.NeverFall(conceivable));
    }

    /// <summary>A proposed size's id, such as 40x30x20, which is added to those that are taken.</summary>
    public static string NameOf(IEnumerable<double> values, HashSet<string> taken)
    {
        string id = string.Join("x", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        while (!taken.Add(id))
        {
            id = "new " + id;
        }

        return id;
    }

    private static Candidates? TooMany(double count, int limit, double[][] axes, FaultList faults)
    {
        double step = (from power in Enumerable.Range(-12, 120)
                       from digit in (int[])[1, 2, 5]
                       select Fitting.Tidy(digit * Math.Pow(10, power)))
            .FirstOrDefault(step =>
                axes.Aggregate(1.0, (cells, axis) => cells * axis.DistinctBy(value => Math.Ceiling(value / step)).Count()) <= MostUseful);
        faults.Add("fit", null, "step", $"There would be {Words.Number(count)} candidate sizes, and the limit is {limit}. "
            + $"A step of {Words.Number(step)} for each parameter would do.");
        return null;
    }
}
