using Lineup.LocalHost.Worker;
using Microsoft.AspNetCore.Http.Features;
using Yarp.ReverseProxy.Forwarder;

namespace Lineup.LocalHost.Hosting;

/// <summary>Routes requests to the worker's HTTP functions: an invocation by gRPC, and the request itself by proxy.</summary>
internal sealed class HttpFunctions(FunctionWorker worker, ExtensionHost extensions, LocalOptions options) : IDisposable
{
    /// <summary>What Azure's host allows a body.</summary>
    private static readonly long LargestBody =
        long.TryParse(Environment.GetEnvironmentVariable("FUNCTIONS_REQUEST_BODY_SIZE_LIMIT"), out long bytes) ? bytes : 100 << 20;

    /// <summary>What Azure's front end allows a request.</summary>
    private static readonly ForwarderRequestConfig Limits = new() { ActivityTimeout = TimeSpan.FromSeconds(230) };
    private readonly HttpMessageInvoker client = new(Loopback.Handler());

    public void Map(IEndpointRouteBuilder routes)
    {
        string prefix = Extensions.HostJson(options)["extensions:http:routePrefix"] ?? "api";
        foreach (WorkerFunction function in worker.Functions.Where(function => function.IsHttp))
        {
            routes.MapMethods($"{prefix}/{function.Trigger["route"]}", function.Trigger.Methods, context => AdmitAsync(function, context));
        }
    }

    public void Dispose() => client.Dispose();

    /// <summary>As on Azure, the host checks the key and takes in the whole body, and the app never sees what it refuses.</summary>
    private async Task AdmitAsync(WorkerFunction function, HttpContext context)
    {
        HttpRequest request = context.Request;
        if (function.Trigger["authLevel"] != "Anonymous" && !request.HasKey(options.Key))
        {
            await context.RefuseKeyAsync();
            return;
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestBody;
        request.EnableBuffering();
        try
        {
            await request.Body.CopyToAsync(Stream.Null, context.RequestAborted);
        }
        catch (BadHttpRequestException refused) when (refused.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            await context.RefuseAsync(refused.StatusCode, $"The host takes {LargestBody >> 20} MB at most. Compress the file with gzip.");
            return;
        }

        request.Body.Position = 0;
        await HandleAsync(function, context);
    }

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
