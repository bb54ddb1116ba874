using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Work;

namespace Lineup.Search;

/// <summary>
/// Lagrangian branch and bound as rounds. The first round presolves. Where it repays, or is forced, a round is then one
/// subgradient step of the root, with the subproblems as its parts. Every other round deals open nodes to its parts and
/// shares the best plan, but for those in which the <see cref="MipFloor"/> gives a general MIP a turn. A root that suits branch and cut
/// gets one round for its cuts, and the open nodes are then those of that search.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="gap">The relative gap that counts as optimal.</param>
/// <param name="rootOnly">Whether to stop at the root's bound.</param>
internal sealed class SearchWork(SearchProblem problem, double gap, bool rootOnly = false) : SplitWork
{
    /// <summary>The steps that a forced fan-out spreads although they do not repay their rounds.</summary>
    private const int ForcedSteps = 6;

    /// <summary>
    /// Past this many bytes of open nodes the parts search depth first, and past twice as many they are dealt newest first.
    /// </summary>
    private const long Budget = 8 << 20;

    /// <summary>
    /// The longest that the root of branch and cut may take, and a MIP's turn too where rounds are costly, as they are in activities, which
    /// have a time limit of their own.
    /// </summary>
    private const double LongestTurn = 120;

    private readonly SearchParts parts = new(problem, gap);
    private readonly MipFloor floor = new();
    private Incumbent best = new(problem, gap);
    private OpenNodes open = new(2 * Budget);
    private Tally tally = new();
    private PresolveResult? presolve;

    /// <summary>The least bound of the nodes that are out with parts.</summary>
    private double dealtBound = double.PositiveInfinity;

    /// <summary>The root, while its ascent is fanned out.</summary>
    private Node? ascending;
    private Ascent? ascent;
    private Turn turn;

    /// <summary>The root, while it may yet go to branch and cut.</summary>
    private Node? handover;

    /// <summary>The seconds of search after which that is decided; 0 if it goes at once.</summary>
    private double handoverDue;

    /// <summary>Once the open nodes are those of branch and cut, their root; until then empty.</summary>
    private byte[] cutRoot = [];

    /// <summary>The bound of the Lagrangian tree when branch and cut took over.</summary>
    private double handedBound = double.NegativeInfinity;
    private bool hasSettled;

    /// <summary>What the round that is out does.</summary>
    private enum Turn : byte
    {
        Search,
        Mip,
        Cut,
    }

    public override bool IsDone => IsProvenByMip || handedBound >= best.Cutoff
        || (HasTreeEnded && (rootOnly || hasSettled || tally.LeastDropped >= best.Cutoff));

    public override double? Objective => best.Plan is null ? null : best.Cost;

    public override double? Bound => presolve is null ? null : best.InMoney(Math.Max(SearchBound, floor.Bound));

    private double SearchBound =>
        Math.Max(handedBound, Math.Min(Math.Min(open.LeastBound, ascending?.Bound ?? dealtBound), tally.LeastDropped));

    private bool HasTreeEnded => presolve is not null && ascending is null && open.Count == 0 && double.IsPositiveInfinity(dealtBound);

    private bool IsProvenByMip => floor.Bound >= best.Cutoff;

    private Ascent Ascent => ascent ??= new Ascent(problem.CreateWorker().Relaxation);

    public override IReadOnlyList<byte[]> Split(Schedule schedule)
    {
        if (presolve is null)
        {
            return [SearchParts.Presolve()];
        }

        if (HasTreeEnded)
        {
            turn = Turn.Mip;
            return [SearchParts.Mip(null, best.Cost, 0)];
        }

        if (handover is { } handed && tally.Seconds >= handoverDue)
        {
            handover = null;
            if (handoverDue == 0 || problem.FallsBackOnCuts())
            {
                turn = Turn.Cut;
                floor.Begin(handed, floor.Root is null ? MipProspect.None : MipProspect.Poor, tally.Seconds);
                return [SearchParts.Cut(handed, best, LongestTurn)];
            }
        }

        if (floor.Turn(tally.Seconds) is > 0 and var seconds && floor.Root is { } whole)
        {
            turn = Turn.Mip;
            return [SearchParts.Mip(whole, best.Cost, schedule.RoundSeconds > 1e-3 ? Math.Min(seconds, LongestTurn) : seconds)];
        }

        bool repays = (ascending ?? open.Peek()) is { Depth: 0 } first && schedule.Repays(problem.StepSecondsPerItem * first.Items);
        if (ascending is null && open.Peek() is { Depth: 0, IsFresh: false, Options.Length: > 0 } root
            && (repays || (schedule.Forced && root.Ascents == 0))
            && Ascent.Begin(
                root, best.Cutoff, repays ? problem.RootEffort(root, rootOnly) : Effort.Root(0) with { Steps = ForcedSteps }))
        {
            ascending = open.Take();
        }

        return ascending is null ? Deal(schedule, repays) : Shares(ascending, schedule.Parts);
    }

    public override byte[] Run(byte[] part, Slice slice) => parts.Run(part, slice);

    public override PartKind KindOf(byte[] part) => SearchParts.KindOf(part);

    public override void StartFrom(object plan, double objective) => best = new Incumbent(problem, gap, objective);

    public override object? ReadFirstFormPlan(BinaryReader state) =>
        double.IsFinite(state.ReadDouble()) ? problem.ReadPlan(state.ReadArray<byte>()) : null;

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        if (presolve is null)
        {
            using BinaryReader reader = Bytes.Read(outputs[0]);
            Accept(SearchParts.ReadPresolve(reader));
            SearchParts.OfferPlan(reader, best);
        }
        else if (turn == Turn.Mip)
        {
            using BinaryReader reader = Bytes.Read(outputs[0]);
            floor.End(reader.ReadDouble(), SearchBound, tally.Seconds);
            SearchParts.OfferPlan(reader, best);
            hasSettled = HasTreeEnded;
        }
        else if (turn == Turn.Cut)
        {
            using BinaryReader reader = Bytes.Read(outputs[0]);
            SearchParts.OfferPlan(reader, best);
            HandOver(CutRoot.Read(reader));
        }
        else if (ascending is not null)
        {
            Step(ascending, outputs);
        }
        else
        {
            foreach (byte[] output in outputs)
            {
                using BinaryReader reader = Bytes.Read(output);
                tally.Add(reader);
                SearchParts.OfferPlan(reader, best);
                open.Add(reader);
            }

            dealtBound = double.PositiveInfinity;
            if (tally.ReadyRoot is { } root)
            {
                handover = root;
                handoverDue = problem.PrefersCuts(root) ? 0 : (2 * tally.Seconds) + 0.5;
                floor.Begin(root, problem.ProspectOf(root), tally.Seconds);
                tally.ReadyRoot = null;
            }
        }

        turn = Turn.Search;
        while (open.Peek()?.Bound >= best.Cutoff && open.Take() is { } beaten)
        {
            tally.Drop(beaten.Bound);
        }
    }

    public override void Save(BinaryWriter writer)
    {
        SearchParts.WritePlan(writer, best);
        writer.Write(best.Cost);
        writer.Write((byte)turn);
        Node.WriteOptional(writer, handover);
        writer.Write(handoverDue);
        writer.WriteArray<byte>(cutRoot);
        writer.Write(handedBound);
        writer.Write(hasSettled);
        floor.Write(writer);
        tally.Write(writer);
        open.Write(writer);
        writer.Write(dealtBound);
        writer.Write(presolve is not null);
        if (presolve is not null)
        {
            SearchParts.WritePresolve(writer, presolve with { Root = ascending });
        }

        if (ascending is not null)
        {
            Ascent.Write(writer);
        }
    }

    public override void Restore(BinaryReader reader)
    {
        (best, tally, open) = (parts.ReadIncumbent(reader), new Tally(), new OpenNodes(2 * Budget));
        turn = (Turn)reader.ReadByte();
        handover = Node.ReadOptional(reader);
        handoverDue = reader.ReadDouble();
        cutRoot = reader.ReadArray<byte>();
        handedBound = reader.ReadDouble();
        hasSettled = reader.ReadBoolean();
        floor.Read(reader);
        tally.Add(reader);
        open.Add(reader);
        dealtBound = reader.ReadDouble();
        presolve = reader.ReadBoolean() ? SearchParts.ReadPresolve(reader) : null;
        ascending = presolve?.Root;
        if (ascending is not null)
        {
            Ascent.Read(reader, ascending);
        }
    }

    public override Outcome Finish()
    {
        string method = rootOnly ? "lagrangian-bound"
            : floor.Bound > SearchBound ? "lagrangian-fixing-and-mip"
            : cutRoot is not [] ? "lagrangian-branch-and-cut"
            : "lagrangian-branch-and-bound";
        if (IsDone && double.IsPositiveInfinity(best.Cost) && (IsProvenByMip || SearchBound >= best.Cutoff))
        {
            return Outcome.Infeasible(method, presolve?.Reasons is [_, ..] reasons ? reasons : [problem.WhyNoPlan()]);
        }

        bool shortOfProof = IsDone && !IsProvenByMip && SearchBound < best.Cutoff;
        return new Outcome(method)
        {
            Plan = best.Plan is null ? null : problem.ReadPlan(best.Plan),
            Objective = Objective,
            Bound = Bound,
            Statistics = new Dictionary<string, double>(presolve?.Statistics ?? [])
            {
                ["nodes"] = 1 + (2 * tally.Nodes),
                ["iterations"] = tally.Steps,
                ["pivots"] = tally.Pivots,
            },
            Messages = !shortOfProof ? []
                : rootOnly ? ["This method stops at the Lagrangian bound. The default method goes on to a proof."]
                : ["Rounding kept the bound from meeting the gap. Ask for a wider gap, or bring the instance's largest and smallest "
                    + "numbers closer."],
        };
    }

    private void Accept(PresolveResult found)
    {
        // With neither a root nor a reason the presolve was stopped, and is still to do.
        presolve = found is { Root: null, Reasons: [] } ? null : found;
        if (found.Root is not null)
        {
            open.Add(found.Root);
        }
    }

    /// <summary>Gives up the Lagrangian tree for the root of branch and cut, if there is one.</summary>
    private void HandOver(CutRoot root)
    {
        handedBound = Math.Max(SearchBound, root.Bound);
        tally.Pivots += root.Pivots;
        if (root.Saved is not [])
        {
            cutRoot = root.Saved;
            open = new OpenNodes(2 * Budget);
            open.Add(Node.Linear([], root.Bound, 1));
            tally.Drop(best.Cutoff);
        }
    }

    private byte[][] Shares(Node root, int most)
    {
        var cuts = new List<int> { 0 };
        for (int end = 0, items = root.Items, taken = 1; end < root.Options.Length; taken++)
        {
            end = Node.EndOfItem(root.Options, end);
            if ((long)taken * most >= (long)cuts.Count * items)
            {
                cuts.Add(end);
            }
        }

        return [.. cuts.Skip(1).Select((end, index) => SearchParts.Share(root, Ascent, cuts[index], end))];
    }

    private void Step(Node root, IReadOnlyList<byte[]> outputs)
    {
        Ascent.StepFromShares(outputs.Select(Bytes.Read));
        tally.Steps++;
        if (Ascent.IsOver)
        {
            Ascent.End(root);
            open.Add(root with { IsFresh = true });
            ascending = null;
        }
    }

    /// <summary>Deals the best nodes round the parts, enough of them to fill a slice.</summary>
    private byte[][] Deal(Schedule schedule, bool oneRootAscent)
    {
        List<Node>[] hands = [.. Enumerable.Range(0, Math.Min(schedule.Parts, open.Count)).Select(_ => new List<Node>())];
        long room = Math.Max(0, Budget - open.Size) / hands.Length;
        bool longSlices = schedule.RoundSeconds > 1e-3;
        int most = hands.Length * (longSlices ? 1024 : 64);
        for (int dealt = 0; dealt < most && open.Take() is { } node; dealt++)
        {
            hands[dealt % hands.Length].Add(node);
            dealtBound = Math.Min(dealtBound, node.Bound);
        }

        int enough = hands.Length < schedule.Parts ? 2 * schedule.Parts : int.MaxValue;
        double share = longSlices && hands.Length > 1 ? 10 * schedule.RoundSeconds : double.PositiveInfinity;
        var orders = new Orders(rootOnly, oneRootAscent, enough, schedule.Forced ? 0 : 4 * schedule.RoundSeconds, share);
        return [.. hands.Select(hand => SearchParts.Search(hand, best.Cost, room + hand.Sum(node => (long)node.Size), orders, cutRoot))];
    }
}
