namespace Lineup.Unification.Presolve;

/// <summary>The plan with no unification, against which the saving is stated.</summary>
internal static class ClosestSizes
{
    /// <summary>
    /// Each demand's closest size. By parameters, that is the covering size with the least sum of parameters, each as a
    /// share of its range over the sizes. By substitutions, it is the cheapest before fixed costs and economies of scale.
    /// Ties go to the lower cost of one unit. Every demand must have a cover.
    /// </summary>
    public static int[] Find(UnificationModel model)
    {
        UnificationInstance instance = model.Instance;
        double[]? bulk = instance.Substitutions.IsEmpty ? Bulk(instance) : null;
        var sizeOf = new int[model.Demands];
        var least = new double[model.Demands];
        Array.Fill(least, double.PositiveInfinity);
        foreach (int size in Enumerable.Range(0, model.Sizes).OrderBy(size => model.Rows[size].FixedCost + model.Rows[size].UnitCost))
        {
            double unitCost = model.Rows[size].UnitCost;
            foreach (Cover cover in model.Coverage.Of(size))
            {
                double distance = size == instance.Sizes.Length ? double.MaxValue : bulk?[size] ?? (cover.Cost + (unitCost * cover.Volume));
                if (distance < least[cover.Demand])
                {
                    (sizeOf[cover.Demand], least[cover.Demand]) = (size, distance);
                }
            }
        }

        return sizeOf;
    }

    private static double[] Bulk(UnificationInstance instance)
    {
        double[][] points = [.. instance.Sizes.Select(size => instance.Index.Fitting.Turn(size.Parameters.AsSpan()))];
        var bulk = new double[instance.Sizes.Length];
        for (int parameter = 0; parameter < instance.Parameters.Length; parameter++)
        {
            double[] values = [.. points.Select(point => point[parameter])];
            (double low, double high) = (values.Min(), values.Max());
            for (int size = 0; high > low && size < bulk.Length; size++)
            {
                bulk[size] += (values[size] - low) / (high - low);
            }
        }

        return bulk;
    }
}
