namespace Lineup.Scenarios;

/// <summary>One future that a plan must serve.</summary>
/// <typeparam name="TPlan">The plan of a location, unification or fleet instance.</typeparam>
/// <param name="Name">Its name.</param>
/// <param name="Instance">The problem as it is in this future.</param>
/// <param name="Weight">How much it counts. Weights need not add up to 1. With 0 it is costed, and has no say.</param>
public sealed record Scenario<TPlan>(string Name, Instance<TPlan> Instance, double Weight = 1)
    where TPlan : class;

/// <summary>How a commitment fares in one scenario.</summary>
/// <typeparam name="TPlan">The plan of a location, unification or fleet instance.</typeparam>
/// <param name="Scenario">The scenario's name.</param>
/// <param name="Plan">The commitment with all else adapted to the scenario, or <see langword="null"/> if no such plan is known.</param>
/// <param name="Objective">What that plan costs.</param>
/// <param name="Best">What the best plan for this scenario alone costs.</param>
public sealed record ScenarioCost<TPlan>(string Scenario, TPlan? Plan, double? Objective, double? Best)
    where TPlan : class
{
    /// <summary>How much more the commitment costs than the best plan.</summary>
    public double? Regret => Objective - Best;
}

/// <summary>What to commit to now, and what that comes to in each scenario.</summary>
/// <typeparam name="TPlan">The plan of a location, unification or fleet instance.</typeparam>
/// <param name="Commitment">A plan with only the rows that are the same in every scenario.</param>
/// <param name="Scenarios">In the order in which they were given.</param>
public sealed record Recommendation<TPlan>(TPlan Commitment, IReadOnlyList<ScenarioCost<TPlan>> Scenarios)
    where TPlan : class;

/// <summary>Finds one plan for all scenarios.</summary>
public static class Recommendation
{
    /// <summary>Finds the commitment that does best over some scenarios, and proves it.</summary>
    /// <typeparam name="TPlan">The plan of a location, unification or fleet instance.</typeparam>
    /// <param name="scenarios">Variants of one instance, with the same ids.</param>
    /// <param name="criterion">What the result's objective is.</param>
    /// <param name="options">The time limit and the gap hold for each scenario alone, and then for the commitment.</param>
    /// <param name="commitThrough">For a fleet, the last period whose building and sales are committed. Default: the first.</param>
    /// <param name="cancellation">Stops early with the best commitment so far. It does not throw.</param>
    /// <exception cref="InvalidInputException">An option or a weight is out of range, or the scenarios cannot share a plan.</exception>
    public static Result<Recommendation<TPlan>> Find<TPlan>(
        IEnumerable<Scenario<TPlan>> scenarios, Criterion criterion, SolveOptions? options = null, string? commitThrough = null,
        CancellationToken cancellation = default)
        where TPlan : class
    {
        var study = new Study([.. scenarios.Select(row => new Future(row.Name, row.Weight, () => row.Instance))], criterion, commitThrough);
        Conclusion found = study.Solve(options ?? new SolveOptions(), cancellation);
        return new Result<Recommendation<TPlan>>(found.Verdict, found.Chosen is not { } chosen ? null : new Recommendation<TPlan>(
            (TPlan)study.Stages.Committed(chosen.Plan),
            [
                .. chosen.Costs.Select((cost, row) =>
                    new ScenarioCost<TPlan>(study.Futures[row].Name, (TPlan?)cost.Plan, cost.Objective, found.Best[row])),
            ]));
    }
}
