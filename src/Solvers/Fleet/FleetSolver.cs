using Lineup.Fleet.Linear;
using Lineup.Fleet.Plain;
using Lineup.Fleet.Renewal;
using Lineup.Fleet.SingleSource;
using Lineup.Search;
using Lineup.Work;

namespace Lineup.Fleet;

/// <summary>Chooses the work for a fleet instance.</summary>
internal static class FleetSolver
{
    public static SplitWork Start(FleetInstance instance, SolveOptions options)
    {
        bool mayDecompose = options.Method != "mip" && instance.Decisions is null;
        if (mayDecompose && instance.Index.IsPlain)
        {
            return new SearchWork(new FleetSearch(new FleetModel(instance)), options.Gap, rootOnly: options.Method == "bound");
        }

        if (mayDecompose && instance.Index is { SplitJobs: false, Periods: 1 }
            && new SingleSourceModel(instance) is { IsSearchable: true } whole)
        {
            return new SearchWork(new SingleSourceSearch(whole), options.Gap, rootOnly: options.Method == "bound");
        }

        return mayDecompose && new RenewalModel(instance) is { IsSearchable: true } model
            ? new SearchWork(new RenewalSearch(model), options.Gap, rootOnly: options.Method == "bound")
            : FleetMipMethod.Start(instance, options);
    }
}
