using Google.OrTools.LinearSolver;

namespace Lineup.Linear.Engines;

/// <summary>A solver behind OR-Tools' own interface. The native library loads when the first one is made.</summary>
internal sealed class OrToolsBackend : Backend
{
    /// <summary>This propagator serves nonlinear models, and fails when a solve goes on after a pause.</summary>
    private const string Resumable = "propagating/genvbounds/freq = -1";

    private readonly Engine engine;
    private readonly Solver solver;
    private readonly Objective objective;
    private readonly List<Variable> variables = [];
    private readonly List<Constraint> rows = [];

    public OrToolsBackend(Engine engine)
    {
        this.engine = engine;
        string name = engine == Engine.HighsLp ? "HIGHS_LP" : engine.ToString().ToUpperInvariant();
        solver = NativeLibraries.Load("OR-Tools", () => Solver.CreateSolver(name))
            ?? throw new InvalidOperationException($"This build of OR-Tools has no {name}.");
        objective = solver.Objective();
        objective.SetMinimization();
    }

    public override double Objective => objective.Value();

    public override double Bound => objective.BestBound();

    public override int AddVariable(double low, double high, double cost, bool whole)
    {
        variables.Add(solver.MakeVar(low, high, whole, ""));
        objective.SetCoefficient(variables[^1], cost);
        return variables.Count - 1;
    }

    public override int AddRow(double low, double high)
    {
        rows.Add(solver.MakeConstraint(low, high, ""));
        return rows.Count - 1;
    }

    public override void Set(int row, int variable, double coefficient) => rows[row].SetCoefficient(variables[variable], coefficient);

    public override void SetCost(int variable, double cost) => objective.SetCoefficient(variables[variable], cost);

    public override void SetVariableRange(int variable, double low, double high) => variables[variable].SetBounds(low, high);

    public override void SetRowRange(int row, double low, double high) => rows[row].SetBounds(low, high);

    public override double Value(int variable) => variables[variable].SolutionValue();

    public override double Dual(int row) => rows[row].DualValue();

    public override LinearStatus Solve(double gap, TimeSpan? limit, double cutoff, string settings, CancellationToken stop)
    {
        using var parameters = new MPSolverParameters();
        if (engine == Engine.Scip)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        }

        if (limit is { } time)
        {
            solver.SetTimeLimit(Math.Max(1, (long)time.TotalMilliseconds));
        }

        settings = engine switch
        {
            Engine.Scip => "misc/catchctrlc = FALSE\n",
            Engine.HighsLp => "output_flag=false\nthreads=1\n",
            _ => "",
        } + settings;
        using var interrupter = new Interrupter(solver, stop);
        bool pauses = engine == Engine.Scip && Paused is not null && limit is null;
        return (pauses ? SolveWithPauses(parameters, settings, stop) : Solve(parameters, settings)) switch
        {
            Solver.ResultStatus.OPTIMAL => LinearStatus.Optimal,
            Solver.ResultStatus.FEASIBLE => LinearStatus.Feasible,
            Solver.ResultStatus.INFEASIBLE when !stop.IsCancellationRequested => LinearStatus.Infeasible,
            _ => LinearStatus.Unknown,
        };
    }

    public override void Dispose() => solver.Dispose();

    private Solver.ResultStatus Solve(MPSolverParameters parameters, string settings)
    {
        if (settings != "")
        {
            solver.SetSolverSpecificParametersAsString(settings);
        }

        return solver.Solve(parameters);
    }

    /// <summary>
    /// OR-Tools lets nobody look into a running SCIP. So it is stopped whenever its nodes have grown by a quarter, and then goes on
    /// where it was. Nothing shows until its root is done.
    /// </summary>
    private Solver.ResultStatus SolveWithPauses(MPSolverParameters parameters, string settings, CancellationToken stop)
    {
        for (long nodes = 1; ; nodes += 1 + (nodes / 4))
        {
            Solver.ResultStatus status = Solve(parameters, $"{settings}\n{Resumable}\nlimits/nodes = {nodes}\n");
            if (status == Solver.ResultStatus.ABNORMAL && !stop.IsCancellationRequested)
            {
                // Some of SCIP's plug-ins fail on being resumed. It then starts again, and is not paused.
                parameters.SetIntegerParam(MPSolverParameters.IntegerParam.INCREMENTALITY, 0);
                return Solve(parameters, $"{settings}\nlimits/nodes = -1\n");
            }

            if (status is not (Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED)
                || stop.IsCancellationRequested
                || solver.Nodes() < nodes)
            {
                return status;
            }

            if (status == Solver.ResultStatus.FEASIBLE)
            {
                Paused!(Objective, Bound);
            }
        }
    }
}
