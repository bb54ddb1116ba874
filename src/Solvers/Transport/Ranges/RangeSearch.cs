using Lineup.Transport.Flows;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>
/// Branch and bound for curves of any shape (Falk and Soland's scheme). A node narrows each curved route to a range, and its
/// bound is <c>min Σ env(cost − r·output)</c> over the network, with <c>env</c> the convex envelope on that range and <c>r</c>
/// the ratio to beat. The simplex goes on from the last node's basis, and every flow that it reaches is a plan.
/// </summary>
internal sealed class RangeSearch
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
    private readonly Pseudocosts pseudocosts;
    private readonly int[] straightArcs;
    private readonly RangeChange[] wanted;
    private readonly List<RangeChange> narrowed = [];

    /// <summary>Each curve's true totals at the flow at which they were last needed.</summary>
    private readonly (long Flow, Pair Total)[] known;

    public RangeSearch(Network network, Goal goal)
    {
        this.network = network;
        this.goal = goal;
        solver = new FlowSolver(network);
        pieces = new EnvelopePieces(network);
        envelopes = pieces.Envelopes;
        pseudocosts = new Pseudocosts(envelopes.Length);
        straightArcs = [.. Enumerable.Range(0, network.Arcs).Where(arc => network.Curves![arc] is null && network.Most[arc] > 0)];
        wanted = new RangeChange[envelopes.Length];
        known = new (long, Pair)[envelopes.Length];
        known.AsSpan().Fill((-1, default));
    }

    public Network Network => network;

    private long[] Flow => solver.Simplex.Flow;

    /// <summary>Dives from the node with the least bound, again and again. The tree must have a plan.</summary>
    public void Explore(RangeTree tree, Slice slice, long mostNodes)
    {
        long pivots = solver.Simplex.Pivots;
        var path = new Stack<RangeNode>();
        while ((path.TryPop(out RangeNode? node) ? node : tree.Take()) is { } next)
        {
            if (Expand(next, tree, slice.Stop) is var (nearer, farther))
            {
                (tree.IsDepthFirst ? path.Push : (Action<RangeNode>)tree.Add)(farther);
                path.Push(nearer);
            }

            if (slice.IsOver || tree.Nodes >= mostNodes)
            {
                break;
            }
        }

        foreach (RangeNode node in path)
        {
            tree.Add(node);
        }

        tree.Pivots += Math.Max(0, solver.Simplex.Pivots - pivots);
    }

    /// <summary>Offers the best flow on the envelopes of these ranges.</summary>
    public void Try(RangeChange[] ranges, RangeTree tree)
    {
        Enter(ranges, tree);
        pieces.Penalty = Math.Max(pieces.Penalty, pieces.DecisivePenalty());
        if (solver.Optimize(pieces, CancellationToken.None))
        {
            tree.Offer(CostedFlow.Of(network, Flow));
        }
    }

    /// <summary>Closes a node, or gives its two children, the one to dive into first. A node that is stopped goes back.</summary>
    private (RangeNode Nearer, RangeNode Farther)? Expand(RangeNode node, RangeTree tree, CancellationToken stop)
    {
        double bound = node.Bound;
        Enter(node.Ranges, tree);
        tree.Nodes++;
        var origin = node.Origin;
        while (bound < tree.Cutoff)
        {
            double cutoff = tree.Cutoff;
            pieces.Weigh(goal.WeightsAt(cutoff));
            if (!solver.Optimize(pieces, stop))
            {
                tree.Add(node with { Bound = bound });
                return null;
            }

            Relaxed relaxed = Measure();
            double slack = goal.TotalAt(cutoff) - relaxed.Least;
            bound = Math.Max(bound, slack is > 0 && slack <= relaxed.Rounding ? cutoff : goal.BoundFrom(relaxed.Least, cutoff));
            if (origin is var (isUpper, height, before))
            {
                pseudocosts.Note(node.Ranges[^1].Curve, isUpper, Math.Clamp(before - slack, 0, before) / height);
                origin = null;
            }

            if (goal.Of(relaxed.Totals) < tree.Value)
            {
                tree.Offer(CostedFlow.Of(network, Flow));
            }

            if (bound >= tree.Cutoff || tree.Cutoff < cutoff)
            {
                continue;
            }

            if (!relaxed.IsInside)
            {
                bound = pieces.Penalty > pieces.DecisivePenalty() ? double.PositiveInfinity : bound;
                pieces.Penalty *= PenaltyFactor;
            }
            else if (!Refine(relaxed))
            {
                if (Branch(bound, slack + relaxed.Rounding) is { } children)
                {
                    tree.Close(cutoff);
                    return children;
                }

                break;
            }
        }

        tree.Close(bound);
        return null;
    }

    private void Enter(RangeChange[] ranges, RangeTree tree)
    {
        pieces.Weigh(goal.WeightsAt(tree.Cutoff));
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

        double mean = tree.Best!.Size.Weigh(pieces.Weights.Magnitude) / tree.Best.Quantity;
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
            0, known[curve].Total.Weigh(pieces.Weights) - envelopes[curve].Minorant.ValueAt(envelopes[curve].PositionOf(known[curve].Flow)));
    }

    /// <summary>Narrows every range by its reduced costs, and cuts the one that promises most.</summary>
    private (RangeNode Nearer, RangeNode Farther)? Branch(double bound, double slack)
    {
        (int chosen, double best, double height, (long End, long Start) cut) = (-1, -1, 0, default);
        for (int curve = 0; curve < envelopes.Length; curve++)
        {
            (Envelope envelope, long flow) = (envelopes[curve], known[curve].Flow);
            double above = envelope.Minorant.ValueAt(envelope.PositionOf(flow)) - envelope.ValueAt(flow);
            if (above > 0 && pseudocosts.Score(curve, above) is var score && score > best && envelope.Cut(flow) is { } place)
            {
                (chosen, best, height, cut) = (curve, score, above, place);
            }
        }

        if (chosen < 0)
        {
            return null;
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
        var lower = new RangeNode([.. narrowed, new RangeChange(chosen, split.Low, cut.End)], bound) { Origin = (false, height, slack) };
        var upper = new RangeNode([.. narrowed, new RangeChange(chosen, cut.Start, split.High)], bound) { Origin = (true, height, slack) };
        return 2 * known[chosen].Flow < split.LeastFlow + split.MostFlow ? (lower, upper) : (upper, lower);
    }

    /// <param name="Least">The least weighted total on the envelopes.</param>
    /// <param name="Totals">The true totals of the flow that reaches it.</param>
    /// <param name="Rounding">What rounding may leave of the weighted total.</param>
    /// <param name="IsInside">Whether that flow keeps to every range.</param>
    private readonly record struct Relaxed(double Least, Pair Totals, double Rounding, bool IsInside);
}
