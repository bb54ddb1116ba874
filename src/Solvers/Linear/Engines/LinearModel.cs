namespace Lineup.Linear.Engines;

/// <summary>The general solvers. Take no duals from <see cref="HighsLp"/>, which goes through OR-Tools and gets wrong ones.</summary>
internal enum Engine
{
    Glop,
    Clp,
    Scip,
    Highs,
    HighsLp,

    /// <summary>Lineup's own, a <see cref="SimplexBackend"/>.</summary>
    Simplex,
}

/// <summary>How a <see cref="LinearModel"/> ended.</summary>
internal enum LinearStatus
{
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

/// <summary>An LP or MIP to minimise in a general solver, on one thread, with variables and rows as indexes.</summary>
/// <param name="engine">The solver.</param>
/// <param name="scaling">How it sees costs, if not as they are. All figures in and out stay in the caller's units.</param>
internal sealed class LinearModel(Engine engine, CostScaling? scaling = null) : IDisposable
{
    /// <summary>How long a stopped engine may take to hand over its plan.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly Backend backend = engine switch
    {
        Engine.Highs => new HighsBackend(),
        Engine.Simplex => new SimplexBackend(),
        _ => new OrToolsBackend(engine),
    };

    private readonly (double Unit, double Largest) costs = scaling is var (unit, largest) ? (unit, largest) : (1, double.PositiveInfinity);
    private Task<LinearStatus>? solving;

    public double Objective => backend.Objective * costs.Unit;

    /// <summary>A MIP's proven bound.</summary>
    public double Bound => backend.Bound * costs.Unit;

    /// <summary>Told of the objective and the bound during a solve, where the engine gives them.</summary>
    public Action<double?, double?>? Progress { get; set; }

    /// <summary>Further settings in the engine's own syntax.</summary>
    public string Settings { get; set; } = "";

    /// <summary>For HiGHS: plans that cost this much or more are of no interest, and a model with no other counts as infeasible.</summary>
    public double Cutoff { get; set; } = double.PositiveInfinity;

    public int AddVariable(double low, double high, double cost, bool whole = false) => backend.AddVariable(low, high, Scaled(cost), whole);

    public int AddRow(double low, double high, params ReadOnlySpan<(int Variable, double Coefficient)> terms)
    {
        int row = backend.AddRow(low, high);
        foreach ((int variable, double coefficient) in terms)
        {
            Set(row, variable, coefficient);
        }

        return row;
    }

    public void Set(int row, int variable, double coefficient) => backend.Set(row, variable, coefficient);

    public void SetCost(int variable, double cost) => backend.SetCost(variable, Scaled(cost));

    public void SetVariableRange(int variable, double low, double high) => backend.SetVariableRange(variable, low, high);

    public void SetRowRange(int row, double low, double high) => backend.SetRowRange(row, low, high);

    public double Value(int variable) => backend.Value(variable);

    public double Dual(int row) => backend.Dual(row) * costs.Unit;

    /// <summary>
    /// Solves the model. A MIP engine can be deaf to a stop for many seconds, so it runs on a thread of its own, and is left to end there
    /// if it has not answered in time. The model must not be solved again after that.
    /// </summary>
    public LinearStatus Solve(double gap = 0, TimeSpan? limit = null, CancellationToken stop = default)
    {
        if (stop.IsCancellationRequested)
        {
            return LinearStatus.Unknown;
        }

        if (engine is not (Engine.Scip or Engine.Highs) || !stop.CanBeCanceled)
        {
            return Run();
        }

        backend.Paused = Progress is { } report ? (objective, bound) => report(objective * costs.Unit, bound * costs.Unit) : null;
        solving = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([solving], Glance) < 0 && !stop.IsCancellationRequested)
        {
            if (backend.SoFar is var (objective, bound))
            {
                Progress?.Invoke(objective * costs.Unit, bound * costs.Unit);
            }
        }

        return Task.WaitAny([solving], backend.SoFar is null ? Grace : Glance) == 0 ? solving.GetAwaiter().GetResult()
            : backend.SoFar is null ? LinearStatus.Unknown
            : LinearStatus.Feasible;

        LinearStatus Run() => backend.Solve(gap, limit, Cutoff / costs.Unit, Settings, stop);
    }

    public void Dispose()
    {
        if (solving is { IsCompleted: false })
        {
            _ = solving.ContinueWith(_ => backend.Dispose(), TaskScheduler.Default);
        }
        else
        {
            backend.Dispose();
        }
    }

    private double Scaled(double cost) => Math.Min(cost / costs.Unit, costs.Largest);
}
