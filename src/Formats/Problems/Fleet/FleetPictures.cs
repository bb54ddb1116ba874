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

    public static IEnumerable<Chart> Of(FleetInstance instance, FleetPlan plan, LoadedInstance input)
    {
        var words = new FleetWords(instance);
        var accounts = new FleetAccounts(instance, plan);
        ProductAccount[] holdings = accounts.Products;
        if (holdings.Length == 0)
        {
            yield break;
        }

        yield return instance.Periods.Length == 1 ? OnePeriod(holdings) : ByPeriod(instance, GroupsOf(input, holdings));
        if (instance.Periods.Length > 1)
        {
            yield return Timeline(instance, holdings, words, GroupsOf(input, holdings));
        }

        if (instance.Periods.Length > 1 && instance.Index.Lives.Any(life => !life.IsAgeless))
        {
            yield return ByAge(instance, holdings);
        }

        if (instance.Index.Budgets.Any(double.IsFinite))
        {
            Chart spending = AgainstLimits(instance, "Spending against the budget", "Cost", accounts.Spending, instance.Index.Budgets);
            spending.Caption += $" Spending is on {(words.IsBuyer ? "purchases and one-off costs" : "development and building")}"
                + $"{(words.MoneyBasis is null ? "" : ", as it is paid and not discounted, unlike the tables of costs")}.";
            yield return spending;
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

    /// <summary>
    /// The products by what colours them: the column of <c>groupBy</c>; else themselves, if there are colours enough; else an own
    /// column of a few names, such as the fuel. What is past the colours is grey, and holds the least.
    /// </summary>
    private static Group[] GroupsOf(LoadedInstance input, ProductAccount[] holdings)
    {
        Table products = input.Source.FindTable("products")!;
        string? column = products.OwnInOrder.FirstOrDefault(name => Names.Same(name, input.GroupBy ?? ""))
            ?? products.OwnInOrder.FirstOrDefault(name => holdings.Length > Palette.Count
                && products.Cells(name).All(cell => cell.Text is not null) && products.Texts(name).Distinct().Count() is > 1 and <= 8);
        IGrouping<string, ProductAccount>[] groups = [.. holdings.GroupBy(
            holding => column is null ? holding.Id : products[holding.Row, products.IndexOf(column)].ToString() is not "" and var name
                ? name : "Other")];
        HashSet<string> largest =
            [.. groups.OrderByDescending(group => group.Sum(holding => holding.Used.Sum())).Take(Palette.Count).Select(group => group.Key)];
        ProductAccount[] rest = [.. groups.Where(group => !largest.Contains(group.Key)).SelectMany(group => group)];
        return
        [
            .. groups.Where(group => largest.Contains(group.Key))
                .Select((group, rank) => new Group(group.Key, Palette.At(rank), [.. group])),
            .. rest.Length == 0 ? [] : (Group[])[new(rest.Length == 1 ? rest[0].Id : $"{rest.Length} others", Palette.Grey, rest)],
        ];
    }

    private static Chart ByPeriod(FleetInstance instance, Group[] groups)
    {
        var chart = new Chart("Units owned and used",
            "Each column is all that is owned in a period. Solid colour is at work; pale colour, on top, stands idle.");
        chart.Columns(null, instance.Periods);
        chart.Scale(AxisPosition.Left, "Units", 0).MaximumPadding = 0.1;
        chart.Legend.AddRange(groups.Select(group => (group.Name, group.Color)));
        for (int period = 0; period < instance.Periods.Length; period++)
        {
            double top = 0;
            var used = groups.Select(group => (Units: group.Members.Sum(holding => holding.Used[period]), Color: group.Color));
            var idle = groups.Select(
                group => (Units: group.Members.Sum(holding => holding.Owned(period) - holding.Used[period]), Color: group.Color.Pale()));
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

    private static Chart Timeline(FleetInstance instance, ProductAccount[] holdings, FleetWords words, Group[] groups)
    {
        ProductAccount[] all =
            [.. holdings.Where(holding => holding.Built.Concat(holding.Sold).Any(units => units > 0) || IsMarked(holding))];
        ProductAccount[] rows =
            [.. all.OrderByDescending(holding => holding.Built.Sum() + holding.Sold.Sum()).Take(Chart.MostRows).OrderBy(Start)];
        (string title, string acquired, string mark) =
            words.IsBuyer ? ("When to buy and sell", "bought", "a one-off cost")
                : ("When to develop, build and sell", "built", "the development");
        var chart = new Chart(title, rows.Length == 0
            ? $"Nothing is {acquired} or sold."
            : $"The figures are the units {acquired} in each period, and with a minus those sold."
                + (rows.Any(IsMarked) ? $" A diamond marks {mark}." : "") + Chart.Shown(rows.Length, all.Length, "products"));
        chart.Rows([.. rows.Select(holding => holding.Id)]);
        chart.Columns(null, instance.Periods);
        chart.Height -= 20;
        foreach ((int row, ProductAccount holding) in rows.Index())
        {
            OxyColor color = groups.First(group => group.Members.Contains(holding)).Color;
            chart.Box(Start(holding) - 0.4, row - 0.42, instance.Periods.Length - 0.5, row + 0.42, color.Pale());
            chart.Marks(IsMarked(holding) ? [(holding.Developed!.Value - 0.4, row, 5.5)] : [], color, MarkerType.Diamond, OxyColors.White);
            for (int period = 0; period < holding.Built.Length && holding.Built.Length <= MostPeriodsLabelled; period++)
            {
                (double built, double sold) = (holding.Built[period], holding.Sold[period]);
                double apart = built > 0 && sold > 0 ? 6 : 0;
                chart.Label(period, row, built > 0 ? Figures.Brief(built) : "", lift: apart);
                chart.Label(period, row, sold > 0 ? "−" + Figures.Brief(sold) : "", lift: -apart);
            }
        }

        return chart;

        bool IsMarked(ProductAccount holding) => holding.Developed is not null && words.IsPaid(holding.Id);

        int Start(ProductAccount holding) => Enumerable.Range(0, instance.Periods.Length)
            .FirstOrDefault(
            period => holding.Owned(period) + holding.Sold[period] > 0 || (IsMarked(holding) && holding.Developed == period));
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

    private sealed record Group(string Name, OxyColor Color, ProductAccount[] Members);
}
