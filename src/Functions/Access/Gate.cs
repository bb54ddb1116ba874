using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Triggers;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Azure.Functions.Worker.Middleware;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Access;

/// <summary>Finds the caller of every HTTP function but the public ones, and turns away those who may not call it.</summary>
internal sealed class Gate(Settings settings) : IFunctionsWorkerMiddleware
{
    /// <summary>A browser sends its cookie with a form on another site too, but lets only the app's own page add a header.</summary>
    private const string PageHeader = "X-Requested-With";

    private static readonly string[] Public =
        [nameof(PageRoutes.GetPage), nameof(ServiceRoutes.GetHealth), nameof(SignInRoutes.BeginSignIn), nameof(SignInRoutes.FinishSignIn)];

    public async Task Invoke(FunctionContext context, FunctionExecutionDelegate next)
    {
        HttpContext http = context.GetHttpContext()!;
        string function = context.FunctionDefinition.Name;
        if (!Public.Contains(function))
        {
            Caller? caller = settings.SignIn is null ? Caller.KeyHolder : await IdentifyAsync(http);
            if (Objection(caller, function, http) is { } problem)
            {
                context.GetInvocationResult().Value = JobAnswers.Error(problem);
                return;
            }

            http.Features.Set(caller);
        }

        await next(context);
    }

    private static async Task<Caller?> IdentifyAsync(HttpContext http)
    {
        if (http.Request.Headers.Authorization.Count > 0)
        {
            // An ID token has the same audience as an access token, and is told from it by its nonce.
            return (await http.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme)).Principal is { } token
                && token.FindFirst("nonce") is null ? Caller.Of(token) : null;
        }

        return (HttpMethods.IsGet(http.Request.Method) || http.Request.Headers.ContainsKey(PageHeader))
            && (await http.AuthenticateAsync(CookieAuthenticationDefaults.AuthenticationScheme)).Principal is { } session
            ? Caller.Of(session)
            : null;
    }

    private static Problem? Objection(Caller? caller, string function, HttpContext http)
    {
        if (caller is null)
        {
            http.Response.Headers.WWWAuthenticate = JwtBearerDefaults.AuthenticationScheme;
            return new Problem(
                Status401Unauthorized,
                "Sign in, or send an access token for this service as 'Authorization: Bearer TOKEN'. One that has expired, or that "
                + "is from another issuer or for another service, is refused.")
            {
                SignIn = $"/{SignIn.Path}",
            };
        }

        Role needed = function is nameof(SignInRoutes.GetSession) or nameof(SignInRoutes.EndSession) ? Role.None
            : HttpMethods.IsGet(http.Request.Method) ? Role.Reader
            : Role.Planner;
        return caller.Role >= needed
            ? null
            : new Problem(Status403Forbidden, $"This needs the role {needed}. Whoever runs this service can give it to you.");
    }
}
