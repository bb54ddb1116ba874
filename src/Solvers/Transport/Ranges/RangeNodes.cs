using Lineup.Transport.Flows;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>
/// Branch and bound for curves of any shape (Falk and Soland's scheme). A node narrows each curved route to a range, and its
/// bound is <c>min Σ env(cost − r·output)</c> over the network, with <c>env</c> the convex envelope on that range and <c>r</c>
/// the ratio to beat. The simplex goes on from the last node's basis, and every flow that it reaches is a plan.
/// </summary>
internal sealed class RangeNodes : INodeSolver<RangeNode>
{
    /// <summary>
    /// The first penalty for leaving a range, as a multiple of the best plan's mean weight, and the factor that raises it.
    /// </summary>
    private const double PenaltyFactor = 32;

    /// <summary>Minorants are refined while they, and not the envelopes, cause more than this share of a node's gap.</summary>
    private const double MinorantShare = 0.2;

    private readonly Network network;
    private readonly Goal goal;
    private readonly FlowSolver solver;
    private readonly EnvelopePieces pieces;
    private readonly Envelope[] envelopes;
    private readonly int[] straightArcs;
    private readonly RangeChange[] wanted;
    private readonly List<RangeChange> narrowed = [];

    /// <summary>Each curve's true totals at the flow at which they were last needed.</summary>
    private readonly (long Flow, Pair Total)[] known;
    private (byte[] Saved, CostedFlow Flow)? plan;

    public RangeNodes(Network network, Goal goal)
    {
        this.network = network;
        this.goal = goal;
        solver = new FlowSolver(network);
        pieces = new EnvelopePieces(network);
        envelopes = pieces.Envelopes;
        straightArcs = [.. Enumerable.Range(0, network.Arcs).Where(arc => network.Curves![arc] is null && network.Most[arc] > 0)];
        wanted = new RangeChange[envelopes.Length];
        known = new (long, Pair)[envelopes.Length];
        known.AsSpan().Fill((-1, default));
    }

    private long[] Flow => solver.Simplex.Flow;

    public RangeNode Read(BinaryReader state) => new(state.ReadArray<RangeChange>(), state.ReadDouble());

    /// <summary>The search must have a plan.</summary>
    public NodeEnd Process(RangeNode node, SearchContext context, List<RangeNode> children)
    {
        long pivots = solver.Simplex.Pivots;
        NodeEnd end = Expand(node, context, children);
        context.Findings.Count("pivots", Math.Max(0, solver.Simplex.Pivots - pivots));
        return end;
    }

    /// <summary>Offers the best flow on the envelopes of these ranges.</summary>
    public void Offer(RangeChange[] ranges, Incumbent best)
    {
        Enter(ranges, best);
        pieces.Penalty = Math.Max(pieces.Penalty, pieces.DecisivePenalty());
        if (solver.Optimize(pieces, CancellationToken.None))
        {
            CostedFlow.Of(network, Flow).Offer(goal, best);
        }
    }

    private NodeEnd Expand(RangeNode node, SearchContext context, List<RangeNode> children)
    {
        Incumbent best = context.Best;
        Enter(node.Ranges, best);
        while (node.Bound < best.Cutoff)
        {
            double cutoff = best.Cutoff;
            pieces.Weigh(goal.WeightsAt(cutoff));
            if (!solver.Optimize(pieces, context.Stop))
            {
                return NodeEnd.Again;
            }

            Relaxed relaxed = Measure();
            double slack = goal.TotalAt(cutoff) - relaxed.Least;
            node.Bound = Math.Max(node.Bound, slack is > 0 && slack <= relaxed.Rounding ? cutoff : goal.BoundFrom(relaxed.Least, cutoff));
            context.Pseudocosts.Note(node.Origin, Math.Min(node.Slack - slack, node.Slack));
            node.Origin = default;
            if (goal.Of(relaxed.Totals) < best.Cost)
            {
                CostedFlow.Of(network, Flow).Offer(goal, best);
            }

            if (node.Bound >= best.Cutoff || best.Cutoff < cutoff)
            {
                continue;
            }

            if (!relaxed.IsInside)
            {
                node.Bound = pieces.Penalty > pieces.DecisivePenalty() ? double.PositiveInfinity : node.Bound;
                pieces.Penalty *= PenaltyFactor;
            }
            else if (!Refine(relaxed))
            {
                children.AddRange(Split(node.Bound, slack + relaxed.Rounding, context.Pseudocosts));
                context.Prune(cutoff);
                return children.Count > 0 ? NodeEnd.Branched : NodeEnd.Unresolved;
            }
        }

        return NodeEnd.Bounded;
    }

    private void Enter(RangeChange[] ranges, Incumbent best)
    {
        WorkClock.Add((60L * envelopes.Length) + (2L * network.Arcs));
        pieces.Weigh(goal.WeightsAt(best.Cutoff));
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            wanted[curve] = new RangeChange(curve, envelopes[curve].Minorant.First, envelopes[curve].Minorant.Last);
        }

        foreach (RangeChange range in ranges)
        {
            wanted[range.Curve] = range;
        }

        foreach ((int curve, long low, long high) in wanted)
        {
            envelopes[curve].Narrow(low, high);
        }

        plan = plan is { } last && last.Saved == best.Plan ? last : (best.Plan!, CostedFlow.Read(Bytes.Read(best.Plan!)));
        double mean = plan.Value.Flow.Size.Weigh(pieces.Weights.Magnitude) / plan.Value.Flow.Quantity;
        pieces.Penalty = PenaltyFactor * (mean is > 0 and < Limits.Magnitude ? mean : 1);
    }

    private Relaxed Measure()
    {
        (Pair totals, Pair size, double quantity) = (network.Model.Fixed, network.Model.Fixed.Magnitude, 0);
        long[] flows = Flow;
        foreach (int arc in straightArcs)
        {
            if (flows[arc] > 0)
            {
                double own = flows[arc] / network.Scale;
                totals = totals.Plus(network.Rate[arc], own);
                size = size.Plus(network.Rate[arc].Magnitude, own);
                quantity += own;
            }
        }

        (double least, bool isInside) = (totals.Weigh(pieces.Weights), true);
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            int arc = network.CurvedArcs[curve];
            long flow = flows[arc];
            if (known[curve].Flow != flow)
            {
                known[curve] = (flow, network.Curves![arc]!.Total(network.QuantityOf(arc, flow)));
            }

            totals = totals.Plus(known[curve].Total, 1);
            size = size.Plus(known[curve].Total.Magnitude, 1);
            quantity += flow / network.Scale;
            least += pieces.Value(arc, flow);
            isInside &= flow >= envelopes[curve].LeastFlow && flow <= envelopes[curve].MostFlow;
        }

        double rounding = Goal.Rounding * size.Weigh(pieces.Weights.Magnitude);
        double noise = solver.Simplex.Tolerance * quantity;
        double unpriced = noise > 100 * rounding && !solver.Simplex.IsExact() ? noise : 0;
        return new Relaxed(least - unpriced, totals, rounding, isInside);
    }

    /// <summary>Samples the curves that lie well above their minorants, if that is worth another solve.</summary>
    private bool Refine(Relaxed relaxed)
    {
        double sum = 0;
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            sum += AboveMinorant(curve);
        }

        bool hasRefined = false;
        bool isWorthIt = sum > MinorantShare * (relaxed.Totals.Weigh(pieces.Weights) - relaxed.Least);
        for (int curve = 0; curve < envelopes.Length && isWorthIt; curve++)
        {
            Envelope envelope = envelopes[curve];
            if (AboveMinorant(curve) > sum / (4 * envelopes.Length) && envelope.Minorant.Refine(envelope.PositionOf(known[curve].Flow)))
            {
                envelope.Rebuild();
                hasRefined = true;
            }
        }

        return hasRefined;

        double AboveMinorant(int curve) => envelopes[curve].Minorant.IsExact ? 0 : Math.Max(
            0, known[curve].Total.Weigh(pieces.Weights)
                - envelopes[curve].Minorant.ValueAt(envelopes[curve].PositionOf(known[curve].Flow)));
    }

    /// <summary>Narrows every range by its reduced costs, and cuts the one that promises most. The nearer part comes first.</summary>
    private RangeNode[] Split(double bound, double slack, Pseudocosts pseudocosts)
    {
        (int chosen, double best, double height, (long End, long Start) cut) = (-1, -1, 0, default);
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            (Envelope envelope, long flow) = (envelopes[curve], known[curve].Flow);
            double above = envelope.Minorant.ValueAt(envelope.PositionOf(flow)) - envelope.ValueAt(flow);
            if (above > 0 && Score(curve, above) is var score && score > best && envelope.Cut(flow) is { } place)
            {
                (chosen, best, height, cut) = (curve, score, above, place);
            }
        }

        if (chosen < 0)
        {
            return [];
        }

        narrowed.Clear();
        double[] potentials = solver.Simplex.Potentials;
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            (Envelope envelope, int arc) = (envelopes[curve], network.CurvedArcs[curve]);
            (long low, long high) = curve == chosen || envelope.Low == envelope.High || network.IsSettled(network.Head[arc])
                ? (envelope.Low, envelope.High)
                : envelope.Narrowed(known[curve].Flow, potentials[network.Head[arc]] - potentials[network.TailOf(arc)], slack);
            if (curve != chosen && (low != envelope.Minorant.First || high != envelope.Minorant.Last))
            {
                narrowed.Add(new RangeChange(curve, low, high));
            }
        }

        Envelope split = envelopes[chosen];
        RangeNode[] parts = [Part(false, split.Low, cut.End), Part(true, cut.Start, split.High)];
        return 2 * known[chosen].Flow < split.LeastFlow + split.MostFlow ? parts : [parts[1], parts[0]];

        double Score(int curve, double above) =>
            pseudocosts.Mean(new Branch(curve, false), prior: 1) * pseudocosts.Mean(new Branch(curve, true), prior: 1) * above * above;

        RangeNode Part(bool isUpper, long low, long high) =>
            new([.. narrowed, new RangeChange(chosen, low, high)],
                slack)
            { Bound = bound, Origin = new Branch(chosen, isUpper, (float)height) };
    }

    /// <param name="Least">The least weighted total on the envelopes.</param>
    /// <param name="Totals">The true totals of the flow that reaches it.</param>
    /// <param name="Rounding">What rounding may leave of the weighted total.</param>
    /// <param name="IsInside">Whether that flow keeps to every range.</param>
    private readonly record struct Relaxed(double Least, Pair Totals, double Rounding, bool IsInside);
}
