using System.IO.Compression;
using Lineup.Cli.Terminals;
using Lineup.Formats.Csv;
using Lineup.Formats.Documents;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Pipeline;

/// <summary>
/// Makes an instance fit to send. Azure's host parses a body that is JSON, in many times its size, before the app sees it;
/// and it refuses one that is too large only after the upload, with no remedy.
/// </summary>
internal sealed record UploadBody(byte[] Bytes, string MediaType)
{
    private const int LargestPlain = 1 << 20;
    private const int Largest = 100 << 20;

    /// <exception cref="InvalidInputException">It is past the host's limit even when compressed.</exception>
    public static UploadBody Of(byte[] instance) => new(Packed(instance), "application/octet-stream");

    /// <summary>A sweep, as a form with its base if that is not in the definition.</summary>
    /// <exception cref="InvalidInputException">The base is past the host's limit even when compressed.</exception>
    public static UploadBody Of(byte[] definition, byte[]? instance)
    {
        if (instance is null)
        {
            return Of(definition);
        }

        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(Packed(definition)), "sweep" },
            { new ByteArrayContent(Packed(instance)), "base" },
        };
        using Stream content = form.ReadAsStream();
        return new UploadBody(Archives.ReadAll(content), form.Headers.ContentType!.ToString());
    }

    /// <summary>An instance that flags have changed is checked here, and sent as JSON.</summary>
    public static byte[] Restated(Document document, Terminal terminal)
    {
        var loaded = LoadedInstance.From(document);
        loaded.Warnings.Select(warning => $"Warning: {warning}").Concat(loaded.Notes).ToList().ForEach(terminal.Warn);
        using var json = new MemoryStream();
        DocumentFiles.Write(json, Tidy.Of(document, LoadedInstance.SchemaOf(loaded.Format)), FileKind.Json);
        return json.ToArray();
    }

    /// <summary>The file as it is, or a folder's CSV files as a zip.</summary>
    public static byte[] Read(string path)
    {
        if (!Directory.Exists(path))
        {
            using Stream file = path == "-" ? Console.OpenStandardInput() : Archives.Open(path);
            return Archives.ReadAll(file);
        }

        using var zip = new MemoryStream();
        CsvFolder.WriteZip(zip, CsvFolder.Read(path).Select(file => (file.Name, (Action<Stream>)(entry => entry.Write(file.Bytes)))));
        return zip.ToArray();
    }

    private static byte[] Packed(byte[] instance)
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
