using System.Collections.Concurrent;
using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>
/// A transport or campaign solve in rounds. The first is the network simplex. If the curves are not convex, the open nodes of a
/// search are then dealt to the parts; where all curves are tables, a search that does not end soon gives way to a MIP.
/// </summary>
internal sealed class FlowWork : SplitWork
{
    /// <summary>Enough to fill a slice, and few enough that dealing them costs little.</summary>
    private const int NodesInPart = 128;

    /// <summary>The range changes in open nodes, about 200 MB, past which the search goes depth first.</summary>
    private const long Crowded = 8_000_000;

    /// <summary>About what a node takes for each route.</summary>
    private const double RouteSeconds = 1e-7;

    /// <summary>A short search is first judged after twice this, which is about what loading and starting a MIP solver costs.</summary>
    private const double FirstLookSeconds = 0.05;

    /// <summary>It goes on while each doubling of its nodes leaves at most this share of its gap: a few more then end it.</summary>
    private const double PromisingShare = 0.7;

    private readonly FlowProblem problem;
    private readonly SolveOptions options;
    private readonly double sign;

    /// <summary>Searches that no thread is using. Each keeps its basis and its minorants from one slice to the next.</summary>
    private readonly ConcurrentBag<RangeSearch> idle = [];

    /// <summary>The nodes that are out in parts. They count as open until the merge.</summary>
    private readonly List<RangeNode> dealt = [];
    private FlowState state;

    public FlowWork(FlowProblem problem, SolveOptions options)
    {
        this.problem = problem;
        this.options = options;
        sign = problem.Instance.Maximizes ? -1 : 1;
        state = new FlowState(FlowStage.Descent, new RangeTree(new Goal(new Pair(sign, 0), problem.IsRatio ? 0 : null), options.Gap));
    }

    public override bool IsDone => state.Stage == FlowStage.Done;

    public override double? Objective => Tree.Best is { } best ? sign * Tree.Goal.Of(best.Totals) : null;

    public override double? Bound => sign * Least is var bound && double.IsFinite(bound) ? bound : null;

    private RangeTree Tree => state.Tree;

    private double Least => state.Stage == FlowStage.Descent
        ? state.Floor
        : Math.Max(state.Floor, dealt.Count == 0 ? Tree.Bound : Math.Min(Tree.Bound, dealt[0].Bound));

    private double NodeSeconds => RouteSeconds * (problem.Model.From.Length + 50);

    public override IReadOnlyList<byte[]> Split(Schedule schedule)
    {
        if (state.Stage == FlowStage.Descent)
        {
            return [[]];
        }

        Recall();
        bool spreads = schedule.Forced || schedule.Repays(Tree.Nodes * NodeSeconds);
        int parts = spreads ? schedule.Parts : 1;
        while (state.Stage != FlowStage.Mip && dealt.Count < parts * NodesInPart && Tree.Take() is { } node)
        {
            dealt.Add(node);
        }

        parts = Math.Clamp(dealt.Count, 1, parts);
        return [.. Enumerable.Range(0, parts).Select(part =>
        {
            var own = new RangeTree(Tree.Goal, options.Gap) { IsDepthFirst = Tree.Size > Crowded };
            own.Offer(Tree.Best!);
            own.Beat(Tree.Value);
            for (int index = part; index < dealt.Count; index += parts)
            {
                own.Add(dealt[index]);
            }

            return Bytes.Write((state with { Tree = own }).Write);
        })];
    }

    public override PartKind KindOf(byte[] part) =>
        part is [(byte)FlowStage.ShortSearch or (byte)FlowStage.Search, ..] ? PartKind.Nodes : PartKind.Whole;

    public override byte[] Run(byte[] part, Slice slice)
    {
        if (part.Length == 0)
        {
            return Bytes.Write(FlowStart.Run(problem, options, slice).Write);
        }

        FlowState own = Read(Bytes.Read(part));
        if (!idle.TryTake(out RangeSearch? search))
        {
            search = new RangeSearch(new Network(problem.Model), own.Tree.Goal);
        }

        if (own.Stage == FlowStage.Mip)
        {
            own = PiecewiseMip.Step(own, search, options.Gap, slice);
        }
        else
        {
            search.Explore(own.Tree, slice, own.Stage == FlowStage.Search ? long.MaxValue : NextLook(own) - own.LastLook.Nodes);
        }

        idle.Add(search);
        return Bytes.Write(own.Write);
    }

    public override void Merge(IReadOnlyList<byte[]> outputs)
    {
        dealt.Clear();
        foreach (byte[] output in outputs)
        {
            FlowState next = Read(Bytes.Read(output));
            (RangeTree kept, RangeTree other) = state.Stage == FlowStage.Descent ? (next.Tree, Tree) : (Tree, next.Tree);
            kept.Absorb(other);
            state = next with { Tree = kept, Floor = Math.Max(state.Floor, next.Floor) };
        }

        if (state.Stage is not (FlowStage.Descent or FlowStage.Done) && (Tree.Count == 0 || Least >= Tree.Cutoff))
        {
            Tree.CloseAll();
            idle.Clear();
            state = state with { Stage = FlowStage.Done };
        }
        else if (state.Stage == FlowStage.ShortSearch && Tree.Nodes >= NextLook(state))
        {
            double gap = Tree.Value - Least;
            bool isPromising = gap <= PromisingShare * state.LastLook.Gap;
            state = state with { Stage = isPromising ? state.Stage : FlowStage.Mip, LastLook = (Tree.Nodes, gap) };
        }

        if (Bound is { } bound)
        {
            problem.Vet(bound);
        }
    }

    public override void Save(BinaryWriter writer)
    {
        state.Write(writer);
        RangeNode.Write(writer, dealt);
    }

    public override void Restore(BinaryReader reader)
    {
        state = Read(reader);
        dealt.Clear();
        dealt.AddRange(RangeNode.Read(reader));
    }

    public override void StartFrom(object plan, double objective) => Tree.Beat(sign * objective);

    public override Outcome Finish()
    {
        if (Tree.Best is not { } best)
        {
            return state.Obstacle != "" ? Outcome.Infeasible(state.Method, [state.Obstacle])
                : IsDone ? new Outcome(state.Method) { Messages = ["The LP solver could not solve this instance. Use the method exact."] }
                : new Outcome(state.Method);
        }

        object plan = problem.ToPlan(best, state.Potentials.Length > 0 ? state.Potentials : null);
        var statistics = new Dictionary<string, double> { ["pivots"] = Tree.Pivots, ["ratioSteps"] = state.RatioSteps };
        if (Tree.Nodes > 0)
        {
            statistics["nodes"] = Tree.Nodes;
        }

        List<string> messages = [.. problem.Remarks(plan)];
        if (state.Method == PiecewiseMip.Method)
        {
            messages.Add(
                "The curves are straight between their points and a short search did not settle them, so a general MIP solver took over.");
        }

        if (IsDone && Least < Tree.Value && Audit.StatusOf(Tree.Value, Least, options.Gap) != SolveStatus.Optimal)
        {
            messages.Add("No proof: rounding, or a best value that is approached at a jump but never reached, keeps the gap open.");
        }

        return new Outcome(state.Method)
        {
            Plan = plan,
            Objective = Objective,
            Bound = Bound,
            Messages = messages,
            Statistics = statistics,
        };
    }

    public override object? ReadFirstFormPlan(BinaryReader state) => FirstForm.ReadPlan(state, problem.ReadFirstFormPlan);

    private FlowState Read(BinaryReader reader) => FlowState.Read(reader, new Pair(sign, 0), options.Gap);

    private long NextLook(FlowState own) => Math.Max(2 * own.LastLook.Nodes, (long)(FirstLookSeconds / NodeSeconds) + 1);

    /// <summary>Takes back the nodes of a round that was never merged.</summary>
    private void Recall()
    {
        dealt.ForEach(Tree.Add);
        dealt.Clear();
    }
}
