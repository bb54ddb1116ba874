namespace Lineup;

/// <summary>A result without its plan.</summary>
internal sealed record Verdict(
    SolveStatus Status,
    double? Objective,
    double? Bound,
    string Method,
    IReadOnlyDictionary<string, double> Statistics,
    IReadOnlyList<string> Messages,
    IReadOnlyList<SolveProgress> History)
{
    /// <summary>Why the scheduler stopped the work, if it did.</summary>
    public StopReason? Interruption { get; init; }

    /// <summary>The gap that was asked for, within which a plan counts as optimal.</summary>
    public double RequestedGap { get; init; } = new SolveOptions().Gap;

    public string? BoundSource { get; init; }

    public IReadOnlyList<SolvePhase> Phases { get; init; } = [];

    /// <summary>What the gap is a share of, where that is not the objective, since a regret may be 0.</summary>
    public double? GapUnit { get; init; }

    public double? Gap => GapUnit is { } unit ? (Objective - Bound) / unit : SolveProgress.GapBetween(Objective, Bound);

    public StopReason StoppedBy =>
        Status is SolveStatus.Optimal or SolveStatus.Infeasible ? StopReason.Proof : Interruption ?? StopReason.Method;
}
