using Lineup.Mip;

namespace Lineup.Fleet;

/// <summary>
/// The LP that is left when the development dates are fixed, or the MIP for whole units. Pairs are added to it as they are
/// wanted, and meanwhile each job may go undone at a penalty.
/// </summary>
internal sealed class LeafModel : IDisposable
{
    private readonly FleetModel model;
    private readonly int[] dates;
    private readonly bool whole;
    private readonly LinearModel lp;
    private readonly int[] unitRows;
    private readonly List<int> undone = [];
    private readonly Dictionary<int, int> variables = [];
    private readonly double mostCost;

    /// <param name="model">The instance.</param>
    /// <param name="dates">Each product's first period of building; the number of periods stands for never.</param>
    /// <param name="engine">An LP solver, or SCIP for whole units.</param>
    /// <param name="scale">The money that the model counts as 1.</param>
    /// <param name="mostCost">
    /// For whole units, what a useful plan costs at most, before development. What such a plan cannot afford is left out.
    /// It is not a row: SCIP can take minutes to show that no plan meets one, where it finds the optimum at once.
    /// </param>
    public LeafModel(FleetModel model, int[] dates, Engine engine, double scale, double mostCost = double.PositiveInfinity)
    {
        (this.model, this.dates, this.mostCost, whole) = (model, dates, mostCost, engine == Engine.Scip);
        lp = new LinearModel(engine, scale);

        // Row j is job j.
        for (int job = 0; job < model.Jobs; job++)
        {
            lp.AddRow(1, 1);
        }

        unitRows = new int[model.Limit.Length];
        for (int product = 0; product < model.Products; product++)
        {
            AddProduct(product);
        }
    }

    /// <summary>The slots in which a product can own units.</summary>
    public List<int> Slots { get; } = [];

    public LinearModel Lp => lp;

    /// <summary>Whether the last solution leaves part of a job undone.</summary>
    public bool LeavesJobsUndone => undone.Exists(variable => lp.Value(variable) > 1e-9);

    /// <summary>Adds a pair, and says whether it is new.</summary>
    public bool Add(int slot, int pair)
    {
        // A pair of which a plan could afford less than the solver's tolerance would only upset its arithmetic.
        if (variables.ContainsKey(pair) || model.Cost[pair] > 1e7 * mostCost)
        {
            return false;
        }

        int share = variables[pair] = lp.AddVariable(0, double.PositiveInfinity, model.Cost[pair]);
        lp.Set(model.JobOf(pair), share, 1);
        lp.Set(unitRows[slot], share, model.Units[pair] / LotOf(slot));
        return true;
    }

    /// <summary>Adds every pair that is not there yet and whose cost with the rent of its units is below its job's price.</summary>
    /// <returns>Whether there was any.</returns>
    public bool AddPairsBelow(double[] prices, double[] rents)
    {
        bool any = false;
        foreach (int slot in Slots)
        {
            for ((int pair, int end) = model.PairsOf(slot); pair < end; pair++)
            {
                any |= model.Cost[pair] + (rents[slot] * model.Units[pair]) < prices[model.JobOf(pair)] * (1 - 1e-10) && Add(slot, pair);
            }
        }

        return any;
    }

    /// <summary>Sets the cost of leaving each job undone.</summary>
    public void Penalise(Func<int, double> penalty)
    {
        for (int job = 0; job < model.Jobs; job++)
        {
            if (job == undone.Count)
            {
                undone.Add(lp.AddVariable(0, double.PositiveInfinity, 0));
                lp.Set(job, undone[job], 1);
            }

            lp.SetCost(undone[job], penalty(job));
        }
    }

    /// <summary>Reads the last solution's duals: the price of each job, and the rent of a unit in each slot.</summary>
    public void ReadDuals(double[] prices, double[] rents)
    {
        for (int job = 0; job < model.Jobs; job++)
        {
            prices[job] = Math.Max(0, lp.Dual(job));
        }

        foreach (int slot in Slots)
        {
            rents[slot] = Math.Max(0, -lp.Dual(unitRows[slot]) / LotOf(slot));
        }
    }

    /// <summary>The plan of the last solution, if its shares make one.</summary>
    public FleetSolution? Solution()
    {
        var shares = new List<(int Pair, double Share)>();
        foreach ((int pair, int variable) in variables)
        {
            if (lp.Value(variable) is > 0 and var share)
            {
                shares.Add((pair, share));
            }
        }

        shares.Sort((first, second) => first.Pair - second.Pair);
        return FleetSolution.FromShares(model, dates, shares);
    }

    public void Dispose() => lp.Dispose();

    /// <summary>The units that the model counts as 1.</summary>
    private double LotOf(int slot) => whole ? 1 : model.MeanUnits[slot / model.Periods];

    private void AddProduct(int product)
    {
        var batches = new List<(int, double)>();
        for (int period = 0; period < model.Periods; period++)
        {
            int slot = (product * model.Periods) + period;
            if (period >= dates[product] && model.Limit[slot] > 0 && model.UnitCost[slot] <= mostCost)
            {
                batches.Add((lp.AddVariable(0, model.Limit[slot] / LotOf(slot), model.UnitCost[slot] * LotOf(slot)), -1));
                if (whole)
                {
                    // The total so far is what must be whole: a branch on one batch would only move the fraction to another.
                    int total = lp.AddVariable(0, double.PositiveInfinity, 0, whole: true);
                    lp.AddRow(0, 0, [(total, 1), .. batches]);
                    batches = [(total, -1)];
                }
            }

            if ((batches.Count > 0 || model.Stock[product] > 0) && model.FirstBlock[slot] < model.FirstBlock[slot + 1])
            {
                unitRows[slot] = lp.AddRow(double.NegativeInfinity, model.Stock[product] / LotOf(slot), [.. batches]);
                Slots.Add(slot);
            }
        }
    }
}
