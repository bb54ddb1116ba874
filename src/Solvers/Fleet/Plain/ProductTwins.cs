using Lineup.Lagrangian;

namespace Lineup.Fleet.Plain;

/// <summary>
/// Products that do the same jobs in the same way, within the same limits. Their units are interchangeable, so where one is never dearer
/// to build, and gains no less from an earlier date, the two can swap dates until it is developed no later. Holding the search to that
/// order saves it from trying every renaming.
/// </summary>
internal sealed class ProductTwins
{
    private readonly int never;
    private readonly int products;
    private readonly List<(int Earlier, int Later)> pairs = [];

    public ProductTwins(FleetModel model)
    {
        (never, products) = (model.Periods, model.Products);
        var kinds = new Dictionary<int, List<int>>();
        for (int product = 0; product < products; product++)
        {
            int hash = model.MeanUnits[product].GetHashCode();
            foreach (double cost in model.Cost.AsSpan(PairsOf(model, product)))
            {
                hash = (31 * hash) + cost.GetHashCode();
            }

            kinds.TryAdd(hash, []);
            kinds[hash].Add(product);
        }

        foreach (List<int> kind in kinds.Values.Where(kind => kind.Count > 1))
        {
            int[] sorted = [.. kind.OrderBy(product => Enumerable.Range(product * never, never)
                .Where(slot => double.IsFinite(model.DevelopmentCost[slot]))
            .Sum(slot => model.DevelopmentCost[slot] + model.UnitCost[slot]))];
            for (int place = 1; place < sorted.Length; place++)
            {
                int later = sorted[place];
                int earlier = Array.FindLastIndex(sorted, place - 1, other => Dominates(model, other, later));
                pairs.AddRange(earlier < 0 ? [] : [(sorted[earlier], later)]);
            }
        }
    }

    /// <summary>Each twin with the last one that dominates it. No twin comes first in a pair before it has come second.</summary>
    public IReadOnlyList<(int Earlier, int Later)> Pairs => pairs;

    /// <summary>Removes the dates that would put twins out of order.</summary>
    /// <returns>Whether any order is left.</returns>
    public bool Order(OptionNode node)
    {
        // A leaf may come from rounding, in any order, and is worth solving as it is.
        if (pairs.Count == 0 || node.IsLeaf)
        {
            return true;
        }

        (var earliest, var latest) = (new int[products], new int[products]);
        Array.Fill(earliest, never);
        Array.Fill(latest, never);
        foreach (Option option in node.Options)
        {
            (earliest[option.Item], latest[option.Item]) =
                (Math.Min(earliest[option.Item], option.Kind), option.Forced ? option.Kind : never);
        }

        for (int index = 0; index < pairs.Count; index++)
        {
            ((int earlier, int later), (int backEarlier, int backLater)) = (pairs[index], pairs[^(index + 1)]);
            earliest[later] = Math.Max(earliest[later], earliest[earlier]);
            latest[backEarlier] = Math.Min(latest[backEarlier], latest[backLater]);
        }

        var needed = Array.ConvertAll(latest, date => date < never);
        var kept = new List<Option>();
        foreach (Option option in node.Options)
        {
            needed[option.Item] |= option.Forced;
            if (option.Kind >= earliest[option.Item] && option.Kind <= latest[option.Item])
            {
                kept.Add(option with { Forced = needed[option.Item] });
            }
        }

        kept.ForEach(option => needed[option.Item] = false);
        node.Options = [.. kept];
        return !needed.AsSpan().Contains(true);
    }

    private static Range PairsOf(FleetModel model, int product) =>
        model.PairsOf(product * model.Periods).From..model.PairsOf(((product + 1) * model.Periods) - 1).To;

    private static bool Dominates(FleetModel model, int one, int other)
    {
        double saving = 0;
        for (int period = model.Periods - 1; period >= 0; period--)
        {
            (int own, int like) = ((one * model.Periods) + period, (other * model.Periods) + period);
            if (double.IsFinite(model.DevelopmentCost[own]) || double.IsFinite(model.DevelopmentCost[like]))
            {
                double earlier = model.DevelopmentCost[like] - model.DevelopmentCost[own];
                if (!double.IsFinite(earlier) || earlier < saving || model.UnitCost[own] > model.UnitCost[like]
                    || model.Limit[own] != model.Limit[like])
                {
                    return false;
                }

                saving = earlier;
            }
        }

        return WorkAlike(model, one, other);
    }

    private static bool WorkAlike(FleetModel model, int one, int other)
    {
        (Range pairs, Range otherPairs) = (PairsOf(model, one), PairsOf(model, other));
        return model.Stock[one] == model.Stock[other]
            && model.Cost.AsSpan(pairs).SequenceEqual(model.Cost.AsSpan(otherPairs))
            && model.Units.AsSpan(pairs).SequenceEqual(model.Units.AsSpan(otherPairs))
            && Jobs(pairs).SequenceEqual(Jobs(otherPairs));

        ReadOnlySpan<int> Jobs(Range range) =>
            model.BlockJob.AsSpan((range.Start.Value / FleetModel.Lanes)..(range.End.Value / FleetModel.Lanes));
    }
}
