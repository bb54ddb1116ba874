using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;

namespace Lineup.LocalHost.Hosting;

/// <summary>
/// HTTP functions are routed outside WebJobs, so their Durable client's address is bound once, here. WebJobs needs it public.
/// </summary>
public static class DurableClientProbe
{
#pragma warning disable DF0203 // The analyzer knows only in-process clients. A worker's is bound as text.
    [NoAutomaticTrigger]
    public static void Bind([DurableClient] string client, Action<string> receive) => receive(client);
#pragma warning restore DF0203
}
