using System.Runtime.CompilerServices;

namespace Lineup.Work;

/// <summary>A method that runs as one part and cannot be resumed: when stopped, it answers with what it has.</summary>
/// <param name="phase">What it is, and why it was chosen.</param>
/// <param name="solve">The method. It watches <see cref="Slice.Stop"/> and ignores the slice's length.</param>
/// <param name="writePlan">Saves the plan of its outcome.</param>
/// <param name="readPlan">Reads what <paramref name="writePlan"/> wrote.</param>
internal sealed class SingleStepWork<TPlan>(
    SolvePhase phase, Func<Slice, Outcome> solve, Action<BinaryWriter, TPlan> writePlan, Func<BinaryReader, TPlan> readPlan) : SplitWork
    where TPlan : class
{
    /// <summary>Outputs made in this process, which need not be decoded again.</summary>
    private readonly ConditionalWeakTable<byte[], Outcome> known = [];
    private byte[] output = [];
    private Outcome? outcome;

    /// <summary>The other solver whose word its bound is, unless its outcome names one.</summary>
    public string? BoundSource { get; init; }

    public Func<CancellationToken, IReadOnlyList<string>> Explain { get; init; } = _ => [];

    public override bool IsDone => outcome is not null;

    public override double? Objective => outcome?.Objective;

    public override double? Bound => outcome?.Bound;

    public override IReadOnlyList<byte[]> Split(Schedule schedule) => [[]];

    public override byte[] Run(byte[] part, Slice slice)
    {
        Outcome found = solve(slice);
        byte[] bytes = Bytes.Write(writer => Write(writer, found));
        known.Add(bytes, found);
        return bytes;
    }

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        output = outputs[0];
        outcome = output.Length == 0 ? null : known.GetValue(output, Read);
    }

    public override void Save(BinaryWriter writer) => writer.WriteArray<byte>(output);

    public override void Restore(BinaryReader reader) => Merge([reader.ReadArray<byte>()]);

    public override Outcome Finish() =>
        (outcome ?? new Outcome("none")) with { Phases = [phase], BoundSource = outcome?.BoundSource ?? BoundSource };

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => Explain(stop);

    public override object? ReadFirstFormPlan(BinaryReader state) => state.ReadArray<byte>() is [_, ..] bytes ? Read(bytes).Plan : null;

    private void Write(BinaryWriter writer, Outcome found)
    {
        found.WriteWithoutPlan(writer);
        writer.Write(found.Plan is not null);
        if (found.Plan is not null)
        {
            writePlan(writer, (TPlan)found.Plan);
        }
    }

    private Outcome Read(byte[] bytes)
    {
        using BinaryReader reader = Bytes.Read(bytes);
        return Outcome.ReadWithoutPlan(reader) with { Plan = reader.ReadBoolean() ? readPlan(reader) : null };
    }
}
