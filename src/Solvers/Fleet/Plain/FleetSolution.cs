using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>A fleet plan by the indexes of a <see cref="FleetModel"/>.</summary>
/// <param name="Built">The units built, by slot.</param>
/// <param name="Pairs">The pairs in use.</param>
/// <param name="Shares">The share of its job that each of those pairs does.</param>
internal sealed record FleetSolution(double[] Built, int[] Pairs, double[] Shares)
{
    public static FleetSolution Read(BinaryReader reader) =>
        new(reader.ReadArray<double>(), reader.ReadArray<int>(), reader.ReadArray<double>());

    /// <summary>
    /// The cheapest production for given shares, which also clears the rounding that an LP leaves in them. Each product
    /// is developed at its cheapest date no later than it is first built.
    /// </summary>
    /// <param name="model">The instance.</param>
    /// <param name="dates">The first period in which each product may be built.</param>
    /// <param name="shares">The shares by pair, in order of pair.</param>
    /// <returns>The plan, or <see langword="null"/> if the shares need more than can be built.</returns>
    public static FleetSolution? FromShares(FleetModel model, ReadOnlySpan<int> dates, IEnumerable<(int Pair, double Share)> shares)
    {
        (int Pair, double Share)[] used = [.. shares.Where(entry => entry.Share > 1e-12)];
        var totals = new double[model.Jobs];
        foreach ((int pair, double share) in used)
        {
            totals[model.JobOf(pair)] += share;
        }

        if (!Array.TrueForAll(totals, total => total > 0.5))
        {
            return null;
        }

        var solution = new FleetSolution(
            new double[model.Limit.Length], [.. used.Select(entry => entry.Pair)],
                [.. used.Select(entry => entry.Share / totals[model.JobOf(entry.Pair)])]);
        int next = 0;
        for (int product = 0; product < model.Products; product++)
        {
            double owned = model.Stock[product];
            for (int slot = product * model.Periods; slot < (product + 1) * model.Periods; slot++)
            {
                double needed = 0;
                for (; next < used.Length && used[next].Pair < model.PairsOf(slot).To; next++)
                {
                    needed += model.Units[used[next].Pair] * solution.Shares[next];
                }

                if (!solution.BuildUpTo(model, (product * model.Periods) + dates[product], slot, needed, ref owned))
                {
                    return null;
                }
            }
        }

        return solution;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(Built);
        writer.WriteArray<int>(Pairs);
        writer.WriteArray<double>(Shares);
    }

    public double Cost(FleetModel model)
    {
        double cost = 0;
        for (int product = 0; product < model.Products; product++)
        {
            cost += model.CostOfDate(product, DateOf(model, product));
        }

        for (int slot = 0; slot < Built.Length; slot++)
        {
            cost += model.UnitCost[slot] * Built[slot];
        }

        for (int index = 0; index < Pairs.Length; index++)
        {
            cost += model.Cost[Pairs[index]] * Shares[index];
        }

        return cost;
    }

    /// <summary>
    /// The latest of the cheapest dates no later than the product is first built, or the number of periods if it never is.
    /// </summary>
    public int DateOf(FleetModel model, int product)
    {
        ReadOnlySpan<double> costs = model.DevelopmentCost.AsSpan(product * model.Periods, model.Periods);
        int date = Built.AsSpan(product * model.Periods, model.Periods).IndexOfAnyExcept(0.0);
        for (int earlier = date - 1; earlier >= 0; earlier--)
        {
            date = costs[earlier] < costs[date] ? earlier : date;
        }

        return date < 0 ? model.Periods : date;
    }

    public FleetPlan ToPlan(FleetModel model)
    {
        FleetInstance instance = model.Instance;
        var assignments = new List<(int Row, JobShare Share)>();
        int slotOfPair = 0;
        for (int index = 0; index < Pairs.Length; index++)
        {
            while (Pairs[index] >= model.PairsOf(slotOfPair).To)
            {
                slotOfPair++;
            }

            int row = model.JobRow[model.JobOf(Pairs[index])];
            assignments.Add((row, new JobShare(instance.Jobs[row].Id, instance.Products[slotOfPair / model.Periods].Id, Shares[index])));
        }

        return new FleetPlan(
            [.. from product in Enumerable.Range(0, model.Products)
                let date = DateOf(model, product)
                where date < model.Periods
                orderby date
                select new Development(instance.Products[product].Id, instance.Periods[date])],
            [.. from slot in Enumerable.Range(0, Built.Length)
                where Built[slot] > 0
                select new Batch(instance.Products[slot / model.Periods].Id, instance.Periods[slot % model.Periods], Built[slot])],
            [.. assignments.OrderBy(entry => entry.Row).Select(entry => entry.Share)]);
    }

    /// <summary>Builds in the cheapest periods with room, up to this one, until the units owned meet the need.</summary>
    private bool BuildUpTo(FleetModel model, int firstSlot, int slot, double needed, ref double owned)
    {
        bool whole = model.Instance.WholeUnits;
        double noise = Rounding.Solved * needed;
        while (needed - (whole || owned > 0 ? noise : 0) > owned)
        {
            int cheapest = -1;
            for (int candidate = slot; candidate >= firstSlot; candidate--)
            {
                bool better = Built[candidate] < model.Limit[candidate]
                    && (cheapest < 0 || model.UnitCost[candidate] < model.UnitCost[cheapest]);
                cheapest = better ? candidate : cheapest;
            }

            if (cheapest < 0)
            {
                return false;
            }

            double wanted = whole ? Math.Max(1, Math.Ceiling(needed - noise - owned)) : needed - owned;
            double built = Math.Min(model.Limit[cheapest], Built[cheapest] + wanted);
            owned += built - Built[cheapest];
            Built[cheapest] = built;
        }

        return true;
    }
}
