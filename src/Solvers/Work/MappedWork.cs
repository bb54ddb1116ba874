namespace Lineup.Work;

/// <summary>The work of another problem that an instance has been put as, with its outcome told in the instance's own terms.</summary>
/// <param name="inner">The other problem's work, whose plans cost the same.</param>
/// <param name="toPlan">The instance's plan, from the other problem's.</param>
/// <param name="whyNoPlan">The reasons when the other problem has no plan, in place of its own.</param>
internal sealed class MappedWork<TInner>(
    SplitWork inner, Func<TInner, object> toPlan, Func<CancellationToken, IReadOnlyList<string>> whyNoPlan) : SplitWork
{
    /// <summary>What a planner should know of an outcome, beside the other problem's messages.</summary>
    public Func<Outcome, IEnumerable<string>> Remarks { get; init; } = _ => [];

    /// <summary>Corrects an outcome whose plan, in the instance's terms, may cost less than the other problem says.</summary>
    public Func<Outcome, Outcome> Amend { get; init; } = outcome => outcome;

    public override bool IsDone => inner.IsDone;

    public override double? Objective => inner.Objective;

    public override double? Bound => inner.Bound;

    public override IReadOnlyList<byte[]> Split(Schedule schedule) => inner.Split(schedule);

    public override byte[] Run(byte[] part, Slice slice) => inner.Run(part, slice);

    public override void Merge(IReadOnlyList<byte[]> outputs) => inner.Merge(outputs);

    public override void Save(BinaryWriter writer) => inner.Save(writer);

    public override void Restore(BinaryReader reader) => inner.Restore(reader);

    public override PartKind KindOf(byte[] part) => inner.KindOf(part);

    public override void StartFrom(double objective) => inner.StartFrom(objective);

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => whyNoPlan(stop);

    public override Outcome Finish()
    {
        Outcome outcome = inner.Finish();
        return Amend(outcome with
        {
            Plan = outcome.Plan is TInner plan ? toPlan(plan) : null,
            Messages = outcome.IsInfeasible ? [] : [.. outcome.Messages, .. Remarks(outcome)],
        });
    }
}
