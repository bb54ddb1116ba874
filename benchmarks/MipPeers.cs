using Lineup.Mip;

namespace Lineup.Benchmarks;

/// <summary>HiGHS and SCIP, each on the strong and the weak formulation of a problem.</summary>
internal static class MipPeers
{
    /// <param name="build">Builds the model of an instance for an engine, strong or not.</param>
    public static Peer[] Of(Func<Instance, Engine, bool, LinearModel> build) =>
    [
        .. from strong in (bool[])[true, false]
           from engine in (Engine[])[Engine.Scip, Engine.Highs]
           select new Peer($"{(engine == Engine.Scip ? "SCIP" : "HiGHS")}, {(strong ? "strong" : "weak")}", (instance, gap, limit) =>
           {
               using LinearModel model = build(instance, engine, strong);
               return PeerRun.Time(model, gap, limit);
           }),
    ];
}
