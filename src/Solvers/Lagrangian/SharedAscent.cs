using System.Collections.Concurrent;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Lagrangian;

/// <summary>An ascent of the root whose every step is a round, with the items' subproblems shared out among its parts.</summary>
internal sealed class SharedAscent(LagrangianProblem problem, bool rootOnly) : IFanOut
{
    /// <summary>The steps that a forced fan-out spreads although they do not repay their rounds.</summary>
    private const int ForcedSteps = 6;

    private readonly ConcurrentDictionary<int, Ascent> idle = [];
    private Ascent? ascent;
    private OptionNode? root;

    private Ascent Ascent => ascent ??= new Ascent(problem.CreateRelaxation());

    public bool Repays(SavedNode root, Schedule schedule) =>
        schedule.Parts > 1 && schedule.Repays(problem.StepSecondsPerItem * Read(root).Items);

    public bool Begin(SavedNode root, Incumbent best, Schedule schedule)
    {
        bool repays = Repays(root, schedule);
        if (!repays && !schedule.Forced)
        {
            return false;
        }

        OptionNode node = this.root = Read(root);
        return node is { IsFresh: false, IsReady: false, Options.Length: > 0 } && (repays || node.Ascents == 0)
            && Ascent.Begin(node, best.Cutoff, repays ? problem.RootEffort(node, rootOnly) : Effort.Root(0) with { Steps = ForcedSteps });
    }

    public IReadOnlyList<byte[]> Split(int parts)
    {
        var cuts = new List<int> { 0 };
        for (int end = 0, items = root!.Items, taken = 1; end < root.Options.Length; taken++)
        {
            end = OptionNode.EndOfItem(root.Options, end);
            if ((long)taken * parts >= (long)cuts.Count * items)
            {
                cuts.Add(end);
            }
        }

        return [.. cuts.Skip(1).Select((end, index) => Bytes.Write(writer => Ascent.WriteShare(root, cuts[index]..end, writer)))];
    }

    public byte[] Run(int worker, BinaryReader share)
    {
        Ascent own = idle.TryRemove(worker, out Ascent? known) ? known : new Ascent(problem.CreateRelaxation());
        byte[] output = Bytes.Write(writer => own.RunShare(share, writer));
        idle[worker] = own;
        return output;
    }

    public SavedNode? Merge(IReadOnlyList<byte[]> outputs, Findings findings)
    {
        Ascent.StepFromShares(outputs.Select(Bytes.Read));
        findings.Count("iterations");
        findings.Ticks += (long)(problem.StepSecondsPerItem * root!.Items * WorkClock.Second);
        if (!Ascent.IsOver)
        {
            return null;
        }

        Ascent.End(root);
        root.IsFresh = true;
        return root.PlacedAs(new SavedNode { State = Bytes.Write(root.WriteState) });
    }

    public void Save(BinaryWriter writer)
    {
        root!.WriteState(writer);
        Ascent.Write(writer);
    }

    public void Restore(BinaryReader reader) => Ascent.Read(reader, root = problem.ReadNode(reader));

    private OptionNode Read(SavedNode saved) => saved.PlacedAs(problem.ReadNode(Bytes.Read(saved.State)));
}
