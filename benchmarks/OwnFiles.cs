using Lineup.Fleet;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Location;
using Lineup.Unification;

namespace Lineup.Benchmarks;

/// <summary>A suite of files from outside the benchmark, each with the peers of its problem.</summary>
internal static class OwnFiles
{
    public static Suite Of(FileInfo[] files) => new("files", [.. files.Select(RowOf)], []);

    private static Row RowOf(FileInfo file)
    {
        Row row = Row.File(file.FullName) with { Name = file.Name };
        return row with
        {
            Peers = LoadedInstance.From(row.Read("")).Instance switch
            {
                UnificationInstance => UnificationSuite.Peers,
                FleetInstance => FleetSuite.Peers,
                LocationInstance => LocationSuite.Peers,
                _ => [],
            },
        };
    }
}
