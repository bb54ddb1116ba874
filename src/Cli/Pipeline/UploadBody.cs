using System.IO.Compression;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Pipeline;

/// <summary>
/// Makes an instance fit to send. Azure's host parses a body that is JSON, in many times its size, before the app sees it;
/// and it refuses one that is too large only after the upload, with no remedy.
/// </summary>
internal static class UploadBody
{
    private const int LargestPlain = 1 << 20;
    private const int Largest = 100 << 20;

    /// <exception cref="InvalidInputException">It is past the host's limit even when compressed.</exception>
    public static byte[] Of(byte[] instance)
    {
        byte[] body = instance.Length <= LargestPlain || Archives.IsGzip(instance) || Archives.IsZip(instance) ? instance : Gzip(instance);
        return body.Length <= Largest ? body : throw InputLimits.TooLarge(
            $"Compressed, the file is still larger than the {Largest >> 20} MB that a pipeline takes. Solve it with lineup solve.");
    }

    private static byte[] Gzip(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(plain);
        }

        return packed.ToArray();
    }
}
