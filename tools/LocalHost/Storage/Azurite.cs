using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Lineup.LocalHost.Storage;

/// <summary>A running Azurite. Disposing it lets it save its data.</summary>
internal sealed partial class Azurite(ChildProcess process, StoragePorts ports) : IAsyncDisposable
{
    public ChildProcess Process => process;

    public StoragePorts Ports => ports;

    /// <param name="data">The folder that keeps its data, or <see langword="null"/> to keep it in memory.</param>
    /// <param name="wanted">Where to listen.</param>
    /// <param name="cancellation">Gives up the start.</param>
    public static async Task<Azurite> StartAsync(string? data, StoragePorts wanted, CancellationToken cancellation)
    {
        string[] arguments =
        [
            Path.Combine(AzuriteInstaller.Sources, "run.js"), "--silent", "--disableTelemetry", "--skipApiVersionCheck",
            .. Listen("blob", wanted.Blob), .. Listen("queue", wanted.Queue), .. Listen("table", wanted.Table),
            .. data is null ? ["--inMemoryPersistence"] : new[] { "--location", Path.GetFullPath(data) },
        ];
        var start = new ProcessStartInfo("node", arguments) { WorkingDirectory = await AzuriteInstaller.EnsureAsync(cancellation) };
        var found = new List<int>();
        var listening = new TaskCompletionSource<StoragePorts>(TaskCreationOptions.RunContinuationsAsynchronously);
        var process = new ChildProcess(start, TimeSpan.FromSeconds(30), line =>
        {
            if (Listening().Match(line) is { Success: true } match)
            {
                found.Add(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
                if (found is [int blob, int queue, int table])
                {
                    listening.SetResult(new StoragePorts(blob, queue, table));
                }
            }
        });
        try
        {
            return new Azurite(process, await process.BeforeExitAsync(listening.Task, "Azurite", cancellation));
        }
        catch
        {
            await process.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private static string[] Listen(string service, int port) => [$"--{service}Host", "127.0.0.1", $"--{service}Port", $"{port}"];

    [GeneratedRegex(@"successfully listening at http://127\.0\.0\.1:(\d+)")]
    private static partial Regex Listening();
}
