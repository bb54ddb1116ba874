using Lineup.Formats.Documents;
using Lineup.Formats.Streams;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Lineup.Functions.Http;

/// <summary>Serves the files of a job: each form of its result, and what was sent.</summary>
internal sealed class FileAnswers(JobAnswers answers, JobFiles files)
{
    /// <summary>The last steps of the routes that serve what was sent, which are the names of those blobs too.</summary>
    public static string[] InputRoutes(JobKind kind) =>
        kind == JobKind.Solve ? [JobFiles.InputName] : [JobFiles.InputName, JobFiles.BaseName];

    public static IEnumerable<string> Routes(JobKind kind) => Forms.Of(kind).Select(Forms.Route).Concat(InputRoutes(kind));

    public async Task<IResult> FileAsync(HttpRequest request, JobKind kind, string id, string route)
    {
        if (!Routes(kind).Contains(route))
        {
            return JobAnswers.Error(Status404NotFound, $"There is no such file. Use one of: {string.Join(", ", Routes(kind))}.");
        }

        return await answers.FindAsync(request, kind, id) switch
        {
            null => JobAnswers.NotFound(kind),
            _ when InputRoutes(kind).Contains(route) => await InputAsync(id, route),
            { Error: { } problem } => JobAnswers.Error(problem with { Status = Status422UnprocessableEntity }),
            { IsFinished: false } => JobAnswers.Error(
                Status409Conflict, $"It is not finished. Ask {JobAnswers.PathOf(kind)}/{id} until its state is completed."),
            _ => await ResultAsync(id, Forms.Of(kind).Single(form => form.Route() == route)),
        };
    }

    /// <summary>An extension by which a desktop opens the file. Its sender's own name for it may be absent or untrue.</summary>
    private static string ExtensionOf(byte[] bytes) =>
        Archives.IsGzip(bytes) ? ".gz"
        : Archives.IsZip(bytes) ? (bytes.AsSpan().IndexOf("xl/workbook."u8) >= 0 ? FileKind.Workbook : FileKind.Zip).Extension()
        : bytes.AsSpan().TrimStart("\uFEFF \t\r\n"u8) is [(byte)'{', ..] ? FileKind.Json.Extension()
        : ".txt";

    private async Task<byte[]?> InlineBaseAsync(string id) =>
        await files.FindAsync(id, JobFiles.InputName) is { } definition ? SweepReader.Read(definition).InlineBase : null;

    private async Task<IResult> InputAsync(string id, string name) =>
        (await files.FindAsync(id, name) ?? (name == JobFiles.BaseName ? await InlineBaseAsync(id) : null)) is { } bytes
        ? Results.File(bytes, "application/octet-stream", $"{id}-{name}{ExtensionOf(bytes)}")
        : JobAnswers.Error(Status404NotFound, "It has no such file. A scenario's input is its sweep's.");

    private async Task<IResult> ResultAsync(string id, FileKind form) => await files.OpenResultAsync(id, form) is { } blob
        ? Results.Stream(blob.Content, form.MediaType(), form is FileKind.Json or FileKind.Html ? null : id + form.Extension())
        : JobAnswers.Error(Status404NotFound, "The file is not in storage. If it could not be made, the messages of the status say why.");
}
