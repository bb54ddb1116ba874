namespace Lineup.Work;

/// <summary>One solve, as every scheduler sees it: the work, its history, and the checks that make its outcome a result.</summary>
/// <remarks>
/// A scheduler within one process calls <see cref="Work"/> and <see cref="Merge"/>. One that stores bytes calls
/// <see cref="Deal"/>, <see cref="RunPart"/> and <see cref="Collect"/>, which tag them with their <see cref="Layout"/>.
/// </remarks>
internal sealed class SolveRun
{
    /// <summary>The form of a saved solve: its history, a <see cref="Checkpoint"/>, and the work's own tagged state.</summary>
    private const int SavedForm = 2;
    private const int LongestHistory = 400;
    private const string Restarted =
        "The search was saved in a layout that this release does not read, so it started again from its root, with its best plan.";

    private readonly Instance instance;
    private List<SolveProgress> history = [];
    private Checkpoint saved = Checkpoint.Empty;

    /// <summary>A checked plan that the work did not find itself, and a bound from before it last started.</summary>
    private Outcome carried = new("none");

    /// <exception cref="InvalidInputException">An option is out of range.</exception>
    public SolveRun(Instance instance, SolveOptions options, CancellationToken stop = default)
    {
        this.instance = instance;
        Options = options.CheckedFor(instance);
        Work = Start(stop);
    }

    public SolveOptions Options { get; }

    public SplitWork Work { get; private set; }

    /// <summary>Whether the work has gone back to its root, because what was stored is in another layout.</summary>
    public bool HasRestarted { get; private set; }

    private double? Objective => Better(Work.Objective, carried.Objective);

    private double? Bound => Tighter(IfFinite(Work.Bound), carried.Bound);

    /// <summary>Gives the work a plan to beat, before its first round. One that fails the checker is passed over.</summary>
    public void StartFrom(object plan)
    {
        if (instance.CheckUntyped(plan) is { IsValid: true } check)
        {
            carried = carried with { Plan = plan, Objective = check.Objective };
            Work.StartFrom(check.Objective);
        }
    }

    /// <summary>The next round's parts, tagged, and what they hold.</summary>
    public (IReadOnlyList<byte[]> Parts, PartKind Kind) Deal(Schedule schedule)
    {
        IReadOnlyList<byte[]> parts = Work.Split(schedule);
        return ([.. parts.Select(part => Layout.Tag(part))], Work.KindOf(parts[0]));
    }

    /// <summary>Runs a tagged part. One in another layout gives an empty output.</summary>
    public byte[] RunPart(byte[] part, Slice slice)
    {
        try
        {
            return Layout.Untag(part) is { } own ? Layout.Tag(Work.Run(own, slice)) : [];
        }
        catch (OtherLayoutException)
        {
            return [];
        }
    }

    /// <summary>Merges tagged outputs. If one is in another layout its nodes are lost, so the work goes on from its root.</summary>
    public SolveProgress Collect(IReadOnlyList<byte[]> outputs, double seconds)
    {
        byte[][] own = [.. outputs.Select(Layout.Untag).OfType<byte[]>()];
        if (own.Length == outputs.Count)
        {
            return Merge(own, seconds);
        }

        Outcome known = BestOutcome();
        Restart(known.Plan, known.Bound, known.BoundSource);
        return Note(seconds, Objective, Bound);
    }

    /// <summary>Merges a round's outputs, and notes where the solve stands at this time.</summary>
    public SolveProgress Merge(IReadOnlyList<byte[]> outputs, double seconds)
    {
        Work.Merge(outputs);
        return Note(seconds, Objective, Bound);
    }

    public SolveProgress Note(double seconds, double? objective, double? bound)
    {
        var point = new SolveProgress(seconds, IfFinite(objective), IfFinite(bound));
        if (history.Count == 0 || history[^1] with { Seconds = seconds } != point)
        {
            if (history.Count == LongestHistory)
            {
                history = [.. history.Where((_, index) => index % 2 == 0)];
            }

            history.Add(point);
        }

        return point;
    }

    public byte[] Save() => Bytes.Write(writer =>
    {
        if (Objective != saved.Objective && BestOutcome().Plan is { } plan)
        {
            saved = new Checkpoint(Checkpoint.Encode(plan), Objective, null);
        }

        writer.Write(SavedForm);
        writer.WriteList(history, point =>
        {
            writer.Write(point.Seconds);
            writer.WriteOptional(point.Objective);
            writer.WriteOptional(point.Bound);
        });
        (saved with { Bound = Bound }).Write(writer);
        writer.WriteArray<byte>(Layout.Tag(Bytes.Write(own =>
        {
            own.Write(carried.Plan is not null && carried.Objective == Objective);
            own.WriteOptional(carried.Bound);
            own.WriteOptionalText(carried.BoundSource);
            own.WriteList(carried.Messages, own.Write);
            Work.Save(own);
        })));
    });

    /// <summary>Takes up a saved solve where it stood, or from its root with its plan and bound if its layout is another.</summary>
    /// <exception cref="InvalidDataException">A later release saved it.</exception>
    public void Restore(byte[] state)
    {
        using BinaryReader reader = Bytes.Read(state);
        int form = reader.ReadInt32();
        if (form is < 1 or > SavedForm)
        {
            throw new InvalidDataException($"The solve was saved in form {form}, and this release reads forms up to {SavedForm}.");
        }

        history = reader.ReadList(() => new SolveProgress(reader.ReadDouble(), reader.ReadOptional(), reader.ReadOptional()));
        if (form == 1)
        {
            Restart(FirstFormPlan(reader), null, null);
            return;
        }

        saved = Checkpoint.Read(reader);
        if (Layout.Untag(reader.ReadArray<byte>()) is not { } bytes)
        {
            Restart(saved.Decode(instance.PlanType), saved.Bound, "an earlier release");
            return;
        }

        using BinaryReader own = Bytes.Read(bytes);
        object? plan = own.ReadBoolean() ? saved.Decode(instance.PlanType) : null;
        carried = carried with
        {
            Plan = plan,
            Objective = plan is null ? null : saved.Objective,
            Bound = own.ReadOptional(),
            BoundSource = own.ReadOptionalText(),
            Messages = own.ReadList(own.ReadString),
        };
        Work.Restore(own);
    }

    /// <summary>Checks the plan and decides the status.</summary>
    /// <param name="seconds">The time since the solve began, read once the plan is checked.</param>
    /// <param name="interruption">Why the scheduler stopped the work, if it did.</param>
    /// <exception cref="InvalidOperationException">The solver and the checker disagree, which is a defect in Lineup.</exception>
    public Result Finish(Func<double> seconds, StopReason? interruption = null)
    {
        Outcome outcome = BestOutcome();
        double? objective = outcome.Plan is null ? null : Audit.Objective(instance, outcome.Plan, outcome.Objective);
        if (outcome.IsInfeasible && objective is not null)
        {
            throw Audit.Defect($"The solver says that there is no plan, and one at {objective:R} has passed the checker.");
        }

        double? bound = outcome.IsInfeasible ? null : Audit.Bound(outcome.Bound, objective, instance.Maximizes);
        SolveStatus status = objective is null
            ? outcome.IsInfeasible ? SolveStatus.Infeasible : SolveStatus.Unknown
            : Audit.StatusOf(objective.Value, bound, Options.Gap);
        interruption ??= Work.IsDone ? null : StopReason.TimeLimit;
        List<string> messages = [.. outcome.Messages];
        if (interruption is not null && status is SolveStatus.Feasible or SolveStatus.Unknown)
        {
            messages.Add(objective is null ? "Stopped before any plan was found." : "Stopped before the proof was complete.");
        }

        if (outcome.BoundSource is { } source && status is SolveStatus.Optimal or SolveStatus.Infeasible)
        {
            messages.Add($"The proof rests on {source}, and holds within its tolerances.");
        }

        double elapsed = seconds();
        var statistics = new Dictionary<string, double>([new("seconds", elapsed), .. outcome.Statistics]);
        SolveProgress[] points = [.. history, new SolveProgress(elapsed, objective, bound)];
        var verdict = new Verdict(status, objective, bound, outcome.Method, statistics, [.. messages.Distinct()], points)
        {
            Interruption = interruption,
            RequestedGap = Options.Gap,
            BoundSource = outcome.BoundSource,
            Phases = outcome.Phases,
        };
        return instance.CreateResult(verdict, outcome.Plan);
    }

    private static double? IfFinite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private double? Better(double? one, double? other) => one is null || (instance.Maximizes ? other > one : other < one) ? other : one;

    private double? Tighter(double? one, double? other) => one is null || (instance.Maximizes ? other < one : other > one) ? other : one;

    /// <summary>The work's outcome, with the carried plan and bound where those are better.</summary>
    private Outcome BestOutcome()
    {
        Outcome outcome = Work.Finish();
        double? bound = Tighter(IfFinite(outcome.Bound), carried.Bound);
        outcome = outcome with
        {
            Bound = bound,
            BoundSource = bound == IfFinite(outcome.Bound) || outcome.IsInfeasible ? outcome.BoundSource : carried.BoundSource,
            Messages = [.. outcome.Messages, .. carried.Messages],
        };
        return carried.Plan is not null && (outcome.Plan is null || Better(outcome.Objective, carried.Objective) != outcome.Objective)
            ? outcome with { Plan = carried.Plan, Objective = carried.Objective }
            : outcome;
    }

    /// <summary>A solve that is stopped while its model is built has nothing to say.</summary>
    private SplitWork Start(CancellationToken stop)
    {
        try
        {
            return new ExplainedWork(instance.Start(Options, stop));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new SettledWork(new Outcome("none"));
        }
    }

    private void Restart(object? plan, double? bound, string? source)
    {
        HasRestarted = true;
        Work = Start(CancellationToken.None);
        carried = new Outcome("none") { Bound = bound, BoundSource = source, Messages = [Restarted] };
        if (plan is not null)
        {
            StartFrom(plan);
        }
    }

    /// <summary>The first form held the plan in its solver's own terms. One that can no longer be read is found again.</summary>
    private object? FirstFormPlan(BinaryReader reader)
    {
        try
        {
            return Work.ReadFirstFormPlan(reader);
        }
        catch (Exception failure) when (failure is IOException or FormatException or OverflowException or ArgumentException)
        {
            return null;
        }
    }
}
