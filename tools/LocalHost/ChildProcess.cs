using System.ComponentModel;
using System.Diagnostics;

namespace Lineup.LocalHost;

/// <summary>A process that is stopped when it is disposed, with its last lines kept to explain an early exit.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private const int LinesKept = 40;
    private readonly Process process;
    private readonly TimeSpan grace;
    private readonly Queue<string> lines = [];

    /// <param name="start">What to run.</param>
    /// <param name="grace">How long it has to stop by itself once its input is closed.</param>
    /// <param name="onLine">Told of each line that it prints.</param>
    public ChildProcess(ProcessStartInfo start, TimeSpan grace, Action<string>? onLine = null)
    {
        this.grace = grace;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new LocalHostException($"Cannot run '{start.FileName}'. The local pipeline needs the .NET SDK and Node.js on the PATH.");
        }

        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Exited = WaitAsync();

        void Keep(object sender, DataReceivedEventArgs received)
        {
            if (received.Data is not { } line)
            {
                return;
            }

            lock (lines)
            {
                lines.Enqueue(line);
                if (lines.Count > LinesKept)
                {
                    lines.Dequeue();
                }
            }

            onLine?.Invoke(line);
        }
    }

    /// <summary>Gives the exit code.</summary>
    public Task<int> Exited { get; }

    public string LastLines
    {
        get
        {
            lock (lines)
            {
                return string.Join(Environment.NewLine, lines);
            }
        }
    }

    /// <summary>Waits for a sign of life, or throws with what the process said if it exits first.</summary>
    public async Task<T> BeforeExitAsync<T>(Task<T> sign, string name, CancellationToken cancellation) =>
        await Task.WhenAny(sign, Exited).WaitAsync(cancellation) == sign ? await sign : throw Stopped(name);

    public LocalHostException Stopped(string name) => new($"{name} stopped. It said:{Environment.NewLine}{LastLines}");

    /// <summary>Ends it and its children at once, as <c>kill -9</c> does.</summary>
    public Task KillAsync()
    {
        process.Kill(entireProcessTree: true);
        return Exited;
    }

    public async ValueTask DisposeAsync()
    {
        if (!Exited.IsCompleted)
        {
            process.StandardInput.BaseStream.Close();
            if (await Task.WhenAny(Exited, Task.Delay(grace)) != Exited)
            {
                await KillAsync();
            }
        }

        process.Dispose();
    }

    private async Task<int> WaitAsync()
    {
        await process.WaitForExitAsync();
        return process.ExitCode;
    }
}
