using Lineup.Formats.Documents;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;

namespace Lineup.Formats.Files;

/// <summary>Writes a result in any form.</summary>
internal static class ResultFiles
{
    /// <summary>Writes to a stream, which need not seek and stays open.</summary>
    /// <exception cref="InvalidInputException">A table of the plan has more rows than a sheet of a workbook.</exception>
    public static void Write(Stream stream, Solved solved, FileKind kind)
    {
        switch (kind)
        {
            case FileKind.Json:
                JsonResultWriter.Write(stream, solved);
                break;
            case FileKind.Html:
                ResultReport.Write(stream, solved);
                break;
            case FileKind.GeoJson:
                Problems.Location.GeoJson.Write(stream, solved);
                break;
            default:
                DocumentFiles.Write(stream, ResultTables.Of(solved), kind, ResultTables.SchemaOf(solved.Input.Format));
                break;
        }
    }
}
