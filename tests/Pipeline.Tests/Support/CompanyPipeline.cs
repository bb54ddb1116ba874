using Lineup.LocalHost.Storage;
using Lineup.Pipeline.Rig;

namespace Lineup.Pipeline.Tests;

/// <summary>One running pipeline with sign-in, caps, notices and metrics. Its tests take turns, each with users of its own.</summary>
[CollectionDefinition(nameof(CompanyPipeline))]
public sealed class CompanyPipeline : IAsyncLifetime, ICollectionFixture<CompanyPipeline>
{
    public const int LongestSolve = 5;
    public const int LongestSweep = 7;
    public const int OpenJobs = 2;
    public const string EventQueue = "job-events";
    private Azurite? azurite;

    internal OpenIdProvider Provider { get; private set; } = null!;

    internal Receiver Receiver { get; private set; } = null!;

    internal HostProcess Host { get; private set; } = null!;

    internal PipelineClient Admin { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Provider = await OpenIdProvider.StartAsync();
        Receiver = await Receiver.StartAsync();
        azurite = await Azurite.StartAsync(null, StoragePorts.Any, CancellationToken.None);
        Host = await HostProcess.StartAsync(
            azurite.Ports,
            "company",
            threads: 2,
            [
                .. HostProcess.Watchful,
                .. Receiver.Allowed,
                ("LINEUP_SIGN_IN_AUTHORITY", Provider.Authority),
                ("LINEUP_SIGN_IN_CLIENT_ID", OpenIdProvider.ClientId),
                ("LINEUP_LONGEST_SOLVE_SECONDS", $"{LongestSolve}"),
                ("LINEUP_LONGEST_SWEEP_SECONDS", $"{LongestSweep}"),
                ("LINEUP_OPEN_JOBS_PER_CALLER", $"{OpenJobs}"),
                ("LINEUP_EVENT_QUEUE", EventQueue),
                ("OTEL_EXPORTER_OTLP_ENDPOINT", Receiver.Address),
                ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
                ("OTEL_METRIC_EXPORT_INTERVAL", "2000"),
            ]);
        Admin = await UserAsync("root", "Admin");
    }

    public async ValueTask DisposeAsync()
    {
        Admin?.Dispose();
        foreach (IAsyncDisposable? part in new IAsyncDisposable?[] { Host, azurite, Receiver, Provider })
        {
            await (part?.DisposeAsync() ?? default);
        }
    }

    internal async Task<PipelineClient> UserAsync(string name, string roles) => With(await Provider.TokenAsync(name, roles));

    /// <summary>A caller who has the function key too, which must count for nothing.</summary>
    internal PipelineClient With(string token)
    {
        var client = new PipelineClient(Host.Client.Http.BaseAddress!, azurite!.Ports);
        client.Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        return client;
    }
}
