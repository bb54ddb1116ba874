using Lineup.Work;

namespace Lineup.Mip;

/// <summary>Runs <c>--method mip</c> for costs that are never negative, at a scale that suits the engine's absolute tolerances.</summary>
internal static class MipMethod
{
    /// <summary>About what a good plan costs in the engine's terms.</summary>
    private const double EngineUnits = 1e5;

    private const string Trouble = "The MIP solver lost precision, as it can where numbers span many orders of magnitude. Use the default method.";

    /// <param name="typicalCost">A guess at what a good plan costs. If the plan found is far from it, the model is solved again at that scale.</param>
    /// <param name="solve">Solves the model with the given cost counted as 1.</param>
    /// <param name="stop">The token that <paramref name="solve"/> heeds.</param>
    public static Outcome Solve(double typicalCost, Func<double, Outcome> solve, CancellationToken stop)
    {
        Outcome outcome = solve(typicalCost / EngineUnits);
        while (outcome.Objective is > 0 and var cost && (cost < typicalCost / 100 || cost > typicalCost * 1e4))
        {
            typicalCost = cost;
            Outcome again = solve(typicalCost / EngineUnits);
            outcome = again.Objective <= cost ? again : outcome with { Bound = again.Bound };
        }

        return outcome switch
        {
            { Objective: 0 } => outcome with { Bound = 0 },
            { Objective: { } cost } when outcome.Bound > cost * (1 + 1e-6) => outcome with { Bound = null, Messages = [Trouble] },
            { Plan: null, IsInfeasible: false } when !stop.IsCancellationRequested => outcome with { Messages = [Trouble] },
            _ => outcome,
        };
    }
}
