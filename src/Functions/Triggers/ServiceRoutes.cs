using System.Text.Json.Nodes;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Triggers;

/// <summary>The routes about the service itself.</summary>
internal sealed class ServiceRoutes(HealthCheck check)
{
    [Function(nameof(GetOpenApi))]
    public static IResult GetOpenApi([HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/openapi.json")] HttpRequest request) =>
        Results.Stream(OpenApi(), "application/json");

    /// <summary>Azure's host tries routes in the order of their functions' names, so this one's must come last.</summary>
    [Function(nameof(UnknownRoute))]
    public static IResult UnknownRoute([HttpTrigger(AuthorizationLevel.Function, Route = "api/{*path}")] HttpRequest request)
    {
        using Stream document = OpenApi();
        string allowed = string.Join(
            ", ",
            from route in JsonNode.Parse(document)!["paths"]!.AsObject()
            where new TemplateMatcher(TemplateParser.Parse(route.Key), []).TryMatch(request.Path, new RouteValueDictionary())
            from operation in route.Value!.AsObject()
            where operation.Key != "parameters"
            select operation.Key.ToUpperInvariant());
        if (allowed == "")
        {
            return JobAnswers.Error(Status404NotFound, "There is no such route. /api/openapi.json lists them.");
        }

        request.HttpContext.Response.Headers.Allow = allowed;
        return JobAnswers.Error(Status405MethodNotAllowed, $"This route takes only: {allowed}.");
    }

    /// <summary>If the app cannot reach its storage, the answer is the 503 of any storage fault.</summary>
    [Function(nameof(GetHealth))]
    public async Task<IResult> GetHealth([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "api/health")] HttpRequest request)
    {
        // Monitors add parameters of their own, to get past caches.
        var faults = new FaultList();
        var values = new OptionValues(request.Options().Where(option => option.Key == "strict"), ["strict"], faults);
        bool isStrict = values.Flag("strict") == true;
        faults.ThrowIfAny();
        Health health = await check.ReadAsync();
        return isStrict && health.Reasons.Count > 0
            ? JobAnswers.Error(Status503ServiceUnavailable, string.Join(" ", health.Reasons))
            : Results.Json(health, Blobs.Json);
    }

    private static Stream OpenApi() => typeof(ServiceRoutes).Assembly.GetManifestResourceStream("openapi.json")!;
}
