using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>Chooses the work for a fleet instance.</summary>
internal static class FleetSolver
{
    public static SplitWork Start(FleetInstance instance, SolveOptions options)
    {
        var model = new FleetModel(instance);
        return new SingleStepWork<FleetPlan>(slice => FleetMip.Solve(model, options.Gap, slice.Stop), FleetPlanBytes.Write, FleetPlanBytes.Read);
    }
}
