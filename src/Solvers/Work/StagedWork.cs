namespace Lineup.Work;

/// <summary>A solve of something like an instance, and what its findings mean for that instance.</summary>
/// <param name="Work">The solve.</param>
internal sealed record StageWork(SplitWork Work)
{
    /// <summary>
    /// Whether its plans are the instance's own, at the cost that it says. Other plans count only if they pass the checker.
    /// </summary>
    public bool IsExact { get; init; }

    /// <summary>Whether it makes the instance's objective least, so that it need only look for plans better than the best so far.</summary>
    public bool SharesObjective { get; init; } = true;

    /// <summary>The instance's bound, given its own. That is +∞ where there is no plan, and −∞ where nothing is known.</summary>
    public Func<double, double> Bound { get; init; } = bound => bound;

    /// <summary>Whether a plan of its own is worth offering.</summary>
    public Func<object, bool> Admits { get; init; } = _ => true;

    /// <summary>Whether to go on to the next stage though it is not done, after so many rounds.</summary>
    public Func<int, bool> IsEnough { get; init; } = _ => false;
}

/// <summary>
/// A solve as a chain of other solves, each chosen from what those before it have found. It keeps the best plan and bound of them all. A
/// part names its stage, so any process can run it.
/// </summary>
/// <typeparam name="TStage">All that is needed to begin a stage, beside the instance.</typeparam>
internal abstract class StagedWork<TStage>(Instance instance, SolveOptions options, TStage first, CancellationToken stop) : SplitWork
    where TStage : class
{
    /// <summary>A later plan that is worse only by this much rounding replaces an earlier one, so that a stage can break ties.</summary>
    private const double Tie = 1e-10;

    private readonly Lock gate = new();
    private (byte[] Key, StageWork Work)? begun;
    private (object? Plan, byte[] Bytes) encoded = (null, []);
    private TStage? stage = first;
    private Outcome past = new("none");
    private double cutoff = double.PositiveInfinity;
    private double? offered;
    private int rounds;

    public sealed override bool IsDone => stage is null;

    public sealed override double? Objective =>
        rounds > 0 && Current is { IsExact: true, Work.Objective: { } own } && !(past.Objective < own) ? own : past.Objective;

    public sealed override double? Bound =>
        Tighter(past.Bound, rounds > 0 ? Current.Bound(Current.Work.Bound ?? double.NegativeInfinity) : null);

    /// <summary>The best plan so far, but for that of an exact stage which has not ended.</summary>
    protected object? Plan => past.Plan;

    protected bool IsProven => past.IsInfeasible || SolveProgress.GapBetween(Math.Min(Objective ?? cutoff, cutoff), Bound) <= options.Gap;

    private StageWork Current => WorkOf(KeyOf(stage!));

    /// <summary>Prepares the first stage at once, so that the faults which that shows come when any other work's do.</summary>
    public SplitWork Prepared()
    {
        _ = Current;
        return this;
    }

    public sealed override IReadOnlyList<byte[]> Split(Schedule schedule)
    {
        if (rounds == 0 && Current.SharesObjective && Math.Min(cutoff, past.Objective ?? cutoff) is < double.PositiveInfinity and var least)
        {
            Current.Work.StartFrom(least);
        }

        byte[] key = KeyOf(stage!);
        return [.. Current.Work.Split(schedule).Select(part => (byte[])[.. part, .. key, .. BitConverter.GetBytes(key.Length)])];
    }

    public sealed override byte[] Run(byte[] part, Slice slice)
    {
        (StageWork work, byte[] own) = Unwrap(part);
        if (!work.IsExact)
        {
            slice.Mute();
        }

        return work.Work.Run(own, slice);
    }

    public sealed override PartKind KindOf(byte[] part) => Unwrap(part) is var (work, own) ? work.Work.KindOf(own) : default;

    public sealed override void Merge(IReadOnlyList<byte[]> outputs)
    {
        StageWork current = Current;
        current.Work.Merge(outputs);
        rounds++;
        if (!current.IsExact && current.Work.Objective != offered)
        {
            offered = current.Work.Objective;
            past = WithPlanOf(current.Work.Finish(), current);
        }

        if (current.Work.IsDone || current.IsEnough(rounds))
        {
            Outcome found = current.Work.Finish();
            past = With(found, current);
            (rounds, offered) = (0, null);
            stage = past.IsInfeasible ? null : After(stage!, found);
        }
    }

    public sealed override void StartFrom(double objective) => cutoff = objective;

    public override Outcome Finish() => rounds > 0 ? With(Current.Work.Finish(), Current) : past;

    public sealed override void Save(BinaryWriter writer)
    {
        encoded = ReferenceEquals(encoded.Plan, past.Plan) ? encoded : (past.Plan, Checkpoint.Encode(past.Plan!));
        writer.WriteArray<byte>(encoded.Bytes);
        past.WriteWithoutPlan(writer);
        writer.WriteList(past.Phases, phase =>
        {
            writer.Write(phase.Name);
            writer.Write(phase.Reason);
        });
        writer.Write(cutoff);
        writer.WriteOptional(offered);
        writer.Write(rounds);
        writer.WriteArray<byte>(stage is null ? [] : KeyOf(stage));
        (stage is null ? null : Current.Work)?.Save(writer);
    }

    public sealed override void Restore(BinaryReader reader)
    {
        byte[] plan = reader.ReadArray<byte>();
        encoded = (new Checkpoint(plan, null, null).Decode(instance.PlanType), plan);
        past = Outcome.ReadWithoutPlan(reader) with
        {
            Plan = encoded.Plan,
            Phases = reader.ReadList(() => new SolvePhase(reader.ReadString(), reader.ReadString())),
        };
        cutoff = reader.ReadDouble();
        offered = reader.ReadOptional();
        rounds = reader.ReadInt32();
        stage = reader.ReadArray<byte>() is [_, ..] key ? Read(Bytes.Read(key)) : null;
        (stage is null ? null : Current.Work)?.Restore(reader);
    }

    /// <summary>Prepares a stage, in the same way in every process.</summary>
    protected abstract StageWork Begin(TStage stage, CancellationToken stop);

    /// <summary>The stage that follows one with this outcome of its own, if any does.</summary>
    protected abstract TStage? After(TStage stage, Outcome found);

    /// <summary>Writes at least one byte.</summary>
    protected abstract void Write(BinaryWriter writer, TStage stage);

    protected abstract TStage Read(BinaryReader reader);

    private static double? Tighter(double? one, double? other) =>
        other is { } bound && double.IsFinite(bound) && !(one > bound) ? bound : one;

    private byte[] KeyOf(TStage own) => Bytes.Write(writer => Write(writer, own));

    private (StageWork Work, byte[] Part) Unwrap(byte[] part)
    {
        int end = part.Length - sizeof(int);
        int start = end - BitConverter.ToInt32(part, end);
        return (WorkOf(part[start..end]), part[..start]);
    }

    /// <summary>A stage that is stopped while its model is built finds nothing.</summary>
    private StageWork WorkOf(byte[] key)
    {
        lock (gate)
        {
            if (begun is not { } known || !known.Key.AsSpan().SequenceEqual(key))
            {
                begun = null;
                try
                {
                    begun = (key, Begin(Read(Bytes.Read(key)), stop));
                }
                catch (OperationCanceledException) when (stop.IsCancellationRequested)
                {
                    begun = (key, new StageWork(new SettledWork(new Outcome("none"))));
                }
            }

            return begun.Value.Work;
        }
    }

    private Outcome With(Outcome found, StageWork work)
    {
        double bound = work.Bound(found.IsInfeasible ? double.PositiveInfinity : found.Bound ?? double.NegativeInfinity);
        bool isTighter = bound > (past.Bound ?? double.NegativeInfinity);
        var statistics = new Dictionary<string, double>(past.Statistics);
        foreach ((string name, double count) in found.Statistics)
        {
            statistics[name] = statistics.GetValueOrDefault(name) + count;
        }

        return WithPlanOf(found, work) with
        {
            Method = isTighter || past.Method == "none" ? found.Method : past.Method,
            Bound = Tighter(past.Bound, bound),
            BoundSource = isTighter ? found.BoundSource : past.BoundSource,
            IsInfeasible = double.IsPositiveInfinity(bound),
            Messages = found.IsInfeasible ? [] : work.SharesObjective ? found.Messages : past.Messages,
            Statistics = statistics,
            Phases = [.. past.Phases.Union(found.Phases)],
        };
    }

    /// <summary>
    /// The checker's cost is taken where it is the lower, as it is where a solver has paid more penalty than it must. An exact stage's
    /// plan is otherwise kept as it is claimed, for the <see cref="Audit"/>.
    /// </summary>
    private Outcome WithPlanOf(Outcome found, StageWork work)
    {
        if (found.Plan is null || !work.Admits(found.Plan))
        {
            return past;
        }

        object plan = instance.WithRuleValues(found.Plan, []);
        PlanCheck check = instance.CheckUntyped(plan);
        double objective = work.IsExact ? Math.Min(check.Objective, found.Objective.GetValueOrDefault()) : check.Objective;
        return (work.IsExact || check.IsValid) && !(objective - (Tie * Math.Abs(objective)) > past.Objective)
            ? past with { Plan = instance.WithRuleValues(plan, check.Rules), Objective = objective }
            : past;
    }
}
