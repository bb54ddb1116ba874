using Lineup.Lagrangian;

namespace Lineup.Blocks;

/// <summary>
/// A node's limits on the counts of families, as rows of its relaxation. Each end of each family has a multiplier after those of the
/// program's rows, which is held at 0 unless the node limits that end.
/// </summary>
internal sealed class FamilyRows(BlockModel model)
{
    /// <summary>A multiplier's scale, as a share of what a plan costs for each of its items.</summary>
    private const double Scale = 0.6;

    private readonly Dictionary<int, FamilyLimit> limits = [];
    private readonly double[] byItem = new double[model.Columns + 1];

    /// <summary>Takes a node's limits, and says whether its options can keep each of them.</summary>
    public bool Propagate(OptionNode node, Floats rightSides, Floats floor, Floats upper)
    {
        limits.Clear();
        rightSides.Values[model.Priced.Count..].Clear();
        floor.Values[model.Priced.Count..].Clear();
        upper.Values[model.Priced.Count..].Clear();
        Array.Clear(byItem);
        Array.ForEach(node.Options, option => byItem[option.Item] = option.Forced ? 2 : 1);
        double typical = Math.Abs(node.Bound) / Math.Max(1, node.Options.Sum(option => option.Weight));
        foreach (FamilyLimit limit in node.Limits)
        {
            int index = model.Priced.Count + (2 * limit.Family) + (limit.Sign > 0 ? 0 : 1);
            limits[index] = limit;
            rightSides.Values[index] = limit.Sign * limit.Count;
            floor.Values[index] = (float)(-Scale * typical);
            upper.Values[index] = float.PositiveInfinity;
        }

        return limits.Values.All(limit =>
            limit.Sign * (model.Families[limit.Family].Count(item => byItem[item] > (limit.Sign > 0 ? 0 : 1)) - limit.Count) >= 0);
    }

    /// <summary>By item: Σ figure over its limits, with their signs or without.</summary>
    public ReadOnlySpan<double> OfItems(Floats figures, bool isSigned)
    {
        Array.Clear(byItem);
        foreach ((int index, FamilyLimit limit) in limits)
        {
            double figure = figures.Values[index] * (isSigned ? limit.Sign : 1);
            foreach (int item in model.Families[limit.Family])
            {
                byItem[item] += figure;
            }
        }

        return byItem;
    }

    public double Paid(Floats multipliers) =>
        limits.Sum(limit => (double)multipliers.Values[limit.Key] * limit.Value.Sign * limit.Value.Count);

    public void Cover(List<int> items, ReadOnlySpan<float> weights, Floats uncovered)
    {
        Array.Clear(byItem);
        for (int option = 0; option < weights.Length; option++)
        {
            byItem[items[option]] = weights[option];
        }

        foreach ((int index, FamilyLimit limit) in limits)
        {
            foreach (int item in model.Families[limit.Family])
            {
                uncovered.Values[index] -= (float)(limit.Sign * byItem[item]);
            }
        }
    }
}
