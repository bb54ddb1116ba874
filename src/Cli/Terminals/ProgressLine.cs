using System.Diagnostics;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Terminals;

/// <summary>One line on standard error that is drawn over as the work moves, and wiped at the end. It shows only on a terminal.</summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private readonly Terminal terminal;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly ManualResetEventSlim done = new(false, spinCount: 0);
    private readonly Lock gate = new();
    private readonly Thread? painter;
    private SolveProgress latest;
    private string? text;

    public ProgressLine(Terminal terminal)
    {
        this.terminal = terminal;

        // A thread of its own keeps the clock running while the solver fills the pool.
        painter = terminal.IsLive ? new Thread(Paint) { IsBackground = true } : null;
        painter?.Start();
    }

    public void Report(SolveProgress value)
    {
        lock (gate)
        {
            latest = value;
        }
    }

    /// <summary>Shows these words in place of an objective and a bound; <see langword="null"/> goes back to them.</summary>
    public void Show(string? words)
    {
        lock (gate)
        {
            text = words;
        }
    }

    public void Dispose()
    {
        done.Set();
        painter?.Join();
        done.Dispose();
    }

    private void Paint()
    {
        int width = 0;
        while (!done.Wait(Interval))
        {
            string line =
                Terminal.Plain(FormattableString.Invariant($"{Stopwatch.GetElapsedTime(start).TotalSeconds,6:F1} s  {Describe()}"));
            terminal.Error.Write($"\r{line.PadRight(width)}");
            width = line.Length;
        }

        if (width > 0)
        {
            terminal.Error.Write($"\r{new string(' ', width)}\r");
        }
    }

    private string Describe()
    {
        lock (gate)
        {
            return text
                ?? $"objective {Figures.Amount(latest.Objective)}  bound {Figures.Amount(latest.Bound)}  gap {Figures.Percent(latest.Gap)}";
        }
    }
}
