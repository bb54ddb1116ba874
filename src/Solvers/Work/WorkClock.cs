namespace Lineup.Work;

/// <summary>
/// Counts the work that this thread has done, so that slices, budgets and hand-overs fall the same way on every run, however busy the
/// machine is. A tick is about a nanosecond of a current core. Each kernel adds what its loops have read.
/// </summary>
/// <remarks>What is built once and shared by the threads adds nothing, since any of them may be the first to ask for it.</remarks>
internal static class WorkClock
{
    public const long Millisecond = 1_000_000;
    public const long Second = 1000 * Millisecond;

    [ThreadStatic]
    private static long ticks;

    public static long Now => ticks;

    public static void Add(long work) => ticks += work;
}
