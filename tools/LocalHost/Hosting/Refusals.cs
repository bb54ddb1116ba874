using Microsoft.AspNetCore.WebUtilities;

namespace Lineup.LocalHost.Hosting;

/// <summary>What the host answers itself, as problem details.</summary>
internal static class Refusals
{
    public static bool HasKey(this HttpRequest request, string? key) =>
        key is null || request.Headers["x-functions-key"] == key || request.Query["code"] == key;

    public static Task RefuseKeyAsync(this HttpContext context) =>
        context.RefuseAsync(StatusCodes.Status401Unauthorized, "Send the function key in the header x-functions-key.");

    public static Task RefuseAsync(this HttpContext context, int status, string detail)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(
            new { status, title = ReasonPhrases.GetReasonPhrase(status), detail }, options: null, "application/problem+json");
    }
}
