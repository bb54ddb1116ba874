using System.IO.Compression;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Streams;

/// <summary>Reads streams, gzip files and zips into memory, and refuses one that is too large before keeping its bytes.</summary>
internal static class Archives
{
    public static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>Opens a file, even one that Excel has open.</summary>
    /// <exception cref="InvalidInputException">There is no such file.</exception>
    public static Stream Open(string path) => File.Exists(path)
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)
        : throw new InvalidInputException($"There is no file '{path}'. Check its name and folder.");

    public static byte[] ReadAll(Stream stream)
    {
        long known = stream.CanSeek ? stream.Length - stream.Position : 0;
        InputLimits.CheckBytes("The input is", known);
        using var all = new MemoryStream((int)known);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            InputLimits.CheckBytes("The input is", all.Length + read);
            all.Write(buffer, 0, read);
        }

        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
    }

    /// <remarks>The length in a gzip file's trailer may be false, so a first pass counts the bytes and keeps none.</remarks>
    public static byte[] Gunzip(byte[] packed)
    {
        long length = 0;
        using (var counted = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress))
        {
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = counted.Read(buffer)) > 0;)
            {
                InputLimits.CheckBytes("The file unpacks to", length += read);
            }
        }

        using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return Exactly(stream, length);
    }

    /// <remarks>
    /// An entry's stream ends at the length that the zip's directory states, so those lengths bound all that can be read.
    /// </remarks>
    public static void CheckSize(ZipArchive zip, string what, int most)
    {
        InputLimits.CheckNames(what, zip.Entries.Count, "files");
        InputLimits.CheckBytes(
            $"{what} unpacks to", zip.Entries.Sum(entry => entry.Length is >= 0 and <= int.MaxValue ? entry.Length : int.MaxValue), most);
    }

    /// <exception cref="InvalidDataException">The entry is damaged.</exception>
    public static byte[] Unpack(ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
        {
            throw new InvalidInputException("The zip has a password. Pack it again without one.");
        }

        using Stream stream = entry.Open();
        byte[] bytes = Exactly(stream, entry.Length);
        return System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw new InvalidDataException($"{entry.Name} fails its checksum.");
    }

    private static byte[] Exactly(Stream stream, long length)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == length
            ? bytes
            : throw new InvalidDataException("It ends early.");
    }
}
