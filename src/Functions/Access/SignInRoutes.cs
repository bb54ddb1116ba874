using Lineup.Functions.Http;
using Lineup.Functions.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Access;

/// <summary>Signs a browser in and out. The worker runs no ASP.NET Core middleware, so these call its handlers.</summary>
internal sealed class SignInRoutes(Settings settings)
{
    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    private static IResult NoSignIn => JobAnswers.Error(Status404NotFound, "This service has no sign-in. The page is at /.");

    public static Task RefuseAsync(RemoteFailureContext context)
    {
        context.HandleResponse();
        return JobAnswers.Error(Status400BadRequest, "The sign-in was refused or has expired. Open the page, and sign in again.")
            .ExecuteAsync(context.HttpContext);
    }

    /// <summary><c>view</c> is the part of the page's address after <c>#</c>, so the way back cannot lead to another site.</summary>
    [Function(nameof(BeginSignIn))]
    public IResult BeginSignIn([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = SignIn.Path)] HttpRequest request)
    {
        UsePublicAddress(request);
        string view = string.Concat($"{request.Query["view"]}".Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '-'));
        return settings.SignIn is null ? NoSignIn : Results.Challenge(new AuthenticationProperties { RedirectUri = $"/#{view}" }, [Scheme]);
    }

    [Function(nameof(FinishSignIn))]
    public async Task<IResult> FinishSignIn(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = SignIn.CallbackPath)] HttpRequest request)
    {
        if (settings.SignIn is null)
        {
            return NoSignIn;
        }

        UsePublicAddress(request);
        HttpContext http = request.HttpContext;
        IAuthenticationHandler? handler =
            await http.RequestServices.GetRequiredService<IAuthenticationHandlerProvider>().GetHandlerAsync(http, Scheme);
        await ((IAuthenticationRequestHandler)handler!).HandleRequestAsync();
        return Results.Empty;
    }

    [Function(nameof(GetSession))]
    public IResult GetSession([HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/session")] HttpRequest request)
    {
        Caller caller = request.Caller();
        return Results.Json(
            new { caller.User, caller.Role, caller.Teams, settings.LargestBody, longestSolve = settings.LongestSolve.TotalSeconds },
            Blobs.Json);
    }

    [Function(nameof(EndSession))]
    public async Task<IResult> EndSession([HttpTrigger(AuthorizationLevel.Function, "delete", Route = "api/session")] HttpRequest request)
    {
        if (settings.SignIn is not null)
        {
            await request.HttpContext.SignOutAsync(CookieAuthenticationDefaults.AuthenticationScheme);
        }

        return Results.NoContent();
    }

    /// <summary>
    /// The worker stands behind the host's proxy. A forged header gains nothing: the provider answers only to the addresses
    /// that are registered with it.
    /// </summary>
    private static void UsePublicAddress(HttpRequest request)
    {
        string? host = request.Headers.GetCommaSeparatedValues("X-Forwarded-Host").FirstOrDefault();
        if (Uri.TryCreate($"https://{host}", UriKind.Absolute, out Uri? sent))
        {
            request.Host = new HostString(sent.Authority);
            request.Scheme = sent.IsLoopback ? "http" : "https";
        }
    }
}
