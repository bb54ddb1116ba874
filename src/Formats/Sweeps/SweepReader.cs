using System.Runtime.InteropServices;
using System.Text.Json;
using Cronos;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Reads a sweep's JSON. It judges the form only: whether a change suits the base is each scenario's own affair.</summary>
internal static class SweepReader
{
    private const int MostAxes = 20;
    private const int LongestName = 500;
    private static readonly JsonDocumentOptions Options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <exception cref="InvalidInputException">The definition has faults; it lists all of them.</exception>
    public static SweepDefinition Read(byte[] bytes) =>
        ReadUnlessInstance(bytes)
            ?? throw new InvalidInputException("This is an instance, not a sweep. A sweep has a base, and scenarios or axes.");

    /// <summary>The definition, or <see langword="null"/> if the JSON is an instance.</summary>
    /// <exception cref="InvalidInputException">The definition has faults; it lists all of them.</exception>
    public static SweepDefinition? ReadUnlessInstance(byte[] bytes)
    {
        try
        {
            var notes = new List<string>();
            ArraySegment<byte> text =
                TextEncodings.ToUtf8([new("The sweep", Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes)], notes)[0];
            using JsonDocument json = JsonDocument.Parse(text.AsMemory(), Options);
            return IsInstance(json.RootElement) ? null : Read(json.RootElement) with { Notes = notes };
        }
        catch (JsonException broken)
        {
            throw new InvalidInputException(
                $"The sweep's JSON is broken at line {broken.LineNumber + 1}, position {broken.BytePositionInLine + 1}: "
                + broken.Message.Split(" LineNumber")[0]);
        }
        catch (Exception damage) when (damage is InvalidOperationException or InvalidDataException)
        {
            throw new InvalidInputException($"The sweep's file is damaged. Save or copy it again. ({damage.Message})");
        }
    }

    private static bool IsInstance(JsonElement json)
    {
        string[] names = json.ValueKind == JsonValueKind.Object ? [.. json.EnumerateObject().Select(member => Names.Key(member.Name))] : [];
        return names.Contains("problem") && !names.Intersect(["base", "scenarios", "axes"]).Any();
    }

    private static SweepDefinition Read(JsonElement json)
    {
        var faults = new FaultList();
        var fields = new JsonFields(
            json, "", faults,
            "base", "scenarios", "axes", "name", "schedule", "timeZone", "overlap", "format", "capacity", "formatVersion");
        Scenario[] scenarios = [.. fields.Objects("scenarios", "name", "changes").Select(ReadScenario)];
        Axis[] axes =
            [.. fields.Objects("axes", ["name", .. ChangeReader.Members]).Take(MostAxes + 1).Select(ChangeReader.ReadAxis).OfType<Axis>()];
        RefuseRepeats(fields, "scenarios", scenarios.Select(scenario => scenario.Name), [Scenario.Base.Name]);
        RefuseRepeats(fields, "axes", axes.Select(axis => axis.Name), Comparison.Columns);
        if (fields.Number("formatVersion") is not (null or LoadedInstance.FormatVersion))
        {
            fields.Refuse(
                "formatVersion", $"This release reads version {LoadedInstance.FormatVersion}. Correct it, or use a later Lineup.");
        }

        if (!faults.Any && scenarios.Length + axes.Length == 0)
        {
            fields.Refuse(null, "It has nothing to compare. Add scenarios, axes or both.");
        }

        JsonElement? inline = fields["base"] is { ValueKind: JsonValueKind.Object } instance ? instance : null;
        var definition = new SweepDefinition(fields.Text("name"), scenarios, axes)
        {
            BasePath = inline is null ? fields.Text("base") : null,
            InlineBase = inline is { } held ? JsonMarshal.GetRawUtf8Value(held).ToArray() : null,
            BaseFormat = new ReadOptions(fields.Text("format"), fields.Number("capacity")),
            Schedule = ReadSchedule(fields),
        };
        faults.ThrowIfAny();
        double count = axes.Length == 0
            ? scenarios.Length
            : axes.Aggregate(scenarios.Length + 1.0, (product, axis) => product * axis.Steps.Count);
        return axes.Length <= MostAxes && count <= SweepDefinition.MostScenarios
            ? definition
            : throw InputLimits.TooLarge(
                $"The limit is {SweepDefinition.MostScenarios} scenarios and {MostAxes} axes. Use fewer values, or split the sweep.");
    }

    private static Scenario ReadScenario(JsonFields fields)
    {
        string? name = fields.Text("name");
        if (name is not { Length: <= LongestName })
        {
            fields.Refuse("name", $"The scenario needs a name, of up to {LongestName} characters.");
        }

        if (fields["changes"] is not { ValueKind: not JsonValueKind.Null })
        {
            fields.Refuse("changes", "The scenario needs a list of changes.");
        }

        return new Scenario(
            name ?? fields.PathOf(null),
            [.. fields.Objects("changes", ChangeReader.Members).Select(ChangeReader.ReadChange).OfType<Change>()]);
    }

    private static void RefuseRepeats(JsonFields fields, string list, IEnumerable<string> names, IEnumerable<string> reserved)
    {
        var taken = new HashSet<string>(reserved, StringComparer.OrdinalIgnoreCase);
        foreach (string name in names.Where(name => !taken.Add(name)))
        {
            fields.Refuse(list, $"The name '{name}' is in use already. Give it another.");
        }
    }

    private static SweepSchedule? ReadSchedule(JsonFields fields)
    {
        TimeZoneInfo? zone = TimeZoneInfo.Utc;
        if (fields.Text("timeZone")?.Trim() is { } zoneName && !TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out zone))
        {
            fields.Refuse("timeZone", $"'{zoneName}' is not a known time zone. Use a name such as Europe/Berlin.");
        }

        if (fields.Text("schedule") is not { } text)
        {
            return null;
        }

        bool hasSeconds = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length == 6;
        if (!CronExpression.TryParse(text, hasSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard, out CronExpression? cron))
        {
            fields.Refuse(
                "schedule", $"'{text}' is not a cron expression. Write minute, hour, day, month and weekday, such as 0 6 * * MON.");
        }

        bool? mayOverlap = fields.Text("overlap") is { } flag ? CellValues.AsFlag(flag) : false;
        if (mayOverlap is null)
        {
            fields.Refuse("overlap", "Write true or false.");
        }

        return cron is null || zone is null ? null : new SweepSchedule(cron, zone) { MayOverlap = mayOverlap == true };
    }
}
