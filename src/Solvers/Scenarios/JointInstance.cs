using Lineup.Work;

namespace Lineup.Scenarios;

/// <summary>The scenarios that have a say, and the aggregate of their costs that is to be least.</summary>
internal sealed record Joint(IReadOnlyList<Future> Futures, Aggregate Aggregate)
{
    /// <summary>A bound on the aggregate.</summary>
    public double? Least { get; init; }

    /// <summary>The aggregate of a known plan.</summary>
    public double? Most { get; init; }

    /// <summary>About what a good plan comes to, for scaling.</summary>
    public double Magnitude => Math.Max(Math.Abs(Least ?? 0), Math.Abs(Most ?? 0)) is > 0 and var known ? known : 1;
}

/// <summary>All scenarios as one instance, the extensive form. Its plan is one for each, and they all make the same commitment.</summary>
internal sealed class JointInstance<TPlan>(TwoStage<TPlan> stages, Joint joint) : Instance<TPlan[]>
    where TPlan : class
{
    /// <summary>Where no plan is known, a regret is taken to be at most this many times the greatest optimum.</summary>
    private const double GreatRegret = 9;

    public override string Problem => stages.First.Problem;

    public override IReadOnlyList<string> Methods => stages.First.Methods;

    /// <summary>Whether a proof that there is no plan goes on to name the scenarios that conflict.</summary>
    private bool Explains { get; init; } = true;

    public override PlanCheck Check(TPlan[] plan)
    {
        PlanCheck[] checks = [.. joint.Futures.Select((future, row) => future.Load()!.CheckUntyped(plan[row]))];
        IEnumerable<string> violations = joint.Futures.SelectMany((future, row) => checks[row].Violations
            .Concat(stages.Agree(plan[0], plan[row]) ? [] : ["Its commitment is not that of the first scenario."])
            .Select(violation => $"In '{future.Name}': {violation}"));
        return new PlanCheck(joint.Aggregate.Over(checks.Select(check => (double?)check.Objective))!.Value, [.. violations]);
    }

    internal override SplitWork Start(SolveOptions options, CancellationToken stop = default)
    {
        // A regret's gap is a share of the level, and not of the aggregate, which lies above that.
        double gap = options.Gap * ((joint.Aggregate.Level / joint.Most) ?? (joint.Aggregate.Level is null ? 1 : 1 / (1 + GreatRegret)));
        SplitWork work = SolveProgress.GapBetween(joint.Most, joint.Least) <= gap
            ? new SettledWork(new Outcome("wait-and-see") { Bound = joint.Least })
            : stages.Join(this, joint, options with { Gap = Math.Max(gap, SolveOptions.LeastGap) }, stop);
        return new MappedWork<TPlan[]>(work, plans => plans, WhyNoPlan) { Amend = Tightened };
    }

    /// <summary>A joint model may leave slack above its worst case, or serve from further away than its plans do.</summary>
    private Outcome Tightened(Outcome outcome) => outcome is { Plan: TPlan[] plans, Objective: { } claimed }
        ? outcome with { Objective = Math.Min(claimed, Check(plans).Objective) }
        : outcome;

    /// <summary>
    /// The deletion filter of Chinneck and Dravnieks, "Locating minimal infeasible constraint sets in linear programs", on ever smaller
    /// runs of scenarios. It takes O(k log n) solves for k that conflict among n.
    /// </summary>
    private IReadOnlyList<string> WhyNoPlan(CancellationToken stop)
    {
        if (!Explains)
        {
            return ["No one plan meets them all."];
        }

        List<Future> conflict = [.. joint.Futures];
        for (int run = (conflict.Count + 1) / 2; run > 0; run = run == 1 ? 0 : (run + 1) / 2)
        {
            for (int first = 0; first < conflict.Count && !stop.IsCancellationRequested; first += run)
            {
                List<Future> rest = [.. conflict.Take(first), .. conflict.Skip(first + run)];
                if (rest.Count > 0 && HaveNoPlan(rest, stop))
                {
                    conflict = rest;
                    first -= run;
                }
            }
        }

        return conflict is [var only]
            ? [$"No plan meets '{only.Name}', even alone. Correct that, or give it weight 0."]
            : [$"No one plan meets these scenarios together: {Words.Ids(conflict.Select(future => future.Name))}. "
                + "Ease one of them, or give it weight 0."];
    }

    private bool HaveNoPlan(List<Future> some, CancellationToken stop)
    {
        Aggregate mean = Aggregate.Of(Criterion.Expected, [.. some.Select(_ => 1.0)], [])!;
        var part = new JointInstance<TPlan>(stages, new Joint(some, mean)) { Explains = false };
        return part.Solve(new SolveOptions { Gap = 0.99, Threads = 1 }, null, stop).Status == SolveStatus.Infeasible;
    }
}
