using Azure.Storage.Blobs;
using Lineup.LocalHost.Protocol;
using Lineup.LocalHost.Storage;
using Lineup.LocalHost.Worker;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Lineup.LocalHost.Hosting;

/// <summary>Storage, the worker, the extensions and the HTTP front: started in that order, and stopped in the reverse.</summary>
internal sealed class LocalPipeline(LocalOptions options) : IAsyncDisposable
{
    private const string Collector = "OTEL_EXPORTER_OTLP_ENDPOINT";
    private readonly Stack<Func<ValueTask>> stops = [];
    private readonly TaskCompletionSource<LocalHostException> broken = new();

    /// <summary>With sign-in and no key, the extensions' routes get a key that only this host knows.</summary>
    private readonly string? systemKey = options.Key
        ?? (Environment.GetEnvironmentVariable("LINEUP_SIGN_IN_AUTHORITY") is { Length: > 0 } ? $"{Guid.NewGuid():N}" : null);

    public Uri Address { get; private set; } = null!;

    public StoragePorts Storage { get; private set; } = null!;

    /// <summary>Completes if Azurite, the worker or the extensions stop for good.</summary>
    public Task<LocalHostException> Broken => broken.Task;

    public async Task StartAsync(CancellationToken cancellation)
    {
        Storage = options.Storage ?? await StartAzuriteAsync(cancellation);
        SetAppSettings();
        FunctionWorker worker = await FunctionWorker.StartAsync(options.App, Print, cancellation);
        stops.Push(worker.DisposeAsync);
        Watch(worker.Process, FunctionWorker.Title);

        var webhooks = new Webhooks(() => Address, systemKey);
        var extensions = new ExtensionHost(worker, webhooks, Storage, options);
        await ServeAsync(new HttpFunctions(worker, extensions, options), webhooks, cancellation);
        foreach (WorkerFunction function in worker.Functions.Where(function => function.Trigger.Type == "blobTrigger"))
        {
            await SendBlobEventsAsync(function, extensions.DurableClient, cancellation);
        }

        stops.Push(extensions.DisposeAsync);
        Task running = await extensions.StartAsync(cancellation);
        _ = running.ContinueWith(
            ended => broken.TrySetResult(new LocalHostException($"The extensions stopped: {ended.Exception?.GetBaseException().Message}")),
            TaskScheduler.Default);
    }

    public async ValueTask DisposeAsync()
    {
        while (stops.TryPop(out Func<ValueTask>? stop))
        {
            await stop();
        }
    }

    /// <summary>Two Azurites on one folder would overwrite each other's data.</summary>
    private static FileStream Claim(string folder)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, "in-use");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new LocalHostException($"Another host keeps its data in '{folder}'. Join it with --storage, or choose another folder.");
        }
    }

    private async Task<StoragePorts> StartAzuriteAsync(CancellationToken cancellation)
    {
        StoragePorts ports = options.Port == LocalOptions.UsualPort && StoragePorts.Usual.AreFree ? StoragePorts.Usual : StoragePorts.Any;
        if (options.Data is { } folder)
        {
            stops.Push(Claim(folder).DisposeAsync);
        }

        Azurite azurite = await Azurite.StartAsync(options.Data, ports, cancellation);
        stops.Push(azurite.DisposeAsync);
        Watch(azurite.Process, "Azurite");
        return azurite.Ports;
    }

    /// <summary>Sets what Azure would, for the extensions here and for the worker, which inherits the environment.</summary>
    private void SetAppSettings()
    {
        (string Name, string? Value)[] settings =
        [
            ("AzureWebJobsStorage", Storage.ConnectionString),
            ("FUNCTIONS_WORKER_RUNTIME", "dotnet-isolated"),
            ("LINEUP_PARTITIONS", Environment.GetEnvironmentVariable("LINEUP_PARTITIONS") ?? $"{options.Threads}"),
            ("LINEUP_SWEEP_TIMER", Environment.GetEnvironmentVariable("LINEUP_SWEEP_TIMER") ?? "0 * * * * *"),

            // The Durable extension names its worker after these two.
            ("WEBSITE_CURRENT_STAMPNAME", "local"),
            ("RoleInstanceId", options.Name),

            // Inherited from a shell, these would have the app believe it is on Azure, or send traffic off this machine.
            ("CONTAINER_NAME", null),
            ("APPLICATIONINSIGHTS_CONNECTION_STRING", null),
            ("APPINSIGHTS_INSTRUMENTATIONKEY", null),
            (Collector, Uri.TryCreate(Environment.GetEnvironmentVariable(Collector), UriKind.Absolute, out Uri? collector)
                && collector.IsLoopback ? collector.OriginalString : null),
            ("no_proxy", "127.0.0.1,localhost"),
        ];
        foreach ((string name, string? value) in settings)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }

    private async Task ServeAsync(HttpFunctions functions, Webhooks webhooks, CancellationToken cancellation)
    {
        WebApplicationBuilder builder = Loopback.Server(options.Port, HttpProtocols.Http1);
        builder.Services.AddHttpForwarder();
        WebApplication server = builder.Build();
        server.UseStatusCodePages(pages => pages.HttpContext.RefuseAsync(
            pages.HttpContext.Response.StatusCode, "Nothing answers to this request. The page is at /, and the routes under /api."));
        functions.Map(server);
        webhooks.Map(server);
        stops.Push(async () =>
        {
            await server.DisposeAsync();
            functions.Dispose();
        });
        try
        {
            await server.StartAsync(cancellation);
        }
        catch (IOException)
        {
            throw new LocalHostException($"Port {options.Port} is in use. Choose another with --port.");
        }

        Address = new Uri(server.Urls.Single());
    }

    /// <summary>Creates a blob trigger's container, as a deployment would, and announces its blobs once the trigger listens.</summary>
    private async Task SendBlobEventsAsync(WorkerFunction function, Task listening, CancellationToken cancellation)
    {
        var container = new BlobContainerClient(Storage.ConnectionString, function.Trigger["path"].Split('/')[0]);
        try
        {
            await container.CreateIfNotExistsAsync(cancellationToken: cancellation);
        }
        catch (AggregateException)
        {
            throw new LocalHostException($"No Azurite answers at the ports {Storage}. Start the first host without --storage.");
        }

        var stop = new CancellationTokenSource();
        stops.Push(async () => await stop.CancelAsync());
        _ = Task.Run(
            async () =>
            {
                await listening;
                using HttpClient host = Loopback.Client(Address);
                host.DefaultRequestHeaders.Add("x-functions-key", systemKey);
                await new BlobEvents(container, host, function.Name).WatchAsync(stop.Token);
            },
            CancellationToken.None);
    }

    private void Watch(ChildProcess process, string name) =>
        _ = process.Exited.ContinueWith(_ => broken.TrySetResult(process.Stopped(name)), TaskScheduler.Default);

    private void Print(RpcLog entry)
    {
        bool isOwn = entry.Category.StartsWith("Lineup", StringComparison.Ordinal);
        if (options.IsVerbose || (LogLevel)entry.Level >= (isOwn ? options.AppLogLevel : LogLevel.Error))
        {
            string cause = entry.Exception?.Message ?? "";
            Console.Error.WriteLine(
                $"{DateTime.Now:HH:mm:ss} {entry.Message} {(options.IsVerbose ? cause : cause.Split('\n')[0])}".TrimEnd());
        }
    }
}
