using Lineup.Linear.Engines;

namespace Lineup.Fleet.Plain;

/// <summary>The whole LP that is left when the development dates are fixed, or the MIP for whole units.</summary>
internal sealed class LeafModel : IDisposable
{
    private readonly FleetModel model;
    private readonly int[] dates;
    private readonly int[] jobRows;
    private readonly List<(int Pair, int Variable)> shares = [];

    /// <param name="model">The instance.</param>
    /// <param name="dates">Each product's first period of building; the number of periods stands for never.</param>
    /// <param name="engine">An LP solver, or SCIP for whole units.</param>
    /// <param name="scale">The money that the model counts as 1.</param>
    /// <param name="mostCost">
    /// For whole units, what a useful plan costs at most, before development. What such a plan cannot afford is left out.
    /// It is not a row: SCIP can take far longer to show that no plan meets one than to find the optimum.
    /// </param>
    public LeafModel(FleetModel model, int[] dates, Engine engine, double scale, double mostCost = double.PositiveInfinity)
    {
        (this.model, this.dates, Lp) = (model, dates, new LinearModel(engine, new CostScaling(scale)));
        jobRows = [.. Enumerable.Range(0, model.Jobs).Select(_ => Lp.AddRow(1, 1))];
        var units = new LeafUnits(model, dates, Lp, whole: engine == Engine.Scip, mostCost);
        foreach (int slot in units.Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                // A pair of which a plan could afford less than the solver's tolerance would only upset its arithmetic.
                if (double.IsFinite(model.Cost[pair]) && model.Cost[pair] <= 1e7 * mostCost)
                {
                    int share = Lp.AddVariable(0, double.PositiveInfinity, model.Cost[pair]);
                    shares.Add((pair, share));
                    Lp.Set(jobRows[model.JobOf(pair)], share, 1);
                    units.Use(slot, share, model.Units[pair]);
                }
            }
        }
    }

    public LinearModel Lp { get; }

    /// <summary>Reads the price of each job from the last solution's duals.</summary>
    public void ReadPrices(double[] prices)
    {
        for (int job = 0; job < model.Jobs; job++)
        {
            prices[job] = Math.Max(0, Lp.Dual(jobRows[job]));
        }
    }

    /// <summary>The plan of the last solution, if its shares make one.</summary>
    public FleetSolution? Solution() =>
        FleetSolution.FromShares(model, dates, shares.Select(entry => (entry.Pair, Lp.Value(entry.Variable))));

    public void Dispose() => Lp.Dispose();
}
