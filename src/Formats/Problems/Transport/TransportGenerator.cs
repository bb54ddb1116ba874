using Lineup.Formats.Tables;
using Lineup.Transport;

namespace Lineup.Formats.Problems.Transport;

/// <summary>
/// Random ratio instances with every route open and 5 % of spare supply. A curved route gets dearer and yields less as it
/// fills.
/// </summary>
internal static class TransportGenerator
{
    public static Document Generate(int seed, int sourceCount, int destinationCount, int curvedCount)
    {
        var random = new Random(seed);
        Destination[] destinations = [.. Enumerable.Range(1, destinationCount)
            .Select(number => new Destination($"B{number}", random.Next(100, 500)))];
        double[] shares = [.. Enumerable.Range(0, sourceCount).Select(_ => Between(1, 5))];
        double supply = 1.05 * destinations.Sum(destination => destination.Demand) / shares.Sum();
        Source[] sources = [.. shares.Select((share, index) => new Source($"A{index + 1}", Math.Ceiling(share * supply)))];
        var routes = new Route[sourceCount * destinationCount];
        for (int index = 0; index < routes.Length; index++)
        {
            var route = new Route(
                sources[index / destinationCount].Id, destinations[index % destinationCount].Id, Between(1, 100), Between(5, 20));
            bool curved = random.Next(routes.Length - index) < curvedCount;
            curvedCount -= curved ? 1 : 0;
            routes[index] = !curved ? route : new Route(
                route.From,
                route.To,
                CostCurve: $"{Words.Number(route.Cost)}*x + {Words.Number(Between(0.05, 1.5))}*x^2",
                OutputCurve: $"{Words.Number(route.Output * 50)}*log(1 + x/50)");
        }

        return new Document
        {
            Settings = [new Setting("fixedCost", 10 * destinationCount), new Setting("fixedOutput", destinationCount)],
            Tables =
            [
                Table.From("sources", sources, ("id", row => row.Id), ("supply", row => row.Supply)),
                Table.From("destinations", destinations, ("id", row => row.Id), ("demand", row => row.Demand)),
                Table.From(
                    "routes",
                    routes,
                    ("from", row => row.From),
                    ("to", row => row.To),
                    ("cost", row => row.CostCurve is null ? row.Cost : default(Cell)),
                    ("output", row => row.CostCurve is null ? row.Output : default(Cell)),
                    ("costCurve", row => row.CostCurve),
                    ("outputCurve", row => row.OutputCurve)),
            ],
        };

        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
    }
}
