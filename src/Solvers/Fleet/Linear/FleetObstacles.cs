using Lineup.Linear.Engines;
using Lineup.Rules;

namespace Lineup.Fleet.Linear;

/// <summary>
/// Says why a fleet has no plan. It finds the first period that cannot be met along with those before it, and the least work that is left
/// undone there, by an elastic programme. The <see cref="Remedies"/> then says what would do for all periods.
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
        var obstacles = new FleetObstacles(instance.With(instance.Rules with { OwnRules = [] }), stop);
        List<string> reasons = [.. obstacles.TooManyRequired(), .. obstacles.JobsWithoutProduct()];
        reasons = [.. reasons.Count > 0 ? reasons : obstacles.Shortfalls(), .. new Remedies(instance, stop).Give()];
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

    private IEnumerable<string> Shortfalls() => FirstUnmetPeriod() switch
    {
        _ when stop.IsCancellationRequested => [],
        < 0 => ["The required products cannot be developed within the limits."],
        var period when period < index.Periods =>
            [$"In {Period(period)}, the jobs cannot be done within the limits.", .. LeaveUndone(period)],
        _ => [],
    };

    /// <summary>
    /// By bisection; -1 if the required products cannot be developed even with no job to do, and past the last if only rules are at fault.
    /// </summary>
    private int FirstUnmetPeriod()
    {
        int met = -2;
        int unmet = index.Periods;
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

    private IEnumerable<string> LeaveUndone(int period)
    {
        using FleetMip model = Through(period);
        ILookup<int, double> units = index.Pairs.Where(pair => index.Tasks[pair.Task].Period == period).ToLookup(
            pair => pair.Task, pair => pair.Units);
        int[] tasks = [.. units.Select(task => task.Key).Where(task => double.IsInfinity(index.Tasks[task].UnmetCost)).Order()];
        int[] slacks = Array.ConvertAll(tasks, _ => model.Mip.AddVariable(0, 1, 1, whole: !index.SplitJobs));
        foreach ((int task, int slack) in tasks.Zip(slacks))
        {
            model.Mip.Set(model.TaskRows[task], slack, 1);
        }

        if (tasks.Length > 0 && Solve(model) is LinearStatus.Optimal or LinearStatus.Feasible
            && tasks.Zip(slacks, (task, slack) => (Key: task, Excess: model.Mip.Value(slack))).Where(row => row.Excess > 1e-11)
                .ToList() is [_, ..] undone)
        {
            IEnumerable<string> parts = undone.Select(row =>
                $"{Figure(100 * row.Excess)} % of '{JobOf(row.Key)}' (the work of {Figure(row.Excess * units[row.Key].Min())} units)");
            yield return $"As things stand, this much is left undone at best: {Words.List(parts, 10)}. Raise a limit, add a capability, "
                + "or give an unmetCost.";
        }
    }
}
