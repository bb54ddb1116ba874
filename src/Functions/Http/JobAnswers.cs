using System.Security.Cryptography;
using Lineup.Functions.Access;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Lineup.Functions.Supervision;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.DurableTask.Client;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Http;

/// <summary>The answers of the routes, which are the same for solves and sweeps. A job that a caller may not see is not there.</summary>
internal sealed class JobAnswers(
    Settings settings, JobStore jobs, JobLists lists, JobFiles files, Intake intake, Deletions deletions, Allowances allowances,
    Metrics metrics, ILogger<JobAnswers> logger)
{
    private const int UsualPage = 50;
    private const int LargestPage = 200;
    private static readonly string[] Filters = ["upload", "state", "name"];

    private static IResult NotTheirs => Error(Status403Forbidden, "Only its owner or an admin may cancel or delete it.");

    public static IResult Error(Problem problem) => Results.Json(problem, Blobs.Json, Problem.MediaType, problem.Status);

    public static IResult Error(int status, string detail) => Error(new Problem(status, detail));

    public static IResult NotFound(JobKind kind) =>
        Error(Status404NotFound, $"There is none with this id. {PathOf(kind)} lists the recent ones.");

    public static string PathOf(JobKind kind) => kind == JobKind.Solve ? "/api/solves" : "/api/sweeps";

    /// <summary>The job that a request names, if its caller may see it.</summary>
    public async Task<Job?> FindAsync(HttpRequest request, JobKind kind, string id) =>
        await jobs.FindAsync(id) is { } job && job.Kind == kind && request.Caller().Sees(job) ? job : null;

    /// <summary>Stores and starts a checked job.</summary>
    public async Task<IResult> AcceptAsync(HttpRequest request, Job job, byte[] input, byte[]? baseFile, DurableTaskClient client)
    {
        if (!await allowances.TryTakeAsync(job))
        {
            metrics.Throttled(job);
            request.HttpContext.Response.Headers.RetryAfter = "30";
            return Error(
                Status429TooManyRequests,
                $"You have as many jobs open as this service allows, which is {settings.OpenJobsPerCaller}. Wait for one, or cancel one.");
        }

        return await files.SaveInputAsync(job, input, baseFile)
            ? new Accepted(await intake.SubmitAsync(job, input.Length, client))
            : Error(Status422UnprocessableEntity, "This Idempotency-Key was used for another body or other options. Use a new key.");
    }

    public async Task<IResult> StatusAsync(HttpRequest request, JobKind kind, string id, DurableTaskClient client) =>
        await FindAsync(request, kind, id) is { } job ? Results.Json(await intake.ReconcileAsync(job, client), Blobs.Json) : NotFound(kind);

    public async Task<IResult> CancelAsync(HttpRequest request, JobKind kind, string id)
    {
        if (await FindAsync(request, kind, id) is not { } job)
        {
            return NotFound(kind);
        }

        if (!request.Caller().Controls(job))
        {
            return NotTheirs;
        }

        DateTimeOffset now = DateTimeOffset.UtcNow;
        job = await jobs.UpdateAsync(id, current => current with { CancelRequested = true, Cancelled = current.Cancelled ?? now });
        if (job.Cancelled == now)
        {
            logger.Audit(id, "cancelled", request.Caller().Actor);
        }

        return job.IsFinished ? Results.Json(job, Blobs.Json) : new Accepted(job);
    }

    public async Task<IResult> DeleteAsync(HttpRequest request, JobKind kind, string id, DurableTaskClient client)
    {
        if (await FindAsync(request, kind, id) is not { } job)
        {
            return NotFound(kind);
        }

        if (!request.Caller().Controls(job))
        {
            return NotTheirs;
        }

        if (!job.IsFinished)
        {
            return Error(Status409Conflict, $"It is not finished. Cancel it with DELETE {PathOf(kind)}/{id}, and wait until it has ended.");
        }

        await deletions.DeleteAsync(job, request.Caller().Actor, client);
        return Results.NoContent();
    }

    public async Task<IResult> ListAsync(HttpRequest request, JobKind kind)
    {
        var faults = new FaultList();
        var values = new OptionValues(request.Options(), ["limit", "page", .. Filters], faults);
        int limit = values.WholeNumber("limit", LargestPage) ?? UsualPage;
        var query = new JobQuery(
            kind, request.Caller(), values.Text("upload"), values.OneOf<JobState>("state"), values.Text("name")?.Trim());
        faults.ThrowIfAny();

        // Storage's marker may name the job of someone else, so with sign-in a token is sealed.
        IDataProtector? seal = settings.SignIn is null ? null : request.HttpContext.RequestServices.GetDataProtector("pages");
        (IReadOnlyList<Job> items, string? page) = await lists.PageAsync(query, limit, Unsealed(values.Text("page"), seal));
        Dictionary<string, string?> further = Filters.ToDictionary(name => name, values.Text);
        further["limit"] = $"{limit}";
        further["page"] = page is null ? null : seal?.Protect(page) ?? page;
        return Results.Json(new { items, next = page is null ? null : QueryHelpers.AddQueryString(PathOf(kind), further) }, Blobs.Json);
    }

    private static string? Unsealed(string? token, IDataProtector? seal)
    {
        try
        {
            return token is null ? null : seal?.Unprotect(token) ?? token;
        }
        catch (CryptographicException)
        {
            throw JobLists.NoSuchPage;
        }
    }

    /// <summary>
    /// 202, with where to ask next. The worker stands behind a proxy and does not know its own host, so the location is relative.
    /// </summary>
    private sealed class Accepted(Job job) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.Headers.Location = $"{PathOf(job.Kind)}/{job.Id}";
            return Results.Json(job, Blobs.Json, statusCode: Status202Accepted).ExecuteAsync(httpContext);
        }
    }
}
