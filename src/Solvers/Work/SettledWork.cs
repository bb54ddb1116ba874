namespace Lineup.Work;

/// <summary>
/// Work whose outcome follows from the instance at a glance. It takes one empty round, so that schedulers treat it as any other.
/// </summary>
internal sealed class SettledWork(Outcome outcome) : SplitWork
{
    private bool isDone;

    public override bool IsDone => isDone;

    public override double? Objective => outcome.Objective;

    public override double? Bound => outcome.Bound;

    public override IReadOnlyList<byte[]> Split(Schedule schedule) => [[]];

    public override byte[] Run(byte[] part, Slice slice) => [];

    public override void Merge(IReadOnlyList<byte[]> outputs) => isDone = true;

    public override void Save(BinaryWriter writer) => writer.Write(isDone);

    public override void Restore(BinaryReader reader) => isDone = reader.ReadBoolean();

    public override Outcome Finish() =>
        outcome with { Phases = [new SolvePhase(outcome.Method, "The answer follows from the instance with no search.")] };
}
