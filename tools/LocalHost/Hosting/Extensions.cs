using Lineup.LocalHost.Worker;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.Azure.WebJobs.Extensions.Timers;
using Microsoft.Azure.WebJobs.Host.Config;
using Microsoft.Azure.WebJobs.Host.Timers;

namespace Lineup.LocalHost.Hosting;

/// <summary>Microsoft's Durable, blob, queue and timer extensions, set up by the app's <c>host.json</c>.</summary>
internal static class Extensions
{
    public static IHost Build(FunctionWorker worker, Webhooks webhooks, IWebJobsExceptionHandler faults, LocalOptions options) =>
        new HostBuilder()
            .ConfigureWebJobs(jobs =>
                jobs.AddAzureStorageCoreServices().AddAzureStorageBlobs().AddAzureStorageQueues().AddTimers().AddDurableTask())
            .ConfigureAppConfiguration(configuration => configuration
                .AddInMemoryCollection(
                    HostJson(options).AsEnumerable().Select(entry => KeyValuePair.Create($"AzureWebJobs:{entry.Key}", entry.Value)))
                .AddEnvironmentVariables())
            .ConfigureLogging(logging =>
            {
                if (options.IsVerbose)
                {
                    logging.AddSimpleConsole(console => console.SingleLine = true).AddFilter("Azure", LogLevel.Error);
                }
            })
            .ConfigureServices(services => services
                .AddSingleton<IHostLifetime, OwnedLifetime>()
                .AddSingleton<ScheduleMonitor, NoScheduleMonitor>()
                .AddSingleton(faults)
                .AddSingleton<ITypeLocator>(new FunctionStubs(worker))
#pragma warning disable CS0618 // See Webhooks.
                .AddSingleton<IWebHookProvider>(webhooks))
#pragma warning restore CS0618
            .Build();

    /// <summary>The app's settings, with faster polling and recovery than suit a storage account that is paid by the request.</summary>
    public static IConfiguration HostJson(LocalOptions options) => new ConfigurationBuilder()
        .AddJsonFile(Path.Combine(options.App, "host.json"))
        .AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["extensions:queues:maxPollingInterval"] = "00:00:01",
            ["extensions:durableTask:maxConcurrentActivityFunctions"] = $"{options.Threads}",
            ["extensions:durableTask:storageProvider:partitionCount"] = "1",
            ["extensions:durableTask:storageProvider:maxQueuePollingInterval"] = "00:00:00.2",
            ["extensions:durableTask:storageProvider:controlQueueVisibilityTimeout"] = "00:01:00",
            ["extensions:durableTask:storageProvider:workItemQueueVisibilityTimeout"] = "00:00:20",
        })
        .Build();
}
