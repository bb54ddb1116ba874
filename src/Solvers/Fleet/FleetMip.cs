using Lineup.Mip;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>The plain MIP of the whole problem: the cross-check of <c>--method mip</c>, and the benchmark's peer.</summary>
internal sealed class FleetMip : IDisposable
{
    /// <summary>Past this many units a job, one unit is below the engine's tolerance and its bounds go wrong. Such batches are rounded up afterwards.</summary>
    private const double MostWholeUnits = 1e6;

    private readonly FleetModel model;
    private readonly int[] developed;
    private readonly List<(int Pair, int Variable)> shares = [];

    /// <param name="model">The instance.</param>
    /// <param name="engine">The MIP solver.</param>
    /// <param name="strong">Whether each share of a product with no stock is tied to its development, beside the units.</param>
    /// <param name="scaling">If given, costs are scaled by it, and each product's units by what a job takes.</param>
    /// <param name="stop">Abandons the building.</param>
    public FleetMip(FleetModel model, Engine engine, bool strong, CostScaling? scaling = null, CancellationToken stop = default)
    {
        this.model = model;
        Mip = new LinearModel(engine, scaling);
        developed = new int[model.Limit.Length];
        int[] jobRows = [.. Enumerable.Range(0, model.Jobs).Select(_ => Mip.AddRow(1, 1))];
        for (int product = 0; product < model.Products && !stop.IsCancellationRequested; product++)
        {
            bool whole = model.Instance.WholeUnits && model.MeanUnits[product] < MostWholeUnits;
            AddProduct(product, jobRows, strong && model.Stock[product] == 0, whole, scaling is null || whole ? 1 : model.MeanUnits[product]);
        }
    }

    public LinearModel Mip { get; }

    public static Outcome Solve(FleetModel model, double gap, CancellationToken stop) =>
        MipMethod.Solve(new FleetSearch(model).Unit, gap, scaling => SolveIn(scaling, model, gap, stop), stop);

    public void Dispose() => Mip.Dispose();

    private static Outcome SolveIn(CostScaling scaling, FleetModel model, double gap, CancellationToken stop)
    {
        using var built = new FleetMip(model, Engine.Scip, strong: true, scaling, stop);
        LinearStatus status = built.Mip.Solve(0.9 * gap, stop: stop);
        if (status == LinearStatus.Infeasible)
        {
            return Outcome.Infeasible("mip", new FirstPlan(model, stop).Reasons is [_, ..] reasons ? reasons : ["No plan does every job."]);
        }

        FleetSolution? solution = status == LinearStatus.Unknown ? null : built.Solution();
        return new Outcome("mip") { Plan = solution?.ToPlan(model), Objective = solution?.Cost(model), Bound = solution is null ? null : built.Mip.Bound };
    }

    private FleetSolution? Solution()
    {
        var dates = new int[model.Products];
        for (int slot = 0; slot < developed.Length; slot++)
        {
            dates[slot / model.Periods] += Mip.Value(developed[slot]) < 0.5 ? 1 : 0;
        }

        return FleetSolution.FromShares(model, dates, shares.Select(entry => (entry.Pair, Mip.Value(entry.Variable))));
    }

    private void AddProduct(int product, int[] jobRows, bool tied, bool whole, double lot)
    {
        var dates = new List<(int, double)>();
        var batches = new List<(int, double)>();
        for (int slot = product * model.Periods; slot < (product + 1) * model.Periods; slot++)
        {
            if (double.IsFinite(model.DevelopmentCost[slot]))
            {
                dates.Add((Mip.AddVariable(0, 1, model.DevelopmentCost[slot], whole: true), -1));
            }

            // Declared whole, though the row implies it: SCIP cuts off the optimum when it must infer that.
            developed[slot] = Mip.AddVariable(0, 1, 0, whole: true);
            Mip.AddRow(0, 0, [(developed[slot], 1), .. dates]);
            int built = Mip.AddVariable(0, model.Limit[slot] / lot, model.UnitCost[slot] * lot, whole);
            Mip.AddRow(double.NegativeInfinity, 0, (built, 1), (developed[slot], -model.Limit[slot] / lot));
            batches.Add((built, -1));
            int units = Mip.AddRow(double.NegativeInfinity, model.Stock[product] / lot, [.. batches]);
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                if (double.IsFinite(model.Cost[pair]))
                {
                    int share = Mip.AddVariable(0, 1, model.Cost[pair]);
                    shares.Add((pair, share));
                    Mip.Set(jobRows[model.JobOf(pair)], share, 1);
                    Mip.Set(units, share, model.Units[pair] / lot);
                    if (tied)
                    {
                        Mip.AddRow(double.NegativeInfinity, 0, (share, 1), (developed[slot], -1));
                    }
                }
            }
        }
    }
}
