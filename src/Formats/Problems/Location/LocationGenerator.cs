using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Location;

/// <summary>
/// Random towns: half are spread evenly over a square and half gather round a few centres, and a few are far larger than the rest.
/// With plants or products it is a network, with five candidate sites for each that may open.
/// </summary>
internal static class LocationGenerator
{
    private const int Side = 1000;

    public static Document Generate(int seed, int customers, int maxSites, int plants = 0, int products = 0)
    {
        var random = new Random(seed);
        (double X, double Y)[] centres = [.. Enumerable.Range(0, 12).Select(_ => (Side * random.NextDouble(), Side * random.NextDouble()))];
        var towns = Enumerable.Range(1, customers).Select(number =>
        {
            (double x, double y) = centres[random.Next(centres.Length)];
            (x, y) = number % 2 == 0 ? (x + Spread(), y + Spread()) : (Side * random.NextDouble(), Side * random.NextDouble());
            return (Id: $"T{number}", X: Math.Round(x, 2), Y: Math.Round(y, 2),
                Demand: Math.Round(10 / Math.Pow(1 - random.NextDouble(), 0.6)));
        }).ToArray();
        Table Towns(params (string, Func<(string Id, double X, double Y, double Demand), Cell>)[] more) =>
            Table.From("customers", towns, [("id", row => row.Id), ("x", row => row.X), ("y", row => row.Y), .. more]);
        var document = new Document
        {
            Settings = [new Setting("maxSites", maxSites)],
            Tables = [products > 0 ? Towns() : Towns(("demand", row => row.Demand))],
        };
        (string Customer, int Product, double Quantity)[] demands =
        [
            .. from town in towns
               from product in Enumerable.Range(1, products)
               where product == 1 || town == towns[0] || random.NextDouble() < 0.6
               select (town.Id, product, Math.Ceiling(2 * town.Demand * random.NextDouble() / products)),
        ];
        if (plants + products > 0)
        {
            double total = products > 0 ? demands.Sum(row => row.Quantity) : towns.Sum(town => town.Demand);
            document.Settings.AddRange(plants > 0 ? [new Setting("inboundCostPerDistance", 0.3)] : []);
            document.Tables.AddRange(((Table[])
            [
                Facilities("sites", "S", 5 * maxSites, total / maxSites),
                Facilities("plants", "P", plants, total / Math.Max(1, plants / 2)),
                Table.From("demands", demands, ("customer", row => row.Customer), ("product", row => $"K{row.Product}"),
                    ("quantity", row => row.Quantity)),
            ]).Where(table => table.RowCount > 0));
        }

        return document;

        double Spread() => 0.1 * Side * (random.NextDouble() + random.NextDouble() - 1);

        Cell Between(double low, double high) => Math.Ceiling(low + ((high - low) * random.NextDouble()));

        // Each can take more than an even share of the demand.
        Table Facilities(string name, string letter, int count, double share) => Table.From(
            name,
            Enumerable.Range(1, count),
            ("id", number => $"{letter}{number}"),
            ("x", _ => Between(0, Side)),
            ("y", _ => Between(0, Side)),
            ("fixedCost", _ => Between(40 * share, 80 * share)),
            ("unitCost", _ => Between(5, 25)),
            ("capacity", _ => Between(1.1 * share, 2.5 * share)));
    }
}
