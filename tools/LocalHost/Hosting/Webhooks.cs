using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Description;
using Microsoft.Azure.WebJobs.Host.Config;

namespace Lineup.LocalHost.Hosting;

/// <summary>Serves <c>/runtime/webhooks/{extension}</c>: the blob trigger's events and the Durable management API.</summary>
/// <param name="address">Where the host listens.</param>
/// <param name="key">What they ask for, as they ask for a system key on Azure.</param>
#pragma warning disable CS0618 // The interface is marked as not for general use, and it is how extensions ask a host for a URL.
internal sealed class Webhooks(Func<Uri> address, string? key) : IWebHookProvider
#pragma warning restore CS0618
{
    private readonly ConcurrentDictionary<string, IAsyncConverter<HttpRequestMessage, HttpResponseMessage>> handlers = new(
        StringComparer.OrdinalIgnoreCase);

    public Uri GetUrl(IExtensionConfigProvider extension)
    {
        string name = extension.GetType().GetCustomAttribute<ExtensionAttribute>()!.ConfigurationSection.ToLowerInvariant();
        handlers[name] = (IAsyncConverter<HttpRequestMessage, HttpResponseMessage>)extension;
        return new Uri(address(), $"/runtime/webhooks/{name}");
    }

    public void Map(IEndpointRouteBuilder routes) => routes.Map("/runtime/webhooks/{extension}/{**rest}", HandleAsync);

    private async Task HandleAsync(HttpContext context)
    {
        if (!context.Request.HasKey(key))
        {
            await context.RefuseKeyAsync();
            return;
        }

        if (!handlers.TryGetValue((string)context.Request.RouteValues["extension"]!, out var handler))
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        using var body = new StreamReader(context.Request.Body);
        using var request = new HttpRequestMessage(new HttpMethod(context.Request.Method), context.Request.GetEncodedUrl())
        {
            Content = new StringContent(await body.ReadToEndAsync(), null, "application/json"),
        };
        foreach ((string name, var values) in context.Request.Headers)
        {
            request.Headers.TryAddWithoutValidation(name, values.AsEnumerable());
        }

        using HttpResponseMessage response = await handler.ConvertAsync(request, context.RequestAborted);
        context.Response.StatusCode = (int)response.StatusCode;
        context.Response.ContentType = response.Content.Headers.ContentType?.ToString();
        await response.Content.CopyToAsync(context.Response.Body);
    }
}
