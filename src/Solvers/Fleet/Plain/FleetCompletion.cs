using Lineup.Lagrangian;
using Lineup.Linear.Engines;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>
/// Solves a leaf, whose development dates are fixed, as an LP on a core of promising pairs, and prices in the rest. Its
/// bound is the Lagrangian value at the LP's duals, so it holds whatever the LP solver's tolerances.
/// </summary>
internal sealed class FleetCompletion(FleetModel model, double unit) : Completion
{
    /// <summary>A job's first candidates are the pairs that cost at most this share more than its multiplier.</summary>
    private const double CoreWidth = 0.03;
    private const int MostPenaltyRises = 6;

    private readonly double[] prices = new double[model.Jobs + FleetModel.Lanes];
    private readonly double[] capacityDuals = new double[model.Limit.Length];
    private readonly Lazy<ProductValuer> valuer = new(() => new ProductValuer(model));

    /// <summary>The LP bounds of the leaves solved so far, since a rounded leaf often comes up again in the tree.</summary>
    private readonly Dictionary<string, double> solved = [];

    public override void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop) => Close(leaf, best, stop);

    public override double Close(OptionNode leaf, Incumbent best, CancellationToken stop)
    {
        int[] dates = DatesOf(leaf);
        string key = string.Join(' ', dates);
        return solved.TryGetValue(key, out double known) && known >= best.Cutoff
            ? known
            : solved[key] = SolveOnCore(leaf, dates, best, stop);
    }

    public static void Offer(FleetModel model, FleetSolution? solution, Incumbent best)
    {
        if (solution is not null)
        {
            best.Offer(solution.Cost(model), () => Bytes.Write(solution.Write));
        }
    }

    private int[] DatesOf(OptionNode leaf)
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
    private double ScaleFor(OptionNode leaf, Incumbent best) => unit * Math.Max(leaf.Bound, 1e-3 * best.Cutoff) / model.Jobs;

    private double SolveOnCore(OptionNode leaf, int[] dates, Incumbent best, CancellationToken stop)
    {
        GuessDuals(leaf, dates);
        using var core = new LeafCore(model, dates, capacityDuals, ScaleFor(leaf, best));
        if (!core.CoversEveryJob)
        {
            return double.PositiveInfinity;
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
                break;
            }

            if (!core.AddPairsBelow(prices, capacityDuals))
            {
                if (!isShort || ++rises > MostPenaltyRises)
                {
                    break;
                }

                core.Penalise(Math.Pow(20, rises));
            }
        }

        return bound;
    }

    /// <summary>Sets the capacity duals that the leaf's multipliers imply, and prices a little above those multipliers.</summary>
    private void GuessDuals(OptionNode leaf, int[] dates)
    {
        for (int job = 0; job < model.Jobs; job++)
        {
            prices[job] = leaf.Multipliers[job] * unit;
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

    private double LagrangianValue(int[] dates)
    {
        (double paid, double gained) = (prices.AsSpan(0, model.Jobs).ToArray().Sum(), 0);
        for (int product = 0; product < model.Products; product++)
        {
            paid += model.CostOfDate(product, dates[product]);
            gained += valuer.Value.Solve(product, dates[product], prices)[dates[product]];
        }

        return (paid - gained - (1e-13 * (paid + gained))) / unit;
    }
}
