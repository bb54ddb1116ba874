namespace Lineup.Fleet.Checking;

/// <summary>The part of <see cref="FleetChecker"/> that tests who does each job, and notes what that costs, takes and emits.</summary>
internal sealed class FleetJobChecker(FleetInstance instance, FleetLedger ledger)
{
    private readonly Dictionary<string, Job> jobs = instance.Jobs.ToDictionary(job => job.Id);
    private readonly Dictionary<(string Job, string Period), double> workload =
        instance.Rules.Workload.ToDictionary(row => (row.Job, FleetLedger.Named(row.Period)), row => row.Amount);

    private readonly Dictionary<(string Job, int Period), double> totals = [];
    private readonly Dictionary<(string Job, string Product, int Period), double> shares = [];
    private readonly Dictionary<(string Job, int Period), double> undone = [];

    public void Check(FleetPlan plan)
    {
        foreach (JobShare row in plan.Assignments)
        {
            if (Admit(row.Job, row.Period, row.Share, $"for '{row.Product}'") is { } period)
            {
                shares[(row.Job, row.Product, period)] = shares.GetValueOrDefault((row.Job, row.Product, period)) + row.Share;
            }
        }

        foreach (UnmetJob row in plan.Unmet)
        {
            if (Admit(row.Job, row.Period, row.Share, "left unmet") is { } period)
            {
                undone[(row.Job, period)] = undone.GetValueOrDefault((row.Job, period)) + row.Share;
            }
        }

        CheckAssignments();
        CheckUnmet();
        CheckTotals();
    }

    private double Amount(string job, int period) =>
        workload.TryGetValue((job, instance.Periods[period]), out double amount) ? amount : workload.GetValueOrDefault((job, ""), 1);

    /// <summary>The period of a row of shares, or <see langword="null"/> if the row is refused or holds nothing.</summary>
    private int? Admit(string id, string? named, double share, string whose)
    {
        bool known = jobs.TryGetValue(id, out Job job);
        string own = FleetLedger.Named(job.Period);
        string given = FleetLedger.Named(named) is "" ? own : named!;
        int period = ledger.PeriodOf(given);
        string? reason =
            !known ? "there is no such job"
            : !(share >= 0 && double.IsFinite(share)) ? $"it is {Words.Number(share)}"
            : given is "" ? "the job recurs, and the row names no period"
            : period < 0 || (own is not "" && given != own) ? $"the job is not done in period '{given}'"
            : null;
        if (reason is not null)
        {
            ledger.Refuse($"The share of job '{id}' {whose} cannot count: {reason}.");
        }

        if (reason is not null || share == 0)
        {
            return null;
        }

        totals[(id, period)] = totals.GetValueOrDefault((id, period)) + share;
        return period;
    }

    /// <summary>
    /// A share as a part of the whole job. Shares that add up to 1 but for rounding are scaled, so that rounding saves nothing.
    /// </summary>
    private double Exact(string job, int period, double share)
    {
        double total = totals[(job, period)];
        if (!instance.Rules.SplitJobs && Math.Abs(share - 1) > Rounding.Written)
        {
            ledger.Refuse(
                $"Job '{job}' has a share of {Words.Number(share)} in period '{instance.Periods[period]}', and splitJobs is false.");
        }

        return Math.Abs(total - 1) <= Rounding.Written ? share / total : share;
    }

    private void CheckAssignments()
    {
        HashSet<(string, string)> pairs = [.. shares.Keys.Select(key => (key.Job, key.Product))];
        var capabilities = instance.Capabilities.Index()
            .Where(row => pairs.Contains((row.Item.Job, row.Item.Product)))
            .ToDictionary(row => (row.Item.Job, row.Item.Product, FleetLedger.Named(row.Item.Period)), row => row.Index);
        foreach (((string job, string product, int period), double share) in shares)
        {
            if (!capabilities.TryGetValue((job, product, instance.Periods[period]), out int number)
                && !capabilities.TryGetValue((job, product, ""), out number))
            {
                ledger.Refuse($"'{product}' cannot do job '{job}' in period '{instance.Periods[period]}'.");
                continue;
            }

            Capability row = instance.Capabilities[number];
            double amount = Amount(job, period);
            double work = amount * Exact(job, period, share);
            (double units, double smallest) = ledger.Used.GetValueOrDefault((product, period), (0, double.PositiveInfinity));
            ledger.Used[(product, period)] = (units + (work * row.Units), Math.Min(smallest, amount * row.Units));
            ledger.Emissions[period] += work * row.Emissions;
            ledger.Pay(FleetCost.Jobs, period, work * row.Cost);
            ledger.Count("assignments", Amount(job, period) * share, product, period, job: job, row: number);
        }
    }

    private void CheckUnmet()
    {
        foreach (((string job, int period), double share) in undone)
        {
            if ((jobs[job].UnmetCost ?? instance.Rules.UnmetCost) is { } price)
            {
                ledger.Pay(FleetCost.Unmet, period, price * Amount(job, period) * Exact(job, period, share));
                ledger.Count("unmet", Amount(job, period) * share, "", period, job: job);
            }
            else
            {
                ledger.Refuse(
                    $"{Words.Number(share)} of job '{job}' is left unmet in period '{instance.Periods[period]}', and it has no unmetCost.");
            }
        }
    }

    private void CheckTotals()
    {
        foreach (Job job in instance.Jobs)
        {
            int own = ledger.PeriodOf(job.Period);
            foreach (int period in own < 0 ? Enumerable.Range(0, instance.Periods.Length) : [own])
            {
                double total = totals.GetValueOrDefault((job.Id, period));
                if (Amount(job.Id, period) > 0 && !(Math.Abs(total - 1) <= Rounding.Written))
                {
                    ledger.Refuse(
                        $"The shares of job '{job.Id}' add up to {Words.Number(total)}, not 1, in period '{instance.Periods[period]}'.");
                }
            }
        }
    }
}
