using Azure;
using Azure.Storage.Blobs.Models;
using Lineup.Functions.Access;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>The lists that find jobs by age and by upload: an empty blob for each entry, whose metadata says whose it is.</summary>
internal sealed class JobLists(Containers containers, JobStore jobs)
{
    /// <summary>A request that filters reads this many entries at most, and leaves the rest to the next page.</summary>
    private const int MostRead = 2000;
    private const int FilteredPage = 200;

    /// <summary>In a token, parts storage's own marker from the entry after which to go on.</summary>
    private const char Separator = '~';

    public static InvalidInputException NoSuchPage =>
        new([new InputFault("options", null, "page", "This is not a page of the list. Follow next from the first page.")]);

    /// <summary>Storage lists by name, so a countdown puts the newest first.</summary>
    public static string EntryOf(Job job, string? upload) =>
        $"{ListOf(job.Kind, upload)}{DateTimeOffset.MaxValue.UtcTicks - job.Created.UtcTicks:D19}/{job.Id}";

    public static BlobUploadOptions EntryOptionsOf(Job job) => new()
    {
        Metadata = new Dictionary<string, string?> { ["owner"] = job.Owner?.Id, ["team"] = job.Team }
            .Where(entry => entry.Value is not null)
            .ToDictionary(entry => entry.Key, entry => Uri.EscapeDataString(entry.Value!)),
    };

    /// <summary>The id in each entry, newest first, also of jobs whose folders are gone.</summary>
    public IAsyncEnumerable<string> Ids(JobKind kind, string? upload) =>
        containers.Index.Under(ListOf(kind, upload)).Select(entry => Path.GetFileName(entry.Name));

    /// <summary>A page of jobs, newest first, and the token of the next page.</summary>
    /// <exception cref="InvalidInputException">The token is not one that this gave.</exception>
    public async Task<(IReadOnlyList<Job> Jobs, string? Next)> PageAsync(JobQuery query, int size, string? token)
    {
        string[] given = (token ?? "").Split(Separator, 2);
        string? marker = given[0] == "" ? null : given[0];
        string after = given.ElementAtOrDefault(1) ?? "";
        var found = new List<Job>();
        for (int read = 0; ;)
        {
            Page<BlobItem> page = await EntriesAsync(ListOf(query.Kind, query.Upload), marker, query.TakesAll ? size : FilteredPage);
            BlobItem[] entries = [.. page.Values.Where(entry => string.CompareOrdinal(entry.Name, after) > 0)];

            // An entry outlives a folder that someone deletes, and its id may be used again.
            Job?[] listed = await Task.WhenAll(entries
                .Where(entry => query.Caller.Sees(entry.Metadata.Text("owner"), entry.Metadata.Text("team")))
                .Select(entry => entry.Name)
                .Select(async name =>
                    await jobs.FindAsync(Path.GetFileName(name)) is { } job && EntryOf(job, query.Upload) == name ? job : null));
            found.AddRange(listed.OfType<Job>().Where(query.Takes));
            if (found.Count > size)
            {
                return (found[..size], $"{marker}{Separator}{EntryOf(found[size - 1], query.Upload)}");
            }

            marker = string.IsNullOrEmpty(page.ContinuationToken) ? null : page.ContinuationToken;
            read += entries.Length;
            if (marker is null || found.Count == size || read >= MostRead)
            {
                return (found, marker);
            }
        }
    }

    private static string ListOf(JobKind kind, string? upload) =>
        $"{(kind == JobKind.Solve ? "solves" : "sweeps")}/{(upload is null ? "all" : JobIds.Hash(upload, 32))}/";

    private async Task<Page<BlobItem>> EntriesAsync(string list, string? marker, int size)
    {
        try
        {
            return await containers.Index.GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, list, CancellationToken.None)
                .AsPages(marker, size)
                .FirstAsync();
        }
        catch (RequestFailedException refused) when (marker is not null && refused.Status == StatusCodes.Status400BadRequest)
        {
            throw NoSuchPage;
        }
    }
}

/// <summary>Which jobs a list is to have.</summary>
/// <param name="Kind">Solves or sweeps.</param>
/// <param name="Caller">Only those that this caller may see.</param>
/// <param name="Upload">Only those that this blob started.</param>
/// <param name="State">Only those in this state.</param>
/// <param name="Name">Only those with this text in their title or in their file's name.</param>
internal sealed record JobQuery(JobKind Kind, Caller Caller, string? Upload, JobState? State, string? Name)
{
    public bool TakesAll => this is { Caller.Role: Role.Admin, State: null, Name: null };

    public bool Takes(Job job) => Caller.Sees(job)
        && (State is null || job.State == State)
        && (Name is null || $"{job.Name}\n{job.File}\n{job.Upload?.Name}".Contains(Name, StringComparison.OrdinalIgnoreCase));
}
