using Lineup.Work;

namespace Lineup.Linear.Engines;

/// <summary>Runs <c>--method mip</c> for costs that are never negative, at a scale that suits the engine's absolute tolerances.</summary>
internal static class MipMethod
{
    /// <summary>About what a good plan costs in the engine's terms.</summary>
    private const double EngineUnits = 1e5;

    /// <summary>
    /// Prohibitive costs are lowered to this, and raised only while the proof fails: the engine profits from a share of -1e-8 of a huge
    /// cost.
    /// </summary>
    private const double MildCost = 10 * EngineUnits;

    private const string Trouble =
        "The MIP solver lost precision, as it can where numbers span many orders of magnitude. Use the default method.";

    /// <param name="typicalCost">
    /// A guess at what a good plan costs. If the plan found is far from it, the model is solved again at that scale.
    /// </param>
    /// <param name="gap">The relative gap that counts as optimal.</param>
    /// <param name="solve">Solves the model with its costs scaled.</param>
    /// <param name="stop">The token that <paramref name="solve"/> heeds.</param>
    public static Outcome Solve(double typicalCost, double gap, Func<CostScaling, Outcome> solve, CancellationToken stop)
    {
        Outcome outcome = solve(new CostScaling(typicalCost / EngineUnits, MildCost));
        while (outcome.Objective is > 0 and var cost && (cost < typicalCost / 100 || cost > typicalCost * 1e4))
        {
            typicalCost = cost;
            outcome = Combine(outcome, solve(new CostScaling(cost / EngineUnits, MildCost)));
        }

        foreach (double largest in (double[])[1e2 * MildCost, 1e4 * MildCost, 1e6 * MildCost])
        {
            if (outcome.Objective is > 0 and var cost && !(outcome.Bound >= cost * (1 - gap)) && !stop.IsCancellationRequested)
            {
                outcome = Combine(outcome, solve(new CostScaling(cost / EngineUnits, largest)));
            }
        }

        return outcome switch
        {
            { Objective: 0 } => outcome with { Bound = 0 },
            { Objective: { } cost } when outcome.Bound > cost * (1 + 1e-6) => outcome with { Bound = null, Messages = [Trouble] },
            { Plan: null, IsInfeasible: false } when !stop.IsCancellationRequested => outcome with { Messages = [Trouble] },
            _ => outcome,
        };
    }

    /// <summary>The better plan, with the bound from the later and better scaled solve.</summary>
    private static Outcome Combine(Outcome earlier, Outcome later) =>
        later.Objective <= earlier.Objective ? later : earlier with { Bound = later.Bound };
}
