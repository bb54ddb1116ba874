using Lineup.Campaign;
using Lineup.Formats.Problems.Transport;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Campaign;

/// <summary>Each plant's stock and finish, and which farms supply it.</summary>
internal static class CampaignPictures
{
    public static IEnumerable<Chart> Of(CampaignInstance instance, CampaignPlan plan)
    {
        HashSet<string> largest = [.. plan.Plants.OrderByDescending(plant => plant.Load).Take(Palette.Count).Select(plant => plant.Id)];
        var colors = plan.Plants.Where(plant => largest.Contains(plant.Id)).Index()
            .ToDictionary(plant => plant.Item.Id, plant => Palette.At(plant.Index));
        OxyColor ColorOf(string plant) => colors.GetValueOrDefault(plant, Palette.Grey);
        return
        [
            Stock(instance.Season, plan, colors),
            Finishes(instance, plan, ColorOf),
            FlowPicture.Of(plan.Shipments, "Farms are on the left and plants on the right.", ColorOf),
        ];
    }

    private static Chart Stock(Season season, CampaignPlan plan, Dictionary<string, OxyColor> colors)
    {
        var chart = new Chart(
            "The stock at each plant",
            "Stock builds up while the harvest comes in, and a plant finishes when its stock runs out."
                + Chart.Shown(colors.Count, plan.Plants.Count, "plants"));
        double top = 1.12 * plan.Stock.Select(level => level.Quantity).Append(1e-3).Max();
        chart.Scale(AxisPosition.Bottom, "Day");
        chart.Scale(AxisPosition.Left, "In store", 0, top);
        chart.Line([(season.HarvestEnd, 0), (season.HarvestEnd, top)], Palette.Grey, 1, LineStyle.Dash);
        chart.Label(season.HarvestEnd, 0.97 * top, "The harvest ends", HorizontalAlignment.Left);
        foreach (IGrouping<string, StockLevel> plant in
            plan.Stock.Where(level => colors.ContainsKey(level.Plant)).GroupBy(level => level.Plant))
        {
            chart.Legend.Add((plant.Key, colors[plant.Key]));
            chart.Line(plant.Select(level => (level.Day, level.Quantity)), colors[plant.Key]);
        }

        return chart;
    }

    private static Chart Finishes(CampaignInstance instance, CampaignPlan plan, Func<string, OxyColor> colorOf)
    {
        var latest = instance.Plants.ToDictionary(plant => plant.Id, plant => plant.LatestFinish);
        PlantRun[] rows = [.. plan.Plants.OrderByDescending(plant => plant.Load).Take(Chart.MostRows).OrderBy(plant => plant.Finish)];
        var chart = new Chart(
            "When each plant finishes",
            "Solid colour is its run. Pale colour is the time left until its latest finish."
                + Chart.Shown(rows.Length, plan.Plants.Count, "plants"));
        double start = instance.Season.Start;

        // A latest finish that is years away stands for no limit.
        double end = Math.Min(rows.Max(plant => latest[plant.Id]), start + (2 * (rows[^1].Finish - start)));
        chart.Rows([.. rows.Select(plant => plant.Id)]);
        chart.Scale(AxisPosition.Bottom, "Day", start, end + (0.1 * (end - start)));
        foreach ((int row, PlantRun plant) in rows.Index())
        {
            chart.Box(start, row - 0.35, Math.Min(latest[plant.Id], 2 * end - start), row + 0.35, colorOf(plant.Id).Pale());
            chart.Box(start, row - 0.35, plant.Finish, row + 0.35, colorOf(plant.Id));
            chart.Label(plant.Finish, row, $"day {Figures.Amount(Math.Round(plant.Finish, 1))}", HorizontalAlignment.Left);
        }

        return chart;
    }
}
