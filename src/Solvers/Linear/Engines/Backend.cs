namespace Lineup.Linear.Engines;

/// <summary>What a <see cref="LinearModel"/> asks of a solver. Costs are in the solver's own terms.</summary>
internal abstract class Backend : IDisposable
{
    public abstract double Objective { get; }

    public abstract double Bound { get; }

    /// <summary>
    /// The objective and bound so far, and whether <see cref="Value"/> has that plan. Another thread may ask during a solve.
    /// </summary>
    public virtual (double Objective, double Bound)? SoFar => null;

    /// <summary>Told of the objective and the bound, on the solving thread, by an engine that must pause to give them.</summary>
    public Action<double, double>? Paused { get; set; }

    public abstract int AddVariable(double low, double high, double cost, bool whole);

    public abstract int AddRow(double low, double high);

    public abstract void Set(int row, int variable, double coefficient);

    public abstract void SetCost(int variable, double cost);

    public abstract void SetVariableRange(int variable, double low, double high);

    public abstract void SetRowRange(int row, double low, double high);

    public abstract double Value(int variable);

    public abstract double Dual(int row);

    public abstract LinearStatus Solve(double gap, TimeSpan? limit, double cutoff, string settings, CancellationToken stop);

    public abstract void Dispose();
}
