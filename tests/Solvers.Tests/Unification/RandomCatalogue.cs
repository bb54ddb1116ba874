using System.Collections.Immutable;
using Lineup.Tests.Tree;
using Lineup.Unification;

namespace Lineup.Tests.Unification;

/// <summary>
/// Small catalogues with every feature of the format, ties, equal sizes and zero demands, and their optimum by brute force.
/// </summary>
internal static class RandomCatalogue
{
    /// <param name="random">The source.</param>
    /// <param name="parameters">How many; 0 for a table of substitutions.</param>
    /// <param name="sizeCount">How many sizes.</param>
    /// <param name="demandCount">How many demands.</param>
    /// <param name="bent">Whether some costs may have discounts or an exponent.</param>
    public static UnificationInstance Create(Seeded random, int parameters, int sizeCount, int demandCount, bool bent = true)
    {
        var sizes = new List<Size>();
        var discounts = new List<Discount>();
        for (int number = 1; number <= sizeCount; number++)
        {
            ImmutableArray<double> point = number == 1 && random.Chance(0.9) ? [.. Enumerable.Repeat(6.0, parameters)] : Point(2);
            var size = new Size(
                $"S{number}", point, random.Cost(30), random.Cost(1) * (1 + point.Sum()), Required: random.Chance(0.6 / sizeCount));
            size = number > 1 && random.Chance(0.1)
                ? sizes[^1] with { Id = size.Id }
                : size with { Exponent = bent && random.Chance(0.4) ? random.Between(0.3, 1) : 1 };
            sizes.Add(size);
            (double from, double price) = (random.Chance(0.1) ? 0 : random.Amount(5), size.UnitCost);
            for (; bent && size.Exponent == 1 && random.Chance(0.4); from += random.Amount(5))
            {
                discounts.Add(new Discount(size.Id, from, price *= random.Next(5) / 4.0));
            }
        }

        Demand[] demands =
            [.. Enumerable.Range(1, demandCount).Select(
                number => new Demand($"D{number}", Point(1), random.Chance(0.1) ? 0 : random.Amount(4)))];
        Substitution[] substitutions =
        [
            .. from size in sizes
               from demand in demands
               where parameters == 0 && (random.Chance(0.7) || (size == sizes[0] && demand == demands[0]))
               select new Substitution(size.Id, demand.Id, random.Amount(1), random.Cost(2)),
        ];
        int? limit = random.Chance(0.4) ? random.Next(1, 2 + (sizeCount / 3)) : null;
        return new UnificationInstance(
            Enumerable.Range(1, parameters).Select(number => $"p{number}"), sizes, demands, discounts, substitutions, limit);

        ImmutableArray<double> Point(int least) => [.. Enumerable.Range(0, parameters).Select(_ => (double)random.Next(least, least + 5))];
    }

    /// <summary>The least cost over every way to give each demand one size, or infinity. Concave costs gain nothing from a split.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="allowed">Which series count, by the units made of each size.</param>
    public static double Optimum(UnificationInstance instance, Func<double[], bool>? allowed = null)
    {
        Demand[] demands = [.. instance.Demands.Where(demand => demand.Quantity > 0)];
        Substitution?[][] ways = [.. demands.Select(demand => instance.Sizes.Select(size => WayOf(instance, size, demand)).ToArray())];
        Discount[][] discounts =
            [.. instance.Sizes.Select(size => instance.Discounts.Where(discount => discount.Size == size.Id).ToArray())];
        var volumes = new double[instance.Sizes.Length];
        return From(0);

        double From(int demand)
        {
            if (demand == demands.Length)
            {
                int[] series = [.. Enumerable.Range(0, volumes.Length).Where(size => volumes[size] > 0 || instance.Sizes[size].Required)];
                bool counts = !(series.Length > instance.MaxSizes) && allowed?.Invoke(volumes) != false;
                return counts ? series.Sum(size => CostOf(instance.Sizes[size], discounts[size], volumes[size])) : double.PositiveInfinity;
            }

            double best = double.PositiveInfinity;
            for (int size = 0; size < volumes.Length; size++)
            {
                if (ways[demand][size] is { } way)
                {
                    double before = volumes[size];
                    volumes[size] += demands[demand].Quantity / way.Efficiency;
                    best = Math.Min(best, (way.Cost * demands[demand].Quantity) + From(demand + 1));
                    volumes[size] = before;
                }
            }

            return best;
        }
    }

    public static Substitution? WayOf(UnificationInstance instance, Size size, Demand demand) => instance.Substitutions.IsEmpty
        ? size.Parameters.Zip(demand.Parameters).All(pair => pair.First >= pair.Second) ? new Substitution(size.Id, demand.Id) : null
        : instance.Substitutions.Cast<Substitution?>().FirstOrDefault(pair => pair?.Size == size.Id && pair?.Demand == demand.Id);

    private static double CostOf(Size size, Discount[] discounts, double volume)
    {
        double cost = size.FixedCost
            + (size.UnitCost * Math.Pow(Math.Min(volume, discounts.Length > 0 ? discounts[0].From : volume), size.Exponent));
        return cost + discounts.Select((discount, index) =>
            discount.UnitCost * Math.Max(
                0, Math.Min(volume, index + 1 < discounts.Length ? discounts[index + 1].From : volume) - discount.From)).Sum();
    }
}
