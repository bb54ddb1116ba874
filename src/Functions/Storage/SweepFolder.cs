using System.Collections.Concurrent;
using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Lineup.Formats.Sweeps;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Storage;

/// <summary>The <c>sweeps</c> container: definitions that run on a schedule, and the bases that definitions name.</summary>
internal sealed class SweepFolder(Containers containers)
{
    /// <summary>The schedule in each version of a blob, so that a tick with nothing due downloads nothing.</summary>
    private readonly ConcurrentDictionary<string, (ETag? Version, SweepSchedule? Schedule)> schedules = new();

    public IAsyncEnumerable<BlobItem> JsonFiles() =>
        containers.Sweeps.Under("", BlobTraits.Metadata).Where(blob => blob.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase));

    /// <summary>The listed version of a blob, or <see langword="null"/> if it has changed since.</summary>
    /// <exception cref="InvalidInputException">It is too large.</exception>
    public Task<byte[]?> ReadAsync(BlobItem blob) =>
        containers.Sweeps.GetBlobClient(blob.Name).ReadVersionAsync(blob.Properties.ContentLength, blob.Properties.ETag);

    /// <summary>The blob's schedule, or <see langword="null"/> if it is a base.</summary>
    /// <exception cref="InvalidInputException">It is a definition with faults, or with no schedule.</exception>
    public async Task<SweepSchedule?> ScheduleAsync(BlobItem blob)
    {
        if (schedules.TryGetValue(blob.Name, out var known) && known.Version == blob.Properties.ETag)
        {
            return known.Schedule;
        }

        SweepSchedule? schedule = await ReadAsync(blob) is { } bytes && SweepReader.ReadUnlessInstance(bytes) is { } definition
            ? definition.Schedule ?? throw new InvalidInputException(
                """The sweep has no schedule, so it would never run. Add one, such as "schedule": "0 6 * * MON".""")
            : null;
        Remember(blob, schedule);
        return schedule;
    }

    public void Remember(BlobItem blob, SweepSchedule? schedule) => schedules[blob.Name] = (blob.Properties.ETag, schedule);

    /// <summary>
    /// The base that a definition names, relative to the definition's own folder; <see langword="null"/> if it names none.
    /// </summary>
    /// <param name="definition">The definition.</param>
    /// <param name="definitionName">Its own blob.</param>
    /// <param name="mayRead">Whether a blob of this team may be read. One that may not is not there.</param>
    /// <exception cref="InvalidInputException">There is no such blob in this container.</exception>
    public async Task<byte[]?> ReadBaseAsync(SweepDefinition definition, string definitionName, Func<string?, bool> mayRead)
    {
        if (definition.BasePath is not { } path)
        {
            return null;
        }

        BlobClient? blob = Resolve(definitionName, path) is { } name ? containers.Sweeps.GetBlobClient(name) : null;
        while (blob is not null
            && await blob.GetPropertiesAsync().OrAbsent() is { } properties
            && mayRead(JobOptions.TeamIn(properties.Metadata)))
        {
            if (await blob.ReadVersionAsync(properties.ContentLength, properties.ETag) is { } bytes)
            {
                return bytes;
            }
        }

        string message =
            $"'{path}' is not a blob in the {Containers.SweepsName} container. Upload it there, or send the base with the sweep.";
        throw new InvalidInputException([new InputFault(null, null, null, message) { Place = "base" }]);
    }

    /// <summary>Where a schedule stands. A mark that is a bare time is of a release that started every due time.</summary>
    public async Task<ScheduleMark> MarkAsync(string definition) =>
        (await MarkOf(definition).DownloadContentAsync().OrAbsent())?.Content is not { } mark ? new ScheduleMark(DateTimeOffset.MinValue)
        : DateTimeOffset.TryParse(mark.ToString(), CultureInfo.InvariantCulture, out DateTimeOffset due) ? new ScheduleMark(due, due)
        : mark.ToObjectFromJson<ScheduleMark>(Blobs.Json)!;

    public Task SetMarkAsync(string definition, ScheduleMark mark) =>
        MarkOf(definition).UploadAsync(BinaryData.FromObjectAsJson(mark, Blobs.Json), overwrite: true);

    /// <summary>
    /// A blob's name with no step left that a URL would follow, or <see langword="null"/> for a path that leaves the container.
    /// </summary>
    internal static string? Resolve(string definitionName, string path)
    {
        var steps = new List<string>();
        foreach (string step in definitionName.Split('/', '\\')[..^1].Concat(path.Split('/', '\\')).Where(step => step != "."))
        {
            if (step == ".." && steps.Count > 0)
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else if (step.Trim('.', ' ') == "" || step.Any(char.IsControl))
            {
                return null;
            }
            else
            {
                steps.Add(step);
            }
        }

        return string.Join('/', steps) is { Length: > 0 and <= 1024 } name ? name : null;
    }

    private BlobClient MarkOf(string definition) => containers.Index.GetBlobClient($"schedules/{JobIds.Hash(definition, 32)}");
}

/// <summary>Where a schedule stands, by due times.</summary>
/// <param name="Due">The last that was seen to.</param>
/// <param name="Started">The last whose run was started.</param>
/// <param name="Waiting">One whose run starts when that has ended.</param>
internal sealed record ScheduleMark(DateTimeOffset Due, DateTimeOffset? Started = null, DateTimeOffset? Waiting = null);
