using Lineup.Blocks;
using Lineup.Tests.Tree;

namespace Lineup.Tests.Blocks;

public sealed class ContinuousKnapsackTests
{
    [Fact]
    public void SelectionCostsWhatSortingDoes() => Seeded.Each(400, random =>
    {
        Candidate<double>[] entries =
            [.. Enumerable.Range(0, random.Next(1, 40))
                .Select(share => new Candidate<double>(random.Cost(3) - 5, random.Amount(2), share))];
        double load = random.Between(0, 1.2) * entries.Sum(entry => entry.Weight);
        (double expected, double left) = (0, load);
        foreach (Candidate<double> entry in entries.OrderBy(entry => entry.Ratio))
        {
            double taken = Math.Min(left, entry.Weight);
            (expected, left) = (expected + (taken * entry.Ratio), left - taken);
        }

        (int whole, double part, _) = ContinuousKnapsack.Fill<double>(entries, load);

        double cost = entries.Take(whole + 1).Select((entry, place) => (place < whole ? 1 : part) * entry.Weight * entry.Ratio).Sum();
        Assert.Equal(expected, cost, 1e-9 * (1 + Math.Abs(expected)));
        Assert.Equal(entries.Length, entries.DistinctBy(entry => entry.Share).Count());
    });
}
