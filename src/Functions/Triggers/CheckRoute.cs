using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Functions.Http;
using Lineup.Functions.Jobs;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/checks</c>: reads an instance as a solve would, and neither keeps nor solves it.</summary>
internal static class CheckRoute
{
    [Function(nameof(PostCheck))]
    public static async Task<IResult> PostCheck(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "api/checks")] HttpRequest request)
    {
        var options = JobOptions.Read(JobKind.Solve, request.Options());
        SentFile instance = (await RequestBody.ReadAsync(request, "instance"))["instance"];
        Document document = InstanceFiles.Read(instance.Bytes, options.ForReading() with { FileName = instance.Name });
        var loaded = LoadedInstance.From(document);
        options.Over(loaded);

        Schema schema = loaded.Format.InstanceSchema;
        var tables =
            from known in schema.Tables
            let table = document.FindTable(known.Name)
            where table?.RowCount > 0
            let figures = known.ColumnsIn(document).Where(column => column.IsNumeric && table.Cells(column.Name).Any(cell => !cell.IsBlank))
            select new { name = known.Name, rows = table.RowCount, figures = figures.Select(column => column.Name) };
        return Results.Json(
            new
            {
                problem = loaded.Format.Name,
                name = loaded.Name,
                tables,
                settings = schema.Settings.Where(setting => setting.IsNumeric).Select(setting => setting.Name),
                summary = loaded.Summary,
                warnings = loaded.Warnings,
                messages = loaded.Notes,
            },
            Blobs.Json);
    }
}
