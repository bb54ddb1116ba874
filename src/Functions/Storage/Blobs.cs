using System.Text.Json;
using System.Text.Json.Serialization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Formats.Json;

namespace Lineup.Functions.Storage;

/// <summary>The few ways in which the app reads and writes blobs.</summary>
internal static class Blobs
{
    private const string NoteKey = "note";

    /// <summary>For everything that the app stores or serves as JSON.</summary>
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JsonDocumentWriter.Options.Encoder,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>For a loop of requests to storage.</summary>
    public static ParallelOptions Several => new() { MaxDegreeOfParallelism = 8 };

    public static BlobUploadOptions OfType(string mediaType) => new() { HttpHeaders = new BlobHttpHeaders { ContentType = mediaType } };

    /// <summary>Writes a blob unless it exists, and tells whether it did. The first writer wins, so a repeat changes nothing.</summary>
    public static async Task<bool> WriteOnceAsync(this BlobClient blob, BinaryData content, BlobUploadOptions? options = null)
    {
        options ??= new BlobUploadOptions();
        options.Conditions = new BlobRequestConditions { IfNoneMatch = ETag.All };
        try
        {
            await blob.UploadAsync(content, options);
            return true;
        }
        catch (RequestFailedException exists)
            when (exists.ErrorCode == BlobErrorCode.BlobAlreadyExists || exists.ErrorCode == BlobErrorCode.ConditionNotMet)
        {
            return false;
        }
    }

    /// <summary>
    /// Writes a blob once, with a small note in its metadata, and gives the note of whoever wrote it: this very object, if this call
    /// did.
    /// </summary>
    public static async Task<T> WriteOnceAsync<T>(this BlobClient blob, BinaryData content, T note)
        where T : class
    {
        var options = new BlobUploadOptions { Metadata = new Dictionary<string, string> { [NoteKey] = JsonSerializer.Serialize(note) } };
        return await blob.WriteOnceAsync(content, options) ? note : NoteIn<T>((await blob.GetPropertiesAsync()).Value.Metadata);
    }

    public static async Task<T?> ReadNoteAsync<T>(this BlobClient blob)
        where T : class => await blob.GetPropertiesAsync().OrAbsent() is { } properties ? NoteIn<T>(properties.Metadata) : null;

    public static T NoteIn<T>(IDictionary<string, string> metadata) => JsonSerializer.Deserialize<T>(metadata[NoteKey])!;

    public static async Task<byte[]> ReadAsync(this BlobClient blob) => (await blob.DownloadContentAsync()).Value.Content.ToArray();

    public static async Task<T?> ReadJsonAsync<T>(this BlobClient blob)
        where T : class => (await blob.DownloadContentAsync().OrAbsent())?.Content.ToObjectFromJson<T>(Json);

    /// <summary>A value of metadata, whose names storage compares without case and whose text is escaped as in a URL.</summary>
    public static string? Text(this IDictionary<string, string> metadata, string name) => metadata
        .Where(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
        .Select(entry => Uri.UnescapeDataString(entry.Value))
        .FirstOrDefault();

    /// <summary>What a request answers, or <see langword="null"/> if there is no such blob.</summary>
    public static async Task<T?> OrAbsent<T>(this Task<Response<T>> request)
        where T : class
    {
        try
        {
            return await request;
        }
        catch (RequestFailedException absent) when (absent.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public static IAsyncEnumerable<BlobItem> Under(
        this BlobContainerClient container, string prefix, BlobTraits traits = BlobTraits.None) =>
        container.GetBlobsAsync(traits, BlobStates.None, prefix, CancellationToken.None);

    /// <summary>
    /// A user's blob, whose size is checked before it is fetched; <see langword="null"/> if it is no longer that version.
    /// </summary>
    /// <exception cref="InvalidInputException">It is too large.</exception>
    public static async Task<byte[]?> ReadVersionAsync(this BlobClient blob, long? length, ETag? version)
    {
        PipelineLimits.CheckUpload(length.GetValueOrDefault());
        try
        {
            var options = new BlobDownloadOptions { Conditions = new BlobRequestConditions { IfMatch = version } };
            return (await blob.DownloadContentAsync(options).OrAbsent())?.Content.ToArray();
        }
        catch (RequestFailedException replaced) when (replaced.ErrorCode == BlobErrorCode.ConditionNotMet)
        {
            return null;
        }
    }

    /// <summary>Removes every blob whose name starts so.</summary>
    public static Task DeleteUnderAsync(this BlobContainerClient container, string prefix, Func<BlobItem, bool>? which = null) =>
        Parallel.ForEachAsync(
            container.Under(prefix).Where(blob => which?.Invoke(blob) ?? true),
            Several,
            async (blob, cancellation) => await container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation));

    /// <summary>Changes a JSON blob without losing another writer's change, and gives what it then holds.</summary>
    /// <param name="blob">The blob, which must exist.</param>
    /// <param name="change">Gives its argument back to leave the blob as it is. It may be called more than once.</param>
    /// <param name="options">How to store a value.</param>
    public static async Task<T> UpdateAsync<T>(this BlobClient blob, Func<T, T> change, Func<T, BlobUploadOptions> options)
        where T : IEquatable<T>
    {
        while (true)
        {
            BlobDownloadResult stored = await blob.DownloadContentAsync();
            T current = stored.Content.ToObjectFromJson<T>(Json)!;
            T changed = change(current);
            if (changed.Equals(current))
            {
                return current;
            }

            try
            {
                BlobUploadOptions upload = options(changed);
                upload.Conditions = new BlobRequestConditions { IfMatch = stored.Details.ETag };
                await blob.UploadAsync(BinaryData.FromObjectAsJson(changed, Json), upload);
                return changed;
            }
            catch (RequestFailedException overtaken) when (overtaken.ErrorCode == BlobErrorCode.ConditionNotMet)
            {
                await Task.Delay(Random.Shared.Next(50));
            }
        }
    }

    /// <summary>As <see cref="UpdateAsync"/>, for a blob that need not exist yet.</summary>
    public static async Task<T> UpsertAsync<T>(this BlobClient blob, Func<T, T> change)
        where T : IEquatable<T>, new()
    {
        if (!await blob.ExistsAsync())
        {
            await blob.WriteOnceAsync(BinaryData.FromObjectAsJson(new T(), Json));
        }

        return await blob.UpdateAsync(change, _ => new BlobUploadOptions());
    }

    public static string Bare(this ETag version) => version.ToString().Trim('"');
}
