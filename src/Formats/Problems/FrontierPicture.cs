using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Unification;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems;

/// <summary>The least cost for each limit on the number of sizes.</summary>
internal static class FrontierPicture
{
    private const int SizesBeyond = 4;

    /// <summary>Finer than a chart can show.</summary>
    private const double Gap = 1e-4;

    /// <summary>Solves for the limits up to a little past a plan's own number of sizes, within what is left of the time limit.</summary>
    public static Chart Around(UnificationInstance instance, int sizes, Solved solved)
    {
        // Whoever stopped the search for one plan does not want to wait for a dozen more.
        Result result = solved.Result;
        double spent = result.Statistics["seconds"];
        double seconds =
            Math.Min(Math.Clamp(3 * spent, 3, 15), (solved.Input.Options.TimeLimit?.TotalSeconds ?? double.MaxValue) - spent - 1);
        if (result.Status != SolveStatus.Optimal || seconds < 0.1)
        {
            return new Chart(
                Title("size"), "This takes a search for each number of sizes, and is drawn only for a proven plan with time to spare. "
                + "The command lineup frontier works it out.");
        }

        List<Result> frontier =
            [.. instance.Frontier(sizes + SizesBeyond, new SolveOptions { Gap = Gap, TimeLimit = TimeSpan.FromSeconds(seconds) })];
        if (sizes <= frontier.Count)
        {
            frontier[sizes - 1] = result;
        }

        return Of(frontier, sizes, "size");
    }

    /// <param name="frontier">A result for each limit from 1.</param>
    /// <param name="chosen">The number to point out, if any.</param>
    /// <param name="noun">What is counted.</param>
    /// <param name="objective">What is made least.</param>
    public static Chart Of(IReadOnlyList<Result> frontier, int? chosen, string noun, string objective = "total cost")
    {
        // What one limit allows, every higher one does.
        var all = new List<(double Sizes, double Cost, bool IsProven)>();
        foreach ((int index, Result result) in frontier.Index().Where(point => point.Item.Objective is not null))
        {
            all.Add((index + 1, Math.Min(result.Objective!.Value, all.Count == 0 ? double.MaxValue : all[^1].Cost),
                result.Status == SolveStatus.Optimal));
        }

        // One or two sizes can cost many times more, which would flatten the part that is worth a look.
        double reference = all.LastOrDefault(point => !(point.Sizes > chosen)).Cost;
        var points = all.Where((point, index) => point.Cost <= 2 * reference || index >= all.Count - SizesBeyond - 3).ToList();
        int impossible = frontier.Count(result => result.Status == SolveStatus.Infeasible);
        var chart = new Chart(Title(noun), $"The least {objective} for each limit on the number of {noun}s."
            + (impossible > 0 ? $" With fewer than {impossible + 1}, the demand cannot be met." : "")
            + (points.Count < all.Count ? $" With fewer than {points[0].Sizes}, it is more than twice as much." : "")
            + (points.TrueForAll(point => point.IsProven)
                ? ""
                : " A hollow point is the best found in a short search, and may be too high."))
        { Height = 280 };
        if (points.Count == 0)
        {
            return chart;
        }

        chart.Scale(AxisPosition.Bottom, $"Most {noun}s allowed", points[0].Sizes - 0.5, points[^1].Sizes + 0.5).MajorStep =
            Math.Ceiling((points[^1].Sizes - points[0].Sizes + 1) / 25);
        Axis cost = chart.Scale(AxisPosition.Left, Figures.Capitalize(objective));
        (cost.MinimumPadding, cost.MaximumPadding) = (0.1, 0.12);
        chart.Line(points.Select(point => (point.Sizes, point.Cost)), Palette.Blue);
        foreach ((double sizes, double value, bool isProven) in points)
        {
            OxyColor color = sizes == chosen ? Palette.Orange : Palette.Blue;
            chart.Marks([(sizes, value, sizes == chosen ? 6 : 3.5)], isProven ? color : OxyColors.White, outline: color);
            if (sizes == chosen)
            {
                chart.Label(sizes, value, $"This plan: {Figures.Brief(value)}", lift: 18);
            }
        }

        return chart;
    }

    private static string Title(string noun) => $"What fewer or more {noun}s would cost";
}
