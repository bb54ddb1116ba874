using System.Runtime.InteropServices;
using System.Text;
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
    private const double LargestSeed = 1e15;
    private static readonly JsonDocumentOptions Options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>A definition, or an instance in any form as the definition of its own scenarios.</summary>
    /// <exception cref="InvalidInputException">The definition has faults; it lists all of them.</exception>
    public static SweepDefinition Read(byte[] bytes) =>
        ReadUnlessInstance(bytes) ?? new SweepDefinition(null, [], []) { InlineBase = bytes, IsInstance = true };

    /// <summary>The definition, or <see langword="null"/> if the file is an instance.</summary>
    /// <exception cref="InvalidInputException">The definition has faults; it lists all of them.</exception>
    public static SweepDefinition? ReadUnlessInstance(byte[] bytes)
    {
        try
        {
            var notes = new List<string>();
            bytes = Archives.IsGzip(bytes) ? Archives.Gunzip(bytes) : bytes;
            if (Archives.IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
            {
                return null;
            }

            ArraySegment<byte> text = TextEncodings.ToUtf8([new("The sweep", bytes)], notes)[0];
            if (text.AsSpan().TrimStart(" \t\r\n\""u8) is { Length: > 4 } start && Ascii.EqualsIgnoreCase(start[..5], "table"u8))
            {
                // All of an instance's tables in one CSV file.
                return null;
            }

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

    /// <exception cref="InvalidInputException">The grid over these scenarios is too large.</exception>
    public static void CheckSize(int scenarios, IReadOnlyList<Axis> axes)
    {
        double count = axes.Count == 0 ? scenarios : axes.Aggregate(scenarios + 1.0, (product, axis) => product * axis.Steps.Count);
        if (axes.Count > MostAxes || count > SweepDefinition.MostScenarios)
        {
            throw InputLimits.TooLarge(
                $"The limit is {SweepDefinition.MostScenarios} scenarios and {MostAxes} axes. Use fewer values, or split the sweep.");
        }
    }

    private static bool IsInstance(JsonElement json)
    {
        string[] names = json.ValueKind == JsonValueKind.Object ? [.. json.EnumerateObject().Select(member => Names.Key(member.Name))] : [];
        return names.Contains("problem") && !names.Intersect(["base", "axes", "samples"]).Any();
    }

    private static SweepDefinition Read(JsonElement json)
    {
        var faults = new FaultList();
        var fields = new JsonFields(
            json, "", faults, "base", "scenarios", "axes", "samples", "decide", "baseWeight", "commitThrough", "name", "schedule",
            "timeZone", "overlap", "format", "capacity", "formatVersion");
        Scenario[] scenarios = [.. fields.Objects("scenarios", "name", "weight", "changes").Select(ReadScenario), .. ReadSamples(fields)];
        Axis[] axes =
            [.. fields.Objects("axes", ["name", .. ChangeReader.Members]).Take(MostAxes + 1).Select(ChangeReader.ReadAxis).OfType<Axis>()];
        RefuseRepeats(fields, "scenarios", scenarios.Select(scenario => scenario.Name), [Scenario.Base.Name]);
        RefuseRepeats(fields, "axes", axes.Select(axis => axis.Name), Comparison.Columns);
        if (fields.Number("formatVersion") is not (null or LoadedInstance.FormatVersion))
        {
            fields.Refuse(
                "formatVersion", $"This release reads version {LoadedInstance.FormatVersion}. Correct it, or use a later Lineup.");
        }

        JsonElement? inline = fields["base"] is { ValueKind: JsonValueKind.Object } instance ? instance : null;
        var definition = new SweepDefinition(fields.Text("name"), scenarios, axes)
        {
            BasePath = inline is null ? fields.Text("base") : null,
            InlineBase = inline is { } held ? JsonMarshal.GetRawUtf8Value(held).ToArray() : null,
            BaseFormat = new ReadOptions(fields.Text("format"), fields.Number("capacity")),
            Schedule = ReadSchedule(fields),
            Deciding = new Deciding(
                Deciding.Read(fields.Text("decide"), fault => fields.Refuse("decide", fault)),
                Deciding.Weight(fields.Number("baseWeight"), fault => fields.Refuse("baseWeight", fault)),
                fields.Text("commitThrough")),
        };
        faults.ThrowIfAny();
        CheckSize(scenarios.Length, axes);
        return definition;
    }

    private static IEnumerable<Scenario> ReadSamples(JsonFields sweep)
    {
        if (sweep["samples"] is not { ValueKind: not JsonValueKind.Null }
            || sweep.Nested("samples", "count", "seed", "changes", "together") is not { IsObject: true } fields)
        {
            return [];
        }

        double count = fields.Number("count") ?? 0;
        double seed = fields.Number("seed") ?? 1;
        bool isTogether = fields.Flag("together") == true;
        Change[] changes =
            [.. fields.Objects("changes", [.. ChangeReader.Members, "together"])
                .Select(row => ChangeReader.ReadDrawn(row, isTogether)).OfType<Change>()];
        if (count < 1 || !double.IsInteger(count) || !double.IsInteger(seed) || Math.Abs(seed) > LargestSeed)
        {
            fields.Refuse(null, "The samples need a whole count of 1 or more. A seed is a whole number of up to 15 digits.");
            return [];
        }

        if (!Array.Exists(changes, change => change.Draw is not null))
        {
            fields.Refuse("changes", """The samples need a change whose scale is a range, such as { "from": 0.8, "to": 1.2 }.""");
        }

        return Enumerable.Range(1, (int)Math.Min(count, SweepDefinition.MostScenarios + 1)).Select(sample => new Scenario(
            FormattableString.Invariant($"Sample {sample}"),
            [.. changes.Select((change, number) => change with { Draw = change.Draw?.For((long)seed, sample, number) })]));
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
            [.. fields.Objects("changes", ChangeReader.Members).Select(ChangeReader.ReadChange).OfType<Change>()])
        {
            Weight = Deciding.Weight(fields.Number("weight"), fault => fields.Refuse("weight", fault)) ?? 1,
        };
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
