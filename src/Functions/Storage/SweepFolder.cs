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
    /// <exception cref="InvalidInputException">There is no such blob in this container.</exception>
    public async Task<byte[]?> ReadBaseAsync(SweepDefinition definition, string definitionName)
    {
        if (definition.BasePath is not { } path)
        {
            return null;
        }

        BlobClient? blob = Resolve(definitionName, path) is { } name ? containers.Sweeps.GetBlobClient(name) : null;
        while (blob is not null && await blob.GetPropertiesAsync().OrAbsent() is { } properties)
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

    /// <summary>The last due time for which a definition was started.</summary>
    public async Task<DateTimeOffset> LastDueAsync(string definition) =>
        await MarkOf(definition).DownloadContentAsync().OrAbsent() is { } mark
        ? DateTimeOffset.Parse(mark.Content.ToString(), CultureInfo.InvariantCulture)
        : DateTimeOffset.MinValue;

    public Task SetLastDueAsync(string definition, DateTimeOffset due) =>
        MarkOf(definition).UploadAsync(new BinaryData($"{due:O}"), overwrite: true);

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
