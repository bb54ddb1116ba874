using Lineup.Formats.Files;

namespace Lineup.Formats.Results;

/// <summary>Writes a result in any form.</summary>
internal static class ResultFiles
{
    /// <summary>Writes to a stream, which need not seek and stays open.</summary>
    public static void Write(Stream stream, Solved solved, FileKind kind)
    {
        if (kind != FileKind.Json)
        {
            throw new InvalidInputException("Results are written as JSON only.");
        }

        JsonResultWriter.Write(stream, solved);
    }
}
