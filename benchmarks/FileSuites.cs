using Lineup.Fleet;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Location;
using Lineup.Transport;
using Lineup.Unification;

namespace Lineup.Benchmarks;

/// <summary>Suites of whatever instance files there are, each with the peers that can state it.</summary>
internal static class FileSuites
{
    /// <summary>With more, the peers overrun their time limit by minutes before their first LP.</summary>
    private const int MostPairs = 250_000;

    public static Suite Of(FileInfo[] files) => new("files", [.. files.Select(file => RowOf(file.FullName))], []);

    /// <summary>The instances in a folder of the benchmark files, without its sweeps.</summary>
    public static Suite In(string files, string folder, double seconds) => new(
        folder,
        [
            .. Directory.GetFiles(Path.Combine(files, folder), "*.json.gz").Order(StringComparer.Ordinal)
                .Where(path => !Path.GetFileName(path).StartsWith("decide-", StringComparison.Ordinal))
                .Select(path => RowOf(path).Within(seconds)),
        ],
        []);

    /// <summary>The public files of <c>classics/values.tsv</c>, which has the best known plan of each and some published times.</summary>
    public static Suite Classics(string files) => new(
        "classics",
        [
            .. from line in File.ReadLines(Path.Combine(files, "classics", "values.tsv")).Skip(1)
               let cells = line.Split('\t')
               select RowOf(Path.Combine(files, "classics", cells[0])).Within(60) with
               {
                   BestKnown = SuiteRun.Number(cells[1]),
                   Record = SuiteRun.Number(cells[2]),
               },
        ],
        []);

    private static Row RowOf(string path)
    {
        Row row = Row.File(path) with { Name = Path.GetFileName(path).Split(".json")[0] };
        return row with { Peers = PeersOf(LoadedInstance.From(row.Read("")).Instance) };
    }

    private static Peer[] PeersOf(Instance instance) => instance switch
    {
        UnificationInstance { Proposes: false, OwnRules.Count: 0 } => UnificationSuite.Peers,
        FleetInstance => FleetSuite.Peers,
        LocationInstance { Rules.Goal: not LocationGoal.WorstDistance } map when (long)map.Sites.Length * map.Customers.Length <= MostPairs
            => LocationSuite.Peers,
        TransportInstance { IsRatio: false } network when network.Routes.All(route => route.CostCurve is null) => TransportSuite.MipPeers,
        _ => [],
    };
}
