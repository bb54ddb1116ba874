using System.Diagnostics;
using Google.OrTools.Graph;
using Lineup.Linear.Engines;
using Lineup.Transport;
using Lineup.Transport.Flows;
using Lineup.Transport.Ranges;

namespace Lineup.Benchmarks;

/// <summary>The transport rows, and a campaign, which is curved transport.</summary>
internal static class TransportSuite
{
    private static readonly Peer[] RatioPeers = [Lp("HiGHS", Engine.HighsLp), Lp("GLOP", Engine.Glop)];
    private static readonly Peer[] CostPeers =
        [Lemon.Peer, new("OR-Tools min-cost flow", (instance, _, _) => ByMinCostFlow((TransportInstance)instance))];

    public static Peer[] MipPeers { get; } = [Mip("HiGHS", Engine.Highs), Mip("SCIP", Engine.Scip)];

    public static Suite Suite { get; } = new(
        "transport",
        [
            Row.File("generated/transport-300.json.gz") with { Peers = RatioPeers },
            Row.File("generated/transport-bounded-200.json.gz") with { Peers = RatioPeers },
            Generated(20, 0) with { Peers = RatioPeers },
            Networks.Plain(200, byDistance: true) with { Peers = RatioPeers },
            Networks.HubsWithRatio(20, 10, 500) with { Peers = RatioPeers },
            Networks.ModesAndShortage(30, 20, 1000) with { Peers = RatioPeers },
            Networks.FixedCharges(5, 12) with { Peers = MipPeers },
            Networks.FixedCharges(10, 20) with { Peers = MipPeers },
            Networks.FixedCharges(15, 30) with { Peers = MipPeers },
            Networks.PriceBreaks(15, 30) with { Peers = MipPeers },
        ],
        [
            .. ((string[])["CircleSquare_100_100", "mnist_0", "cifar_0"])
            .Select(name => Row.File($"transport/{name}.txt", "matrix") with { Peers = CostPeers }),
            Networks.Plain(1024, byDistance: false) with { Peers = [Lemon.Peer] },
            Networks.Plain(1024, byDistance: true) with { Peers = [Lemon.Peer] },
            Networks.HubsWithRatio(100, 50, 5000),
            Generated(1000, 0),
            Generated(1000, 20),
            Generated(100, 10_000),
            Row.File("shapes/transport-concave.json.gz"),
            Networks.Concave(10, 30),
            Row.File("shapes/campaign-spoilage.json.gz"),
            Row.Generated("campaign", 1, 20, 2000),
        ]);

    private static Row Generated(int side, int curved) => Row.Generated("transport", 1, side, side, curved) with
    {
        Name = $"ratio {side} × {side}{(curved == 0 ? "" : $", {curved} curved routes")}, seed 1",
    };

    private static Peer Lp(string name, Engine engine) => new($"{name}, Charnes–Cooper LP", (instance, gap, limit) =>
    {
        using var built = new CharnesCooper(new TransportProblem((TransportInstance)instance), engine);
        var run = PeerRun.Time(built.Model, gap, limit);
        return run with { Optimum = run.Optimum / built.Unit };
    });

    /// <summary>For plain costs.</summary>
    private static Peer Mip(string name, Engine engine) => new($"{name}, MIP", (instance, gap, limit) =>
    {
        using var built = new PiecewiseMip(new Network(new TransportProblem((TransportInstance)instance).Model), new Pair(1, 0), 0, engine);
        return PeerRun.Time(built.Model, gap, limit);
    });

    /// <summary>For whole costs and quantities, with supply equal to demand and no limits on routes, as in the public files.</summary>
    private static PeerRun ByMinCostFlow(TransportInstance instance)
    {
        int sources = instance.Sources.Length;
        using var flow = new MinCostFlow(sources + instance.Destinations.Length, instance.Routes.Length);
        foreach ((int node, double supply) in instance.Sources.Select(source => source.Supply)
            .Concat(instance.Destinations.Select(place => -place.Demand)).Index())
        {
            flow.SetNodeSupply(node, (long)supply);
        }

        for (int row = 0; row < instance.Routes.Length; row++)
        {
            (int from, int to) = (instance.Index.Ends.From[row], instance.Index.Ends.To[row]);
            flow.AddArcWithCapacityAndUnitCost(
                from,
                sources + to,
                (long)Math.Min(instance.Sources[from].Supply, instance.Destinations[to].Demand),
                (long)instance.Routes[row].Cost);
        }

        var clock = Stopwatch.StartNew();
        MinCostFlowBase.Status status = flow.Solve();
        return new PeerRun(clock.Elapsed.TotalSeconds, status == MinCostFlowBase.Status.OPTIMAL ? flow.OptimalCost() : null);
    }
}
