namespace Lineup.Fleet;

/// <summary>Tests and costs a fleet plan from the instance's own rows, with no code or index of the solver's.</summary>
internal static class FleetChecker
{
    private const double Tolerance = 1e-6;

    public static PlanCheck Check(FleetInstance instance, FleetPlan plan)
    {
        var violations = new List<string>();
        var order = instance.Periods.Index().ToDictionary(period => period.Item, period => period.Index);
        var built = new Dictionary<(string Product, string Period), double>();
        var used = new Dictionary<(string Product, string Period), double>();
        double cost = CheckProduction(instance, plan, order, built, violations) + CheckJobs(instance, plan, used, violations);
        foreach (Product product in instance.Products)
        {
            double owned = product.InitialStock;
            foreach (string period in instance.Periods)
            {
                owned += built.GetValueOrDefault((product.Id, period));
                double needed = used.GetValueOrDefault((product.Id, period));
                if (needed > owned * (1 + Tolerance))
                {
                    violations.Add($"In period '{period}' the jobs use {Words.Number(needed)} units of '{product.Id}', and {Words.Number(owned)} are owned.");
                }
            }
        }

        return new PlanCheck(cost, violations);
    }

    private static double CheckProduction(
        FleetInstance instance, FleetPlan plan, Dictionary<string, int> order, Dictionary<(string, string), double> built, List<string> violations)
    {
        var terms = instance.Production.ToDictionary(row => (row.Product, row.Period));
        var developed = new Dictionary<string, int>();
        double cost = 0;
        foreach ((string product, string period) in plan.Development)
        {
            if (!terms.TryGetValue((product, period), out ProductionTerms row))
            {
                violations.Add($"'{product}' cannot be developed in period '{period}'.");
            }
            else if (!developed.TryAdd(product, order[period]))
            {
                violations.Add($"'{product}' is developed twice.");
            }

            cost += row.DevelopmentCost;
        }

        foreach ((string product, string period, double quantity) in plan.Production)
        {
            double total = built[(product, period)] = built.GetValueOrDefault((product, period)) + quantity;
            string? reason =
                !terms.TryGetValue((product, period), out ProductionTerms row) ? "it has no production row there"
                : !(quantity >= 0 && double.IsFinite(quantity)) ? "that is not a quantity"
                : quantity > 0 && developed.GetValueOrDefault(product, int.MaxValue) > order[period] ? "it is not developed by then"
                : total > row.Limit * (1 + Tolerance) ? $"the limit is {Words.Number(row.Limit.GetValueOrDefault())}"
                : instance.WholeUnits && Math.Abs(quantity - Math.Round(quantity)) > Tolerance ? "units must be whole"
                : null;
            if (reason is not null)
            {
                violations.Add($"{Words.Number(quantity)} units of '{product}' cannot be built in period '{period}': {reason}.");
            }

            cost += row.UnitCost * quantity;
        }

        return cost;
    }

    private static double CheckJobs(FleetInstance instance, FleetPlan plan, Dictionary<(string, string), double> used, List<string> violations)
    {
        var periodOf = instance.Jobs.ToDictionary(job => job.Id, job => job.Period);
        var shares = new Dictionary<string, Dictionary<string, double>>();
        foreach ((string job, string product, double share) in plan.Assignments)
        {
            if (!(share >= 0))
            {
                violations.Add($"The share of job '{job}' for '{product}' is {Words.Number(share)}.");
            }

            Dictionary<string, double> ofProduct = shares.TryGetValue(product, out var known) ? known : shares[product] = [];
            ofProduct[job] = ofProduct.GetValueOrDefault(job) + share;
        }

        var done = new Dictionary<string, double>();
        double cost = 0;
        foreach (Capability row in instance.Capabilities)
        {
            if (shares.TryGetValue(row.Product, out var ofProduct) && ofProduct.Remove(row.Job, out double share))
            {
                cost += row.Cost * share;
                done[row.Job] = done.GetValueOrDefault(row.Job) + share;
                (string, string) key = (row.Product, periodOf[row.Job]);
                used[key] = used.GetValueOrDefault(key) + (row.Units * share);
            }
        }

        violations.AddRange(shares.SelectMany(left => left.Value.Keys.Select(job => $"'{left.Key}' cannot do job '{job}'.")));
        violations.AddRange(instance.Jobs
            .Where(job => !(Math.Abs(done.GetValueOrDefault(job.Id) - 1) <= Tolerance))
            .Select(job => $"The shares of job '{job.Id}' add up to {Words.Number(done.GetValueOrDefault(job.Id))}, not 1."));
        return cost;
    }
}
