using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Lineup.Cli.Terminals;
using Lineup.Tests;

namespace Lineup.Cli.Tests;

/// <summary>How a command ended, and what it printed.</summary>
public sealed record Ran(int Code, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public Ran Expect(int code)
    {
        Assert.True(Code == code, $"The exit code is {Code}, not {code}: {Error}");
        return this;
    }
}

/// <summary>Runs commands, with a folder of the test's own for their files.</summary>
public abstract class CommandTest : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("lineup-test-");

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Case(string name) => Repository.PathTo($"tests/cases/{name}.json");

    /// <summary>Runs a command in this process.</summary>
    protected static Ran Run(params string[] arguments)
    {
        using MemoryStream output = new(), error = new();
        int code = CommandLine.Run(arguments, new Terminal(output, error, isLive: false));
        return new Ran(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Runs the built command as a process, in a locale with decimal commas.</summary>
    protected static async Task<Ran> RunProcess(string[] arguments, Func<Process, Task>? meanwhile = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using Process process = Process.Start(start)!;
        try
        {
            (Task<string> output, Task<string> error) =
                (process.StandardOutput.ReadToEndAsync(patience.Token), process.StandardError.ReadToEndAsync(patience.Token));
            await (meanwhile?.Invoke(process) ?? Task.CompletedTask).WaitAsync(patience.Token);
            await process.WaitForExitAsync(patience.Token);
            return new Ran(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>
    /// Asks a process to stop. SIGTERM takes the path of Ctrl-C, and is not ignored when the tests run in the background.
    /// </summary>
    protected static async Task Interrupt(Process process)
    {
        using Process signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        await signal.WaitForExitAsync();
    }

    protected string At(string name) => Path.Combine(folder.FullName, name);
}
