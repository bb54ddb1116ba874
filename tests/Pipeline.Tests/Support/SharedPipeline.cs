using Lineup.LocalHost.Storage;
using Lineup.Pipeline.Rig;

namespace Lineup.Pipeline.Tests;

/// <summary>One running pipeline for the tests that do not break it. They take turns, so each has its storage to itself.</summary>
[CollectionDefinition(nameof(SharedPipeline))]
public sealed class SharedPipeline : IAsyncLifetime, ICollectionFixture<SharedPipeline>
{
    private Azurite? azurite;
    private HostProcess? host;

    internal HostProcess Host => host!;

    internal PipelineClient Client => Host.Client;

    public async ValueTask InitializeAsync()
    {
        azurite = await Azurite.StartAsync(null, StoragePorts.Any, CancellationToken.None);
        host = await HostProcess.StartAsync(azurite.Ports, "shared", threads: 2);
    }

    public async ValueTask DisposeAsync()
    {
        await (host?.DisposeAsync() ?? default);
        await (azurite?.DisposeAsync() ?? default);
    }
}
