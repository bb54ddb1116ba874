using Lineup.Linear.Engines;

namespace Lineup.Fleet.Linear;

/// <summary>
/// Says why a fleet has no plan. It finds the first period that cannot be met along with those before it, and then the least
/// change of each kind that would meet it, by the elastic programmes of Chinneck, "Feasibility and Infeasibility in Optimization".
/// </summary>
internal sealed class FleetObstacles
{
    /// <summary>The work for one elastic programme. One that is cut short gives a change that suffices, if not the least.</summary>
    private const string Patience = "limits/totalnodes = 300\nlimits/stallnodes = 50\n";

    private readonly FleetInstance instance;
    private readonly FleetIndex index;
    private readonly CancellationToken stop;

    private FleetObstacles(FleetInstance instance, CancellationToken stop)
    {
        this.instance = instance;
        this.stop = stop;
        index = instance.Index;
    }

    /// <summary>The reasons, at least one, for an instance that is proven to have no plan.</summary>
    public static IReadOnlyList<string> Explain(FleetInstance instance, CancellationToken stop)
    {
        var obstacles = new FleetObstacles(instance, stop);
        List<string> reasons = [.. obstacles.TooManyRequired(), .. obstacles.JobsWithoutProduct()];
        reasons = reasons.Count > 0 ? reasons : [.. obstacles.Shortfalls()];
        return reasons.Count > 0 ? reasons : ["No plan does every job within the limits."];
    }

    private static string Figure(double value) => Words.Number(double.Parse($"{value:G6}", null));

    private string Period(int period) => $"period '{instance.Periods[period]}'";

    private string JobOf(int task) => instance.Jobs[index.Tasks[task].Job].Id;

    private IEnumerable<string> TooManyRequired()
    {
        string[] required = [.. instance.Products.Where(product => product.Required).Select(product => product.Id)];
        if (required.Length > index.MaxProducts)
        {
            yield return $"maxProducts is {index.MaxProducts}, and more products are required: {Words.Ids(required)}.";
        }
    }

    private IEnumerable<string> JobsWithoutProduct()
    {
        bool[] canBeDone = [.. index.Tasks.Select(task => double.IsFinite(task.UnmetCost))];
        foreach ((int product, UnitLife life) in index.Lives.Index())
        {
            int ownedUntil = life.Stock.Length == 0 ? 0 : life.LastSaleOfStock(life.Stock[0].Age);
            for (int period = 0; period < index.Periods; period++)
            {
                int slot = (product * index.Periods) + period;
                ownedUntil = index.Terms[slot].Limit > 0 ? life.LastSale(period) : ownedUntil;
                for (int pair = index.FirstPair[slot]; pair < index.FirstPair[slot + 1] && period < ownedUntil; pair++)
                {
                    canBeDone[index.Pairs[pair].Task] = true;
                }
            }
        }

        return Enumerable.Range(0, canBeDone.Length).Where(task => !canBeDone[task]).GroupBy(task => index.Tasks[task].Period).Select(
            tasks =>
            $"In {Period(tasks.Key)}, no product that is in stock or can be built by then can do these "
                + $"jobs: {Words.Ids(tasks.Select(JobOf))}. "
            + "Add a capability, stock or a production row, or give an unmetCost.");
    }

    private IEnumerable<string> Shortfalls()
    {
        int period = FirstUnmetPeriod();
        if (period < 0)
        {
            return [.. RaiseLimits(period, "budget", index.Budgets, model => model.BudgetRows)
                .Select(remedy => $"The budgets cannot pay for the development of the required products. {remedy}")];
        }

        string[] remedies =
        [
            .. RaiseLimits(period, "budget", index.Budgets, model => model.BudgetRows),
            .. RaiseLimits(period, "emission cap", index.EmissionCaps, model => model.EmissionRows),
            .. RaiseMaxProducts(period),
        ];
        string cause = remedies.Length > 0 ? "cannot be done within the limits" : "need more units than can be had by then";
        string[] undone = [.. LeaveUndone(period)];
        return stop.IsCancellationRequested ? [] : [$"In {Period(period)}, the jobs {cause}.", .. remedies, .. undone];
    }

    /// <summary>By bisection; -1 if the required products cannot be developed even with no job to do.</summary>
    private int FirstUnmetPeriod()
    {
        int met = -2;
        int unmet = index.Periods - 1;
        while (unmet - met > 1 && !stop.IsCancellationRequested)
        {
            int middle = met + ((unmet - met) / 2);
            using FleetMip model = Through(middle);
            if (Solve(model) == LinearStatus.Infeasible)
            {
                unmet = middle;
            }
            else
            {
                met = middle;
            }
        }

        return unmet;
    }

    /// <summary>The model in which jobs after a period need not be done.</summary>
    private FleetMip Through(int period)
    {
        var form = new FleetMipForm(IsStrong: false, new CostScaling(1), IsElastic: true) { Decisions = instance.Decisions };
        var model = new FleetMip(index, Engine.Scip, form, stop);
        model.Mip.Settings = FleetMipMethod.TightTolerance + Patience;
        foreach ((int task, int row) in model.TaskRows.Index().Where(row => index.Tasks[row.Index].Period > period))
        {
            model.Mip.SetRowRange(row, 0, 0);
        }

        return model;
    }

    private LinearStatus Solve(FleetMip model) => model.Mip.Solve(stop: stop);

    /// <summary>
    /// Lets each row pass its limit at a cost, and gives the excesses of the cheapest plan; none if there is still no plan.
    /// </summary>
    private (int Key, double Excess)[] Loosen(
        FleetMip model, IEnumerable<(int Key, int Row, double Cost)> rows, double sign, bool whole = false)
    {
        var slacks = new List<(int Key, int Variable)>();
        foreach ((int key, int row, double cost) in rows)
        {
            slacks.Add((key, model.Mip.AddVariable(0, double.PositiveInfinity, cost, whole)));
            model.Mip.Set(row, slacks[^1].Variable, sign);
        }

        return slacks.Count > 0 && Solve(model) is LinearStatus.Optimal or LinearStatus.Feasible
            ? [.. slacks.Select(slack => (slack.Key, Excess: model.Mip.Value(slack.Variable))).Where(slack => slack.Excess > 1e-11)]
            : [];
    }

    private IEnumerable<string> RaiseLimits(int last, string name, double[] limits, Func<FleetMip, int[]> rowsOf)
    {
        const double Preference = 1e-4;
        int[] periods = [.. Enumerable.Range(0, index.Periods).Where(period => double.IsFinite(limits[period]))];
        if (periods.Length == 0)
        {
            yield break;
        }

        // Of equal changes, the one nearest to the period at fault is the one that a planner expects.
        using FleetMip model = Through(last);
        double largest = periods.Max(period => model.UnitOfLimit(limits[period]));
        var rows = periods.Select(period =>
            (period, rowsOf(model)[period], model.UnitOfLimit(limits[period]) / largest * (1 + (Preference * Math.Abs(last - period)))));
        if (Loosen(model, rows, sign: -1) is [_, ..] excesses)
        {
            IEnumerable<string> changes = excesses.Select(row =>
                $"{Figure(row.Excess * model.UnitOfLimit(limits[row.Key]))} in {Period(row.Key)}, where it "
                    + $"is {Words.Number(limits[row.Key])}");
            yield return $"It would do to raise the {name} by {string.Join(", and by ", changes)}.";
        }
    }

    private IEnumerable<string> RaiseMaxProducts(int period)
    {
        if (index.MaxProducts < index.Products)
        {
            using FleetMip model = Through(period);
            if (Loosen(model, [(0, model.CountRow, 1)], sign: -1, whole: true) is [var more])
            {
                yield return $"It would do to raise maxProducts from {index.MaxProducts} "
                    + $"to {index.MaxProducts + (int)Math.Round(more.Excess)}.";
            }
        }
    }

    private IEnumerable<string> LeaveUndone(int period)
    {
        using FleetMip model = Through(period);
        ILookup<int, double> units = index.Pairs.Where(pair => index.Tasks[pair.Task].Period == period).ToLookup(
            pair => pair.Task, pair => pair.Units);
        int[] tasks = [.. units.Select(task => task.Key).Where(task => double.IsInfinity(index.Tasks[task].UnmetCost)).Order()];
        if (Loosen(model, tasks.Select(task => (task, model.TaskRows[task], 1.0)), sign: 1, whole: !index.SplitJobs) is [_, ..] undone)
        {
            IEnumerable<string> parts = undone.Select(row =>
                $"{Figure(100 * row.Excess)} % of '{JobOf(row.Key)}' (the work of {Figure(row.Excess * units[row.Key].Min())} units)");
            yield return $"As things stand, this much is left undone at best: {Words.List(parts, 10)}. Raise a limit, add a capability, "
                + "or give an unmetCost.";
        }
    }
}
