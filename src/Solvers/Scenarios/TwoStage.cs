using Lineup.Fleet;
using Lineup.Location;
using Lineup.Unification;
using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>How a problem's decisions divide into those that are committed now and those that adapt to each scenario.</summary>
internal abstract class TwoStage
{
    /// <summary>What a quantity may lose to a solver's tolerance, as the checkers allow.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The instance that the other scenarios are variants of.</summary>
    public abstract Instance First { get; }

    public static bool Suits(Instance instance) => instance is FleetInstance or LocationInstance or UnificationInstance;

    /// <exception cref="InvalidInputException">The problem has no commitment, or there is no such period.</exception>
    public static TwoStage Of(Instance first, string? commitThrough) => first switch
    {
        FleetInstance fleet => new FleetStages(fleet, commitThrough),
        LocationInstance or UnificationInstance when commitThrough is not null => throw new InvalidInputException(
            [new InputFault("settings", null, "commitThrough", "It names a period, and only a fleet has periods. Leave it out.")]),
        LocationInstance location => new LocationStages(location),
        UnificationInstance unification => new UnificationStages(unification),
        _ => throw new InvalidInputException([new InputFault("settings", null, "decide",
            $"One plan for all scenarios is found for location, unification and fleet, and this is {first.Problem}. Leave it out.")]),
    };

    /// <summary>Why a scenario cannot share a commitment with the first, if it cannot.</summary>
    public abstract string? Obstacle(Instance scenario);

    /// <summary>The plan with its committed rows alone.</summary>
    public abstract object Committed(object plan);

    /// <summary>A plan's commitment in plain words.</summary>
    public abstract string Describe(object plan);

    /// <summary>A scenario whose plans are only those that make the commitment of a plan.</summary>
    public abstract Instance Held(Instance scenario, object plan);

    /// <summary>A plan of a <see cref="Held"/> instance, as one of its scenario.</summary>
    public virtual object Released(object plan) => plan;

    /// <summary>The joint solve, from a plan for each of its scenarios if there are any.</summary>
    public abstract Step StepFor(Joint joint, IEnumerable<object>? start);

    /// <summary>Whether two plans make the same commitment.</summary>
    public bool Agree(object one, object other)
    {
        Dictionary<string, double> first = Amounts(one);
        Dictionary<string, double> second = Amounts(other);
        return first.Keys.Concat(second.Keys).All(key => Math.Abs(first.GetValueOrDefault(key) - second.GetValueOrDefault(key))
            <= Tolerance * Math.Max(1, first.GetValueOrDefault(key)));
    }

    /// <summary>A text that plans with the same commitment share.</summary>
    public string KeyOf(object plan) =>
        string.Join('\n', Amounts(plan).Select(row => $"{row.Key}\t{Words.Number(row.Value)}").Order(StringComparer.Ordinal));

    protected static string? Differ<T>(string what, IEnumerable<T> first, IEnumerable<T> other) =>
        first.SequenceEqual(other) ? null : $"It changes {what}, which one plan for all scenarios needs to be the same in each.";

    /// <summary>Each committed decision by a name of its own, with its quantity or 1.</summary>
    protected abstract Dictionary<string, double> Amounts(object plan);
}

/// <inheritdoc/>
internal abstract class TwoStage<TPlan> : TwoStage
    where TPlan : class
{
    public sealed override Step StepFor(Joint joint, IEnumerable<object>? start) =>
        new(new JointInstance<TPlan>(this, joint), start?.Cast<TPlan>().ToArray());

    /// <summary>The work of the extensive form. Its plan is an array of <typeparamref name="TPlan"/>.</summary>
    public abstract SplitWork Join(Instance whole, Joint joint, SolveOptions options, CancellationToken stop);
}
