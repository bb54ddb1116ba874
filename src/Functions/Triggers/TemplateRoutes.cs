using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Functions.Http;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Triggers;

/// <summary><c>/api/templates</c>: the filled-in examples that <c>lineup new</c> writes.</summary>
internal static class TemplateRoutes
{
    private static readonly FileKind[] Kinds = [FileKind.Workbook, FileKind.Zip, FileKind.Json];

    [Function(nameof(ListTemplates))]
    public static IResult ListTemplates([HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/templates")] HttpRequest request)
    {
        var items = ProblemFormats.All.Select(format =>
            new { problem = format.Name, question = format.Question, files = Kinds.Select(kind => format.Name + kind.Extension()) });
        return Results.Json(new { items }, Blobs.Json);
    }

    [Function(nameof(GetTemplate))]
    public static IResult GetTemplate(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "api/templates/{name}")] HttpRequest request, string name)
    {
        IEnumerable<IResult> named =
            from format in ProblemFormats.All
            from kind in Kinds
            where format.Name + kind.Extension() == name
            select Results.File(Write(format, kind), kind.MediaType(), name);
        return named.FirstOrDefault()
            ?? JobAnswers.Error(StatusCodes.Status404NotFound, "There is no such template. /api/templates lists them.");
    }

    private static byte[] Write(ProblemFormat format, FileKind kind)
    {
        byte[] example = Examples.Json(format);
        if (kind == FileKind.Json)
        {
            return example;
        }

        Schema schema = LoadedInstance.SchemaOf(format);
        using var content = new MemoryStream();
        DocumentFiles.Write(content, Tidy.Of(InstanceFiles.Read(example), schema, withBlanks: true), kind, schema);
        return content.ToArray();
    }
}
