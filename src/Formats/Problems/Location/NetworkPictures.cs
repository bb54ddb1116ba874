using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Location;

namespace Lineup.Formats.Problems.Location;

/// <summary>How far a plan's goods travel, and what each stage and product costs.</summary>
internal static class NetworkPictures
{
    private const int MostBands = 8;

    public static IEnumerable<Chart> Of(LocationInstance instance, LocationPlan plan)
    {
        if (plan.Assignments.Max(row => row.Distance) is > 0 and var longest)
        {
            yield return Bands(instance, plan, longest);
        }

        if (plan.Inbound.Count > 0 || instance.Index.Products.Count > 1)
        {
            yield return Stages(plan);
        }
    }

    private static Chart Bands(LocationInstance instance, LocationPlan plan, double longest)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(longest / MostBands)));
        double width =
            ((double[])[1, 2, 2.5, 5, 10]).Select(step => step * power).FirstOrDefault(step => step * MostBands >= longest, 20 * power);
        ILookup<int, double> bands =
            plan.Assignments.ToLookup(row => (int)Math.Max(1, Math.Ceiling(row.Distance.GetValueOrDefault() / width)), row => row.Quantity);
        double percent = 100 / instance.Customers.Sum(customer => customer.Demand);
        string unit = LocationFormat.UnitOf(instance) is { } name ? $" {name}" : "";
        return Chart.Bars(
            "How far the goods travel",
            "The share of all demand that is served from a site in each band of distance.",
            "% of all",
            [
                .. Enumerable.Range(1, bands.Max(band => band.Key)).Select(band =>
                    ($"{Words.Number((band - 1) * width)} to {Words.Number(band * width)}{unit}",
                        Math.Round(percent * bands[band].Sum(), 1), Palette.Blue)),
                .. plan.Unmet.Take(1)
                    .Select(_ => ("not served", Math.Round(percent * plan.Unmet.Sum(row => row.Quantity), 1), Palette.Grey)),
            ]);
    }

    private static Chart Stages(LocationPlan plan)
    {
        (string Name, double Cost, OxyPlot.OxyColor)[] bars =
        [
            .. plan.Inbound.GroupBy(row => row.Product, row => row.Cost ?? 0)
                .Select(costs => (Name(costs.Key, "to the sites"), costs.Sum(), Palette.Orange)),
            .. plan.Assignments.GroupBy(row => row.Product, row => row.Cost ?? 0)
                .Select(costs => (Name(costs.Key, "to the customers"), costs.Sum(), Palette.Blue)),
        ];
        return Chart.Bars(
            "What each stage and product costs",
            "Making goods and bringing them to the sites, and then handling them and bringing them to the customers."
                + " Fixed costs are left out."
                + Chart.Shown(Chart.MostRows, bars.Length, "bars"),
            "Cost",
            [.. bars.OrderByDescending(bar => bar.Cost).Take(Chart.MostRows)]);

        static string Name(string? product, string stage) => product is null ? Figures.Capitalize(stage) : $"{product}, {stage}";
    }
}
