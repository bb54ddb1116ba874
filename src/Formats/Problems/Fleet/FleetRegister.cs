using Lineup.Fleet;
using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>The stock as a register, with a row for each vehicle and perhaps its year of purchase.</summary>
internal static class FleetRegister
{
    public static AgedStock[] Read(DocumentReader reader)
    {
        Func<int, int>? ageByYear = Periods.AgeByYear(reader.Document);
        var ids = new HashSet<string>();
        return reader.Rows("stock", row =>
        {
            if (row.OptionalText("id") is { } id && !ids.Add(id))
            {
                row.Refuse("id", $"'{id}' is listed twice. Keep one row for it.", id);
            }

            return new AgedStock(row.Text("product"), AgeOf(row, ageByYear), row.OptionalNumber("quantity") ?? 1);
        });
    }

    /// <summary>
    /// When each row that has an id is sold. Units of one product and age are alike to the plan, so they go in the register's order.
    /// A row of several units is listed in each period in which some are sold, and a single unit once half of it is.
    /// </summary>
    public static Table Replacements(FleetInstance instance, FleetPlan plan, Table register)
    {
        ILookup<(string, int), Sale> sales = plan.Sales.OrderBy(sale => instance.Periods.IndexOf(sale.Period))
            .ToLookup(sale => (sale.Product, sale.Age - instance.Periods.IndexOf(sale.Period)));
        var rows = new List<(string Id, string Period)>();
        var counted = new Dictionary<(string, int), double>();
        foreach ((AgedStock lot, Cell id) in instance.Rules.Stock.Zip(register.Cells("id")))
        {
            double first = counted.GetValueOrDefault((lot.Product, lot.Age)), sold = 0;
            counted[(lot.Product, lot.Age)] = first + lot.Quantity;
            foreach (Sale sale in id.IsBlank ? [] : sales[(lot.Product, lot.Age)])
            {
                double before = UnitsGone(sold);
                sold += sale.Quantity;
                rows.AddRange(UnitsGone(sold) > before ? [(id.ToString(), sale.Period)] : []);
            }

            double UnitsGone(double total) => Math.Floor(Math.Clamp(total - first, 0, lot.Quantity) + 0.5);
        }

        return Table.From(
            "replacements", rows.OrderBy(row => instance.Periods.IndexOf(row.Period)), ("id", row => row.Id),
            ("period", row => row.Period));
    }

    private static int AgeOf(RowReader row, Func<int, int>? ageByYear)
    {
        if (row.Has("age") || !row.Has("acquired"))
        {
            return row.Has("age") ? row.OptionalWholeNumber("age") ?? 0
                : row.Refuse("age", "The value is missing. Fill it in, or give the year of purchase as acquired.", 0);
        }

        return (row.OptionalWholeNumber("acquired"), ageByYear) switch
        {
            (null, _) => 0,
            (_, null) => row.Refuse("acquired", "It needs periods that are dated and evenly spaced, such as 2027, 2028. Or give age.", 0),
            ( < 1900 and var year, _) => row.Refuse("acquired", $"{year} is not a year. Write one such as 2021.", 0),
            (int year, _) when ageByYear(year) >= 0 => ageByYear(year),
            (var year, _) => row.Refuse("acquired", $"{year} is after the first period begins. List only what is owned at the start.", 0),
        };
    }
}
