using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Unification;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Unification;

/// <summary>The chosen sizes over the demand that they meet, and how many of each to make.</summary>
internal sealed class UnificationPictures
{
    private const int MostDemandsDrawn = 2500;
    private const int MostSizesLabelled = 16;
    private readonly UnificationInstance instance;

    /// <summary>The chosen sizes, the most made first.</summary>
    private readonly (Size Size, double Quantity, OxyColor Color)[] series;

    /// <summary>The largest demands, by the size that meets them.</summary>
    private readonly ILookup<string, (Demand Demand, double Quantity)> met;
    private readonly Demand[] leftOut;
    private readonly Dictionary<string, double> meanBulk;
    private readonly double totalDemand;
    private readonly string shown;

    private UnificationPictures(UnificationInstance instance, UnificationPlan plan)
    {
        this.instance = instance;
        Fitting fitting = instance.Index.Fitting;
        var listed = instance.Sizes.ToDictionary(size => size.Id, size => (IReadOnlyList<double>)size.Parameters);
        var demands = instance.Demands.ToDictionary(
            demand => demand.Id, demand => demand with { Parameters = [.. fitting.Turn([.. demand.Parameters])] });
        series = [.. plan.Sizes.OrderByDescending(size => size.Quantity).Select((size, rank) => (
            new Size(size.Id, [.. fitting.Turn([.. listed.GetValueOrDefault(size.Id) ?? plan.Values[size.Id]])]),
            size.Quantity,
            rank < Palette.Count ? Palette.At(rank) : Palette.Grey))];
        met = plan.Assignments.OrderByDescending(row => row.Quantity).Take(MostDemandsDrawn)
            .ToLookup(row => row.Size, row => (demands[row.Demand], row.Quantity));
        leftOut = [.. plan.Unmet.OrderByDescending(row => row.Quantity).Take(MostDemandsDrawn).Select(row => demands[row.Demand])];
        totalDemand = instance.Demands.Sum(demand => demand.Quantity);
        meanBulk = plan.Assignments.GroupBy(row => row.Size).ToDictionary(
            rows => rows.Key, rows => rows.Sum(row => row.Quantity * Bulk(demands[row.Demand].Parameters)) / rows.Sum(row => row.Quantity));
        shown = Chart.Shown(MostDemandsDrawn, plan.Assignments.Count, "demands")
            + (series.Length > Palette.Count ? $" Sizes past the {Palette.Count} most made are grey." : "")
            + (leftOut.Length > 0 ? " A cross is a demand that is left out." : "");
    }

    public static IEnumerable<Chart> Of(UnificationInstance instance, UnificationPlan plan, Solved solved)
    {
        if (plan.Assignments.Count == 0)
        {
            yield break;
        }

        var pictures = new UnificationPictures(instance, plan);
        if (instance.Parameters.Length > 0)
        {
            yield return instance.Parameters.Length == 1 ? pictures.AlongOneParameter() : pictures.OverTwoParameters();
        }

        yield return pictures.Quantities();
        if (solved.Contrast is null)
        {
            yield return FrontierPicture.Around((UnificationInstance)solved.Input.Instance, plan.Sizes.Count, solved);
        }
    }

    private static double Bulk(IEnumerable<double> values) => values.Aggregate(1.0, (product, value) => product * value);

    private Chart AlongOneParameter()
    {
        var chart = new Chart("The chosen sizes over the demand",
            "Each stem is a demand, in the colour of the size that meets it. A square marks each chosen size." + shown);
        double top = 1.15 * met.Max(demands => demands.Max(row => row.Quantity));
        chart.Scale(AxisPosition.Bottom, Figures.Capitalize(instance.Parameters[0]));
        chart.Scale(AxisPosition.Left, "Demand", 0, 1.12 * top);
        double thickness = Math.Clamp(250.0 / met.Sum(demands => demands.Count()), 1, 12);
        foreach ((Size size, _, OxyColor color) in series)
        {
            double at = size.Parameters[0];
            chart.Line([(at, 0), (at, top)], color, 1, LineStyle.Dash);
            chart.Line([(met[size.Id].Select(row => row.Demand.Parameters[0]).Append(at).Min(), top), (at, top)], color);
            foreach ((Demand demand, double quantity) in met[size.Id])
            {
                chart.Line([(demand.Parameters[0], 0), (demand.Parameters[0], quantity)], color, thickness);
            }
        }

        chart.Marks(leftOut.Select(demand => (demand.Parameters[0], 0.03 * top, 3.0)), Palette.Ink, MarkerType.Cross, Palette.Ink);
        MarkSizes(chart, size => (size.Parameters[0], top));
        return chart;
    }

    private Chart OverTwoParameters()
    {
        string hidden = instance.Parameters.Length > 2 ? $" Not drawn: {Words.List(instance.Parameters.Skip(2), 5)}." : "";
        var chart = new Chart(
            "The chosen sizes over the demand",
            "Each circle is a demand: the larger, the more is needed. It has the colour of the chosen size, a square, that meets it."
                + hidden + shown)
        { Height = 440 };
        chart.Scale(AxisPosition.Bottom, Figures.Capitalize(instance.Parameters[0]));
        chart.Scale(AxisPosition.Left, Figures.Capitalize(instance.Parameters[1])).MaximumPadding = 0.08;
        double most = met.Max(demands => demands.Max(row => row.Quantity));
        int count = met.Sum(demands => demands.Count());
        double widest = Math.Clamp(130 / Math.Sqrt(count), 7, 18);
        foreach ((Size size, _, OxyColor color) in series)
        {
            foreach ((Demand demand, _) in met[size.Id].Where(_ => count <= 150))
            {
                chart.Line([(demand.Parameters[0], demand.Parameters[1]), (size.Parameters[0], size.Parameters[1])], color.Pale(), 1);
            }

            chart.Marks(
                met[size.Id].Select(
                    row => (row.Demand.Parameters[0], row.Demand.Parameters[1], Math.Max(2, widest * Math.Sqrt(row.Quantity / most)))),
                    color.Sheer());
        }

        chart.Marks(
            leftOut.Select(demand => (demand.Parameters[0], demand.Parameters[1], 2.5)), Palette.Ink, MarkerType.Cross, Palette.Soft);
        MarkSizes(chart, size => (size.Parameters[0], size.Parameters[1]));
        return chart;
    }

    /// <summary>Marks every chosen size, and names the most made, leaving out a name that would cover another.</summary>
    private void MarkSizes(Chart chart, Func<Size, (double X, double Y)> place)
    {
        (double X, double Y)[] places = [.. series.Select(row => place(row.Size))];
        (double X, double Y)[] all = [.. places, .. leftOut.Concat(met.SelectMany(rows => rows).Select(row => row.Demand))
            .Select(demand => place(new Size("", demand.Parameters)))];
        (double width, double height) = (all.Max(at => at.X) - all.Min(at => at.X), all.Max(at => at.Y) - all.Min(at => at.Y));
        var named = new List<(double X, double Y)>();
        foreach (((Size size, _, OxyColor color), (double x, double y)) in series.Zip(places))
        {
            chart.Marks([(x, y, 5)], color, MarkerType.Square, Palette.Ink);
            if (named.Count < MostSizesLabelled
                && !named.Exists(at => Math.Abs(at.X - x) <= width * (size.Id.Length + 1) / 90 && Math.Abs(at.Y - y) <= height / 20))
            {
                named.Add((x, y));
                chart.Label(x, y, size.Id, lift: 15);
            }
        }
    }

    private Chart Quantities() => Chart.Bars(
        "How many of each to make",
        (instance.Parameters.IsEmpty
            ? "The units made of each chosen size."
            : "The colours are those of the chart above. Beside each size are "
            + $"its share of the demand, and its mean waste: the part of its {string.Join(" × ", instance.Parameters.Take(5))} that goes "
            + "unused.")
            + Chart.Shown(Chart.MostRows, series.Length, "sizes"),
        "Units",
        [.. series.Take(Chart.MostRows).Select(
            row => (Describe(row.Size, row.Quantity), row.Quantity, instance.Parameters.IsEmpty ? Palette.Blue : row.Color))]);

    private string Describe(Size size, double quantity)
    {
        if (instance.Parameters.IsEmpty || !instance.Substitutions.IsEmpty || !meanBulk.TryGetValue(size.Id, out double bulk)
            || !(Bulk(size.Parameters) > 0))
        {
            return size.Id;
        }

        return FormattableString.Invariant(
            $"{Figures.Shorten(size.Id, 24)}: {100 * quantity / totalDemand:0.#} %, waste {Math.Round(100 * (1 - (bulk / Bulk(size.Parameters)))) + 0:0} %");
    }
}
