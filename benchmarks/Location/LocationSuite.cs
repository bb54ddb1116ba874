using Lineup.Blocks;
using Lineup.Linear.Engines;
using Lineup.Location;
using Lineup.Location.Network;

namespace Lineup.Benchmarks;

/// <summary>The location rows. The peers get the strong formulation, with a row x ≤ y for each pair.</summary>
internal static class LocationSuite
{
    public static Peer[] Peers { get; } = MipPeers.Of(weakToo: false, (instance, engine, strong) =>
    {
        BlockProgram program = new NetworkProgram((LocationInstance)instance).Program;
        var model = new LinearModel(engine);
        _ = new BlockMip(program, model);
        model.AddVariable(1, 1, program.Constant);
        return model;
    });

    public static Suite Suite { get; } = new(
        "location",
        [
            .. ((Row[])
            [
                Towns(60, 4),
                Towns(300, 10),
                Towns(300, 60),
                Towns(300, 1).Setting("maxSites=", "fixedCost=20000"),
                Towns(1000, 1).Setting("maxSites=", "maxDistance=60", "fixedCost=1", "costPerDistance=0"),
                Towns(1000, 15).Setting("maxDistance=80", "unmetCost=1", "costPerDistance=0"),
                Towns(1000, 60).Setting("maxDistance=50", "unmetCost=1", "costPerDistance=0"),
                Towns(400, 25).Setting("maxDistance=120", "unmetCost=200"),
                Towns(100, 1).Setting("maxSites=", "fixedCost=20000", "capacity=300"),
                Towns(80, 6).Setting("capacity=400"),
                Towns(40, 5).Setting("capacity=250", "singleSource=true"),
                Towns(200, 1).Setting("maxSites=", "fixedCost=9000", "unmetCost=90"),
            ]).Select(row => row with { Peers = Peers }),
        ],
        [Towns(1000, 10), Towns(25_000, 20), Towns(100_000, 100).Within(60)]);

    private static Row Towns(int count, int sites) =>
        Row.Generated("location", 3, count, sites, 0, 0) with { Name = $"{count} towns{(sites > 1 ? $", {sites} sites" : "")}, seed 3" };
}
