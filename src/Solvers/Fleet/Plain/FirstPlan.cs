using Lineup.Linear.Engines;

namespace Lineup.Fleet.Plain;

/// <summary>
/// Finds some plan, or that there is none. With every product developed as early and built as fast as it can
/// be, the periods are independent: each is tried greedily, and by an LP if that fails.
/// </summary>
internal sealed class FirstPlan
{
    private readonly FleetModel model;
    private readonly double[] owned;
    private readonly List<(int Pair, double Share)> shares = [];

    public FirstPlan(FleetModel model, CancellationToken stop)
    {
        this.model = model;
        owned = [.. model.Stock];
        for (int period = 0; period < model.Periods && !IsImpossible && !stop.IsCancellationRequested; period++)
        {
            for (int product = 0; product < model.Products; product++)
            {
                owned[product] += model.Limit[(product * model.Periods) + period];
            }

            int before = shares.Count;
            List<Candidate>[] byJob = PairsByJob(period);
            if (!ShareGreedily(byJob))
            {
                shares.RemoveRange(before, shares.Count - before);
                ShareByLp(byJob, stop);
            }
        }

        shares.Sort((first, second) => first.Pair - second.Pair);
        Solution = IsImpossible ? null : FleetSolution.FromShares(model, new int[model.Products], shares);
    }

    /// <summary>A plan; none if there is none, or if it was stopped.</summary>
    public FleetSolution? Solution { get; }

    /// <summary>Whether some period cannot be covered.</summary>
    public bool IsImpossible { get; private set; }

    /// <summary>For each job of a period, the products that can do it and can own units by then.</summary>
    private List<Candidate>[] PairsByJob(int period)
    {
        var byJob = new List<Candidate>[model.FirstJob[period + 1] - model.FirstJob[period]];
        for (int job = 0; job < byJob.Length; job++)
        {
            byJob[job] = [];
        }

        for (int product = 0; product < model.Products; product++)
        {
            for ((int pair, int end) = model.PairsOf((product * model.Periods) + period); pair < end && owned[product] > 0; pair++)
            {
                if (double.IsFinite(model.Cost[pair]))
                {
                    byJob[model.JobOf(pair) - model.FirstJob[period]].Add(new Candidate(product, pair));
                }
            }
        }

        return byJob;
    }

    private bool ShareGreedily(List<Candidate>[] byJob)
    {
        double[] room = [.. owned];
        foreach (List<Candidate> ofJob in byJob.OrderBy(ofJob => ofJob.Count))
        {
            for (double left = 1; left > 1e-12;)
            {
                (int product, int pair) = (-1, -1);
                foreach (Candidate choice in ofJob)
                {
                    (product, pair) = room[choice.Product] > 0 && (pair < 0 || model.Cost[choice.Pair] < model.Cost[pair])
                        ? (choice.Product, choice.Pair)
                        : (product, pair);
                }

                if (pair < 0)
                {
                    return false;
                }

                double share = Math.Min(left, room[product] / model.Units[pair]);
                shares.Add((pair, share));
                room[product] = share < left ? 0 : room[product] - (share * model.Units[pair]);
                left -= share;
            }
        }

        return true;
    }

    /// <summary>Leaves as little undone as can be. A shortfall too small for the LP to be sure of is left to the search.</summary>
    private void ShareByLp(List<Candidate>[] byJob, CancellationToken stop)
    {
        using var lp = new LinearModel(Engine.Simplex);
        int[] unitRows = [.. owned.Select(_ => lp.AddRow(double.NegativeInfinity, 1))];
        var variables = new List<(int Pair, int Variable)>();
        int[] jobRows = [.. byJob.Select(_ => lp.AddRow(1, 1, (lp.AddVariable(0, 1, 1), 1)))];
        for (int job = 0; job < byJob.Length && !stop.IsCancellationRequested; job++)
        {
            foreach ((int product, int pair) in byJob[job])
            {
                variables.Add((pair, lp.AddVariable(0, 1, 0)));
                lp.Set(jobRows[job], variables[^1].Variable, 1);
                lp.Set(unitRows[product], variables[^1].Variable, model.Units[pair] / owned[product]);
            }
        }

        if (lp.Solve(stop: stop) != LinearStatus.Optimal)
        {
            return;
        }

        shares.AddRange(variables.Select(entry => (entry.Pair, lp.Value(entry.Variable))));
        IsImpossible = lp.Bound > 1e-7;
    }

    private readonly record struct Candidate(int Product, int Pair);
}
