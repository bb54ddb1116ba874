using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Campaign;

/// <summary>Random beet campaigns: farms and plants are points in a square, and the harvest is about 90 days of work.</summary>
internal static class CampaignGenerator
{
    public static Document Generate(int seed, int plantCount, int farmCount)
    {
        var random = new Random(seed);
        var plants = Enumerable.Range(1, plantCount)
            .Select(number => (Id: $"Plant {number}", X: Between(0, 1), Y: Between(0, 1), Rate: 100 * random.Next(15, 60))).ToArray();
        var farms = Enumerable.Range(1, farmCount)
            .Select(number => (Id: $"Farm {number}", X: Between(0, 1), Y: Between(0, 1), Share: Between(1, 4))).ToArray();
        double harvest = 90.0 * plants.Sum(plant => (double)plant.Rate);
        double shares = farms.Sum(farm => farm.Share);
        return new Document
        {
            Settings =
            [
                new("start", 0),
                new("peakStart", 10),
                new("harvestEnd", 55),
                new("content", 0.16 * harvest),
                new("spoilage", 0.0005),
                new("storageLoss", "0.00012 + 0.000001*t"),
                new("purchaseCost", 30 * harvest),
                new("molassesPrice", 90),
                new("pulpPrice", 8),
            ],
            Tables =
            [
                Table.From(
                    "plants",
                    plants,
                    ("id", plant => plant.Id),
                    ("rate", plant => $"{plant.Rate} - {Words.Number(plant.Rate / 2000.0)}*t"),
                    ("latestFinish", _ => random.Next(110, 150)),
                    ("processingCost", _ => $"{Words.Number(Between(9, 13))} + 0.02*t"),
                    ("molassesYield", _ => 0.04),
                    ("pulpYield", _ => 0.8),
                    ("processLoss", _ => $"{Words.Number(Between(2, 3) / 100)} + 0.00004*t")),
                Table.From("farms", farms, ("id", farm => farm.Id), ("harvest", farm => Math.Round(harvest * farm.Share / shares, 2))),
                Table.From(
                    "routes",
                    from farm in farms from plant in plants select (farm, plant),
                    ("from", route => route.farm.Id),
                    ("to", route => route.plant.Id),
                    ("cost", route => Math.Round(1.5 + (9 * double.Hypot(route.farm.X - route.plant.X, route.farm.Y - route.plant.Y)), 2))),
            ],
        };

        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 2);
    }
}
