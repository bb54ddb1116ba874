using Lineup.Work;

namespace Lineup.Rules;

/// <summary>
/// Solves an instance that has rules. Where it has a faster method without them, that goes first: its bound holds, and if its best plan
/// keeps the rules, nothing more is needed. It is left as soon as a good plan breaks one.
/// </summary>
/// <param name="instance">The instance.</param>
/// <param name="options">The checked options.</param>
/// <param name="isFasterWithout">Whether to begin without the rules.</param>
/// <param name="withRules">Prepares the solve with them.</param>
/// <param name="stop">Abandons the building of a model.</param>
internal sealed class RuledWork(
    Instance instance, SolveOptions options, bool isFasterWithout, Func<CancellationToken, SplitWork> withRules, CancellationToken stop)
    : StagedWork<RuledWork.Stage>(instance, options, new Stage(!isFasterWithout || options.Method != instance.Methods[0]), stop)
{
    /// <summary>A plan within this gap that breaks a rule is taken as a sign that the best does too.</summary>
    private const double Close = 0.01;

    /// <summary>The rounds after which any plan that breaks a rule, or the lack of a plan, is such a sign.</summary>
    private const int Patience = 10;

    private readonly Instance instance = instance;
    private readonly SolveOptions options = options;

    protected override StageWork Begin(Stage stage, CancellationToken stop)
    {
        if (stage.HasRules)
        {
            return new StageWork(withRules(stop)) { IsExact = true };
        }

        SplitWork free = instance.WithOwnRules([]).Start(options, stop);
        return new StageWork(free)
        {
            IsEnough = rounds => !(SolveProgress.GapBetween(Objective, free.Objective) <= options.Gap)
                && (rounds >= Patience || SolveProgress.GapBetween(free.Objective, free.Bound) <= Close),
        };
    }

    protected override Stage? After(Stage stage, Outcome found) => stage.HasRules || IsProven ? null : new Stage(HasRules: true);

    protected override void Write(BinaryWriter writer, Stage stage) => writer.Write(stage.HasRules);

    protected override Stage Read(BinaryReader reader) => new(reader.ReadBoolean());

    internal sealed record Stage(bool HasRules);
}
