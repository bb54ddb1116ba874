using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>
/// The fleet problem for Lagrangian branch and bound: the jobs are its rows, and a product's options are its development dates.
/// </summary>
internal sealed class FleetSearch : LagrangianProblem
{
    private const double LargestMultiplier = 1e25;

    private readonly FleetModel model;
    private readonly Floats floor;
    private readonly float[] firstMultipliers;

    public FleetSearch(FleetModel model)
    {
        this.model = model;
        (double[] cheapest, double[] guess) = (new double[model.Jobs + FleetModel.Lanes], new double[model.Jobs + FleetModel.Lanes]);
        Array.Fill(cheapest, double.PositiveInfinity);
        Array.Fill(guess, double.PositiveInfinity);
        double all = 0;
        for (int product = 0; product < model.Products; product++)
        {
            // What a unit costs in one period of its use, if the product is built at every limit.
            (double development, double unitCost, double units) = (double.PositiveInfinity, double.PositiveInfinity, 0);
            for (int slot = product * model.Periods; slot < (product + 1) * model.Periods; slot++)
            {
                if (model.Limit[slot] > 0)
                {
                    (development, unitCost, units) = (Math.Min(development, model.DevelopmentCost[slot]),
                        Math.Min(unitCost, model.UnitCost[slot]), units + model.Limit[slot]);
                }

                all += (double.IsFinite(model.DevelopmentCost[slot]) ? model.DevelopmentCost[slot] : 0)
                    + (model.Limit[slot] * model.UnitCost[slot]);
                double perPeriod = units > 0 ? (unitCost + (development / units)) / model.Periods : 0;
                for ((int pair, int end) = model.PairsOf(slot); pair < end && units + model.Stock[product] > 0; pair++)
                {
                    (int job, double cost) = (model.JobOf(pair), model.Cost[pair]);
                    (cheapest[job], guess[job]) =
                        (double.MinNative(cheapest[job], cost), double.MinNative(guess[job], cost + (perPeriod * model.Units[pair])));
                    all += double.IsFinite(cost) ? cost : 0;
                }
            }
        }

        double typical = guess.Where(double.IsFinite).Sum();
        Unit = Math.ScaleB(1, Math.Max(-900, Math.ILogB(typical > 0 ? typical : all > 0 ? all / 1e6 : 1)));
        Ceiling = (2 * all) + Unit;
        floor = new Floats(model.Jobs);
        firstMultipliers = new float[floor.Length];
        for (int job = 0; job < model.Jobs; job++)
        {
            floor.Values[job] = (float)Math.Min(cheapest[job] / Unit, LargestMultiplier);
            firstMultipliers[job] = (float)Math.Min(guess[job] / Unit, LargestMultiplier);
        }
    }

    public override double Unit { get; }

    public override double Ceiling { get; }

    public override bool HasSlowLeaves => true;

    public override int RootAscents => 3;

    /// <summary>One period needs only a selection of its best jobs; several need them sorted and merged.</summary>
    public override double StepSecondsPerItem => (model.Periods == 1 ? 1e-9 : 7e-9) * model.Cost.Length / model.Products;

    public override OptionNode? Presolve(SearchContext context)
    {
        (Incumbent best, CancellationToken stop) = (context.Best, context.Stop);
        var first = new FirstPlan(model, stop);
        if (first.IsImpossible || (first.Solution is null && stop.IsCancellationRequested))
        {
            return null;
        }

        FleetCompletion.Offer(model, first.Solution, best);
        var options = new List<Option>();
        for (int product = 0; product < model.Products; product++)
        {
            AddOptions(product, options);
        }

        return new OptionNode { Options = [.. options], Multipliers = firstMultipliers, Most = model.Products };
    }

    public override Relaxation CreateRelaxation() => new ProductRelaxation(model, Unit, floor);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<OptionNode>(_ => new LagrangianNodes(this, new FleetCompletion(model, Unit), rootOnly)) { FanOut = fanOut };

    public override object ReadPlan(byte[] plan)
    {
        using BinaryReader reader = Bytes.Read(plan);
        return SavedPlan.Read(plan) ?? FleetSolution.Read(reader).ToPlan(model);
    }

    public override bool PrefersCuts(OptionNode root) => FleetFormulation.Suits(
        root, model.Instance.WholeUnits, model.Cost.Length, option => model.CostOfDate(option.Item, option.Kind) / Unit);

    public override Formulation Formulate(OptionNode root, double slack, CancellationToken stop) =>
        new FleetFormulation(new RenewalModel(model.Instance), root, Unit, new ProductTwins(model).Pairs, stop);

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => FleetObstacles.Explain(model.Instance, stop);

    /// <summary>
    /// The dates that are cheaper than every earlier one, since an earlier date allows all that a later one does. A product
    /// with stock works even if never developed, so for it that is an option too.
    /// </summary>
    private void AddOptions(int product, List<Option> options)
    {
        ReadOnlySpan<double> limits = model.Limit.AsSpan(product * model.Periods, model.Periods);
        (int first, int lastUseful, double cheapest) = (options.Count, limits.LastIndexOfAnyExcept(0.0), double.PositiveInfinity);
        for (int date = 0; date <= lastUseful; date++)
        {
            if (model.CostOfDate(product, date) < cheapest)
            {
                cheapest = model.CostOfDate(product, date);
                options.Add(new Option(product, date, 0, Forced: false, Counted: true));
            }
        }

        if (model.Stock[product] > 0 && cheapest > 0)
        {
            options.Add(new Option(product, model.Periods, 0, Forced: true, Counted: false));
        }

        for (int index = first; (model.Stock[product] > 0 || cheapest == 0) && index < options.Count; index++)
        {
            options[index] = options[index] with { Forced = true, Counted = false, Weight = index == options.Count - 1 ? 1 : 0 };
        }
    }
}
