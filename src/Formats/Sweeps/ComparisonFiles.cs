using Lineup.Formats.Files;

namespace Lineup.Formats.Sweeps;

/// <summary>Writes a comparison in any form.</summary>
internal static class ComparisonFiles
{
    public static FileKind[] Kinds => [FileKind.Json];

    /// <summary>Writes to a stream, which need not seek and stays open.</summary>
    public static void Write(Stream stream, Comparison comparison, FileKind kind) => ComparisonJson.Write(stream, comparison);
}
