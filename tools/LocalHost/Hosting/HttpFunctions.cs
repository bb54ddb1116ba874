using Lineup.LocalHost.Worker;
using Yarp.ReverseProxy.Forwarder;

namespace Lineup.LocalHost.Hosting;

/// <summary>Routes <c>/api/</c> to the worker's HTTP functions: an invocation by gRPC, and the request itself by proxy.</summary>
internal sealed class HttpFunctions(FunctionWorker worker, ExtensionHost extensions) : IDisposable
{
    /// <summary>What Azure's front end allows a request.</summary>
    private static readonly ForwarderRequestConfig Limits = new() { ActivityTimeout = TimeSpan.FromSeconds(230) };
    private readonly HttpMessageInvoker client = new(Loopback.Handler());

    public void Map(IEndpointRouteBuilder routes)
    {
        foreach (WorkerFunction function in worker.Functions.Where(function => function.IsHttp))
        {
            routes.MapMethods($"/api/{function.Trigger["route"]}", function.Trigger.Methods, context => HandleAsync(function, context));
        }
    }

    public void Dispose() => client.Dispose();

    private async Task HandleAsync(WorkerFunction function, HttpContext context)
    {
        string invocation = $"{Guid.NewGuid()}";
        string address = await extensions.DurableClient;
        context.Request.Headers["x-ms-invocation-id"] = invocation;
        IEnumerable<object> inputs = function.Inputs.Select(input => input == function.Trigger ? context.Request : (object)address);
        Task invoked = worker.InvokeAsync(function, invocation, inputs, context.Request.RouteValues);
        await context.RequestServices.GetRequiredService<IHttpForwarder>().SendAsync(context, worker.HttpAddress, client, Limits);

        // The worker has answered for a failed function already, and logged why.
        await invoked.WaitAsync(context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
