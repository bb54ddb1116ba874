using System.Security.Cryptography;
using System.Text;

namespace Lineup.Functions.Notices;

/// <summary>Where webhooks may go, and how they are signed: as the Standard Webhooks specification says, with HMAC-SHA256.</summary>
internal sealed class WebhookPolicy(IReadOnlyList<Uri> allowed, byte[] secret)
{
    private const string SecretPrefix = "whsec_";
    private const int ShortestSecret = 24;

    public static WebhookPolicy None { get; } = new([], []);

    /// <exception cref="InvalidOperationException">An address is not safe, or the secret is missing or short.</exception>
    public static WebhookPolicy From(string? addresses, string? secret)
    {
        if (addresses is null)
        {
            return None;
        }

        Uri[] allowed = [.. addresses.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(text => Settings.SafeAddress(text)
            ?? throw new InvalidOperationException($"{Settings.WebhookAddressesName} takes https addresses, with spaces between."))];
        string encoded = secret?.Replace(SecretPrefix, "", StringComparison.Ordinal) ?? "";
        byte[] key = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, key, out int length) && length >= ShortestSecret
            ? new WebhookPolicy(allowed, key[..length])
            : throw new InvalidOperationException(
                $"{Settings.WebhookSecretName} must be at least {ShortestSecret} bytes in base64, as from: openssl rand -base64 32");
    }

    /// <summary>Whether it is an allowed address or lies under one. A path that a server might decode to another is not.</summary>
    public bool Allows(string address) =>
        Settings.SafeAddress(address) is { } wanted
        && !Uri.UnescapeDataString(wanted.AbsolutePath).Contains("..", StringComparison.Ordinal)
        && allowed.Any(root => Folder(wanted).StartsWith(Folder(root), StringComparison.Ordinal));

    public string Sign(string id, long timestamp, string body) =>
        $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}")))}";

    private static string Folder(Uri address) => address.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/";
}
