namespace Lineup.Work;

/// <summary>A result without its plan.</summary>
internal sealed record Verdict(
    SolveStatus Status,
    double? Objective,
    double? Bound,
    string Method,
    IReadOnlyDictionary<string, double> Statistics,
    IReadOnlyList<string> Messages,
    IReadOnlyList<SolveProgress> History);
