using Google.OrTools.LinearSolver;
using Lineup.Tests.Rules;
using Lineup.Tests.Tree;
using Lineup.Unification;

namespace Lineup.Tests.Unification;

/// <summary>A catalogue with discounts as a MIP from its own rows, in which each price band fills before the next.</summary>
internal static class CatalogueOracle
{
    private const double Many = 1000;

    /// <summary>A random catalogue with own columns and unmet demand, and with no power laws or extreme costs.</summary>
    public static UnificationInstance Create(Seeded random)
    {
        UnificationInstance plain =
            RandomCatalogue.Create(new Seeded(2 * random.Next(1 << 20)), random.Next(3), random.Next(3, 7), random.Next(3, 8));
        return UnificationInstance.Create(
            plain.Parameters,
            plain.Sizes.Select(size => size with { Exponent = 1, Excluded = !size.Required && random.Chance(0.05), Attributes = Own() }),
            plain.Demands.Select(demand => demand with { UnmetCost = random.Chance(0.3) ? random.Next(30) : null, Attributes = Own() }),
            plain.Rules,
            plain.Discounts,
            plain.Substitutions);

        Dictionary<string, object> Own() => new() { ["maker"] = $"M{random.Next(3)}", ["pallets"] = (double)random.Next(1, 6) };
    }

    public static void Build(UnificationInstance instance, PlainMip mip, RuleOracle measures)
    {
        measures.Domains["size.maker"] = [.. instance.Sizes.Select(size => $"{size.Attributes!["maker"]}").Distinct()];
        measures.Domains["demand"] = [.. instance.Demands.Select(demand => demand.Id)];
        var met = instance.Demands.ToDictionary(demand => demand, _ => new List<(Variable, double)>());
        var chosen = new List<(Variable, double)>();
        foreach (Size size in instance.Sizes)
        {
            Variable isMade = mip.Add(size.FixedCost, size.Excluded ? 0 : 1, whole: true, size.Required ? 1 : 0);
            (string, object?)[] columns =
                [("size", size.Id), ("size.maker", size.Attributes!["maker"]), ("size.pallets", size.Attributes["pallets"])];
            measures.Add("sizes", isMade, 1, columns);
            chosen.Add((isMade, 1));
            List<(Variable, double)> volume = [.. Bands(instance, size, mip).Select(band => (band, -1.0))];
            foreach (Demand demand in instance.Demands.Where(demand => demand.Quantity > 0))
            {
                if (RandomCatalogue.WayOf(instance, size, demand) is { } way)
                {
                    Variable quantity = mip.Add(way.Cost);
                    mip.AtMost(0, (quantity, 1), (isMade, -demand.Quantity));
                    volume.Add((quantity, 1 / way.Efficiency));
                    met[demand].Add((quantity, 1));
                    measures.Add(
                        "assignments", quantity, 1, [.. columns, ("demand", demand.Id), ("demand.maker", demand.Attributes!["maker"])]);
                }
            }

            mip.Row(0, 0, volume);
        }

        mip.AtMost(instance.MaxSizes, chosen);
        foreach (Demand demand in instance.Demands)
        {
            Variable left = mip.Add(demand.UnmetCost ?? 0, demand.UnmetCost is null ? 0 : demand.Quantity);
            measures.Add("unmet", left, 1, ("demand", demand.Id), ("demand.pallets", demand.Attributes!["pallets"]));
            mip.Row(demand.Quantity, demand.Quantity, [.. met[demand], (left, 1)]);
        }
    }

    private static List<Variable> Bands(UnificationInstance instance, Size size, PlainMip mip)
    {
        Discount[] prices =
            [new(size.Id, 0, size.UnitCost), .. instance.Discounts.Where(row => row.Size == size.Id), new(size.Id, Many, 0)];
        List<Variable> bands = [.. prices.Zip(prices[1..], (price, next) => mip.Add(price.UnitCost, next.From - price.From))];
        foreach ((Variable earlier, Variable later) in bands.Zip(bands.Skip(1)))
        {
            Variable isFull = mip.Add(0, 1, whole: true);
            mip.AtMost(0, (isFull, earlier.Ub()), (earlier, -1));
            mip.AtMost(0, (later, 1), (isFull, -later.Ub()));
        }

        return bands;
    }
}
