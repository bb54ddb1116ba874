namespace Lineup;

/// <summary>The answer to an instance, and how sure it is.</summary>
public abstract class Result
{
    private protected Result(Verdict verdict) => Verdict = verdict;

    /// <summary>How much was proved.</summary>
    public SolveStatus Status => Verdict.Status;

    /// <summary>The plan's objective as the checker costed it, if there is a plan.</summary>
    public double? Objective => Verdict.Objective;

    /// <summary>A value that no plan can beat, if one is known.</summary>
    public double? Bound => Verdict.Bound;

    /// <summary><c>abs(objective − bound) / abs(objective)</c>, where that is a finite number.</summary>
    public double? Gap => Verdict.Gap;

    /// <summary>Why the solve ended.</summary>
    public StopReason StoppedBy => Verdict.StoppedBy;

    /// <summary>The name of the algorithm that gave the answer.</summary>
    public string Method => Verdict.Method;

    /// <summary>
    /// Whose word the bound is, or the proof that there is no plan: <c>lineup</c>, or the other solver that it rests on, such as
    /// <c>HiGHS</c>. That solver's tolerances then hold for it. It is <see langword="null"/> where nothing is proven.
    /// </summary>
    public string? BoundBy => Bound is null && Status != SolveStatus.Infeasible ? null : Verdict.BoundSource ?? "lineup";

    /// <summary>The phases that ran, in order, and why.</summary>
    public IReadOnlyList<SolvePhase> Phases => Verdict.Phases;

    /// <summary>Counts and timings by name. <c>seconds</c>, from the loaded instance to the checked plan, is always there.</summary>
    public IReadOnlyDictionary<string, double> Statistics => Verdict.Statistics;

    /// <summary>What a planner should know: why there is no plan, why there is no proof, or which condition chose the method.</summary>
    public IReadOnlyList<string> Messages => Verdict.Messages;

    /// <summary>The objective and bound over time, thinned to a few hundred points.</summary>
    public IReadOnlyList<SolveProgress> History => Verdict.History;

    internal Verdict Verdict { get; }

    internal abstract object? UntypedPlan { get; }
}

/// <summary>A result with its plan.</summary>
/// <typeparam name="TPlan">The decisions that the problem asks for.</typeparam>
public sealed class Result<TPlan> : Result
    where TPlan : class
{
    internal Result(Verdict verdict, TPlan? plan)
        : base(verdict) => Plan = plan;

    /// <summary>The best plan found, which has passed the checker, or <see langword="null"/> if there is none.</summary>
    public TPlan? Plan { get; }

    internal override object? UntypedPlan => Plan;
}
