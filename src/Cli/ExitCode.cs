namespace Lineup.Cli;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A plan failed <c>verify</c>, a pipeline could not be reached, or Lineup itself failed.</summary>
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int Unknown = 4;

    public static int Of(SolveStatus status) => status switch
    {
        SolveStatus.Infeasible => Infeasible,
        SolveStatus.Unknown => Unknown,
        _ => Success,
    };

    /// <summary>That of a sweep, from the status of each scenario, the base's first.</summary>
    public static int Of(IReadOnlyList<string?> statuses) =>
        statuses.Any(status => status is "optimal" or "feasible") ? Success
        : statuses.Contains("unknown") ? Unknown
        : statuses is ["infeasible", ..] ? Infeasible
        : Failure;
}
