using Lineup.Formats.Problems;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using OxyPlot.Axes;

namespace Lineup.Formats.Results;

/// <summary>The best plan and the bound over time.</summary>
internal static class SearchPicture
{
    /// <summary>The chart, if the answer took several steps.</summary>
    public static Chart? Of(Solved solved)
    {
        SolveProgress[] history = [.. solved.Result.History.Where(point => point.Objective is not null || point.Bound is not null)];
        if (history.DistinctBy(point => (point.Objective, point.Bound)).Count() < 3)
        {
            return null;
        }

        var chart = new Chart("How the search closed in",
            "No plan can be better than the bound. Where the two lines meet, the plan is proven best.")
        { Height = 260 };
        (double perSecond, string unit) = history[^1].Seconds < 1 ? (1000, "Milliseconds") : (1, "Seconds");
        (double first, double end) = (perSecond * history[0].Seconds, perSecond * history[^1].Seconds);
        chart.Scale(AxisPosition.Bottom, unit, Math.Max(0, first - (0.25 * (end - first))), end + (0.02 * (end - first)));

        // The first plans and bounds are often far off, and would flatten the rest.
        double[] values = [.. history.SelectMany(point => new[] { point.Objective, point.Bound }).OfType<double>()];
        double last = history[^1].Objective ?? history[^1].Bound ?? 0;
        double reach = Math.Max(0.1 * Math.Abs(last), 1.5 * Math.Abs(last - (history[^1].Bound ?? last)));
        (double least, double most) = (Math.Max(values.Min(), last - reach), Math.Min(values.Max(), last + reach));
        double room = Math.Max(0.08 * (most - least), 1e-6 * Math.Abs(last));
        chart.Scale(AxisPosition.Left, Figures.Capitalize(solved.ObjectiveName), least - room, most + room);
        Steps("Best plan so far", Palette.Blue, point => point.Objective);
        Steps("Bound", Palette.Orange, point => point.Bound);
        return chart;

        void Steps(string name, OxyPlot.OxyColor color, Func<SolveProgress, double?> value)
        {
            (double X, double Y)[] points = [.. history.Where(point => value(point) is not null)
                .Select(point => (perSecond * point.Seconds, Math.Clamp(value(point)!.Value, least - (2 * room), most + (2 * room))))];
            chart.Legend.Add((name, color));
            chart.Line(points.SelectMany((point, index) => new[] { (point.X, points[Math.Max(index - 1, 0)].Y), point }), color);
        }
    }
}
