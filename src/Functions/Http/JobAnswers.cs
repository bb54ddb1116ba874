using Lineup.Formats.Files;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.DurableTask.Client;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Http;

/// <summary>The answers of the routes, which are the same for solves and sweeps.</summary>
internal sealed class JobAnswers(JobStore jobs, JobFiles files, Intake intake)
{
    private const int UsualPage = 50;
    private const int LargestPage = 200;

    /// <summary>The last step of a route, by the kind of file that it serves.</summary>
    public static IReadOnlyDictionary<FileKind, string> FileRoutes { get; } = new Dictionary<FileKind, string>
    {
        [FileKind.Json] = "result",
        [FileKind.Html] = "report",
        [FileKind.Workbook] = "workbook",
        [FileKind.Csv] = "csv",
    };

    public static IResult Error(Problem problem) => Results.Json(problem, Blobs.Json, Problem.MediaType, problem.Status);

    /// <summary>Stores and starts a checked job.</summary>
    public async Task<IResult> AcceptAsync(Job job, byte[] input, byte[]? baseFile, DurableTaskClient client) =>
        await files.SaveInputAsync(job, input, baseFile)
        ? new Accepted(await intake.SubmitAsync(job, client))
        : Error(Status422UnprocessableEntity, "This Idempotency-Key was used for another body or other options. Use a new key.");

    public async Task<IResult> StatusAsync(JobKind kind, string id, DurableTaskClient client) =>
        await FindAsync(kind, id) is { } job ? Results.Json(await intake.ReconcileAsync(job, client), Blobs.Json) : NotFound(kind);

    public async Task<IResult> CancelAsync(JobKind kind, string id)
    {
        if (await FindAsync(kind, id) is null)
        {
            return NotFound(kind);
        }

        Job job = await jobs.UpdateAsync(id, current => current with { CancelRequested = true });
        return job.IsFinished ? Results.Json(job, Blobs.Json) : new Accepted(job);
    }

    public async Task<IResult> FileAsync(JobKind kind, string id, string route)
    {
        FileKind[] kinds = Endings.KindsOf(kind);
        if (kinds.Where(file => FileRoutes[file] == route).ToArray() is not [var wanted])
        {
            return Error(Status404NotFound, $"There is no such file. Use one of: {string.Join(", ", kinds.Select(file => FileRoutes[file]))}.");
        }

        return await FindAsync(kind, id) switch
        {
            null => NotFound(kind),
            { Error: { } problem } => Error(problem with { Status = Status422UnprocessableEntity }),
            { IsFinished: false } => Error(Status409Conflict, $"It is not finished. Ask {PathOf(kind)}/{id} until its state is completed."),
            _ => await files.OpenResultAsync(id, wanted) is { } blob
                ? Results.Stream(
                    blob.Content, wanted.MediaType(), wanted is FileKind.Json or FileKind.Html ? null : id + wanted.Extension())
                : Error(Status404NotFound, "The file is not in storage. If it could not be made, the messages of the status say why."),
        };
    }

    public async Task<IResult> ListAsync(JobKind kind, HttpRequest request)
    {
        var faults = new FaultList();
        var query = new OptionValues(request.Options(), ["limit", "page", "upload"], faults);
        int limit = query.WholeNumber("limit", LargestPage) ?? UsualPage;
        faults.ThrowIfAny();
        (Job[] items, string? page) = await jobs.ListAsync(kind, query.Text("upload"), limit, query.Text("page"));
        var further = new Dictionary<string, string?> { ["upload"] = query.Text("upload"), ["limit"] = $"{limit}", ["page"] = page };
        return Results.Json(new { items, next = page is null ? null : QueryHelpers.AddQueryString(PathOf(kind), further) }, Blobs.Json);
    }

    private static IResult Error(int status, string detail) => Error(new Problem(status, detail));

    private static string PathOf(JobKind kind) => kind == JobKind.Solve ? "/api/solves" : "/api/sweeps";

    private static IResult NotFound(JobKind kind) =>
        Error(Status404NotFound, $"There is none with this id. {PathOf(kind)} lists the recent ones.");

    private async Task<Job?> FindAsync(JobKind kind, string id) => await jobs.FindAsync(id) is { } job && job.Kind == kind ? job : null;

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
