namespace Lineup.Work;

/// <summary>Cancels a source after a time. It has its own thread, since a timer would queue behind the parts that fill the pool.</summary>
internal sealed class Deadline : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);
    private readonly ManualResetEventSlim disposed = new(false, spinCount: 0);
    private readonly Thread thread;

    public Deadline(TimeSpan limit, CancellationTokenSource source)
    {
        thread = new Thread(() =>
        {
            for (TimeSpan left = limit; left > TimeSpan.Zero; left -= LongestWait)
            {
                if (disposed.Wait(left < LongestWait ? left : LongestWait))
                {
                    return;
                }
            }

            source.Cancel();
        })
        { IsBackground = true, Name = "Lineup time limit" };
        thread.Start();
    }

    public void Dispose()
    {
        disposed.Set();
        thread.Join();
        disposed.Dispose();
    }
}
