using Lineup.Work;

namespace Lineup.Tree;

/// <summary>
/// A <see cref="Strategy"/> as rounds. A round is a phase's step, or deals open nodes to its parts and shares the best plan, or spreads
/// one step at the root. Every choice goes by the <see cref="WorkClock"/>.
/// </summary>
internal sealed class TreeWork : SplitWork
{
    /// <summary>A part numbers its nodes from the count of parts so far, shifted by this.</summary>
    private const int IdBits = 32;

    private readonly Strategy strategy;
    private readonly double gap;

    /// <summary>The places in the strategy of the phases that have run, with that of the present one last.</summary>
    private List<int> begun = [];
    private Incumbent best;
    private Findings findings;
    private Pseudocosts pseudocosts = new();
    private OpenTree tree = new(0);
    private byte[] root = [];
    private Course course = new() { Searched = -1 };

    public TreeWork(Strategy strategy, double gap)
    {
        this.strategy = strategy;
        this.gap = gap;
        best = new Incumbent(strategy.Costing, gap);
        var first = new SearchContext(best, new Slice(0, CancellationToken.None));
        strategy.Begin?.Invoke(first);
        findings = first.Findings;
        Enter(0);
    }

    public override bool IsDone => course.HasEnded;

    public override double? Objective => best.Plan is null ? null : Sign * best.PlanCost;

    public override double? Bound => Sign * best.InMoney(BestBound) is var bound && double.IsFinite(bound) ? bound : null;

    private double Sign => strategy.Maximizes ? -1 : 1;

    private Phase Phase => strategy.Phases[begun[^1]];

    /// <summary>The method whose nodes are open.</summary>
    private SearchMethod? Searched => course.Searched < 0 ? null : strategy.Phases[course.Searched].Search;

    private Bound BestBound
    {
        get
        {
            double open = Searched is null ? double.NegativeInfinity : Math.Min(tree.LeastBound, findings.LeastUnresolved);
            Bound bound = findings.Proven.Max(new Bound(open, findings.NodeSource));
            return bound with { Value = Math.Min(bound.Value, findings.LeastPruned) };
        }
    }

    private bool IsProven => BestBound.Value >= best.Cutoff;

    private Situation Situation => new(
        root, findings.Ticks, BestBound, tree.HasNodes, (findings.Proven.Value - tree.LeastBound) / (best.Cutoff - tree.LeastBound),
        SolveProgress.GapBetween(Objective, Bound) ?? double.PositiveInfinity);

    public override IReadOnlyList<byte[]> Split(Schedule schedule)
    {
        SearchLimits limits = SearchLimits.None with { Ticks = course.Budget - (findings.Ticks - course.FirstTick) };
        if (Phase.Search is not { } search)
        {
            return [Part(0, root, limits, 0, []).ToBytes(PartKind.Whole)];
        }

        if (search.FanOut is { } fanOut && (course.IsFannedOut || tree.Root is not null))
        {
            if (course.IsFannedOut || fanOut.Begin(tree.Root!, best, schedule))
            {
                _ = course.IsFannedOut ? null : tree.Deal(1, hasLongSlices: false);
                course.IsFannedOut = true;
                return [.. fanOut.Split(schedule.Parts).Select(Share)];
            }

            // It comes back after each step, so that the next can be spread.
            limits = fanOut.Repays(tree.Root!, schedule) ? limits with { Nodes = 1 } : limits;
        }

        long roundTicks = (long)(schedule.RoundSeconds * WorkClock.Second);
        bool hasLongSlices = roundTicks > WorkClock.Millisecond;
        (List<SavedNode> Nodes, long Memory)[] hands = tree.Deal(schedule.Parts, hasLongSlices);
        limits = limits with
        {
            Ticks = Math.Max(1, limits.Ticks / hands.Length),
            IdleWorkers = schedule.Parts - hands.Length,
            LeastTicks = schedule.Forced ? 0 : 4 * roundTicks,
            ShareTicks = hasLongSlices && hands.Length > 1 ? 10 * roundTicks : long.MaxValue,
        };
        byte[] shared = search.FirstState is null ? [] : root;
        return [.. hands.Select((hand, worker) => Part(worker, shared, limits, hand.Memory, hand.Nodes).ToBytes(search.Kind))];
    }

    public override byte[] Run(byte[] part, Slice slice) => TreePart.Run(strategy, gap, part, slice);

    public override PartKind KindOf(byte[] part) => (PartKind)part[0];

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        if (course.IsFannedOut)
        {
            if (Phase.Search!.FanOut!.Merge(outputs, findings) is { } stepped)
            {
                course.IsFannedOut = false;
                tree.Collect([[stepped]], double.PositiveInfinity, findings);
            }

            return;
        }

        bool handsOver = false;
        var hands = new List<List<SavedNode>>();
        foreach (BinaryReader output in outputs.Select(Bytes.Read))
        {
            best.Merge(output);
            findings.Merge(output);
            pseudocosts.Merge(output);
            handsOver |= output.ReadBoolean();
            root = output.ReadArray<byte>() is [_, ..] newer ? newer : root;
            hands.Add(output.ReadList(() => SavedNode.Read(output)));
        }

        tree.Collect(Phase.Search is null ? [] : hands, best.Cutoff, findings);
        course.HasEnded = IsProven;
        if (!course.HasEnded && (handsOver || (Phase.Search is not null && (!tree.HasNodes || IsOutOfWork()))))
        {
            Enter(begun[^1] + 1);
        }
    }

    public override void StartFrom(double objective) => best.Beat(Sign * objective);

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => strategy.WhyNoPlan(stop);

    public override object? ReadFirstFormPlan(BinaryReader state) => strategy.ReadFirstFormPlan(state);

    public override void Save(BinaryWriter writer)
    {
        writer.WriteArray<int>([.. begun]);
        writer.WriteArray([course]);
        writer.WriteArray<byte>(root);
        best.Write(writer);
        findings.Write(writer);
        pseudocosts.Write(writer, onlyAdded: false);
        tree.Write(writer);
        (course.IsFannedOut ? Searched!.FanOut : null)?.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        begun = [.. reader.ReadArray<int>()];
        course = reader.ReadArray<Course>()[0];
        root = reader.ReadArray<byte>();
        (best = new Incumbent(strategy.Costing, gap)).Merge(reader);
        (findings = new Findings()).Merge(reader);
        (pseudocosts = new Pseudocosts()).Merge(reader);
        tree = OpenTree.Read(reader, Searched?.Memory ?? 0);
        (course.IsFannedOut ? Searched!.FanOut : null)?.Restore(reader);
    }

    public override Outcome Finish()
    {
        bool isInfeasible = IsProven && double.IsPositiveInfinity(best.Cost);
        Dictionary<string, double> statistics = strategy.Counts.ToDictionary(name => name, _ => 0.0);
        foreach ((string name, double count) in findings.Counts)
        {
            statistics[name] = count;
        }

        if (Searched is not null || statistics.ContainsKey("nodes"))
        {
            statistics["nodes"] = statistics.GetValueOrDefault("nodes") + 1;
        }

        statistics["work"] = (double)findings.Ticks / WorkClock.Second;
        return strategy.Remark(new Outcome(findings.Method ?? Phase.Method)
        {
            Plan = best.Plan is null ? null : strategy.ReadPlan(best.Plan),
            Objective = Objective,
            Bound = isInfeasible ? null : Bound,
            BoundSource = BestBound.Source,
            IsInfeasible = isInfeasible,
            Statistics = statistics,
            Phases = [.. begun.Select(place => new SolvePhase(strategy.Phases[place].Name, strategy.Phases[place].Reason))],
            Messages = isInfeasible ? findings.Reasons : IsDone && !IsWithinGap() ? [strategy.WhyNoProof] : [],
        });
    }

    private bool IsWithinGap() => IsProven || SolveProgress.GapBetween(best.Cost, best.InMoney(BestBound)) <= gap;

    /// <summary>Begins the first phase from a place on that applies, or ends the work if none does.</summary>
    private void Enter(int place)
    {
        Situation now = Situation;
        while (place < strategy.Phases.Count && !Applies(strategy.Phases[place]))
        {
            place++;
        }

        if (place == strategy.Phases.Count)
        {
            course.HasEnded = true;
            return;
        }

        begun.Add(place);
        findings.Method = null;
        course = course with { FirstTick = findings.Ticks, Budget = Phase.Budget(now), LastGap = double.PositiveInfinity };
        if (Phase.Search is { } search && search != Searched)
        {
            findings.Proven = now.Bound;
            findings.LeastUnresolved = double.PositiveInfinity;
            pseudocosts = new Pseudocosts();
            course.Searched = place;
            tree = new OpenTree(search.Memory);
            double own = now.Bound.Source is null ? now.Bound.Value : double.NegativeInfinity;
            tree.Collect([[new SavedNode { State = search.FirstState ?? root, Bound = own }]], double.PositiveInfinity, findings);
        }

        // A tree that has ended has nothing to go on with.
        bool Applies(Phase phase) => (phase.Search is null || phase.Search != Searched || tree.HasNodes) && phase.When(now);
    }

    /// <summary>Whether the search has spent its budget, and has not earned a larger one.</summary>
    private bool IsOutOfWork()
    {
        long spent = findings.Ticks - course.FirstTick;
        double left = best.Cutoff - BestBound.Value;
        if (spent >= course.Budget && left <= Phase.Patience * course.LastGap)
        {
            course.Budget = 2 * spent;
            course.LastGap = left;
        }

        return spent >= course.Budget;
    }

    private TreePart Part(int worker, byte[] shared, SearchLimits limits, long memory, List<SavedNode> nodes)
    {
        var context = new SearchContext(best, new Slice(0, CancellationToken.None))
        {
            Root = shared,
            Limits = limits,
            Pseudocosts = pseudocosts,
            NextId = ++course.Parts << IdBits,
        };
        return new TreePart(begun[^1], worker, context, memory, nodes);
    }

    private byte[] Share(byte[] share, int worker) => Bytes.Write(writer =>
    {
        TreePart.WriteHead(writer, PartKind.Subproblems, begun[^1], worker);
        writer.Write(share);
    });

    /// <summary>The numbers that say where the work stands.</summary>
    private record struct Course
    {
        /// <summary>The place of the phase that began the present tree, or -1.</summary>
        public int Searched;
        public bool IsFannedOut;
        public bool HasEnded;
        public long Parts;

        /// <summary>Of the present phase: when it began, its budget, and its gap when that was last doubled.</summary>
        public long FirstTick;
        public long Budget;
        public double LastGap;
    }
}
