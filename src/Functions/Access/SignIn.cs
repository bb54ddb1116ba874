using System.Text.Json.Nodes;
using Lineup.Functions.Storage;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Azure.Functions.Worker.Core.FunctionMetadata;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Lineup.Functions.Access;

/// <summary>Sets up OpenID Connect: access tokens for programs, and a cookie for the page.</summary>
internal static class SignIn
{
    public const string Path = "auth/sign-in";
    public const string CallbackPath = "auth/callback";

    /// <summary>Roles are read at sign-in, so this is how long a withdrawn one lasts in a browser.</summary>
    private static readonly TimeSpan Session = TimeSpan.FromHours(8);

    public static void AddSignIn(this IServiceCollection services, SignInSettings settings, Containers containers)
    {
        string authority = settings.Authority.AbsoluteUri;
        bool needsHttps = !settings.Authority.IsLoopback;
        services.AddSingleton<IFunctionMetadataTransformer, WithoutKey>();

        // Every instance must read the cookies of the others.
        services.AddDataProtection()
            .SetApplicationName("Lineup")
            .PersistKeysToAzureBlobStorage(containers.Index.GetBlobClient("session-keys.xml"));
        services.AddAuthentication()
            .AddJwtBearer(bearer =>
            {
                bearer.Authority = authority;
                bearer.RequireHttpsMetadata = needsHttps;
                bearer.MapInboundClaims = false;
                bearer.TokenValidationParameters.ValidAudiences = [settings.ClientId, $"api://{settings.ClientId}"];
            })
            .AddCookie(cookie =>
            {
                cookie.Cookie.Name = "lineup-session";
                cookie.ExpireTimeSpan = Session;
                cookie.SlidingExpiration = false;
            })
            .AddOpenIdConnect(connect =>
            {
                connect.Authority = authority;
                connect.RequireHttpsMetadata = needsHttps;
                connect.MapInboundClaims = false;
                connect.ClientId = settings.ClientId;
                connect.CallbackPath = $"/{CallbackPath}";
                connect.SignInScheme = CookieAuthenticationDefaults.AuthenticationScheme;

                // The app calls nothing on a user's behalf, so it asks for an ID token alone, and has no secret to keep.
                connect.ResponseType = OpenIdConnectResponseType.IdToken;
                connect.Events = new OpenIdConnectEvents { OnRemoteFailure = SignInRoutes.RefuseAsync };
            });
    }

    /// <summary>
    /// Has the host pass requests on without a key. The same setting has <see cref="Gate"/> ask for a token, so no
    /// configuration leaves a route with neither.
    /// </summary>
    private sealed class WithoutKey : IFunctionMetadataTransformer
    {
        public string Name => nameof(WithoutKey);

        public void Transform(IList<IFunctionMetadata> original)
        {
            foreach (IList<string> bindings in original.Select(function => function.RawBindings ?? []))
            {
                for (int index = 0; index < bindings.Count; index++)
                {
                    if (JsonNode.Parse(bindings[index]) is JsonObject binding && binding.ContainsKey("authLevel"))
                    {
                        binding["authLevel"] = nameof(AuthorizationLevel.Anonymous);
                        bindings[index] = binding.ToJsonString();
                    }
                }
            }
        }
    }
}
