using Lineup.Mip;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>Chooses the work for a fleet instance.</summary>
internal static class FleetSolver
{
    public static SplitWork Start(FleetInstance instance, SolveOptions options)
    {
        LinearModel.Preload();
        var model = new FleetModel(instance);
        return options.Method == "mip"
            ? new SingleStepWork<FleetPlan>(slice => FleetMip.Solve(model, options.Gap, slice.Stop), FleetPlanBytes.Write, FleetPlanBytes.Read)
            : new SearchWork(new FleetSearch(model), options.Gap, rootOnly: options.Method == "bound");
    }
}
