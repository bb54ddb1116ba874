namespace Lineup.Scenarios;

/// <summary>What a <see cref="Study"/> keeps of one of its solves.</summary>
internal sealed record Answer(SolveStatus Status, double? Objective, double? Bound, object? Plan)
{
    /// <summary>The widest gap at which an objective stands for the optimum.</summary>
    public const double ProofGap = 1e-6;

    public static Answer Unknown { get; } = new(SolveStatus.Unknown, null, null, null);

    public static Answer Infeasible { get; } = new(SolveStatus.Infeasible, null, null, null);

    public string? Method { get; init; }

    public StopReason? StoppedBy { get; init; }

    public string? BoundSource { get; init; }

    public IReadOnlyList<SolvePhase> Phases { get; init; } = [];

    public IReadOnlyList<string> Messages { get; init; } = [];

    public IReadOnlyDictionary<string, double> Statistics { get; init; } = new Dictionary<string, double>();

    public bool IsProven => SolveProgress.GapBetween(Objective, Bound) <= ProofGap;

    public static Answer Of(Result result) => new(result.Status, result.Objective, result.Bound, result.UntypedPlan)
    {
        Method = result.Method,
        StoppedBy = result.StoppedBy,
        BoundSource = result.Verdict.BoundSource,
        Phases = result.Phases,
        Messages = result.Messages,
        Statistics = result.Statistics,
    };
}

/// <summary>A commitment, and its least cost in each scenario.</summary>
/// <param name="Plan">Any plan that makes the commitment.</param>
/// <param name="Costs">By scenario.</param>
internal sealed record Trial(object Plan, IReadOnlyList<Answer> Costs)
{
    /// <summary>The criterion's value, if it meets every scenario that has a say.</summary>
    public double? Objective { get; init; }
}

/// <summary>What a <see cref="Study"/> has found.</summary>
/// <param name="Verdict">Its objective is the criterion's value.</param>
/// <param name="Chosen">The recommendation, if there is one.</param>
/// <param name="Best">By scenario, the least cost of any plan.</param>
internal sealed record Conclusion(Verdict Verdict, Trial? Chosen, IReadOnlyList<double?> Best)
{
    /// <summary>The commitment of the first scenario's own best plan.</summary>
    public Trial? OfBase { get; init; }

    /// <summary>The planner's own commitment.</summary>
    public Trial? Today { get; init; }
}
