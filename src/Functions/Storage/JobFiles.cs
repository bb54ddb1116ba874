using System.Security.Cryptography;
using System.Text.Json;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Formats.Documents;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>The input and the results in a job's folder.</summary>
internal sealed class JobFiles(Containers containers)
{
    public const string InputName = "input";
    public const string BaseName = "base";

    public static string NameOf(FileKind kind) => (kind == FileKind.Html ? "report" : "result") + kind.Extension();

    /// <summary>
    /// Keeps a job's input, and its second file: a sweep's base, or the plan to evaluate. False if the id is taken by another request.
    /// </summary>
    public async Task<bool> SaveInputAsync(Job job, byte[] input, byte[]? baseFile = null)
    {
        string fingerprint = Fingerprint(job, input, baseFile);
        bool isSame = await File(job.Id, InputName).WriteOnceAsync(new BinaryData(input), fingerprint) == fingerprint;
        if (isSame && baseFile is not null)
        {
            await File(job.Id, BaseName).WriteOnceAsync(new BinaryData(baseFile));
        }

        return isSame;
    }

    /// <summary>Whether these bytes are the input of a solve.</summary>
    public async Task<bool> HasInputAsync(Job job, byte[] input) =>
        await File(job.Id, InputName).ReadNoteAsync<string>() == Fingerprint(job, input, null);

    public Task<byte[]> ReadInputAsync(string id) => File(id, InputName).ReadAsync();

    public Task<byte[]?> ReadBaseAsync(string id) => FindAsync(id, BaseName);

    /// <summary>A file of a job's folder, if it is there.</summary>
    public async Task<byte[]?> FindAsync(string id, string name) =>
        (await File(id, name).DownloadContentAsync().OrAbsent())?.Content.ToArray();

    public Task SaveResultAsync(string id, FileKind kind, BinaryData content) =>
        File(id, NameOf(kind)).WriteOnceAsync(content, Blobs.OfType(kind.MediaType()));

    public Task SaveErrorAsync(string id, Problem problem) =>
        File(id, "error.json").WriteOnceAsync(BinaryData.FromObjectAsJson(problem, Blobs.Json), Blobs.OfType(Problem.MediaType));

    public Task<BlobDownloadStreamingResult?> OpenResultAsync(string id, FileKind kind) =>
        File(id, NameOf(kind)).DownloadStreamingAsync().OrAbsent();

    private static string Fingerprint(Job job, byte[] input, byte[]? baseFile) => JobIds.Hash(
        JsonSerializer.Serialize(new[] { SHA256.HashData(input), SHA256.HashData(baseFile ?? []), (object)job.Options }, Blobs.Json), 64);

    private BlobClient File(string id, string name) => containers.Results.GetBlobClient($"{id}/{name}");
}
