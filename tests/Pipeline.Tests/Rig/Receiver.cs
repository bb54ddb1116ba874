using System.Collections.Concurrent;
using System.Text;
using Lineup.LocalHost.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Lineup.Pipeline.Rig;

/// <summary>A server on loopback that keeps what is posted to it. Under <c>/hooks/hanging</c> it never answers.</summary>
internal sealed class Receiver(WebApplication server) : IAsyncDisposable
{
    private readonly ConcurrentQueue<Post> posts = [];
    private volatile bool isFailing;

    public static byte[] Secret { get; } = Encoding.ASCII.GetBytes("thirty-two bytes for the tests..");

    public string Address => server.Urls.Single();

    /// <summary>The settings that allow webhooks to it.</summary>
    public (string Name, string Value)[] Allowed =>
        [("LINEUP_WEBHOOK_ADDRESSES", $"{Address}/hooks"), ("LINEUP_WEBHOOK_SECRET", $"whsec_{Convert.ToBase64String(Secret)}")];

    /// <summary>While it is failing, it answers 500.</summary>
    public bool IsFailing { get => isFailing; set => isFailing = value; }

    public IReadOnlyCollection<Post> Posts => posts;

    public static async Task<Receiver> StartAsync()
    {
        WebApplication server = Loopback.Server(0, HttpProtocols.Http1).Build();
        var receiver = new Receiver(server);
        server.Run(receiver.TakeAsync);
        await server.StartAsync();
        return receiver;
    }

    /// <summary>The first post about a job that was answered with success, or else the first that was not.</summary>
    public async Task<Post> NoticeOfAsync(string job, bool isTaken = true) => (await Wait.UntilAsync(
        () => Task.FromResult(posts.FirstOrDefault(post => post.IsTaken == isTaken && post.IsAbout(job))), post => post is not null))!;

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task TakeAsync(HttpContext http)
    {
        using var reader = new StreamReader(http.Request.Body);
        bool hangs = http.Request.Path == "/hooks/hanging";
        var post = new Post(
            http.Request.Path,
            http.Request.Headers.ToDictionary(header => header.Key.ToLowerInvariant(), header => $"{header.Value}"),
            await reader.ReadToEndAsync(),
            !isFailing && !hangs);
        posts.Enqueue(post);
        http.Response.StatusCode = post.IsTaken ? StatusCodes.Status200OK : StatusCodes.Status500InternalServerError;
        await Task.Delay(hangs ? Timeout.Infinite : 0, http.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    internal sealed record Post(string Path, IReadOnlyDictionary<string, string> Headers, string Body, bool IsTaken)
    {
        public bool IsAbout(string job) => Body.Contains($"\"{job}\"", StringComparison.Ordinal);
    }
}
