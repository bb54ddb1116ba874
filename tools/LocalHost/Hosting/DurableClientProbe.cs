using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;

namespace Lineup.LocalHost.Hosting;

/// <summary>HTTP functions are routed outside WebJobs, so their Durable client's address is bound once, here. WebJobs needs it public.</summary>
public static class DurableClientProbe
{
    [NoAutomaticTrigger]
    public static void Bind([DurableClient] string client, Action<string> receive) => receive(client);
}
