using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Minimax;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Minimax;

/// <summary>The quantities against the ranges of demand, and the cost of each scenario.</summary>
internal static class MinimaxPictures
{
    public static IEnumerable<Chart> Of(MinimaxInstance instance, MinimaxPlan plan) => [Quantities(instance, plan), Scenarios(plan)];

    private static Chart Quantities(MinimaxInstance instance, MinimaxPlan plan)
    {
        var staircase = new Staircase(instance, plan.Sizes);
        List<(Stock Stock, double Low, double High)> all = [.. plan.Sizes.Zip(staircase.Demands(plan.Sizes.Count), staircase.Demands(0))];
        var rows = all.Index().OrderByDescending(row => row.Item.High).Take(Chart.MostRows).OrderBy(row => row.Index)
            .Select(row => row.Item).ToList();
        var chart = new Chart(
            "Quantities against demand",
            "A size also serves the smaller ones that are not made, so its range covers their demand too."
                + Chart.Shown(rows.Count, all.Count, "sizes"));
        chart.Legend.AddRange([("Range of demand", Palette.Blue.Pale()), ("Units to make", Palette.Orange)]);
        chart.Rows([.. rows.Select(row => row.Stock.Id)]);
        chart.Scale(AxisPosition.Bottom, "Units", 0, 1.12 * rows.Max(row => Math.Max(row.High, row.Stock.Quantity)));
        foreach ((int row, (Stock stock, double low, double high)) in rows.Index())
        {
            chart.Box(low, row - 0.35, high, row + 0.35, Palette.Blue.Pale());
            chart.Marks([(stock.Quantity, row, 5)], Palette.Orange, MarkerType.Diamond, OxyColors.White);
            chart.Label(stock.Quantity, row, " " + Figures.Brief(stock.Quantity), HorizontalAlignment.Left);
        }

        return chart;
    }

    private static Chart Scenarios(MinimaxPlan plan)
    {
        var rows = plan.Scenarios.Index().OrderByDescending(row => row.Item.IsWorst).ThenByDescending(row => row.Item.Cost)
            .Take(Chart.MostRows).OrderBy(row => row.Index);
        double worst = plan.Scenarios.Max(scenario => scenario.Cost);
        var chart = Chart.Bars(
            "What it costs as demand turns out",
            "In each scenario demand is low up to one size and high above it. "
            + "No other demand within the ranges costs more than the worst of these."
                + Chart.Shown(Chart.MostRows, plan.Scenarios.Count, "costs"),
            "Total cost",
            [.. rows.Select(row => (Name(row.Item), row.Item.Cost, ColorOf(row.Item)))]);
        chart.Legend.Add(("The worst case, as in the tables", Palette.Red));
        chart.Legend.AddRange(rows.Any(row => ColorOf(row.Item) == Palette.Orange) ? [("Costs the same", Palette.Orange)] : []);
        return chart;

        OxyColor ColorOf(Scenario scenario) =>
            scenario.IsWorst ? Palette.Red : scenario.Cost >= worst * (1 - 1e-6) ? Palette.Orange : Palette.Blue;

        string Name(Scenario scenario) =>
            scenario.LowThrough is null
                ? "All high"
                : scenario.LowThrough == plan.Sizes[^1].Id ? "All low" : $"Low up to {scenario.LowThrough}";
    }
}
