using System.Runtime.ExceptionServices;
using Azure;
using Azure.Storage.Queues;
using Lineup.LocalHost.Storage;
using Lineup.LocalHost.Worker;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Host.Timers;

namespace Lineup.LocalHost.Hosting;

/// <summary>
/// Keeps the extensions running. Their listeners give up when storage is away for half a minute; Azure then restarts
/// the host, and this starts them anew once storage is back.
/// </summary>
internal sealed class ExtensionHost(FunctionWorker worker, Webhooks webhooks, StoragePorts storage, LocalOptions options) : IAsyncDisposable
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(5);
    private readonly CancellationTokenSource closing = new();
    private volatile TaskCompletionSource<string> durableClient = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private IHost? host;

    /// <summary>The value of a <c>durableClient</c> binding, once the extensions have started.</summary>
    public Task<string> DurableClient => durableClient.Task;

    /// <summary>Starts the extensions, and gives a task that fails if they later cannot be restarted.</summary>
    public async Task<Task> StartAsync(CancellationToken cancellation) => SuperviseAsync(await StartOnceAsync(cancellation));

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await StopAsync();
        closing.Dispose();
    }

    private async Task<Faults> StartOnceAsync(CancellationToken cancellation)
    {
        var faults = new Faults();
        host = Extensions.Build(worker, webhooks, faults, options);
        await host.StartAsync(cancellation);
        var probe = new Dictionary<string, object> { ["receive"] = new Action<string>(durableClient.SetResult) };
        await host.Services.GetRequiredService<IJobHost>().CallAsync(nameof(DurableClientProbe.Bind), probe, cancellation);
        return faults;
    }

    private async Task SuperviseAsync(Faults faults)
    {
        CancellationToken closed = closing.Token;
        while (true)
        {
            Exception fault = await faults.First.WaitAsync(closed);
            await Console.Error.WriteLineAsync(
                $"An extension stopped, and restarts when storage answers: {fault.GetBaseException().Message}");
            await UntilStorageAnswersAsync(closed);
            durableClient = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
            await StopAsync();
            faults = await StartOnceAsync(closed);
            await Console.Error.WriteLineAsync("The extensions are running again.");
        }
    }

    private async Task UntilStorageAnswersAsync(CancellationToken cancellation)
    {
        var queues = new QueueServiceClient(storage.ConnectionString, new QueueClientOptions { Retry = { MaxRetries = 0 } });
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            try
            {
                await queues.GetPropertiesAsync(cancellation);
                return;
            }
            catch (RequestFailedException)
            {
                // It is still away.
            }
        }
    }

    /// <summary>A stop waits for running activities, which can take a whole slice. Their messages come back by themselves.</summary>
    private Task<Task> StopAsync() => Task.WhenAny(host?.StopAsync() ?? Task.CompletedTask, Task.Delay(LongestStop));

    /// <summary>Takes what the extensions cannot handle. The default handler would end the process.</summary>
    private sealed class Faults : IWebJobsExceptionHandler
    {
        private readonly TaskCompletionSource<Exception> first = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<Exception> First => first.Task;

        public Task OnTimeoutExceptionAsync(ExceptionDispatchInfo exceptionInfo, TimeSpan timeoutGracePeriod) =>
            OnUnhandledExceptionAsync(exceptionInfo);

        public Task OnUnhandledExceptionAsync(ExceptionDispatchInfo exceptionInfo)
        {
            first.TrySetResult(exceptionInfo.SourceException);
            return Task.CompletedTask;
        }
    }
}
