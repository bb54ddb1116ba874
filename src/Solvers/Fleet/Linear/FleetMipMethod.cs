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

    public static SplitWork Start(FleetInstance instance, SolveOptions options) => new SingleStepWork<FleetPlan>(
        new SolvePhase(
            "general MIP", options.Method == "mip" ? SolvePhase.Asked : "Some decisions are given, or the total may be negative."),
        slice =>
            new FleetMipMethod(instance, options.Gap, slice.Stop) { IsCrossCheck = options.Method == "mip", Progress = slice.Report }
                .Solve(),
        FleetPlanBytes.Write,
        FleetPlanBytes.Read)
    {
        Explain = stop => FleetObstacles.Explain(instance, stop),
    };

    public Outcome Solve()
    {
        if (!instance.Rules.Ages.Any(row => row.Resale > 0))
        {
            return MipMethod.Solve(TypicalCost(), gap, SolveIn, stop);
        }

        // With income the total may be near 0 or below it, and says nothing of the scale of its terms.
        Outcome outcome = SolveIn(new CostScaling(TypicalCost() / EngineUnits));
        double? excess = outcome.Bound - outcome.Objective;
        return Math.Abs(excess ?? double.NaN) <= 1e-12 * TypicalCost() ? outcome with { Bound = outcome.Objective }
            : excess > Rounding.Written * Math.Abs(outcome.Objective ?? 0) ? outcome with { Bound = null }
            : outcome;
    }

    /// <summary>
    /// A guess at the money that a good plan moves: each task by its cheapest product, with a period's part of the price.
    /// </summary>
    private double TypicalCost()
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

    private FleetMipForm Form(CostScaling scaling) => new(IsStrong: true, scaling) { Decisions = instance.Decisions };

    private Outcome SolveIn(CostScaling scaling)
    {
        foreach ((Engine engine, string tolerance) in Attempts.Skip(IsCrossCheck ? 1 : 0).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            // Costs of an ordinary size are left as they are, so that HiGHS can see where they are whole.
            bool keepsCosts = engine == Engine.Highs && scaling.Unit is > 1e-2 and < 1e2;
            using var model = new FleetMip(index, engine, Form(keepsCosts ? new(1, scaling.Unit * scaling.Largest) : scaling), stop);
            string source = engine == Engine.Highs ? "HiGHS" : "SCIP";
            model.Mip.Settings = tolerance;
            model.Mip.Progress = Progress;
            LinearStatus status = model.Mip.Solve(0.9 * gap, stop: stop);
            if (status == LinearStatus.Infeasible)
            {
                return Outcome.Infeasible("mip", []) with { BoundSource = source };
            }

            if (status != LinearStatus.Unknown && (Read(model) ?? Polish(model, scaling)) is { } found)
            {
                return found with { Bound = model.Mip.Bound, BoundSource = source };
            }
        }

        return new Outcome("mip");
    }

    /// <summary>Solves the LP that is left when the whole numbers are fixed, whose vertex holds the rows far more closely.</summary>
    private Outcome? Polish(FleetMip rough, CostScaling scaling)
    {
        using var model = new FleetMip(index, Engine.Glop, Form(scaling));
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
