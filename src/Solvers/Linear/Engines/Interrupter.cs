using Google.OrTools.LinearSolver;

namespace Lineup.Linear.Engines;

/// <summary>
/// Interrupts a solver from a stop until it returns. One request is not enough: a solver that is still loading its model forgets it.
/// </summary>
internal sealed class Interrupter : IDisposable
{
    private readonly Lock gate = new();
    private readonly Solver solver;
    private readonly CancellationTokenRegistration registration;
    private bool returned;

    public Interrupter(Solver solver, CancellationToken stop)
    {
        this.solver = solver;
        registration = stop.Register(() => new Thread(Insist) { IsBackground = true }.Start());
    }

    public void Dispose()
    {
        registration.Dispose();
        lock (gate)
        {
            returned = true;
        }
    }

    private void Insist()
    {
        while (true)
        {
            lock (gate)
            {
                if (returned)
                {
                    return;
                }

                solver.InterruptSolve();
            }

            Thread.Sleep(20);
        }
    }
}
