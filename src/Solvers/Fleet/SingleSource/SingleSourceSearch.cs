using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>A fleet of one period whose jobs go whole to one product, for Lagrangian branch and bound on products and pairs.</summary>
internal sealed class SingleSourceSearch : LagrangianProblem
{
    /// <summary>Past this, the rounding of a bound is no longer small beside 1.</summary>
    private const double LargestWholeCost = 1e12;

    private readonly SingleSourceModel model;
    private readonly Domain whole;
    private readonly bool mayHavePlan;

    public SingleSourceSearch(SingleSourceModel model)
    {
        this.model = model;
        whole = new Domain(model);
        whole.Fill();
        mayHavePlan = whole.Propagate();
        double dearest = DearestCost();
        HasWholeCosts = dearest * Unit < LargestWholeCost && IsWhole(model.Constant) && Array.TrueForAll(model.Cost, IsWhole)
            && model.States.All(state => IsWhole(state.Cost)
                && Array.TrueForAll(state.Curve.Pieces, piece => piece.Rate == 0 || (IsWhole(piece.Rate) && state.Curve.IsWhole)));
        Ceiling = (((1.01 * dearest) + 1e-3) * Unit) + (HasWholeCosts ? 2 : 0);

        bool IsWhole(double cost) => double.IsInteger(cost * Unit);
    }

    public override double Unit => model.Unit;

    public override double Ceiling { get; }

    public override bool HasWholeCosts { get; }

    public override double StepSecondsPerItem => 2e-8 * model.Job.Length / model.Products;

    public override OptionNode? Presolve(SearchContext context)
    {
        if (!mayHavePlan)
        {
            return null;
        }

        var root = new PairNode(new OptionNode { Options = [], Multipliers = FirstMultipliers(), Most = whole.Most });
        root.Bound = model.LeastCost * (1 - 1e-9);
        whole.Write(root);
        return root;
    }

    public override Relaxation CreateRelaxation() => new KnapsackRelaxation(model, whole);

    public override SearchMethod CreateSearch(bool rootOnly, IFanOut fanOut) =>
        new SearchMethod<PairNode>(_ => new SingleSourceNodes(model, new NodeBounder(CreateRelaxation()), rootOnly)) { FanOut = fanOut };

    public override OptionNode ReadNode(BinaryReader state) => PairNode.Read(state);

    public override Formulation Formulate(OptionNode root, double slack, CancellationToken stop) =>
        new FleetFormulation(new RenewalModel(model.Instance), root, Unit, [], stop);

    public override object ReadPlan(byte[] plan) => Assignment.Read(model, plan)?.ToPlan() ?? SavedPlan.Read(plan)!;

    public override IReadOnlyList<string> WhyNoPlan(CancellationToken stop) => FleetObstacles.Explain(model.Instance, stop);

    /// <summary>Each job by its dearest pair, and every state of every product in full.</summary>
    private double DearestCost()
    {
        double dearest = Math.Max(0, model.Constant) + model.States.Sum(state => state.Cost + state.Curve.Cost(state.Curve.Capacity, 0));
        for (int job = 0; job < model.Jobs; job++)
        {
            double most = 0;
            foreach (int pair in model.PairsOf(job))
            {
                most = Math.Max(most, model.Cost[pair]);
            }

            dearest += most;
        }

        return dearest;
    }

    /// <summary>Each job at its second cheapest pair, where a unit bears its part of what a full product costs.</summary>
    private float[] FirstMultipliers()
    {
        var unitPrices = new double[model.Products + 1];
        for (int product = 0; product < model.Products; product++)
        {
            ProductState state = model.StateOf(product, whole.Allows(product, Developed) ? Developed : Undeveloped);
            unitPrices[product] =
                state.Curve.Capacity > 0 ? (state.Cost + state.Curve.Cost(state.Curve.Capacity, 0)) / state.Curve.Capacity : 0;
        }

        var multipliers = new float[Floats.Padded(model.Rows)];
        for (int job = 0; job < model.Jobs; job++)
        {
            double least = double.PositiveInfinity;
            double second = least;
            foreach (int pair in model.PairsOf(job))
            {
                double unitsCost = whole.Has(pair) ? unitPrices[model.Product[pair]] * model.Units[pair] : double.PositiveInfinity;
                double cost = model.Cost[pair] + unitsCost;
                second = Math.Min(second, Math.Max(least, cost));
                least = Math.Min(least, cost);
            }

            multipliers[job] = (float)Math.Min(Math.Min(second, (2 * least) + (1.0 / model.Jobs)), AscentParameters.Largest);
        }

        return multipliers;
    }
}
