using Lineup.Formats.Documents;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Functions.Drafts;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Triggers;

/// <summary>The routes that read an instance as a solve would, and neither keep nor solve it.</summary>
internal static class DraftRoutes
{
    [Function(nameof(PostCheck))]
    public static async Task<IResult> PostCheck(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/checks")] HttpRequest request)
    {
        (Draft draft, JobOptions options) = await ReadAsync(request);
        return Results.Json(Check.Of(Inputs.Read(draft, options), options), Blobs.Json);
    }

    [Function(nameof(PostPreview))]
    public static async Task<IResult> PostPreview(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/previews")] HttpRequest request)
    {
        (Draft draft, JobOptions options) = await ReadAsync(request);
        return Results.Json(Preview.Of(draft, options), Blobs.Json);
    }

    /// <summary>The instance as a clean workbook, which needs no reading the next time.</summary>
    [Function(nameof(PostWorkbook))]
    public static async Task<IResult> PostWorkbook(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/workbooks")] HttpRequest request)
    {
        (Draft draft, JobOptions options) = await ReadAsync(request);
        LoadedInstance loaded = Inputs.Read(draft, options);
        Schema schema = LoadedInstance.SchemaOf(loaded.Format);
        using var content = new MemoryStream();
        DocumentFiles.Write(content, Tidy.Of(loaded.Source, schema), FileKind.Workbook, schema);
        return Results.File(content.ToArray(), FileKind.Workbook.MediaType(), loaded.Format.Name + FileKind.Workbook.Extension());
    }

    private static async Task<(Draft, JobOptions)> ReadAsync(HttpRequest request)
    {
        var options = JobOptions.Read(JobKind.Solve, request.Options());
        return ((await RequestBody.ReadAsync(request, "instance")).DraftOf("instance"), options);
    }
}
