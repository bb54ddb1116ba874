using Lineup.Formats.Tables;
using Lineup.Minimax;

namespace Lineup.Formats.Problems.Minimax;

/// <summary>Random size ranges whose cost for a unit of capacity triples from the smallest size to the largest.</summary>
internal static class MinimaxGenerator
{
    /// <param name="seed">The seed.</param>
    /// <param name="count">The number of sizes.</param>
    /// <param name="regime">1 for the closed form, 2 for ordered sizes whose g rises, 3 for penalties in no order.</param>
    /// <exception cref="InvalidInputException">There is no such regime.</exception>
    public static Document Generate(int seed, int count, int regime)
    {
        if (regime is < 1 or > 3)
        {
            throw new InvalidInputException(
                $"{regime} is not a regime. Use 1 for the closed form, 2 for ordered sizes, or 3 for penalties in no order.");
        }

        var random = new Random(seed);
        var sizes = new StockSize[count];
        (double cost, double surplus, double shortage) = (5, 1, 0);
        for (int index = 0; index < count; index++)
        {
            cost = Math.Round(cost + Between(0, 20.0 / count), 4);
            surplus = Math.Round(regime == 3 ? cost * Between(0.1, 0.5) : surplus + Between(0, 3.0 / count), 4);
            shortage = regime == 1
                ? cost + 9
                : Math.Round(Math.Max(regime == 2 ? shortage : 0, cost * Between(1.1, 2 + (regime == 2 ? (double)index / count : 2))), 4);
            int capacity = regime == 3 ? 1 << random.Next(3) : 1 + (4 * index / count);
            int low = random.Next(60);
            sizes[index] = new StockSize(
                $"S{index + 1}",
                low,
                low + random.Next(1, 70),
                random.Next(80, 220),
                Whole(cost),
                Whole(surplus),
                Whole(shortage),
                capacity);

            double Whole(double rate) => Math.Round(rate * capacity, 4);
        }

        return new Document
        {
            Tables =
            [
                Table.From(
                    "sizes",
                    sizes,
                    ("id", row => row.Id),
                    ("demandLow", row => row.DemandLow),
                    ("demandHigh", row => row.DemandHigh),
                    ("capacity", row => row.Capacity),
                    ("fixedCost", row => row.FixedCost),
                    ("unitCost", row => row.UnitCost),
                    ("surplusPenalty", row => row.SurplusPenalty),
                    ("shortagePenalty", row => row.ShortagePenalty)),
            ],
        };

        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
    }
}
