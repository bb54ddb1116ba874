using Lineup.Rules;
using Lineup.Work;

namespace Lineup;

/// <summary>A planning problem with its data. An instance is immutable, and was checked when it was built.</summary>
public abstract class Instance
{
    private protected Instance()
    {
    }

    /// <summary>
    /// The problem's name in files: <c>fleet</c>, <c>unification</c>, <c>minimax</c>, <c>transport</c> or <c>campaign</c>.
    /// </summary>
    public abstract string Problem { get; }

    /// <summary>The values that <see cref="SolveOptions.Method"/> may take. The first is the default.</summary>
    public abstract IReadOnlyList<string> Methods { get; }

    /// <summary>Whether a larger objective is better, so that a bound lies above it.</summary>
    internal virtual bool Maximizes => false;

    /// <summary>The planner's own conditions.</summary>
    internal virtual IReadOnlyList<Rule> OwnRules => [];

    /// <summary>The limits that a planner could loosen, beside those rules.</summary>
    internal virtual IEnumerable<Requirement> Requirements => [];

    /// <summary>Rows that are valid, and are probably not what the planner meant.</summary>
    internal virtual IEnumerable<InputFault> Doubts => [];

    /// <summary>The same instance with other rules of the planner's own.</summary>
    internal virtual Instance WithOwnRules(IReadOnlyList<Rule> rules) => this;

    /// <summary>The same plan, saying where it stands against the rules.</summary>
    internal virtual object WithRuleValues(object plan, IReadOnlyList<RuleValue> values) => plan;

    /// <summary>
    /// Prepares a solve. The options are checked and name a method. Every process that takes part calls this, so the
    /// same instance and options must give work that reads the same parts.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    internal abstract SplitWork Start(SolveOptions options, CancellationToken stop = default);

    internal abstract Type PlanType { get; }

    internal abstract PlanCheck CheckUntyped(object plan);

    internal abstract Result CreateResult(Verdict verdict, object? plan);
}

/// <summary>An instance whose answer is a <typeparamref name="TPlan"/>.</summary>
/// <typeparam name="TPlan">The decisions that the problem asks for.</typeparam>
public abstract class Instance<TPlan> : Instance
    where TPlan : class
{
    private protected Instance()
    {
    }

    /// <summary>Finds the best plan and proves it. At the time limit, or when cancelled, returns the best plan and bound so far.</summary>
    /// <param name="options">The limits and the method, or <see langword="null"/> for the defaults.</param>
    /// <param name="progress">Told of the objective and bound as they move.</param>
    /// <param name="cancellation">Stops the solve early. It does not throw.</param>
    /// <exception cref="InvalidInputException">An option is out of range, or the data has a fault that only solving shows.</exception>
    public Result<TPlan> Solve(
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default) =>
        (Result<TPlan>)ThreadScheduler.Solve(this, options ?? new SolveOptions(), progress, cancellation);

    /// <summary>Tests a plan against every constraint and costs it from the instance's rows, with no code of the solver's.</summary>
    /// <param name="plan">Any plan, from a solve or from elsewhere.</param>
    public abstract PlanCheck Check(TPlan plan);

    internal sealed override Type PlanType => typeof(TPlan);

    internal sealed override PlanCheck CheckUntyped(object plan) => Check((TPlan)plan);

    internal sealed override Result CreateResult(Verdict verdict, object? plan) => new Result<TPlan>(verdict, (TPlan?)plan);
}
