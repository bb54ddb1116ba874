using Lineup.Fleet.Linear;
using Lineup.Lagrangian;
using Lineup.Linear.Cuts;
using Lineup.Tree;

namespace Lineup.Fleet.Renewal;

/// <summary>Solves a leaf as the LP of its <see cref="FleetFormulation"/>, and dives from there for a plan.</summary>
internal sealed class RenewalCompletion(RenewalModel model, double unit) : Completion
{
    public override void Improve(OptionNode leaf, OptionNode node, Incumbent best, CancellationToken stop) => Close(leaf, best, stop);

    public override double Close(OptionNode leaf, Incumbent best, CancellationToken stop) =>
        PlanFinder.SolveLeaf(new FleetFormulation(model, leaf, unit, [], CancellationToken.None), best, stop);
}
