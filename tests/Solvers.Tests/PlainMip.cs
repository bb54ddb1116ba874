using Google.OrTools.LinearSolver;

namespace Lineup.Tests;

/// <summary>A MIP written straight into SCIP, for oracles that share no code with the solvers.</summary>
internal sealed class PlainMip : IDisposable
{
    private readonly Solver solver = Solver.CreateSolver("SCIP");

    /// <summary>If given, it takes the cost of each variable that is added.</summary>
    public List<(Variable Variable, double Cost)>? Costs { get; set; }

    public Variable Add(double cost, double most = double.PositiveInfinity, bool whole = false, double least = 0)
    {
        Variable variable = solver.MakeVar(least, most, whole, "");
        solver.Objective().SetCoefficient(variable, cost);
        Costs?.Add((variable, cost));
        return variable;
    }

    public void Row(double least, double most, params IEnumerable<(Variable Variable, double Factor)> terms)
    {
        Constraint row = solver.MakeConstraint(least, most);
        foreach ((Variable variable, double factor) in terms)
        {
            row.SetCoefficient(variable, row.GetCoefficient(variable) + factor);
        }
    }

    public void AtMost(double? most, params IEnumerable<(Variable Variable, double Factor)> terms) =>
        Row(double.NegativeInfinity, most ?? double.PositiveInfinity, terms);

    /// <summary>The least value of an objective, or of the costs as they were added, unless there is no solution.</summary>
    public double? Minimum(IEnumerable<(Variable Variable, double Cost)>? objective = null)
    {
        if (objective is not null)
        {
            solver.Reset();
            solver.Objective().Clear();
            objective.ToList().ForEach(term => solver.Objective().SetCoefficient(term.Variable, term.Cost));
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.Objective().SetMinimization();
        Solver.ResultStatus status = solver.Solve(parameters);
        if (status == Solver.ResultStatus.OPTIMAL && !solver.VerifySolution(1e-5, log_errors: false))
        {
            // SCIP's presolve now and then gives a point that breaks a row.
            solver.Reset();
            parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
            status = solver.Solve(parameters);
        }

        return status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    /// <summary>Asserts that a result is this model's proven optimum, or that both have no plan.</summary>
    public void Confirm(Result result)
    {
        if (Minimum() is not { } optimum)
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            Assert.NotEmpty(result.Messages);
            return;
        }

        Assert.True(
            result.Status == SolveStatus.Optimal, $"{result.Method} ended at {result.Objective} and {result.Bound}, not {optimum}.");
        Assert.Equal(optimum, result.Objective.GetValueOrDefault(), (3e-6 * Math.Abs(optimum)) + 1e-6);
    }

    public void Dispose() => solver.Dispose();
}
