using Lineup.Linear.Engines;
using Lineup.Work;

namespace Lineup.Fleet.Linear;

/// <summary>Solves a <see cref="FleetMip"/>, and clears the engine's tolerances from its plan.</summary>
internal sealed class FleetMipMethod(FleetInstance instance, double gap, CancellationToken stop)
{
    /// <summary>The settings with which SCIP holds rows most closely.</summary>
    public const string TightTolerance = "numerics/feastol = 1e-10\nnumerics/epsilon = 1e-12\nnumerics/sumepsilon = 1e-10\n";

    /// <summary>About what a good plan moves in the engine's terms.</summary>
    private const double EngineUnits = 1e5;

    /// <summary>
    /// HiGHS, which is the faster here; then SCIP; and then SCIP's tight tolerance, for a plan that the usual ones have left short.
    /// </summary>
    private static readonly (Engine Engine, string Settings)[] Attempts =
        [(Engine.Highs, ""), (Engine.Scip, ""), (Engine.Scip, TightTolerance)];

    private readonly FleetIndex index = instance.Index;

    /// <summary>Whether to use SCIP alone, as the <c>mip</c> method does, so that it checks the default with another engine.</summary>
    public bool IsCrossCheck { get; init; }

    public Action<double?, double?>? Progress { get; init; }

    /// <inheritdoc cref="FleetMipForm.Rewarded"/>
    public RewardedBatches? Rewarded { get; init; }

    public static SplitWork Start(FleetInstance instance, SolveOptions options, RewardedBatches? rewarded = null) =>
        new SingleStepWork<FleetPlan>(
        new SolvePhase(
            "general MIP",
            options.Method == "mip" ? SolvePhase.Asked : "Some decisions are given, or the total or a batch has no known bound."),
        slice => new FleetMipMethod(instance, options.Gap, slice.Stop)
        {
            IsCrossCheck = options.Method == "mip",
            Progress = rewarded is { RestsOnCeiling: true } ? null : slice.Report,
            Rewarded = rewarded,
        }.Solve(),
        FleetPlanBytes.Write,
        FleetPlanBytes.Read)
        {
            Explain = stop => FleetObstacles.Explain(instance, stop),
        };

    /// <summary>
    /// A guess at the money that a good plan moves: each task by its cheapest product, with a period's part of the price.
    /// </summary>
    public static double TypicalCost(FleetIndex index)
    {
        double[] least = [.. index.Tasks.Select(task => task.UnmetCost)];
        double[] prices = [.. index.Terms.Chunk(index.Periods).Select(terms =>
            terms.Where(slot => slot.Limit > 0).Select(slot => slot.UnitCost).DefaultIfEmpty().Min() / index.Periods)];
        foreach (TaskCapability pair in index.Pairs)
        {
            least[pair.Task] = Math.Min(least[pair.Task], pair.Cost + (prices[pair.Product] * pair.Units));
        }

        double development = index.Terms.Select(slot => slot.DevelopmentCost).Where(cost => cost > 0 && double.IsFinite(cost))
            .DefaultIfEmpty().Min();
        double resale = index.Lives.Sum(life => life.Stock.Sum(lot => lot.Quantity * Math.Abs(life.Resale(lot.Age))));
        double typical = least.Where(double.IsFinite).Sum() + development + resale;
        return typical > 0 ? typical : 1;
    }

    public Outcome Solve()
    {
        if (!instance.Rules.Ages.Any(row => row.Resale > 0))
        {
            return MipMethod.Solve(TypicalCost(index), gap, scaling => SolveIn(scaling, instance.Decisions), stop);
        }

        // With income the total may be near 0 or below it, and says nothing of the scale of its terms.
        Outcome outcome = SolveIn(new CostScaling(TypicalCost(index) / EngineUnits), instance.Decisions);
        double? excess = outcome.Bound - outcome.Objective;
        return Math.Abs(excess ?? double.NaN) <= 1e-12 * TypicalCost(index) ? outcome with { Bound = outcome.Objective }
            : excess > Rounding.Written * Math.Abs(outcome.Objective ?? 0) ? outcome with { Bound = null }
            : outcome;
    }

    private FleetMipForm Form(CostScaling scaling, FleetDecisions? decisions) => new(IsStrong: true, scaling)
    {
        Decisions = decisions,
        Rewarded = Rewarded,
        MaySell = decisions is { SoldThrough: not null, Sold: { } sold } ? [.. sold.Keys.Select(sale => sale.Product)] : null,
    };

    private Outcome SolveIn(CostScaling scaling, FleetDecisions? decisions)
    {
        foreach ((Engine engine, string tolerance) in Attempts.Skip(IsCrossCheck ? 1 : 0).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            // Costs of an ordinary size are left as they are, so that HiGHS can see where they are whole.
            bool keepsCosts = engine == Engine.Highs && scaling.Unit is > 1e-2 and < 1e2;
            using var model =
                new FleetMip(index, engine, Form(keepsCosts ? new(1, scaling.Unit * scaling.Largest) : scaling, decisions), stop);
            string source = engine == Engine.Highs ? "HiGHS" : "SCIP";
            model.Mip.Settings = tolerance;
            model.Mip.Progress = model.Untied.Count == 0 ? Progress : null;
            LinearStatus status = model.Mip.Solve(0.9 * gap, stop: stop);
            if (status == LinearStatus.Infeasible)
            {
                return Outcome.Infeasible("mip", []) with { BoundSource = source };
            }

            if (status != LinearStatus.Unknown && model.Untied.Where(batch => IsBuiltTooEarly(model, batch)).ToList() is [var early, ..])
            {
                return Branch(scaling, decisions ?? new FleetDecisions(), early.Product, early.Period) with { BoundSource = source };
            }

            if (status != LinearStatus.Unknown && (Read(model) ?? Polish(model, Form(scaling, decisions))) is { } found)
            {
                return found with { Bound = model.Mip.Bound, BoundSource = source };
            }
        }

        return new Outcome("mip");
    }

    private static bool IsBuiltTooEarly(FleetMip model, (int Product, int Period, int Developed) batch) =>
        model.Mip.Value(batch.Developed) < 0.5 && model.Holdings.Exists(holding =>
            holding.StockAge is null && (holding.Product, holding.From) == (batch.Product, batch.Period)
                && model.Mip.Value(holding.Variable) > 1e-11);

    /// <summary>Where no row can tie a batch to its development: either the product is developed by then, or it is not.</summary>
    private Outcome Branch(CostScaling scaling, FleetDecisions decisions, int product, int period)
    {
        Outcome[] sides =
        [
            SolveIn(scaling, decisions with
            {
                AllowsDate = (other, date) => decisions.AllowsDate(other, date) && (other != product || date <= period),
                Developed = [.. decisions.Developed, product],
            }),
            SolveIn(scaling,
                decisions with { AllowsDate = (other, date) => decisions.AllowsDate(other, date) && (other != product || date > period) }),
        ];
        Outcome[] open = Array.FindAll(sides, side => !side.IsInfeasible);
        return open.Length == 0 ? sides[0] : open.MinBy(side => side.Objective ?? double.PositiveInfinity)! with
        {
            Bound = Array.TrueForAll(open, side => side.Bound is not null) ? open.Min(side => side.Bound) : null,
        };
    }

    /// <summary>Solves the LP that is left when the whole numbers are fixed, whose vertex holds the rows far more closely.</summary>
    private Outcome? Polish(FleetMip rough, FleetMipForm form)
    {
        using var model = new FleetMip(index, Engine.Glop, form);
        model.Mip.Settings = "primal_feasibility_tolerance: 1e-12";
        foreach (int variable in model.Integers)
        {
            double value = Math.Round(rough.Mip.Value(variable));
            model.Mip.SetVariableRange(variable, value, value);
        }

        return model.Mip.Solve() == LinearStatus.Optimal ? Read(model) : null;
    }

    private Outcome? Read(FleetMip model) => model.Read(instance, model.Mip.Value);
}
