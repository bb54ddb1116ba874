namespace Lineup.Unification;

/// <summary>Tests and costs a unification plan from the instance's own rows, with no code or index of the solver's.</summary>
internal static class UnificationChecker
{
    private const double Tolerance = 1e-6;

    public static PlanCheck Check(UnificationInstance instance, UnificationPlan plan)
    {
        var violations = new List<string>();
        var sizes = instance.Sizes.ToDictionary(size => size.Id);
        var used = new Dictionary<string, double>();
        double cost = CheckAssignments(instance, plan, sizes, used, violations);
        ILookup<string, Discount> discounts = instance.Discounts.ToLookup(discount => discount.Size);
        var series = new HashSet<string>();
        foreach ((string id, double quantity, double stated) in plan.Sizes)
        {
            if (!sizes.TryGetValue(id, out Size? size) || !series.Add(id) || !(quantity >= 0 && double.IsFinite(quantity)))
            {
                violations.Add($"Size '{id}' is unknown, is listed twice or has no valid quantity.");
                continue;
            }

            double making = CostOfMaking(size, discounts[id], quantity);
            cost += making;
            if (!(Math.Abs(stated - making) <= Tolerance * making))
            {
                violations.Add($"Making size '{id}' costs {Words.Number(making)}, not {Words.Number(stated)}.");
            }

            if (used.GetValueOrDefault(id) > quantity * (1 + Tolerance))
            {
                violations.Add($"The demands take {Words.Number(used[id])} units of size '{id}', and {Words.Number(quantity)} are made.");
            }
        }

        violations.AddRange(used.Keys.Where(id => !series.Contains(id)).Select(id => $"Size '{id}' meets demand and is not in the series."));
        violations.AddRange(instance.Sizes.Where(size => size.Required && !series.Contains(size.Id)).Select(size => $"The required size '{size.Id}' is not in the series."));
        if (series.Count > instance.MaxSizes)
        {
            violations.Add($"The series has {series.Count} sizes, and maxSizes is {instance.MaxSizes}.");
        }

        return new PlanCheck(cost, violations);
    }

    private static double CostOfMaking(Size size, IEnumerable<Discount> discounts, double quantity)
    {
        double cost = size.FixedCost;
        foreach (Discount discount in discounts.Where(discount => discount.From < quantity).OrderByDescending(discount => discount.From))
        {
            cost += discount.UnitCost * (quantity - discount.From);
            quantity = discount.From;
        }

        return cost + (size.UnitCost * Math.Pow(quantity, size.Exponent));
    }

    private static double CheckAssignments(
        UnificationInstance instance, UnificationPlan plan, Dictionary<string, Size> sizes, Dictionary<string, double> used, List<string> violations)
    {
        var demands = instance.Demands.ToDictionary(demand => demand.Id);
        HashSet<string> named = [.. plan.Assignments.Select(assignment => assignment.Size)];
        var substitutions = instance.Substitutions.Where(pair => named.Contains(pair.Size)).ToDictionary(pair => (pair.Size, pair.Demand));
        var met = new Dictionary<string, double>();
        double cost = 0;
        foreach ((string demandId, string sizeId, double quantity) in plan.Assignments)
        {
            var terms = new Substitution(sizeId, demandId);
            bool covers = sizes.TryGetValue(sizeId, out Size? size) && demands.TryGetValue(demandId, out Demand? demand) && (instance.Substitutions.IsEmpty
                ? size.Parameters.Zip(demand.Parameters).All(values => values.First >= values.Second)
                : substitutions.TryGetValue((sizeId, demandId), out terms));
            if (!covers || !(quantity >= 0))
            {
                violations.Add($"Size '{sizeId}' cannot meet {Words.Number(quantity)} of demand '{demandId}'.");
                continue;
            }

            met[demandId] = met.GetValueOrDefault(demandId) + quantity;
            used[sizeId] = used.GetValueOrDefault(sizeId) + (quantity / terms.Efficiency);
            cost += terms.Cost * quantity;
        }

        violations.AddRange(instance.Demands
            .Where(demand => met.GetValueOrDefault(demand.Id) < demand.Quantity * (1 - Tolerance))
            .Select(demand => $"{Words.Number(met.GetValueOrDefault(demand.Id))} of the {Words.Number(demand.Quantity)} of demand '{demand.Id}' are met."));
        return cost;
    }
}
