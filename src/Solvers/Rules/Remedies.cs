using System.Globalization;
using Lineup.Work;

namespace Lineup.Rules;

/// <summary>A rule or a limit of an instance that a planner could loosen.</summary>
/// <param name="Name">What it is called in a sentence.</param>
/// <param name="Lift">The same instance, or one that is already loosened, without it.</param>
/// <param name="Remedy">
/// The change that would allow a plan, to follow "It would do to", or <see langword="null"/> if the plan needs none. It is given the plan,
/// and the instance without it that the plan is for.
/// </param>
internal sealed record Requirement(string Name, Func<Instance, Instance> Lift, Func<object, Instance, string?> Remedy)
{
    /// <summary>Rules that say the same in the lifted instance, so that a penalty can keep a plan close to it.</summary>
    public IReadOnlyList<Rule> StandIns { get; init; } = [];

    /// <summary>In place of those, where it is lifted alone: an instance with the same plans, whose best comes closest to it.</summary>
    public Func<Instance, Instance>? Aim { get; init; }
}

/// <summary>
/// Says what would give a plan to an instance that has none: requirements that conflict, found by the deletion filter, and changes that
/// are enough, found by an elastic solve (Chinneck, "Feasibility and Infeasibility in Optimization"). Each change is read from a plan for
/// the whole instance that needs no other, so following it gives a plan.
/// </summary>
internal sealed class Remedies
{
    private const long Patience = 2 * WorkClock.Second;
    private const double Gap = 1e-5;
    private const int MostRemedies = 6;

    /// <summary>What the whole breach of a stand-in costs, as a multiple of a plan's cost.</summary>
    private const double Weight = 1000;

    private readonly Instance instance;
    private readonly CancellationToken stop;
    private readonly Requirement[] requirements;

    public Remedies(Instance instance, CancellationToken stop)
    {
        Rule[] rules = RuleBook.Named(instance.OwnRules);
        this.instance = rules.Length == 0 ? instance : instance.WithOwnRules(rules);
        this.stop = stop;
        requirements = [.. rules.Where(rule => rule.Penalty is null).Select(Of), .. instance.Requirements.Where(CanBeLifted)];
    }

    /// <summary>A figure for advice, with at most six digits, that is no less than what a plan needs but for rounding.</summary>
    /// <param name="value">The figure.</param>
    /// <param name="beside">What it is added to, whose rounding it shares.</param>
    public static string AtLeast(double value, double beside = 0)
    {
        double near = double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Words.Number(
            near >= value - (1e-12 * Math.Abs(value + beside)) ? near : near + Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 5));
    }

    /// <summary>As <see cref="AtLeast"/>, from the other side.</summary>
    public static string AtMost(double value) => Words.Number(0 - double.Parse(AtLeast(-value), CultureInfo.InvariantCulture));

    /// <summary>The conflict and its remedies, in sentences; none if there is no plan even with every requirement lifted.</summary>
    public List<string> Give()
    {
        if (requirements.Length == 0 || HasNoPlan(requirements))
        {
            return [];
        }

        List<Requirement> conflict = [.. requirements];
        foreach (Requirement candidate in requirements.Reverse().Where(_ => conflict.Count > 1))
        {
            if (HasNoPlan(requirements.Except(conflict).Append(candidate)))
            {
                conflict.Remove(candidate);
            }
        }

        List<string> remedies = [.. conflict.Take(MostRemedies).Select(alone => Remedy([alone])).OfType<string>()];
        remedies.AddRange(remedies.Count == 0 && Remedy(requirements) is { } together ? [together] : []);
        string[] names = [.. conflict.Select(requirement => requirement.Name)];
        return [names is [var only] ? $"No plan can keep to {only}."
            : $"No plan can keep to all of these at once: {Words.List(names)}.", .. remedies];
    }

    /// <summary>A plan that breaks one requirement if that will do, and by little, and is otherwise as cheap as can be.</summary>
    public object? ClosestPlan() =>
        requirements.Length == 0 || HasNoPlan(requirements) ? null
        : requirements.Select(alone => (Requirement[])[alone]).Append(requirements)
            .Select(lifted => Closest(lifted, mayAim: false)).FirstOrDefault(plan => plan is not null);

    private static Requirement Of(Rule rule) => new(
        $"the rule '{rule.Id}'",
        own => own.WithOwnRules([.. own.OwnRules.Where(other => other.Id != rule.Id)]),
        (plan, lifted) => lifted.WithOwnRules([rule]).CheckUntyped(plan).RuleRemedies.SingleOrDefault())
    {
        StandIns = [rule],
    };

    /// <summary>It cannot be where a rule needs its figure.</summary>
    private bool CanBeLifted(Requirement limit)
    {
        try
        {
            limit.Lift(instance);
            return true;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private Instance Without(IEnumerable<Requirement> lifted) => lifted.Aggregate(instance, (own, requirement) => requirement.Lift(own));

    private bool HasNoPlan(IEnumerable<Requirement> lifted) => Solve(() => Without(lifted), _ => true).IsInfeasible;

    private string? Remedy(Requirement[] lifted)
    {
        if (Closest(lifted, mayAim: true) is not { } plan)
        {
            return null;
        }

        Instance loose = Without(lifted);
        string[] changes = [.. lifted.Select(requirement => requirement.Remedy(plan, loose)).OfType<string>()];
        return changes.Length == 0 ? null : $"It would do to {string.Join(", and to ", changes)}.";
    }

    private object? Closest(Requirement[] lifted, bool mayAim)
    {
        if (mayAim && lifted is [{ Aim: { } aim }] && Solve(() => aim(Without(lifted))).Plan is { } aimed)
        {
            return aimed;
        }

        Outcome free = Solve(() => Without(lifted));
        Rule[] standIns = [.. lifted.SelectMany(requirement => requirement.StandIns)
            .Select((rule, number) => rule with { Id = $"\u001f{number}", Penalty = 1 })];
        return free.Plan is null || standIns.Length == 0 ? free.Plan : Solve(Elastic).Plan ?? free.Plan;

        Instance Elastic()
        {
            Instance loose = Without(lifted);
            ILookup<string, double> breaches =
                loose.WithOwnRules(standIns).CheckUntyped(free.Plan).Rules.ToLookup(row => row.Id, row => row.Penalty);
            double cost = Weight * (free.Objective is { } objective and not 0 ? Math.Abs(objective) : 1);
            return loose.WithOwnRules(
            [
                .. loose.OwnRules,
                .. standIns.Select(rule => rule with { Penalty = cost / (breaches[rule.Id!].Sum() is > 1e-3 and var breach ? breach : 1) }),
            ]);
        }
    }

    /// <summary>A loosened instance can be too large to solve, and then shows nothing.</summary>
    private Outcome Solve(Func<Instance> loosened, Func<double, bool>? isEnough = null)
    {
        try
        {
            return stop.IsCancellationRequested ? new Outcome("none") : Probe.Run(loosened(), Gap, Patience, stop, isEnough);
        }
        catch (InvalidInputException)
        {
            return new Outcome("none");
        }
    }
}
