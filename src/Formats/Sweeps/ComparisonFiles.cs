using Lineup.Formats.Documents;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Writes a comparison in any form.</summary>
internal static class ComparisonFiles
{
    public static FileKind[] Kinds => [FileKind.Html, FileKind.Workbook, FileKind.Json, FileKind.Csv];

    /// <summary>Writes to a stream, which need not seek and stays open.</summary>
    public static void Write(Stream stream, Comparison comparison, FileKind kind)
    {
        switch (kind)
        {
            case FileKind.Json:
                ComparisonJson.Write(stream, comparison);
                break;
            case FileKind.Html:
                ComparisonReport.Write(stream, comparison);
                break;
            case FileKind.Csv:
                DocumentFiles.Write(stream, new Document { Tables = [comparison.ScenarioTable()] }, kind);
                break;
            default:
                DocumentFiles.Write(stream, ComparisonWorkbook.Of(comparison), kind);
                break;
        }
    }
}
