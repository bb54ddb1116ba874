namespace Lineup;

/// <summary>How much a solve proved.</summary>
public enum SolveStatus
{
    /// <summary>It stopped before any plan was found.</summary>
    Unknown,

    /// <summary>A valid bound lies within the requested gap of the plan.</summary>
    Optimal,

    /// <summary>There is a plan, but no proof that it is the best.</summary>
    Feasible,

    /// <summary>No plan exists. The messages say why.</summary>
    Infeasible,
}
