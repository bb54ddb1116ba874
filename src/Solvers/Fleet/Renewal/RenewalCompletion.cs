using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;
using Lineup.Search;

namespace Lineup.Fleet.Renewal;

/// <summary>Solves a leaf as the LP of its <see cref="FleetFormulation"/>, and by a general solver where that leaves it open.</summary>
internal sealed class RenewalCompletion(RenewalModel model, double searchUnit) : MipCompletion(model.Instance, searchUnit)
{
    public override void Improve(Node leaf, Node node, Incumbent best, CancellationToken stop) => SolveLp(leaf, best, stop);

    public override double Close(Node leaf, Incumbent best, CancellationToken stop)
    {
        double bound = SolveLp(leaf, best, stop);
        return bound < best.Cutoff ? Math.Max(bound, base.Close(leaf, best, stop)) : bound;
    }

    private double SolveLp(Node leaf, Incumbent best, CancellationToken stop)
    {
        var lp = new NodeLp(new FleetFormulation(model, leaf, Unit, []), Unit);
        LpEnd end = lp.Solve(best.Cutoff, 0, stop);
        double bound = lp.Bound;
        if (end == LpEnd.Optimal && lp.Dive([], best.Cutoff, stop))
        {
            lp.OfferPlan(best, stop);
        }

        return bound;
    }
}
