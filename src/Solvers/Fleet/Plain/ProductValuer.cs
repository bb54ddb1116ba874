using System.Runtime.CompilerServices;

namespace Lineup.Fleet.Plain;

/// <summary>Takes the jobs that a product does in its subproblem.</summary>
internal interface IJobVisitor
{
    void Visit(int job, double share);
}

/// <summary>
/// Solves a product's subproblem for all its development dates in one pass backwards in time. It is the exact equivalent
/// of <see cref="DualSubproblem"/>, which solves one date at a time.
/// </summary>
/// <remarks>
/// What one more unit built so far is worth from a period on is a falling step function of the units built. Going back a
/// period adds the steps of that period's jobs. Building then lifts the units by up to the period's limit, to the level
/// where that worth falls to the unit cost: the steps above the cost shift left, and one at the cost fills the gap.
/// With n jobs that gain, it takes O(pairs + n log n + n · periods), and allocates nothing. Prices change
/// little between calls, so it first works only as far as the last solution built, and again in full if that falls short.
/// </remarks>
internal sealed class ProductValuer
{
    private readonly FleetModel model;
    private readonly JobRanking ranking;

    /// <summary>By slot: how many units it is worth having built by then.</summary>
    private readonly double[] levels;

    /// <summary>By slot: the units built past which no steps are worked out.</summary>
    private readonly double[] horizons;
    private readonly double[] gains;
    private readonly double[] reachable;
    private readonly Step[] jobs;
    private readonly Step[] later;
    private readonly Step[] merged;

    public ProductValuer(FleetModel model)
    {
        this.model = model;
        ranking = new JobRanking(model);
        levels = new double[model.Limit.Length];
        horizons = new double[levels.Length];
        Array.Fill(horizons, double.PositiveInfinity);
        (gains, reachable) = (new double[model.Periods + 1], new double[model.Periods]);
        int most = model.Jobs + (2 * model.Periods) + 2;
        (jobs, later, merged) = (new Step[most], new Step[most], new Step[most]);
    }

    /// <summary>The most that a product gains from its jobs, less what it builds, for each first period of building.</summary>
    /// <param name="product">The product.</param>
    /// <param name="earliest">
    /// The first date that is asked for; earlier entries mean nothing. The number of periods stands for never.
    /// </param>
    /// <param name="prices">The multiplier of each job, and a vector's worth of padding.</param>
    public ReadOnlySpan<double> Solve(int product, int earliest, double[] prices)
    {
        if (model.Stock[product] == 0 && earliest == model.Periods - 1)
        {
            (gains[earliest], gains[model.Periods]) = (SolveLastPeriod((product * model.Periods) + earliest, prices), 0);
            return gains;
        }

        GoBack(product, earliest, prices);
        if (!MoveHorizons(product, earliest))
        {
            horizons.AsSpan(product * model.Periods, model.Periods).Fill(double.PositiveInfinity);
            GoBack(product, earliest, prices);
            MoveHorizons(product, earliest);
        }

        return gains;
    }

    /// <summary>Visits the jobs of the best solution for a date, as the product was last solved.</summary>
    public void Walk<TVisitor>(int product, int date, ref TVisitor visitor)
        where TVisitor : struct, IJobVisitor, allows ref struct
    {
        (double stock, double built) = (model.Stock[product], 0);
        for (int period = stock > 0 ? 0 : date; period < model.Periods; period++)
        {
            int slot = (product * model.Periods) + period;
            built += period < date ? 0 : double.MinNative(double.MaxNative(levels[slot] - built, 0), model.Limit[slot]);
            (double room, int firstPair) = (stock + built, model.FirstBlock[slot] * FleetModel.Lanes);
            foreach (long key in ranking.Of(slot))
            {
                int pair = firstPair + ranking.PlaceOf(key);
                double units = model.Units[pair];
                if (units >= room)
                {
                    visitor.Visit(model.JobOf(pair), room / units);
                    break;
                }

                visitor.Visit(model.JobOf(pair), 1);
                room -= units;
            }
        }
    }

    private void GoBack(int product, int earliest, double[] prices)
    {
        (int first, double stock, double total) = (product * model.Periods, model.Stock[product], 0);
        for (int period = 0; period < model.Periods; period++)
        {
            total += period < earliest ? 0 : model.Limit[first + period];
            reachable[period] = double.MinNative(total, horizons[first + period]);
        }

        (double fromStock, int steps, gains[model.Periods]) = (0, 0, 0);
        for (int period = model.Periods - 1; period >= (stock > 0 ? 0 : earliest); period--)
        {
            (int slot, double reach) = (first + period, reachable[period]);
            int jobSteps = StepsOfJobs(slot, ranking.Rank(slot, prices, stock + reach), stock, reach, ref fromStock);
            if (period >= earliest)
            {
                (steps, double gain) = Build(slot, Merge(jobSteps, steps, reach));
                gains[period] = gains[period + 1] + gain;
            }
        }

        foreach (ref double gain in gains.AsSpan(earliest))
        {
            gain += fromStock;
        }
    }

    /// <summary>
    /// Sets each horizon a little past the units built from the earliest date, which builds the most, and says whether
    /// those stayed short of the old ones. If so, the solution is a local optimum of the whole problem, and so the optimum.
    /// </summary>
    private bool MoveHorizons(int product, int earliest)
    {
        (double built, bool within) = (0, true);
        for (int slot = (product * model.Periods) + earliest; slot < (product + 1) * model.Periods; slot++)
        {
            built += double.MinNative(double.MaxNative(levels[slot] - built, 0), model.Limit[slot]);
            within &= built < horizons[slot] * (1 - 1e-9);
            horizons[slot] = (1.25 * built) + (2 * model.MeanUnits[product]);
        }

        return within;
    }

    /// <summary>A continuous knapsack.</summary>
    private double SolveLastPeriod(int slot, double[] prices)
    {
        (double cost, double limit, double built, double gain) = (model.UnitCost[slot], model.Limit[slot], 0, 0);
        ReadOnlySpan<double> units = model.Units.AsSpan(model.FirstBlock[slot] * FleetModel.Lanes);
        foreach (long key in ranking.Fill(slot, prices, cost, limit))
        {
            double taken = double.MinNative(units[ranking.PlaceOf(key)], limit - built);
            (built, gain) = (built + taken, gain + (taken * (ranking.GainOf(key) - cost)));
        }

        levels[slot] = built;
        return gain;
    }

    /// <summary>The steps of a period's jobs past those that the stock does, as far as the units that can be built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepsOfJobs(int slot, ReadOnlySpan<long> ranked, double stock, double reach, ref double fromStock)
    {
        ReadOnlySpan<double> units = model.Units.AsSpan(model.FirstBlock[slot] * FleetModel.Lanes);
        (double end, int count) = (-stock, 0);
        foreach (long key in ranked)
        {
            (double size, double worth) = (units[ranking.PlaceOf(key)], ranking.GainOf(key));
            if (end < 0)
            {
                fromStock += worth * double.MinNative(size, -end);
            }

            end += size;
            jobs[count] = new Step(end, worth);
            count += end > 0 ? 1 : 0;
            if (end >= reach)
            {
                ranking.NoteLast(slot, key);
                break;
            }
        }

        return count;
    }

    /// <summary>Adds the jobs' steps to the later periods', as far as the units that can be built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Merge(int jobSteps, int laterSteps, double reach)
    {
        (Step[] one, Step[] other, Step[] sum) = (jobs, later, merged);
        one[jobSteps] = other[laterSteps] = new Step(double.PositiveInfinity, 0);
        (int count, int inOne, int inOther) = (0, 0, 0);
        for (double end = 0; end < reach && count < jobSteps + laterSteps; count++)
        {
            (Step first, Step second) = (one[inOne], other[inOther]);
            end = double.MinNative(first.End, second.End);
            sum[count] = new Step(end, first.Worth + second.Worth);
            int takesFirst = first.End <= second.End ? 1 : 0;
            (inOne, inOther) = (inOne + takesFirst, inOther + 1 - takesFirst);
        }

        return count;
    }

    /// <summary>
    /// Turns the worth of units after a period's building into their worth before it, and gives what building from none gains.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Steps, double Gain) Build(int slot, int steps)
    {
        (Step[] after, Step[] before) = (merged, later);
        (double cost, double limit, double level, double gain) = (model.UnitCost[slot], model.Limit[slot], 0, 0);
        (int index, int count) = (0, 0);
        for (; index < steps && after[index].Worth > cost; index++)
        {
            (double end, double worth) = after[index];
            gain += (worth - cost) * (double.MinNative(end, limit) - double.MinNative(level, limit));
            before[count] = new Step(end - limit, worth);
            count += end > limit ? 1 : 0;
            level = end;
        }

        levels[slot] = level;
        before[count] = new Step(level, cost);
        count += level > 0 ? 1 : 0;
        for (; index < steps; index++)
        {
            before[count++] = after[index];
        }

        return (count, gain);
    }

    /// <summary>Each unit from the step before up to <paramref name="End"/> has this worth.</summary>
    private readonly record struct Step(double End, double Worth);
}
