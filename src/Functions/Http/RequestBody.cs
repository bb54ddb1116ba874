using Lineup.Functions.Drafts;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lineup.Functions.Http;

/// <summary>The files of a request: the body itself, or the fields of a multipart form.</summary>
internal sealed class RequestBody(ILookup<string, SentFile> files)
{
    private const string ReadingField = "reading";
    private const int LongestFileName = 200;

    /// <summary>The first field is always there: it is a plain body, or a form's fields of no other name.</summary>
    /// <exception cref="InvalidInputException">The body is too large, or the form is broken or lacks the first field.</exception>
    public static async Task<RequestBody> ReadAsync(HttpRequest request, params string[] fields)
    {
        PipelineLimits.CheckUpload(request.ContentLength ?? 0);
        byte[] body = await ReadLimitedAsync(request.Body);
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            return new RequestBody(new[] { new SentFile(null, body) }.ToLookup(_ => fields[0]));
        }

        var sent = new List<(string Field, SentFile File)>();
        var refusal = new InvalidInputException(
            $"The form must have one file, or one CSV file a table, for each of: {string.Join(", ", fields)}. "
            + $"Or send the {fields[0]} as the whole body.");
        try
        {
            var form = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), new MemoryStream(body));
            while (await form.ReadNextSectionAsync() is { } section)
            {
                ContentDispositionHeaderValue? header = section.GetContentDispositionHeader();
                string field = header?.Name.ToString() ?? "";
                var file = new SentFile(NameIn(header), await ReadLimitedAsync(section.Body));
                sent.Add((fields.Contains(field) || field == ReadingField ? field : fields[0], file));
            }
        }
        catch (Exception broken) when (broken is IOException or InvalidDataException or ArgumentException)
        {
            throw refusal;
        }

        return sent.Exists(entry => entry.Field == fields[0])
            ? new RequestBody(sent.ToLookup(entry => entry.Field, entry => entry.File))
            : throw refusal;
    }

    /// <summary>The files of a field, with the form's reading of them.</summary>
    /// <exception cref="InvalidInputException">The reading is broken.</exception>
    public Draft DraftOf(string field) => Draft.Of(files[field], FileOf(ReadingField) is { } reading ? Reading.Parse(reading.Bytes) : null);

    public bool Has(string field) => files.Contains(field);

    /// <summary>The file of a field, if it has one. Several CSV files are a zip of them.</summary>
    /// <exception cref="InvalidInputException">It has several files of other kinds.</exception>
    public SentFile? FileOf(string field) => files[field].ToList() switch
    {
        [] => null,
        [var only] => only,
        var several => new SentFile(null, Draft.Of(several).Pack()),
    };

    private static string? NameIn(ContentDispositionHeaderValue? header)
    {
        string name = (header is { FileNameStar.HasValue: true } ? header.FileNameStar.Value : header?.FileName.Value) ?? "";
        return name == "" ? null : string.Concat(name.EnumerateRunes().TakeLast(LongestFileName));
    }

    /// <summary>A body need not state its length, so the limit is also checked as it arrives.</summary>
    private static async Task<byte[]> ReadLimitedAsync(Stream stream)
    {
        using var content = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (await stream.ReadAsync(buffer) is > 0 and int count)
        {
            PipelineLimits.CheckUpload(content.Length + count);
            content.Write(buffer, 0, count);
        }

        return content.ToArray();
    }
}
