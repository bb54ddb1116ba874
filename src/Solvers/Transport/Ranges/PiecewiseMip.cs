using Lineup.Linear.Engines;
using Lineup.Transport.Flows;
using Lineup.Tree;
using Lineup.Work;

namespace Lineup.Transport.Ranges;

/// <summary>
/// A network whose curves are tables, as a MIP in the multiple-choice form: a curve is cut where it is not convex, and a route
/// chooses one of the stretches. A general solver's flow covers prove fixed charges sooner where envelopes alone are weak.
/// </summary>
internal sealed class PiecewiseMip : IDisposable
{
    /// <summary>About what a good plan costs in the engine's terms, whose tolerances are absolute.</summary>
    private const double EngineCost = 1e5;

    private readonly Network network;

    /// <summary>The units of flow that the engine counts as 1.</summary>
    private readonly double unit;
    private readonly List<(int Variable, RangeChange Range)> choices = [];

    /// <param name="network">A network with no formulas.</param>
    /// <param name="weights">What makes one number of cost and output.</param>
    /// <param name="offset">Added to the objective.</param>
    /// <param name="engine">The MIP solver.</param>
    /// <param name="scaling">How it sees costs.</param>
    /// <param name="stop">Abandons the building.</param>
    public PiecewiseMip(
        Network network, Pair weights, double offset, Engine engine, CostScaling? scaling = null, CancellationToken stop = default)
    {
        this.network = network;
        FlowModel flows = network.Model;
        Model = new LinearModel(engine, scaling);

        // A power of ten keeps whole quantities whole, which the solver's cuts use.
        unit = network.Scale * Math.Pow(10, Math.Floor(Math.Log10(Math.Max(flows.Demand.Average(), 1e-100)) / 3) * 3);
        Model.AddVariable(1, 1, flows.Fixed.Weigh(weights) + offset);
        int[] rows = [.. Enumerable.Range(0, network.Nodes).Select(AddBalance)];
        for (int arc = 0; arc < network.Arcs && !stop.IsCancellationRequested; arc++)
        {
            if (network.Most[arc] > 0 && network.Curves?[arc] is null)
            {
                double most = network.Most[arc] < Network.Unlimited ? network.Most[arc] / unit : double.PositiveInfinity;
                double cost = network.Rate[arc].Weigh(weights) * unit / network.Scale;
                Connect(rows, arc, Model.AddVariable(network.Least[arc] / unit, most, cost), 1);
            }
        }

        foreach ((int curve, int arc) in network.CurvedArcs.Index().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var minorant = new Minorant(network, arc);
            minorant.Weigh(weights);
            AddCurve(rows, arc, curve, minorant);
        }
    }

    public LinearModel Model { get; }

    /// <summary>
    /// Solves the MIP at the ratio to beat, which is one step of Dinkelbach's method, and costs its choices exactly on the network. It
    /// goes on until there is a proof, or a step gives no better plan.
    /// </summary>
    public static void Solve(Network network, Goal goal, SearchContext context)
    {
        Incumbent best = context.Best;
        for (double before = double.PositiveInfinity; best.Cost < before && !context.IsStopped;)
        {
            (double cutoff, CostedFlow plan) = (best.Cutoff, CostedFlow.Read(Bytes.Read(best.Plan!)));
            Pair weights = goal.WeightsAt(cutoff);
            before = goal.IsRatio ? best.Cost : double.NegativeInfinity;

            // A ratio's weighted total is near 0, where a relative gap means nothing.
            double offset = goal.IsRatio ? Math.Abs(cutoff) * plan.Totals.Output : 0;
            double size = plan.Size.Weigh(goal.Numerator.Magnitude);
            using var mip = new PiecewiseMip(network, weights, offset, Engine.Highs, new(size > 0 ? size / EngineCost : 1), context.Stop);
            context.Findings.Count("ratioSteps");
            if (mip.Model.Solve(best.Gap / 8, stop: context.Stop) is LinearStatus.Optimal or LinearStatus.Feasible)
            {
                RangeChange[] chosen =
                    [.. mip.choices.Where(choice => mip.Model.Value(choice.Variable) > 0.5).Select(choice => choice.Range)];
                new RangeNodes(network, goal).Offer(chosen, best);
                double least = mip.Model.Bound - offset;
                bool isSound = least <= CostedFlow.Read(Bytes.Read(best.Plan!)).Totals.Weigh(weights) + (1e-7 * size);
                context.Prove(isSound ? new Bound(goal.BoundFrom(least, cutoff), "HiGHS") : Bound.None);
            }
        }
    }

    public void Dispose() => Model.Dispose();

    /// <summary>What enters a node less what leaves it.</summary>
    private int AddBalance(int node)
    {
        double amount = node < network.Sources ? -Math.Min(network.Model.Supply[node], Network.Unlimited / network.Scale)
            : node < network.FirstJunction ? network.Model.Demand[node - network.Sources]
            : 0;
        amount *= network.Scale / unit;
        return Model.AddRow(amount, node < network.Sources ? 0 : amount);
    }

    private void Connect(int[] rows, int arc, int variable, double amount)
    {
        if (amount != 0)
        {
            Model.Set(rows[network.TailOf(arc)], variable, -amount);
            Model.Set(rows[network.Head[arc]], variable, amount);
        }
    }

    /// <summary>Each convex stretch has a choice, which carries its first flow, and a variable for each of its pieces.</summary>
    private void AddCurve(int[] rows, int arc, int curve, Minorant minorant)
    {
        (List<long> corners, List<double> values) = (minorant.Corners, minorant.Values);
        int one = Model.AddRow(1, 1);
        for (int first = 0, last; first < corners.Count; first = last + 1 < corners.Count && Width(last) > 0 ? last : last + 1)
        {
            int choice = Model.AddVariable(0, 1, values[first], whole: true);
            Model.Set(one, choice, 1);
            Connect(rows, arc, choice, Position.FlowOf(corners[first]) / unit);
            for (last = first; last + 1 < corners.Count && Width(last) > 0 && (last == first || Slope(last) >= Slope(last - 1)); last++)
            {
                int piece = Model.AddVariable(0, Width(last), Slope(last));
                Model.AddRow(double.NegativeInfinity, 0, (piece, 1), (choice, -Width(last)));
                Connect(rows, arc, piece, 1);
            }

            choices.Add((choice, new RangeChange(curve, corners[first], corners[last])));
        }

        double Width(int corner) => (Position.FlowOf(corners[corner + 1]) - Position.FlowOf(corners[corner])) / unit;

        double Slope(int corner) => (values[corner + 1] - values[corner]) / Width(corner);
    }
}
