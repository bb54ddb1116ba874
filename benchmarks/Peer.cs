using System.Diagnostics;
using Lineup.Linear.Engines;

namespace Lineup.Benchmarks;

/// <summary>A general solver on one formulation of a problem, with one thread.</summary>
/// <param name="Name">The solver and the formulation, for the table.</param>
/// <param name="Solve">Builds the model, then solves it to a gap within a time limit.</param>
internal sealed record Peer(string Name, Func<Instance, double, TimeSpan, PeerRun> Solve);

/// <summary>What a peer achieved.</summary>
/// <param name="Seconds">The time in the solver, without building the model.</param>
/// <param name="Optimum">The objective that it proved, or <see langword="null"/> if it proved none in time.</param>
internal sealed record PeerRun(double Seconds, double? Optimum)
{
    public static PeerRun Time(LinearModel model, double gap, TimeSpan limit)
    {
        var clock = Stopwatch.StartNew();
        LinearStatus status = model.Solve(gap, limit);
        return new PeerRun(clock.Elapsed.TotalSeconds, status == LinearStatus.Optimal ? model.Objective : null);
    }
}
