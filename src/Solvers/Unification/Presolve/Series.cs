namespace Lineup.Unification.Presolve;

/// <summary>A unification plan by the indexes of a <see cref="UnificationModel"/>. With concave costs, no demand need be split.</summary>
/// <param name="SizeOf">The size that meets each demand.</param>
/// <param name="Cost">The plan's cost.</param>
internal sealed record Series(int[] SizeOf, double Cost)
{
    public static Series Of(UnificationModel model, int[] sizeOf) => Measure(model, sizeOf, out _);

    /// <summary>
    /// Gives each demand the cheapest of some sizes at given unit costs, then again at the marginal costs of the volumes
    /// that result, for as long as that gains.
    /// </summary>
    /// <returns>The plan, or <see langword="null"/> if the sizes leave a demand uncovered.</returns>
    public static Series? Assign(UnificationModel model, List<(int Size, double Slope)> offers)
    {
        Series? best = null;
        while (Cheapest(model, offers, out _) is { } sizeOf && Measure(model, sizeOf, out double[] volumes) is var next
            && !(next.Cost >= best?.Cost))
        {
            best = next;
            if (offers.TrueForAll(offer => model.Costs[offer.Size].IsStraight))
            {
                break;
            }

            offers = [.. offers.Where(offer => volumes[offer.Size] > 0).Select(
                offer => (offer.Size, model.Costs[offer.Size].Tangent(volumes[offer.Size]).Slope))];
        }

        return best;
    }

    /// <summary>
    /// The cost of giving each demand the cheapest of some sizes at given unit costs; infinite if they leave one uncovered.
    /// </summary>
    public static double VariableCost(UnificationModel model, List<(int Size, double Slope)> offers) =>
        Cheapest(model, offers, out double[] least) is null ? double.PositiveInfinity : least.Sum();

    /// <summary>How many sizes it uses beside the required ones.</summary>
    public int Chosen(UnificationModel model) => new HashSet<int>(SizeOf).Count(size => !model.Required[size]);

    /// <summary>The units made of each size.</summary>
    public double[] Volumes(UnificationModel model)
    {
        Measure(model, SizeOf, out double[] volumes);
        return volumes;
    }

    public UnificationPlan ToPlan(UnificationModel model)
    {
        UnificationPlan plan =
            SeriesPlan.Of(model.Instance, model.Instance.Index.Sizes, row => SizeOf[model.GroupOfRow[row]], Volumes(model));
        double closest = Of(model, ClosestSizes.Find(model)).Cost;
        return plan with { ClosestSizeCost = closest, Saving = closest - Cost };
    }

    private static int[]? Cheapest(UnificationModel model, List<(int Size, double Slope)> offers, out double[] least)
    {
        var sizeOf = new int[model.Demands];
        least = new double[model.Demands];
        Array.Fill(sizeOf, -1);
        foreach ((int size, double slope) in offers)
        {
            foreach (Cover cover in model.Coverage.Of(size))
            {
                double cost = cover.Cost + (slope * cover.Volume);
                if (sizeOf[cover.Demand] < 0 || cost < least[cover.Demand])
                {
                    (sizeOf[cover.Demand], least[cover.Demand]) = (size, cost);
                }
            }
        }

        return sizeOf.AsSpan().Contains(-1) ? null : sizeOf;
    }

    private static Series Measure(UnificationModel model, int[] sizeOf, out double[] volumes)
    {
        volumes = new double[model.Sizes];
        double cost = model.Constant;
        foreach (int size in sizeOf)
        {
            if (volumes[size] > 0)
            {
                continue;
            }

            // The least positive double stands for a volume too small to hold, so that the size still counts as made.
            double volume = double.Epsilon;
            foreach (Cover cover in model.Coverage.Of(size))
            {
                if (sizeOf[cover.Demand] == size)
                {
                    volume += cover.Volume;
                    cost += cover.Cost;
                }
            }

            cost += model.Costs[size].At(volumes[size] = volume);
        }

        return new Series(sizeOf, cost);
    }
}
