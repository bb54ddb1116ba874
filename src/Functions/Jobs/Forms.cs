using Lineup.Formats.Documents;
using Lineup.Formats.Sweeps;

namespace Lineup.Functions.Jobs;

/// <summary>The forms in which results are kept and served. A form that the formats gain needs no change here.</summary>
internal static class Forms
{
    public static FileKind[] Of(JobKind kind) => kind == JobKind.Solve ? [.. FileKinds.All, FileKind.GeoJson] : ComparisonFiles.Kinds;

    /// <summary>The last step of the route that serves it.</summary>
    public static string Route(this FileKind form) => form switch
    {
        FileKind.Json => "result",
        FileKind.Html => "report",
        FileKind.Workbook => "workbook",
        _ => form.Extension().TrimStart('.'),
    };
}
