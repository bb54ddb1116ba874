using Lineup.Linear.Engines;

namespace Lineup.Benchmarks;

/// <summary>HiGHS and SCIP on the strong formulation of a problem, and HiGHS on the weak one.</summary>
internal static class MipPeers
{
    /// <param name="weakToo">Whether the weak formulation can win. Without capacities it never does.</param>
    /// <param name="build">Builds the model of an instance for an engine, strong or not.</param>
    public static Peer[] Of(bool weakToo, Func<Instance, Engine, bool, LinearModel> build) =>
    [
        .. from strong in (bool[])[true, false]
           from engine in (Engine[])[Engine.Highs, Engine.Scip]
           where strong || (weakToo && engine == Engine.Highs)
           select new Peer($"{(engine == Engine.Scip ? "SCIP" : "HiGHS")}, {(strong ? "strong" : "weak")}", (instance, gap, limit) =>
           {
               using LinearModel model = build(instance, engine, strong);
               return PeerRun.Time(model, gap, limit);
           }),
    ];
}
