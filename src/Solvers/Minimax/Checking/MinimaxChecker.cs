namespace Lineup.Minimax.Checking;

/// <summary>
/// Tests a minimax plan, and costs it by its worst staircase scenario. The scenarios that a plan states, if any, must be right.
/// </summary>
internal static class MinimaxChecker
{
    private const double Tolerance = 1e-6;

    public static PlanCheck Check(MinimaxInstance instance, MinimaxPlan plan)
    {
        List<string> violations = CheckSeries(instance, plan.Sizes);
        if (violations.Count > 0)
        {
            return new PlanCheck(double.NaN, violations);
        }

        if (plan.Sizes.Count > instance.MaxSizes)
        {
            violations.Add($"The series has {plan.Sizes.Count} sizes, and maxSizes is {instance.MaxSizes}.");
        }

        var check = new ScenarioCheck(instance, plan.Sizes);
        (double Surplus, double Shortage)[] penalties = check.Penalties();
        var costs = new double[penalties.Length];
        for (int low = 0; low < costs.Length; low++)
        {
            costs[low] = check.FixedCost + check.UnitCost + penalties[low].Surplus + penalties[low].Shortage;
        }

        double most = costs.Max();
        if (plan.Scenarios.Count != 0 && plan.Scenarios.Count != costs.Length)
        {
            violations.Add($"The plan lists {Words.Count(plan.Scenarios.Count, "scenario")}, and its series has {costs.Length}.");
            return new PlanCheck(most, violations);
        }

        for (int low = 0; low < plan.Scenarios.Count; low++)
        {
            Scenario scenario = plan.Scenarios[low];
            if (!(Math.Abs(scenario.Cost - costs[low]) <= Tolerance * most))
            {
                violations.Add($"Scenario {low + 1} costs {Words.Number(costs[low])}, not {Words.Number(scenario.Cost)}.");
            }

            if (scenario.IsWorst && costs[low] < most * (1 - Tolerance))
            {
                violations.Add($"Scenario {low + 1} is not the worst.");
            }
        }

        if (plan.Redistribution.Count > 0)
        {
            CheckRedistribution(plan, violations);
        }

        // Of the scenarios that tie for the worst, it is the one that a plan explains.
        (double surplus, double shortage) = penalties[Math.Max(0, Array.FindIndex(costs, cost => cost >= most * (1 - 1e-12)))];
        List<CostItem> items =
        [
            new("fixed", null, check.FixedCost),
            new("units", null, check.UnitCost),
            new("surplus", null, surplus),
            new("shortage", null, shortage),
        ];
        return new PlanCheck(most, violations) { Breakdown = items.FindAll(item => item.Amount != 0) };
    }

    /// <summary>What keeps these sizes from being a series with quantities, whatever the limit on their number.</summary>
    public static List<string> CheckSeries(MinimaxInstance instance, IReadOnlyList<Stock> sizes)
    {
        var violations = new List<string>();
        int before = -1;
        foreach ((string id, double quantity) in sizes)
        {
            if (!instance.Index.Positions.TryGetValue(id ?? "", out int position))
            {
                violations.Add($"'{id}' is not one of the sizes.");
                continue;
            }

            if (position <= before)
            {
                violations.Add($"'{id}' is {(position == before ? "listed twice" : "out of order")}. List each size once, smallest first.");
            }

            if (quantity is not (>= 0 and <= Limits.Magnitude * Limits.Magnitude))
            {
                violations.Add($"The quantity of '{id}' is {Words.Number(quantity)}. Use 0 or more, of a usable size.");
            }

            before = Math.Max(before, position);
        }

        if (before != instance.Sizes.Length - 1)
        {
            violations.Add($"The largest size, '{instance.Sizes[^1].Id}', is missing. Every series holds it.");
        }

        return violations;
    }

    private static void CheckRedistribution(MinimaxPlan plan, List<string> violations)
    {
        var order = new Dictionary<string, int>();
        foreach (Stock size in plan.Sizes)
        {
            order[size.Id] = order.Count;
        }

        var handed = new double[order.Count];
        foreach ((string size, string to, double quantity) in plan.Redistribution)
        {
            if (order.TryGetValue(size, out int by) && order.GetValueOrDefault(to, int.MaxValue) <= by && quantity >= 0)
            {
                handed[by] += quantity;
            }
            else
            {
                violations.Add($"{Words.Number(quantity)} units of '{size}' cannot go to '{to}'.");
            }
        }

        for (int by = 0; by < handed.Length; by++)
        {
            (string id, double quantity) = plan.Sizes[by];
            if (Math.Abs(handed[by] - quantity) > Tolerance * quantity)
            {
                violations.Add($"{Words.Number(handed[by])} units of '{id}' are handed out, and {Words.Number(quantity)} are made.");
            }
        }
    }
}
