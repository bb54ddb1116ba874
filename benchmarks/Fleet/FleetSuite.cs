using Lineup.Fleet;
using Lineup.Fleet.Linear;
using Lineup.Linear.Engines;

namespace Lineup.Benchmarks;

/// <summary>The fleet rows.</summary>
internal static class FleetSuite
{
    public static Peer[] Peers { get; } =
        MipPeers.Of(weakToo: true, (instance, engine, strong) => MipOf((FleetInstance)instance, engine, strong));

    public static Suite Suite { get; } = new(
        "fleet",
        [
            .. ((Row[])
            [
                Row.File("orlib-cap/cap111.txt", "orlib-cap"),
                Row.File("orlib-cap/capa.txt", "orlib-cap", 8000),
                .. Files("generated", "30x5x40", "50x8x50", "renewal-30x12x30", "renewal-60x15x40", "emissions-30x15x30"),
                .. Files("shapes", "near-twins", "cheap-development", "cheap-development-30", "cheap-development-months"),
                .. Files("generated", "whole-10x10x12"),
                .. Files("shapes", "near-twins-periods", "whole-30", "whole-free-development", "whole-stock", "whole-twins"),
            ]).Select(row => row with { Peers = Peers }),
        ],
        [Row.Generated("fleet", 1, 200, 20, 200)]);

    public static LinearModel MipOf(FleetInstance instance, Engine engine, bool strong) =>
        new FleetMip(instance.Index, engine, new FleetMipForm(strong)).Mip;

    private static IEnumerable<Row> Files(string folder, params string[] names) =>
        names.Select(name => Row.File($"{folder}/fleet-{name}.json.gz"));
}
