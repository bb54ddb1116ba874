using System.Text;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Notices;

/// <summary>Makes one attempt to hand a notice to its receiver.</summary>
internal sealed class Courier(Settings settings, Containers containers) : IDisposable
{
    /// <summary>A redirect could lead to an address that is not allowed.</summary>
    private readonly HttpClient http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) });

    /// <summary>How long a receiver has to answer.</summary>
    public TimeSpan Patience => TimeSpan.FromSeconds(Math.Min(10, settings.Grace.TotalSeconds));

    /// <summary>Gives why it was not delivered, or <see langword="null"/> if it was.</summary>
    public async Task<string?> SendAsync(Notice notice)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return notice.Address is { } address
                ? await PostAsync(notice, address, patience.Token)
                : await EnqueueAsync(notice, patience.Token);
        }
        catch (Exception failure) when (StorageFaults.Include(failure))
        {
            return patience.IsCancellationRequested ? "No answer came in time" : failure.GetType().Name;
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<string?> PostAsync(Notice notice, string address, CancellationToken patience)
    {
        if (!settings.Webhooks.Allows(address))
        {
            return "Its address is no longer allowed";
        }

        long now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        using var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new StringContent(notice.Event, Encoding.UTF8, Notice.MediaType),
            Headers =
            {
                { "webhook-id", notice.Id },
                { "webhook-timestamp", $"{now}" },
                { "webhook-signature", settings.Webhooks.Sign(notice.Id, now, notice.Event) },
            },
        };
        using HttpResponseMessage response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience);
        return response.IsSuccessStatusCode ? null : $"The answer was {(int)response.StatusCode}";
    }

    private async Task<string?> EnqueueAsync(Notice notice, CancellationToken patience)
    {
        if (settings.EventQueue is not { } queue)
        {
            return "No queue is set";
        }

        // Base64 is what a Functions trigger reads, unless it is told otherwise.
        await containers.Queue(queue).SendMessageAsync(Convert.ToBase64String(Encoding.UTF8.GetBytes(notice.Event)), patience);
        return null;
    }
}
