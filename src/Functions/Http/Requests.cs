using Lineup.Functions.Access;
using Lineup.Functions.Jobs;
using Microsoft.AspNetCore.Http.Features;

namespace Lineup.Functions.Http;

/// <summary>Reads the query and the headers of a request.</summary>
internal static class Requests
{
    /// <summary>The query without the function key, which is the host's business and must never be stored or echoed.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Options(this HttpRequest request) =>
        from parameter in request.Query
        where parameter.Key.ToLowerInvariant() is not ("code" or "clientid")
        from value in parameter.Value
        select KeyValuePair.Create(parameter.Key, value ?? "");

    /// <summary>Whom <see cref="Gate"/> let in.</summary>
    public static Caller Caller(this HttpRequest request) => request.HttpContext.Features.GetRequiredFeature<Caller>();

    /// <exception cref="InvalidInputException">The query has faults.</exception>
    public static Job NewJob(this HttpRequest request, JobKind kind, Settings settings, string? ownParameter = null)
    {
        Caller caller = request.Caller();
        JobOptions options = JobOptions.Read(kind, request.Options().Where(option => option.Key != ownParameter)).AllowedBy(settings);
        string key = request.Headers["Idempotency-Key"].ToString();

        // Each user has keys of their own, so that nobody is handed another's job for guessing one.
        string id = key == "" ? JobIds.Fresh() : JobIds.ForKey(kind, caller.User is { } user ? $"{user.Id}\n{key}" : key);
        return caller.Own(new Job(id, kind) { Options = options, Team = options.Team });
    }
}
