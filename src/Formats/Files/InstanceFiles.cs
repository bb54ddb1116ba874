using System.IO.Compression;
using Lineup.Formats.BenchmarkFiles;
using Lineup.Formats.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Files;

/// <summary>How to read a file whose content does not say.</summary>
/// <param name="Format">One of <see cref="BenchmarkFormats.Names"/>, or <see langword="null"/> for Lineup's own formats.</param>
/// <param name="Capacity">For <c>orlib-cap</c> files that hold the word <c>capacity</c>.</param>
internal sealed record ReadOptions(string? Format = null, double? Capacity = null);

/// <summary>Turns an instance's bytes into tables, telling the kind of file from its content.</summary>
internal static class InstanceFiles
{
    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public static Document ReadPath(string path, ReadOptions? options = null) => Read(File.ReadAllBytes(path), options);

    /// <exception cref="InvalidInputException">The bytes cannot be read.</exception>
    public static Document Read(byte[] bytes, ReadOptions? options = null)
    {
        if (bytes is [0x1F, 0x8B, ..])
        {
            using var packed = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            using var plain = new MemoryStream();
            packed.CopyTo(plain);
            bytes = plain.ToArray();
        }

        return options?.Format is null or "json" ? JsonDocumentReader.Read(bytes) : BenchmarkFormats.Read(bytes, options);
    }
}
