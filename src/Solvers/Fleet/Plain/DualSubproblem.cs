namespace Lineup.Fleet.Plain;

/// <summary>
/// One product's subproblem for one development date, by Pashchenko's dual algorithm (18), with the primal solution
/// recovered by complementary slackness (21)–(29). It takes at most jobs + periods steps of O(periods) each. The search
/// prices with <see cref="ProductValuer"/>, and comes here for the capacity duals of units, which choose a leaf's first columns.
/// </summary>
internal sealed class DualSubproblem
{
    /// <summary>The relative distance within which a sum of capacity duals ties with a unit cost, or a dual with a job's gain.</summary>
    private const double Tie = 1e-12;

    private readonly double stock;
    private readonly double[] limits;
    private readonly double[] unitCosts;

    /// <summary>By period: the jobs that gain, the least gain for a unit first.</summary>
    private readonly Gainer[][] jobs;

    /// <param name="model">The instance.</param>
    /// <param name="product">The product.</param>
    /// <param name="date">The first period of building; the number of periods stands for never.</param>
    /// <param name="prices">The multiplier of each job.</param>
    public DualSubproblem(FleetModel model, int product, int date, double[] prices)
    {
        Range slots = (product * model.Periods)..((product + 1) * model.Periods);
        (stock, limits, unitCosts) = (model.Stock[product], model.Limit[slots], model.UnitCost[slots]);
        Array.Clear(limits, 0, date);
        jobs = new Gainer[model.Periods][];
        var gainers = new List<Gainer>();
        for (int period = 0; period < model.Periods; period++, gainers.Clear())
        {
            for ((int pair, int end) = model.PairsOf(slots.Start.Value + period); pair < end; pair++)
            {
                if (double.IsFinite(model.Cost[pair]) && prices[model.JobOf(pair)] - model.Cost[pair] is > 0 and var gain)
                {
                    gainers.Add(new Gainer(pair, model.Units[pair], gain / model.Units[pair]));
                }
            }

            gainers.Sort((first, second) => first.Gain.CompareTo(second.Gain));
            jobs[period] = [.. gainers];
        }

        CapacityDuals = new double[model.Periods];
        RaiseDuals();
    }

    /// <summary>The dual solution: what the use of one unit is worth in each period.</summary>
    public double[] CapacityDuals { get; }

    /// <summary>The most that the product gains: the dual objective.</summary>
    public double Gain
    {
        get
        {
            (double gain, double later) = (0, 0);
            for (int period = CapacityDuals.Length - 1; period >= 0; period--)
            {
                double dual = CapacityDuals[period];
                later += dual;
                gain += (stock * dual) + (limits[period] * Math.Max(0, later - unitCosts[period]))
                    + jobs[period].Sum(job => job.Units * Math.Max(0, job.Gain - dual));
            }

            return gain;
        }
    }

    /// <summary>A primal solution that gains as much: the units built by period, and the shares by pair.</summary>
    public (double[] Built, List<(int Pair, double Share)> Shares) Recover()
    {
        // Forwards, the range that the units owned may lie in; backwards, a choice from each range.
        int periods = CapacityDuals.Length;
        var owned = new (double Low, double High)[periods + 1];
        var building = new (double Low, double High)[periods];
        owned[0] = (stock, stock);
        for (int period = 0; period < periods; period++)
        {
            (double later, double dual) = (CapacityDuals[period..].Sum(), CapacityDuals[period]);
            building[period] =
                (later > unitCosts[period] * (1 + Tie) ? limits[period] : 0, later >= unitCosts[period] * (1 - Tie) ? limits[period] : 0);
            double mustUse = jobs[period].Where(job => job.Gain > dual * (1 + Tie)).Sum(job => job.Units);
            double mayUse = dual > 0
                ? jobs[period].Where(job => job.Gain >= dual * (1 - Tie)).Sum(job => job.Units)
                : double.PositiveInfinity;
            owned[period + 1] =
                (Math.Max(mustUse, owned[period].Low + building[period].Low), Math.Min(mayUse, owned[period].High + building[period].High));
        }

        (var built, var shares, double units) = (new double[periods], new List<(int, double)>(), owned[periods].Low);
        for (int period = periods - 1; period >= 0; period--)
        {
            double room = units;
            for (int index = jobs[period].Length - 1; index >= 0 && room > 0; room -= jobs[period][index--].Units)
            {
                shares.Add((jobs[period][index].Pair, Math.Min(1, room / jobs[period][index].Units)));
            }

            built[period] = Math.Clamp(units - owned[period].Low, building[period].Low, building[period].High);
            units -= built[period];
        }

        return (built, shares);
    }

    /// <summary>
    /// While some period wants more units than it would own, raises the dual of the one that is shortest to its next breakpoint.
    /// </summary>
    private void RaiseDuals()
    {
        int periods = CapacityDuals.Length;
        (var dropped, var building) = (new int[periods], new bool[periods]);
        double[][] wanted = [.. jobs.Select(UnitsFromEach)];
        while (true)
        {
            (int shortest, double least, double owned) = (-1, 0, stock);
            for (int period = 0; period < periods; period++)
            {
                owned += building[period] ? limits[period] : 0;
                double spare = owned - wanted[period][dropped[period]];
                (shortest, least) = spare < least ? (period, spare) : (shortest, least);
            }

            if (shortest < 0)
            {
                return;
            }

            (double rise, int starts, double later) = (jobs[shortest][dropped[shortest]].Gain - CapacityDuals[shortest], -1, 0);
            for (int period = periods - 1; period >= 0; period--)
            {
                later += CapacityDuals[period];
                (rise, starts) = period <= shortest && !building[period] && unitCosts[period] - later < rise
                    ? (unitCosts[period] - later, period)
                    : (rise, starts);
            }

            if (starts < 0)
            {
                CapacityDuals[shortest] = jobs[shortest][dropped[shortest]++].Gain;
            }
            else
            {
                (CapacityDuals[shortest], building[starts]) = (CapacityDuals[shortest] + Math.Max(0, rise), true);
            }
        }

        static double[] UnitsFromEach(Gainer[] gainers)
        {
            var sums = new double[gainers.Length + 1];
            for (int index = gainers.Length - 1; index >= 0; index--)
            {
                sums[index] = sums[index + 1] + gainers[index].Units;
            }

            return sums;
        }
    }

    private sealed record Gainer(int Pair, double Units, double Gain);
}
