using Lineup.Fleet;
using Lineup.Formats.Results;
using OxyPlot;
using OxyPlot.Axes;

namespace Lineup.Formats.Reports.Pictures;

/// <summary>The units owned and used in each period, and when each product is developed and built.</summary>
internal static class FleetPictures
{
    private const int MostPeriodsLabelled = 20;

    public static IEnumerable<Chart> Of(FleetInstance instance, FleetPlan plan)
    {
        Holding[] holdings = Holdings(instance, plan);
        if (holdings.Length == 0)
        {
            return [];
        }

        return instance.Periods.Length == 1 ? [OnePeriod(holdings)] : [ByPeriod(instance, holdings), Timeline(instance, holdings)];
    }

    /// <summary>The products that are ever owned or developed, the most used first.</summary>
    private static Holding[] Holdings(FleetInstance instance, FleetPlan plan)
    {
        var periods = instance.Periods.Index().ToDictionary(period => period.Item, period => period.Index);
        var periodOfJob = instance.Jobs.ToDictionary(job => job.Id, job => periods[job.Period]);
        var developed = plan.Development.ToDictionary(step => step.Product, step => (int?)periods[step.Period]);
        var holdings = instance.Products.Where(product => product.InitialStock > 0 || developed.ContainsKey(product.Id)).ToDictionary(
            product => product.Id, product => new Holding(product, developed.GetValueOrDefault(product.Id), new double[periods.Count], new double[periods.Count]));
        foreach (Batch batch in plan.Production.Where(batch => holdings.ContainsKey(batch.Product)))
        {
            holdings[batch.Product].Built[periods[batch.Period]] += batch.Quantity;
        }

        ILookup<(string, string), double> shares = plan.Assignments.ToLookup(share => (share.Product, share.Job), share => share.Share);
        foreach (Capability row in instance.Capabilities.Where(row => holdings.ContainsKey(row.Product)))
        {
            holdings[row.Product].Used[periodOfJob[row.Job]] += row.Units * shares[(row.Product, row.Job)].Sum();
        }

        return [.. holdings.Values.OrderByDescending(holding => holding.Used.Sum())];
    }

    private static OxyColor ColorOf(int rank) => rank < Palette.Count ? Palette.At(rank) : Palette.Grey;

    private static Chart ByPeriod(FleetInstance instance, Holding[] holdings)
    {
        var chart = new Chart("Units owned and used", "Each column is all that is owned in a period. Solid colour is at work; pale colour, on top, stands idle.");
        chart.Columns(null, instance.Periods);
        chart.Scale(AxisPosition.Left, "Units", 0);
        IGrouping<int, Holding>[] groups = [.. holdings.Index().GroupBy(holding => Math.Min(holding.Index, Palette.Count), holding => holding.Item)];
        chart.Legend.AddRange(groups.Select(group => (group.Count() == 1 ? group.First().Product.Id : $"{group.Count()} others", ColorOf(group.Key))));
        for (int period = 0; period < instance.Periods.Length; period++)
        {
            double top = 0;
            var used = groups.Select(group => (Units: group.Sum(holding => holding.Used[period]), Color: ColorOf(group.Key)));
            var idle = groups.Select(group => (Units: group.Sum(holding => holding.Owned(period) - holding.Used[period]), Color: ColorOf(group.Key).Pale()));
            foreach ((double units, OxyColor color) in used.Concat(idle).Where(part => part.Units > 0))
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

    private static Chart Timeline(FleetInstance instance, Holding[] holdings)
    {
        (int Rank, Holding Holding)[] all = [.. holdings.Index().Where(row => row.Item.Developed is not null)];
        (int Rank, Holding Holding)[] rows = [.. all.Take(Chart.MostRows).OrderBy(row => row.Holding.Developed)];
        var chart = new Chart("When to develop and build", rows.Length == 0
            ? "Nothing is developed or built."
            : "A diamond marks the development. The figures are the units built in each period." + ProblemPictures.Shown(rows.Length, all.Length, "products"));
        chart.Rows([.. rows.Select(row => row.Holding.Product.Id)]);
        chart.Columns(null, instance.Periods);
        chart.Height -= 20;
        foreach ((int row, (int rank, Holding holding)) in rows.Index())
        {
            int start = holding.Developed.GetValueOrDefault();
            chart.Box(start - 0.4, row - 0.36, instance.Periods.Length - 0.5, row + 0.36, ColorOf(rank).Pale());
            chart.Marks([(start - 0.4, row, 5.5)], ColorOf(rank), MarkerType.Diamond, OxyColors.White);
            foreach ((int period, double units) in holding.Built.Index().Where(built => built.Item > 0 && holding.Built.Length <= MostPeriodsLabelled))
            {
                chart.Label(period, row, Figures.Brief(units));
            }
        }

        return chart;
    }

    private static Chart OnePeriod(Holding[] holdings)
    {
        Holding[] rows = [.. holdings.Take(Chart.MostRows)];
        var chart = Chart.Bars(
            "Units owned and used",
            "Solid colour is at work; pale colour stands idle." + ProblemPictures.Shown(rows.Length, holdings.Length, "products"),
            "Units",
            [.. rows.Select(holding => (holding.Product.Id, holding.Owned(0), Palette.Blue.Pale()))]);
        foreach ((int row, Holding holding) in rows.Index())
        {
            chart.Box(0, row - 0.35, holding.Used[0], row + 0.35, Palette.Blue);
        }

        return chart;
    }

    private sealed record Holding(Product Product, int? Developed, double[] Built, double[] Used)
    {
        public double Owned(int period) => Product.InitialStock + Built.Take(period + 1).Sum();
    }
}
