using Lineup.Functions.Storage;

namespace Lineup.Functions.Triggers;

/// <summary>The routes about the service itself.</summary>
internal sealed class ServiceRoutes(Containers containers)
{
    [Function(nameof(GetOpenApi))]
    public static IResult GetOpenApi([HttpTrigger(AuthorizationLevel.Function, "get", Route = "openapi.json")] HttpRequest request) =>
        Results.Stream(typeof(ServiceRoutes).Assembly.GetManifestResourceStream("openapi.json")!, "application/json");

    /// <summary>Healthy means that the app can reach its storage. Otherwise the answer is the 503 of any storage fault.</summary>
    [Function(nameof(GetHealth))]
    public async Task<IResult> GetHealth([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "health")] HttpRequest request)
    {
        await containers.Results.GetPropertiesAsync();
        return Results.Json(new { status = "healthy" });
    }
}
