namespace Lineup.Unification;

/// <summary>Writes the public plan of a series in which no demand is split.</summary>
internal static class SeriesPlan
{
    /// <param name="instance">The instance.</param>
    /// <param name="sizes">Sizes with their costs. Those that meet no demand and are not required are left out.</param>
    /// <param name="sizeOf">For each row of the demands, its place in the sizes; any other number if it is unmet.</param>
    /// <param name="volumes">The units made of each size, where a unit does not meet just one unit of demand.</param>
    public static UnificationPlan Of(
        UnificationInstance instance, IReadOnlyList<Size> sizes, Func<int, int> sizeOf, double[]? volumes = null)
    {
        (var assignments, var unmet, var met) =
            (new List<Assignment>(instance.Demands.Length), new List<UnmetDemand>(), new double[sizes.Count]);
        for (int row = 0; row < instance.Demands.Length; row++)
        {
            Demand demand = instance.Demands[row];
            if (demand.Quantity > 0 && sizeOf(row) is >= 0 and var size && size < sizes.Count)
            {
                assignments.Add(new Assignment(demand.Id, sizes[size].Id, demand.Quantity));
                met[size] += demand.Quantity;
            }
            else if (demand.Quantity > 0)
            {
                unmet.Add(new UnmetDemand(demand.Id, demand.Quantity));
            }
        }

        (var chosen, var values) = (new List<ChosenSize>(), new Dictionary<string, IReadOnlyList<double>>());
        for (int size = 0; size < sizes.Count; size++)
        {
            (Size row, double volume) = (sizes[size], (volumes ?? met)[size]);
            if (volume > 0 || row.Required)
            {
                var cost = new SizeCost(row, instance.Index.DiscountsOf(row.Id), volume, volume);
                chosen.Add(new ChosenSize(row.Id, volume, cost.At(volume) + (row.Required ? row.FixedCost : 0)));
                values[row.Id] = row.Parameters;
            }
        }

        return new UnificationPlan(chosen, assignments) { Unmet = unmet, Parameters = instance.Parameters, Values = values };
    }
}
