using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Engines;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>
/// Solves a leaf, whose development dates are fixed, as an LP on a core of promising pairs, and prices in the rest. Its
/// bound is the Lagrangian value at the LP's duals, so it holds whatever the LP solver's tolerances.
/// </summary>
internal sealed class FleetCompletion(FleetModel model, double searchUnit) : MipCompletion(model.Instance, searchUnit)
{
    /// <summary>A job's first candidates are the pairs that cost at most this share more than its multiplier.</summary>
    private const double CoreWidth = 0.03;
    private const int MostPenaltyRises = 3;

    private readonly double[] prices = new double[model.Jobs + FleetModel.Lanes];
    private readonly double[] capacityDuals = new double[model.Limit.Length];
    private readonly Lazy<ProductValuer> valuer = new(() => new ProductValuer(model));

    /// <summary>The LP bounds of the leaves solved so far, since a rounded leaf often comes up again in the tree.</summary>
    private readonly Dictionary<string, double> solved = [];

    public override void Improve(Node leaf, Node node, Incumbent best, CancellationToken stop) => SolveLp(leaf, DatesOf(leaf), best, stop);

    public override double Close(Node leaf, Incumbent best, CancellationToken stop)
    {
        int[] dates = DatesOf(leaf);
        double bound = SolveLp(leaf, dates, best, stop);
        return model.Instance.WholeUnits && bound < best.Cutoff ? Math.Max(bound, SolveMip(dates, best, stop)) : bound;
    }

    public static void Offer(FleetModel model, FleetSolution? solution, Incumbent best)
    {
        if (solution is not null)
        {
            best.Offer(solution.Cost(model), () => Bytes.Write(solution.Write));
        }
    }

    private int[] DatesOf(Node leaf)
    {
        var dates = new int[model.Products];
        Array.Fill(dates, model.Periods);
        foreach (Option option in leaf.Options)
        {
            dates[option.Item] = option.Kind;
        }

        return dates;
    }

    /// <summary>About what a job costs, for the LP to count as 1.</summary>
    private double ScaleFor(Node leaf, Incumbent best) => Unit * Math.Max(leaf.Bound, 1e-3 * best.Cutoff) / model.Jobs;

    private double SolveLp(Node leaf, int[] dates, Incumbent best, CancellationToken stop)
    {
        string key = string.Join(' ', dates);
        if (solved.TryGetValue(key, out double known) && known >= best.Cutoff)
        {
            return known;
        }

        (double bound, bool settled) = SolveOnCore(leaf, dates, best, stop);
        foreach (Engine engine in (Engine[])[Engine.Clp, Engine.Glop])
        {
            if (!settled && !stop.IsCancellationRequested)
            {
                (double whole, settled) = SolveInFull(dates, engine, ScaleFor(leaf, best), best, stop);
                bound = Math.Max(bound, whole);
            }
        }

        return solved[key] = bound;
    }

    private (double Bound, bool Settled) SolveOnCore(Node leaf, int[] dates, Incumbent best, CancellationToken stop)
    {
        GuessDuals(leaf, dates);
        using var core = new LeafCore(model, dates, capacityDuals, ScaleFor(leaf, best));
        if (!core.CoversEveryJob)
        {
            return (double.PositiveInfinity, true);
        }

        core.AddPairsBelow(prices, capacityDuals);
        (double bound, int rises) = (0, 0);
        while (core.Lp.Solve(stop: stop) == LinearStatus.Optimal)
        {
            bool isShort = core.UsesArtificials;
            Offer(model, isShort ? null : core.Solution(), best);
            core.ReadDuals(prices, capacityDuals);
            bound = Math.Max(bound, LagrangianValue(dates));
            if (bound >= best.Cutoff)
            {
                return (bound, true);
            }

            if (!core.AddPairsBelow(prices, capacityDuals))
            {
                if (!isShort || ++rises > MostPenaltyRises)
                {
                    return (bound, !isShort && model.Instance.WholeUnits);
                }

                core.Penalise(Math.Pow(20, rises));
            }
        }

        return (bound, false);
    }

    /// <summary>Sets the capacity duals that the leaf's multipliers imply, and prices a little above those multipliers.</summary>
    private void GuessDuals(Node leaf, int[] dates)
    {
        for (int job = 0; job < model.Jobs; job++)
        {
            prices[job] = leaf.Multipliers[job] * Unit;
        }

        foreach (Option option in leaf.Options)
        {
            new DualSubproblem(model, option.Item, dates[option.Item], prices).CapacityDuals.CopyTo(
                capacityDuals, option.Item * model.Periods);
        }

        for (int job = 0; job < model.Jobs; job++)
        {
            prices[job] *= 1 + CoreWidth;
        }
    }

    /// <summary>The LP with every pair and no penalties, for when the core leaves doubt.</summary>
    private (double Bound, bool Settled) SolveInFull(int[] dates, Engine engine, double scale, Incumbent best, CancellationToken stop)
    {
        using var full = new LeafModel(model, dates, engine, scale);
        LinearStatus status = full.Lp.Solve(stop: stop);
        if (status != LinearStatus.Optimal)
        {
            return status == LinearStatus.Infeasible ? (double.PositiveInfinity, true) : (0, false);
        }

        Offer(model, full.Solution(), best);
        full.ReadPrices(prices);
        double bound = LagrangianValue(dates);
        return (bound, bound >= best.Cutoff || model.Instance.WholeUnits);
    }

    private double SolveMip(int[] dates, Incumbent best, CancellationToken stop)
    {
        double development = dates.Select((date, product) => model.CostOfDate(product, date)).Sum();
        (double cutoff, double scale) = (best.Cutoff, best.Cutoff * Unit / 1e5);
        using var full = new LeafModel(model, dates, Engine.Scip, scale, (cutoff * Unit) - development);
        LinearStatus status = full.Lp.Solve(0.5 * best.Tolerance / cutoff, stop: stop);
        if (status is LinearStatus.Infeasible or LinearStatus.Unknown)
        {
            return status == LinearStatus.Infeasible ? cutoff : 0;
        }

        Offer(model, full.Solution(), best);
        return Math.Min(cutoff, (development + full.Lp.Bound) / Unit);
    }

    private double LagrangianValue(int[] dates)
    {
        (double paid, double gained) = (prices.AsSpan(0, model.Jobs).ToArray().Sum(), 0);
        for (int product = 0; product < model.Products; product++)
        {
            paid += model.CostOfDate(product, dates[product]);
            gained += valuer.Value.Solve(product, dates[product], prices)[dates[product]];
        }

        return (paid - gained - (1e-13 * (paid + gained))) / Unit;
    }
}
