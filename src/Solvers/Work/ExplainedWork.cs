namespace Lineup.Work;

/// <summary>
/// Work, and then one more round to say why there is no plan if it has proven that. An explanation can take longer than the proof, so
/// it is a part like any other, which a time limit or a cancel can stop.
/// </summary>
internal sealed class ExplainedWork(SplitWork inner) : SplitWork
{
    private const byte Explains = 0;
    private const byte Solves = 1;

    private IReadOnlyList<string>? reasons;

    public override bool IsDone => inner.IsDone && (reasons is not null || !NeedsReasons);

    public override double? Objective => inner.Objective;

    public override double? Bound => inner.Bound;

    private bool NeedsReasons => inner.Objective is null && inner.Finish() is { IsInfeasible: true, Messages: [] };

    public override IReadOnlyList<byte[]> Split(Schedule schedule) =>
        inner.IsDone ? [[Explains]] : [.. inner.Split(schedule).Select(part => (byte[])[.. part, Solves])];

    public override byte[] Run(byte[] part, Slice slice) => part[^1] == Solves
        ? inner.Run(part[..^1], slice)
        : Bytes.Write(writer => Write(writer, inner.WhyNoPlan(slice.Stop) is var found && slice.IsStopped ? null : found));

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        if (inner.IsDone)
        {
            reasons = Read(Bytes.Read(outputs[0]));
        }
        else
        {
            inner.Merge(outputs);
        }
    }

    public override void Save(BinaryWriter writer)
    {
        Write(writer, reasons);
        inner.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        reasons = Read(reader);
        inner.Restore(reader);
    }

    public override PartKind KindOf(byte[] part) => part[^1] == Solves ? inner.KindOf(part[..^1]) : PartKind.Whole;

    public override void StartFrom(double objective) => inner.StartFrom(objective);

    public override object? ReadFirstFormPlan(BinaryReader state) => inner.ReadFirstFormPlan(state);

    public override Outcome Finish() => inner.Finish() is var outcome && outcome is { IsInfeasible: true, Messages: [] }
        ? outcome with { Messages = reasons ?? ["It is proven that there is no plan. The solve was stopped before it could say why."] }
        : outcome;

    private static void Write(BinaryWriter writer, IReadOnlyList<string>? found)
    {
        writer.Write(found is not null);
        writer.WriteList(found ?? [], writer.Write);
    }

    private static List<string>? Read(BinaryReader reader) =>
        reader.ReadBoolean() is var isKnown && reader.ReadList(reader.ReadString) is var found && isKnown ? found : null;
}
