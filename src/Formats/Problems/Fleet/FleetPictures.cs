using Lineup.Fleet;
using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>The units owned and used in each period, and when each product is developed and built.</summary>
internal static class FleetPictures
{
    private const int MostPeriodsLabelled = 20;

    public static IEnumerable<Chart> Of(FleetInstance instance, FleetPlan plan)
    {
        var accounts = new FleetAccounts(instance, plan);
        ProductAccount[] holdings = accounts.Products;
        if (holdings.Length == 0)
        {
            yield break;
        }

        yield return instance.Periods.Length == 1 ? OnePeriod(holdings) : ByPeriod(instance, holdings);
        if (instance.Periods.Length > 1)
        {
            yield return Timeline(instance, holdings);
        }

        if (instance.Periods.Length > 1 && instance.Index.Lives.Any(life => !life.IsAgeless))
        {
            yield return ByAge(instance, holdings);
        }

        if (instance.Index.Budgets.Any(double.IsFinite))
        {
            yield return AgainstLimits(instance, "Spending against the budget", "Cost", accounts.Spending, instance.Index.Budgets);
        }

        if (accounts.Emissions.Any(amount => amount > 0))
        {
            yield return AgainstLimits(instance, "Emissions", "Emissions", accounts.Emissions, instance.Index.EmissionCaps);
        }
    }

    private static Chart ByAge(FleetInstance instance, ProductAccount[] holdings)
    {
        var chart = new Chart(
            "The fleet by age", "Each column is all that is owned in a period, with the newest at the foot. Ages are in periods.");
        chart.Columns(null, instance.Periods);
        chart.Scale(AxisPosition.Left, "Units", 0).MaximumPadding = 0.1;
        ILookup<int, double>[] ages = [.. instance.Periods.Select((_, period) =>
            holdings.SelectMany(holding => holding.Ages[period]).Where(lot => lot.Value > 1e-9).ToLookup(
                lot => lot.Key, lot => lot.Value))];
        int oldest = ages.SelectMany(lots => lots).Select(lots => lots.Key).DefaultIfEmpty().Max(), width = (oldest / 8) + 1;
        for (int first = 0; first <= oldest; first += width)
        {
            OxyColor shade = OxyColor.Interpolate(Palette.Blue.Pale(), Palette.Ink, (double)first / Math.Max(1, oldest));
            chart.Legend.Add((width == 1 ? $"Age {first}" : $"Ages {first} to {first + width - 1}", shade));
            foreach ((int period, ILookup<int, double> lots) in ages.Index())
            {
                chart.Box(period - 0.36, Younger(lots, first), period + 0.36, Younger(lots, first + width), shade);
            }
        }

        return chart;

        static double Younger(ILookup<int, double> lots, int age) => lots.Where(same => same.Key < age).Sum(same => same.Sum());
    }

    private static Chart AgainstLimits(FleetInstance instance, string title, string unit, double[] amounts, double[] limits)
    {
        var chart = new Chart(title,
            limits.Any(double.IsFinite) ? "A red line marks each period's limit." : "Those of all jobs in each period.")
        { Height = 260 };
        chart.Columns(null, instance.Periods);
        chart.Scale(AxisPosition.Left, unit, 0, 1.08 * amounts.Concat(limits).Where(double.IsFinite).Max());
        foreach ((int period, double amount) in amounts.Index())
        {
            chart.Box(period - 0.36, 0, period + 0.36, amount, Palette.Blue);
        }

        foreach ((int period, double limit) in limits.Index().Where(limit => double.IsFinite(limit.Item)))
        {
            chart.Line([(period - 0.46, limit), (period + 0.46, limit)], Palette.Red);
        }

        return chart;
    }

    private static OxyColor ColorOf(int rank) => rank < Palette.Count ? Palette.At(rank) : Palette.Grey;

    private static Chart ByPeriod(FleetInstance instance, ProductAccount[] holdings)
    {
        var chart = new Chart("Units owned and used",
            "Each column is all that is owned in a period. Solid colour is at work; pale colour, on top, stands idle.");
        chart.Columns(null, instance.Periods);
        chart.Scale(AxisPosition.Left, "Units", 0).MaximumPadding = 0.1;
        IGrouping<int, ProductAccount>[] groups =
            [.. holdings.Index().GroupBy(holding => Math.Min(holding.Index, Palette.Count), holding => holding.Item)];
        chart.Legend.AddRange(
            groups.Select(group => (group.Count() == 1 ? group.First().Id : $"{group.Count()} others", ColorOf(group.Key))));
        for (int period = 0; period < instance.Periods.Length; period++)
        {
            double top = 0;
            var used = groups.Select(group => (Units: group.Sum(holding => holding.Used[period]), Color: ColorOf(group.Key)));
            var idle = groups.Select(
                group => (Units: group.Sum(holding => holding.Owned(period) - holding.Used[period]), Color: ColorOf(group.Key).Pale()));
            foreach ((double units, OxyColor color) in used.Concat(idle).Where(part => part.Units > 1e-9))
            {
                chart.Box(period - 0.36, top, period + 0.36, top += units, color);
            }

            if (instance.Periods.Length <= MostPeriodsLabelled)
            {
                chart.Label(period, top, Figures.Brief(top), lift: 9);
            }
        }

        return chart;
    }

    private static Chart Timeline(FleetInstance instance, ProductAccount[] holdings)
    {
        (int Rank, ProductAccount Holding)[] all =
            [.. holdings.Index().Where(row => row.Item.Developed is not null || row.Item.Sold.Any(units => units > 0))];
        (int Rank, ProductAccount Holding)[] rows = [.. all.Take(Chart.MostRows).OrderBy(row => row.Holding.Developed)];
        var chart = new Chart("When to develop, build and sell", rows.Length == 0
            ? "Nothing is developed or built."
            : "A diamond marks the development. The figures are the units built in each period, and with a minus those sold."
                + Chart.Shown(rows.Length, all.Length, "products"));
        chart.Rows([.. rows.Select(row => row.Holding.Id)]);
        chart.Columns(null, instance.Periods);
        chart.Height -= 20;
        foreach ((int row, (int rank, ProductAccount holding)) in rows.Index())
        {
            int start = holding.Developed.GetValueOrDefault();
            chart.Box(start - 0.4, row - 0.36, instance.Periods.Length - 0.5, row + 0.36, ColorOf(rank).Pale());
            chart.Marks(holding.Developed is null ? [] : [(start - 0.4, row, 5.5)], ColorOf(rank), MarkerType.Diamond, OxyColors.White);
            for (int period = 0; period < holding.Built.Length && holding.Built.Length <= MostPeriodsLabelled; period++)
            {
                (double built, double sold) = (holding.Built[period], holding.Sold[period]);
                double apart = built > 0 && sold > 0 ? 6 : 0;
                chart.Label(period, row, built > 0 ? Figures.Brief(built) : "", lift: apart);
                chart.Label(period, row, sold > 0 ? "−" + Figures.Brief(sold) : "", lift: -apart);
            }
        }

        return chart;
    }

    private static Chart OnePeriod(ProductAccount[] holdings)
    {
        ProductAccount[] rows = [.. holdings.OrderByDescending(holding => holding.Used[0]).Take(Chart.MostRows)];
        var chart = Chart.Bars(
            "Units owned and used",
            "Solid colour is at work; pale colour stands idle." + Chart.Shown(rows.Length, holdings.Length, "products"),
            "Units",
            [.. rows.Select(holding => (holding.Id, holding.Owned(0), Palette.Blue.Pale()))]);
        foreach ((int row, ProductAccount holding) in rows.Index())
        {
            chart.Box(0, row - 0.35, holding.Used[0], row + 0.35, Palette.Blue);
        }

        return chart;
    }
}
