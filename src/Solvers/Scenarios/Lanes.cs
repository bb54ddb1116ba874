namespace Lineup.Scenarios;

/// <summary>Runs numbered solves side by side, which beats sharing the threads within each.</summary>
internal static class Lanes
{
    /// <param name="first">The first number.</param>
    /// <param name="end">The number after the last.</param>
    /// <param name="threads">How many threads there are in all, or <see langword="null"/> for all cores.</param>
    /// <param name="solve">Takes a number, and the threads that it may use.</param>
    /// <param name="cancellation">Starts no more.</param>
    public static void Run(int first, int end, int? threads, Action<int, int> solve, CancellationToken cancellation)
    {
        int all = threads ?? Environment.ProcessorCount;
        int lanes = Math.Min(all, end - first);
        int taken = first - 1;
        Task.WhenAll(Enumerable.Range(0, lanes).Select(_ => Task.Factory.StartNew(RunLane, TaskCreationOptions.LongRunning)))
            .GetAwaiter().GetResult();

        void RunLane()
        {
            while (!cancellation.IsCancellationRequested && Interlocked.Increment(ref taken) is var number && number < end)
            {
                solve(number, all / lanes);
            }
        }
    }
}
