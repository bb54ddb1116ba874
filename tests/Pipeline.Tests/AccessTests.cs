using System.Net;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using Lineup.Pipeline.Rig;
using Microsoft.Playwright;
using static Lineup.Pipeline.Tests.Samples;

namespace Lineup.Pipeline.Tests;

[Collection(nameof(CompanyPipeline))]
public class AccessTests(CompanyPipeline pipeline)
{
    private static byte[] SweepOf(JsonNode instance) =>
        Text($$"""{ "base": {{instance.ToJsonString()}}, "axes": [{ "table": "capabilities", "column": "cost", "scale": [2] }] }""");

    [Fact]
    public async Task Every_route_but_health_refuses_the_key_and_every_token_that_is_not_a_valid_one_for_this_app()
    {
        await using OpenIdProvider other = await OpenIdProvider.StartAsync();
        string valid = await pipeline.Provider.TokenAsync("eve", "Admin");
        string[] refused =
        [
            await pipeline.Provider.TokenAsync("eve", "Admin", hours: -1),
            await pipeline.Provider.TokenAsync("eve", "Admin", audience: "another-app"),
            await other.TokenAsync("eve", "Admin"),
            valid[..(valid.LastIndexOf('.') + 1)],
        ];
        foreach (string token in refused)
        {
            using PipelineClient caller = pipeline.With(token);
            Assert.Equal(HttpStatusCode.Unauthorized, await caller.StatusOfAsync("GET", "/api/solves"));
        }

        foreach ((string method, string path) in await RoutesAsync())
        {
            using HttpResponseMessage response =
                await pipeline.Host.Client.SendAsync(method, path.Replace("{id}", "any", StringComparison.Ordinal));
            Assert.Equal(
                (path, path == "/api/health" ? (200, "application/json") : (401, "application/problem+json")),
                (path, ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType!)));
        }

        using PipelineClient addressedByUri = pipeline.With(
            await pipeline.Provider.TokenAsync("eve", "Reader", $"api://{OpenIdProvider.ClientId}"));
        using PipelineClient withoutRole = await pipeline.UserAsync("eve", "Team.North");
        Assert.Equal(HttpStatusCode.OK, await addressedByUri.StatusOfAsync("GET", "/api/solves"));
        Assert.Equal(HttpStatusCode.Forbidden, await withoutRole.StatusOfAsync("GET", "/api/solves"));
    }

    [Fact]
    public async Task A_second_user_reaches_nothing_of_the_first()
    {
        using PipelineClient ann = await pipeline.UserAsync("ann", "Planner Team.East");
        using PipelineClient bob = await pipeline.UserAsync("bob", "Planner Team.West");
        var east = new BlobUploadOptions { Metadata = new Dictionary<string, string> { ["team"] = "East" } };
        await ann.Container("sweeps").GetBlobClient("east.base").UploadAsync(new BinaryData(Small), east, Stop);
        await ann.UploadAsync("east.json", Small, new() { ["team"] = "east" });
        await ann.UploadAsync("nobody.json", Small);
        string solve = await ann.PostAsync("/api/solves", Small, "same key");
        string sweep = await ann.PostAsync("/api/sweeps", SweepOf("east.base"));
        string[] hers = [solve, sweep, await ann.SolveOfAsync("east.json")];
        string nobodys = await pipeline.Admin.SolveOfAsync("nobody.json");
        await Task.WhenAll(hers.Select(ann.EndOfAsync));

        (string Method, string Path)[] routes = await RoutesAsync();
        (string Method, string Path)[] tried =
        [
            .. from job in hers.Append(nobodys)
               from route in routes
               let path = route.Path.Replace("{id}", PipelineClient.IdOf(job), StringComparison.Ordinal)
               where path.StartsWith(job, StringComparison.Ordinal)
               select (route.Method, path),
        ];
        Assert.InRange(tried.Length, 30, 100);
        foreach ((string method, string path) in tried)
        {
            Assert.Equal((path, HttpStatusCode.NotFound), (path, await bob.StatusOfAsync(method, path)));
        }

        Assert.Equal(HttpStatusCode.BadRequest, await bob.StatusOfAsync("POST", "/api/sweeps", SweepOf("east.base")));
        Assert.Equal(HttpStatusCode.BadRequest, await bob.StatusOfAsync("POST", "/api/solves?team=east", Small));
        Assert.Empty(await bob.ListAsync("/api/sweeps"));
        Assert.Empty(await bob.ListAsync("/api/solves?upload=east.json"));
        string his = await bob.PostAsync("/api/solves", Small, "same key");
        Assert.NotEqual(solve, his);
        Assert.Equal([PipelineClient.IdOf(his)], (await bob.ListAsync("/api/solves?limit=1")).Select(job => $"{job["id"]}"));
        Assert.Equal(2, (await ann.ListAsync("/api/solves?limit=1")).Count);
        Assert.DoesNotContain("solves%2F", (string?)(await ann.GetAsync("/api/solves?limit=1"))["next"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_team_reads_a_job_and_only_its_owner_or_an_admin_ends_it_which_is_audited()
    {
        using PipelineClient owner = await pipeline.UserAsync("olga", "Planner Team.South");
        using PipelineClient colleague = await pipeline.UserAsync("carl", "Planner Team.South");
        using PipelineClient reader = await pipeline.UserAsync("rita", "Reader Team.South");
        string job = await owner.PostAsync("/api/solves", Endless);
        string id = PipelineClient.IdOf(job);

        Assert.Equal(HttpStatusCode.Forbidden, await colleague.StatusOfAsync("DELETE", job));
        await owner.CancelAsync(job);

        JsonNode seen = await reader.GetAsync(job);
        Assert.Equal(("id-olga", "olga", "south"), ($"{seen["owner"]!["id"]}", $"{seen["owner"]!["name"]}", $"{seen["team"]}"));
        Assert.Equal(HttpStatusCode.OK, await reader.StatusOfAsync("GET", $"{job}/report"));
        Assert.Equal(HttpStatusCode.Forbidden, await reader.StatusOfAsync("POST", "/api/solves", Small));
        Assert.Equal(HttpStatusCode.Forbidden, await reader.StatusOfAsync("DELETE", $"{job}/data"));
        Assert.Equal(HttpStatusCode.Forbidden, await colleague.StatusOfAsync("DELETE", $"{job}/data"));
        Assert.Equal(HttpStatusCode.NoContent, await pipeline.Admin.StatusOfAsync("DELETE", $"{job}/data"));
        foreach (string audit in new[] { "queued by olga (id-olga)", "cancelled by olga (id-olga)", "deleted by root (id-root)" })
        {
            await pipeline.Host.UntilLoggedAsync(line => line.EndsWith($"{id} is {audit}.", StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task A_browser_signs_in_solves_and_signs_out()
    {
        await using Planner planner = await Planner.ArriveAsync(pipeline.Host.Client, width: 1000);
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Sign in" }).ClickAsync();
        await planner.Page.GetByText(OpenIdProvider.Visitor, new() { Exact = true }).WaitForAsync();

        await planner.ChooseAsync(("small.json", Small));
        await planner.PressAsync("Start");
        await planner.Report.Locator(".lead").WaitForAsync();

        string job = $"/api/{new Uri(planner.Page.Url).Fragment[1..]}";
        JsonNode status = await pipeline.Admin.GetAsync(job);
        Assert.Equal((OpenIdProvider.Visitor, "north"), ($"{status["owner"]!["name"]}", $"{status["team"]}"));

        // The cookie alone, as a form on another site would send it, changes nothing.
        string bare = $"fetch('{job}/data', {{ method: 'DELETE' }}).then(answer => answer.status)";
        Assert.Equal(401, await planner.Page.EvaluateAsync<int>(bare));
        await planner.PressAsync("Sign out");
        await planner.Page.GetByRole(AriaRole.Link, new() { Name = "Sign in" }).WaitForAsync();
    }

    private async Task<(string Method, string Path)[]> RoutesAsync() =>
    [
        .. from path in (await pipeline.Admin.GetAsync("/api/openapi.json"))["paths"]!.AsObject()
           from operation in path.Value!.AsObject()
           where operation.Key != "parameters"
           select (operation.Key, path.Key),
    ];
}
