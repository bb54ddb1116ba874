using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Lineup.Pipeline.Rig;

/// <summary>Waits for conditions, never for fixed times, so that a loaded machine is only slower.</summary>
internal static class Wait
{
    /// <summary>Far longer than anything takes. It only keeps a broken pipeline from hanging the run.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromMinutes(8);

    /// <summary>Reads until the value passes the test, and gives it.</summary>
    public static async Task<T> UntilAsync<T>(
        Func<Task<T>> read, Func<T, bool> test, [CallerArgumentExpression(nameof(test))] string wanted = "")
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            T value = await read();
            if (test(value))
            {
                return value;
            }

            if (clock.Elapsed > Longest)
            {
                throw new TimeoutException($"Waited in vain for {wanted}. The last value was {value}");
            }

            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 10, 0.03, 0.4)));
        }
    }
}
