using Lineup.Functions.Jobs;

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

    /// <exception cref="InvalidInputException">The query has faults.</exception>
    public static Job NewJob(this HttpRequest request, JobKind kind)
    {
        string key = request.Headers["Idempotency-Key"].ToString();
        return new Job(key == "" ? JobIds.Fresh() : JobIds.ForKey(kind, key), kind) { Options = JobOptions.Read(kind, request.Options()) };
    }
}
