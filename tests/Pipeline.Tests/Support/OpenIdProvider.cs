using System.Net.Http.Json;
using System.Security.Claims;
using System.Text.Json.Nodes;
using Lineup.LocalHost.Hosting;
using Lineup.Pipeline.Rig;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Lineup.Pipeline.Tests;

/// <summary>OpenIddict on loopback, with a key of its own. It issues to anyone the claims that Entra ID would.</summary>
internal sealed class OpenIdProvider(WebApplication server) : IAsyncDisposable
{
    public const string ClientId = "lineup-app";

    /// <summary>Whoever signs in with a browser.</summary>
    public const string Visitor = "vera";

    public string Authority => server.Urls.Single();

    public static async Task<OpenIdProvider> StartAsync()
    {
        WebApplicationBuilder builder = Loopback.Server(0, HttpProtocols.Http1);
        builder.Services.AddAuthentication();
        builder.Services.AddOpenIddict().AddServer(options =>
        {
            options.EnableDegradedMode().AllowClientCredentialsFlow().AllowImplicitFlow().RegisterScopes("profile");
            options.SetTokenEndpointUris("token").SetAuthorizationEndpointUris("authorize");
            options.AddEphemeralEncryptionKey().AddEphemeralSigningKey().DisableAccessTokenEncryption();
            options.UseAspNetCore().DisableTransportSecurityRequirement();
            options.AddEventHandler<ValidateTokenRequestContext>(handler => handler.UseInlineHandler(_ => default));
            options.AddEventHandler<ValidateAuthorizationRequestContext>(handler => handler.UseInlineHandler(_ => default));
            options.AddEventHandler<HandleAuthorizationRequestContext>(handler => handler.UseInlineHandler(context =>
            {
                context.SignIn(Person(Visitor, "Planner Team.North"));
                return default;
            }));
            options.AddEventHandler<HandleTokenRequestContext>(handler => handler.UseInlineHandler(context =>
            {
                context.SignIn(Person(context.ClientId!, (string?)context.Request["roles"] ?? "")
                    .SetResources((string)context.Request["for"]!)
                    .SetAccessTokenLifetime(TimeSpan.FromHours((long)context.Request["hours"])));
                return default;
            }));
        });
        WebApplication server = builder.Build();
        server.UseAuthentication();
        await server.StartAsync();
        return new OpenIdProvider(server);
    }

    public async Task<string> TokenAsync(string name, string roles, string audience = ClientId, int hours = 1)
    {
        using HttpClient http = Loopback.Client(new Uri(Authority));
        http.Timeout = Wait.Longest;
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["grant_type"] = "client_credentials",
            ["client_id"] = name,
            ["client_secret"] = "any",
            ["roles"] = roles,
            ["for"] = audience,
            ["hours"] = $"{hours}",
        });
        using HttpResponseMessage response = await http.PostAsync("/token", form);
        return (string)(await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["access_token"]!;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static ClaimsPrincipal Person(string name, string roles) => new ClaimsPrincipal(new ClaimsIdentity("tests"))
        .SetClaim("sub", $"subject-{name}")
        .SetClaim("oid", $"id-{name}")
        .SetClaim("preferred_username", name)
        .SetClaims("roles", [.. roles.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
        .SetDestinations(_ => [OpenIddictConstants.Destinations.AccessToken, OpenIddictConstants.Destinations.IdentityToken]);
}
