using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Pipeline.Rig;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(SharedPipeline))]
public class OpenApiTests(SharedPipeline pipeline)
{
    private PipelineClient Client => pipeline.Client;

    [Fact]
    public async Task The_document_has_exactly_the_routes_keys_and_options_of_the_app()
    {
        JsonNode document = await Client.GetAsync("/api/openapi.json");
        IEnumerable<string> built =
            from trigger in BuiltApp.Triggers("httpTrigger")
            let route = (string)trigger.Binding["route"]!
            where route.StartsWith("api/", StringComparison.Ordinal) && !route.Contains('*', StringComparison.Ordinal)
            let kind = route.StartsWith("api/solves", StringComparison.Ordinal) ? JobKind.Solve : JobKind.Sweep
            from path in FileAnswers.Routes(kind).Select(file => route.Replace("{file}", file, StringComparison.Ordinal)).Distinct()
            select $"{trigger.Binding["methods"]![0]} /{path} {trigger.Binding["authLevel"]}";

        IEnumerable<string> documented =
            from entry in Operations(document)
            select $"{entry.Method} {entry.Path} {(entry.Operation["security"] is null ? "Function" : "Anonymous")}";

        Assert.Equal(built.Order(), documented.Order());
        Assert.Equal(["get /api/health Anonymous"], built.Where(route => !route.EndsWith("Function", StringComparison.Ordinal)));
        Assert.All(
            Operations(document), entry => Assert.Equal(entry.Operation["security"] is null, entry.Operation["responses"]!["401"] is not null));
        Assert.All([(Path: "/api/solves", Kind: JobKind.Solve), (Path: "/api/sweeps", Kind: JobKind.Sweep)], route => Assert.Equal(
            JobOptions.NamesFor(route.Kind).Append("Idempotency-Key"),
            document["paths"]![route.Path]!["post"]!["parameters"]!.AsArray()
                .Select(parameter => (string)Resolve(document, parameter!)["name"]!)));
    }

    [Fact]
    public async Task Every_operation_answers_as_the_document_says()
    {
        JsonNode document = await Client.GetAsync("/api/openapi.json");
        byte[] sweep = Text(
            $$"""{ "base": {{JsonNode.Parse(Small)}}, "axes": [{ "table": "capabilities", "column": "units", "scale": [-1, 1.1] }] }""");
        await Client.UploadAsync("documented.json", Text("{}"));
        string failed = PipelineClient.IdOf(await Client.SolveOfAsync("documented.json"));
        await Client.EndOfAsync($"/api/solves/{failed}");
        string solve = await Client.PostAsync("/api/solves", Small);
        string compared = await Client.PostAsync("/api/sweeps", sweep);
        await Task.WhenAll(Client.EndOfAsync(solve), Client.EndOfAsync(compared));
        var seen = new SortedSet<int>();

        foreach ((string method, string path, JsonNode operation) in Operations(document).OrderBy(IsDeletion))
        {
            bool isSweep = path.Contains("sweeps", StringComparison.Ordinal) || path == "/api/scenarios";
            (string Id, byte[] Body)[] tries =
                [(PipelineClient.IdOf(isSweep ? compared : solve), isSweep ? sweep : Small), (failed, Text("[")), ("unknown", [])];
            foreach ((string id, byte[] body) in tries)
            {
                string address = path.Replace("{id}", id, StringComparison.Ordinal)
                    .Replace("{name}", id == failed ? id : "fleet.zip", StringComparison.Ordinal);
                using var request = new HttpRequestMessage(HttpMethod.Parse(method), address);
                request.Content = method == "post" ? new ByteArrayContent(body) : null;
                using HttpResponseMessage response = await Client.Http.SendAsync(request, Stop);
                await AssertDocumentedAsync(document, operation, response);
                seen.Add((int)response.StatusCode);
            }
        }

        Assert.Equal([200, 202, 204, 400, 404, 422], seen);
    }

    private static IEnumerable<(string Method, string Path, JsonNode Operation)> Operations(JsonNode document) =>
        from path in document["paths"]!.AsObject()
        from operation in path.Value!.AsObject()
        where operation.Key != "parameters"
        select (operation.Key, path.Key, operation.Value);

    private static bool IsDeletion((string Method, string Path, JsonNode Operation) entry) =>
        entry.Path.EndsWith("/data", StringComparison.Ordinal);

    private static JsonNode Resolve(JsonNode document, JsonNode node) =>
        node is JsonObject { Count: 1 } && (string?)node["$ref"] is { } pointer
            ? pointer.Split('/')[1..].Aggregate(document, (parent, step) => parent[step]!)
            : node;

    /// <summary>A schema with its references filled in, and closed, so that a member the document lacks is a failure.</summary>
    private static JsonNode? Closed(JsonNode document, JsonNode? schema)
    {
        if (schema is JsonArray list)
        {
            return new JsonArray([.. list.Select(item => Closed(document, item))]);
        }

        if (schema is not JsonObject)
        {
            return schema?.DeepClone();
        }

        var closed = new JsonObject(
            Resolve(document, schema).AsObject().Select(member => KeyValuePair.Create(member.Key, Closed(document, member.Value))));
        if (closed.ContainsKey("properties"))
        {
            closed.TryAdd("additionalProperties", false);
        }

        return closed;
    }

    private static async Task AssertDocumentedAsync(JsonNode document, JsonNode operation, HttpResponseMessage response)
    {
        string what = $"{operation["operationId"]} answered {(int)response.StatusCode} as {response.Content.Headers.ContentType}";
        JsonNode? documented = operation["responses"]![$"{(int)response.StatusCode}"] is { } answer ? Resolve(document, answer) : null;
        if (documented is not null && documented["content"] is null)
        {
            Assert.Empty(await response.Content.ReadAsByteArrayAsync(Stop));
            return;
        }

        JsonNode? content = documented?["content"]![response.Content.Headers.ContentType!.MediaType!];
        Assert.True(content is not null, $"{what}, which is not documented.");
        Assert.All(
            documented!["headers"]?.AsObject() ?? [],
            header => Assert.True(response.Headers.Contains(header.Key), $"{what} with no {header.Key}."));
        if (content["schema"] is { } schema)
        {
            using var body = JsonDocument.Parse(await response.Content.ReadAsStringAsync(Stop));
            EvaluationResults verdict = JsonSchema.FromText(Closed(document, schema)!.ToJsonString()).Evaluate(body.RootElement);
            Assert.True(verdict.IsValid, $"{what}, against its schema: {body.RootElement}");
        }
    }
}
