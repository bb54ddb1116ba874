using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lineup.Functions.Http;

/// <summary>Reads the files of a request: the body itself, or the fields of a multipart form.</summary>
internal static class RequestBody
{
    /// <summary>The files by name. The first name is always there: it is a plain body, or a form's field of no other name.</summary>
    /// <exception cref="InvalidInputException">The body is too large, or the form is broken or has other fields.</exception>
    public static async Task<Dictionary<string, byte[]>> ReadAsync(HttpRequest request, params string[] names)
    {
        PipelineLimits.CheckUpload(request.ContentLength ?? 0);
        byte[] body = await ReadLimitedAsync(request.Body);
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out MediaTypeHeaderValue? type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            return new Dictionary<string, byte[]> { [names[0]] = body };
        }

        var files = new Dictionary<string, byte[]>();
        var refusal = new InvalidInputException(
            $"The form must have one file for each of: {string.Join(", ", names)}. Or send the {names[0]} as the whole body.");
        try
        {
            var form = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), new MemoryStream(body));
            while (await form.ReadNextSectionAsync() is { } section)
            {
                string field = section.GetContentDispositionHeader()?.Name.ToString() ?? "";
                if (!files.TryAdd(names.Contains(field) ? field : names[0], await ReadLimitedAsync(section.Body)))
                {
                    throw refusal;
                }
            }
        }
        catch (Exception broken) when (broken is IOException or InvalidDataException or ArgumentException)
        {
            throw refusal;
        }

        return files.ContainsKey(names[0]) ? files : throw refusal;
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
