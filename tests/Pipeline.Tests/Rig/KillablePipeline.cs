using Lineup.LocalHost.Storage;

namespace Lineup.Pipeline.Rig;

/// <summary>A host and an Azurite with a data folder, which are killed together and started again on what that holds.</summary>
/// <param name="receiver">Where its webhooks may go.</param>
internal sealed class KillablePipeline(Receiver receiver) : IAsyncDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("lineup-");
    private Azurite? azurite;
    private HostProcess? host;

    public HostProcess Host => host!;

    public PipelineClient Client => Host.Client;

    public async Task StartAsync()
    {
        await StopAsync();
        azurite = await Azurite.StartAsync(data.FullName, StoragePorts.Any, default);
        host = await HostProcess.StartAsync(azurite.Ports, "only", threads: 2, [.. HostProcess.Watchful, .. receiver.Allowed]);
    }

    /// <summary>Kills storage first, so that it gets no notice.</summary>
    public Task KillAsync() => Task.WhenAll(azurite!.Process.KillAsync(), Host.KillAsync());

    /// <summary>Kills just as Azurite has saved one database, which is then ahead of the others.</summary>
    /// <param name="database"><c>blob</c>, <c>queue</c> or <c>table</c>.</param>
    public async Task KillOnSaveAsync(string database)
    {
        var killed = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        using (var watcher = new FileSystemWatcher(data.FullName, $"__azurite_db_{database}__.json"))
        {
            // A save is written under another name, and then renamed.
            watcher.Renamed += (_, _) =>
            {
                if (!killed.Task.IsCompleted)
                {
                    killed.SetResult(KillAsync());
                }
            };
            watcher.EnableRaisingEvents = true;
            await await killed.Task.WaitAsync(Wait.Longest);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        data.Delete(recursive: true);
    }

    private async Task StopAsync()
    {
        await (host?.DisposeAsync() ?? default);
        await (azurite?.DisposeAsync() ?? default);
        (host, azurite) = (null, null);
    }
}
