using System.Net;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Lineup.LocalHost.Hosting;

/// <summary>Servers and clients that stay on this machine, whatever the environment's URL and proxy settings say.</summary>
internal static class Loopback
{
    public static WebApplicationBuilder Server(int port, HttpProtocols protocols)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = protocols);
            kestrel.Limits.MaxRequestBodySize = null;
        });
        builder.Services.AddRouting().AddSingleton<IHostLifetime, OwnedLifetime>();
        return builder;
    }

    public static SocketsHttpHandler Handler() => new() { UseProxy = false, UseCookies = false, AllowAutoRedirect = false };

    public static HttpClient Client(Uri address) => new(Handler()) { BaseAddress = address };
}

/// <summary>Leaves Ctrl-C to the program, which stops its parts in order.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
