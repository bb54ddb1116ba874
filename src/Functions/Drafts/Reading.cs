using System.Text.Json;
using System.Text.Json.Serialization;
using Lineup.Formats.Tables;
using Lineup.Functions.Storage;

namespace Lineup.Functions.Drafts;

/// <summary>What a planner says beside their files, so that those need no editing. The command has flags for this.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Reading
{
    /// <summary>Settings, <c>problem</c> among them, that take the place of the files' own. An empty text takes one out.</summary>
    public Dictionary<string, JsonElement> Settings { get; init; } = [];

    /// <summary>The table that each <c>FILE</c> or <c>FILE#SHEET</c> holds. With an empty text, it is not used.</summary>
    public Dictionary<string, string?> Tables { get; init; } = [];

    /// <summary>The header of each <c>TABLE.COLUMN</c>.</summary>
    public Dictionary<string, string?> Columns { get; init; } = [];

    /// <summary>Rows to add to each table, such as <c>rules</c>.</summary>
    public Dictionary<string, Dictionary<string, JsonElement>?[]?> Rows { get; init; } = [];

    public bool SkipIncomplete { get; init; }

    [JsonIgnore]
    public bool IsEmpty => Settings.Count + Tables.Count + Columns.Count + Rows.Count == 0 && !SkipIncomplete;

    /// <exception cref="InvalidInputException">It is not JSON of this shape.</exception>
    public static Reading Parse(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<Reading>(json, Blobs.Json) is { Settings: { }, Tables: { }, Columns: { }, Rows: { } } reading
                ? reading
                : throw new JsonException();
        }
        catch (JsonException broken)
        {
            string message = $"It is broken at {broken.Path ?? "$"}. Write a JSON object with any of: "
                + "settings, tables, columns, rows, skipIncomplete.";
            throw new InvalidInputException([new InputFault(null, null, null, message) { Place = "reading" }]);
        }
    }

    /// <summary>A value as it would be typed. A list has commas between.</summary>
    public static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? string.Join(",", value.EnumerateArray()) : value.ToString();

    public string? Setting(string name) =>
        Settings.Where(setting => Names.Same(setting.Key, name)).Select(setting => TextOf(setting.Value)).LastOrDefault(text => text != "");

    /// <summary>Whether it says what a file or one of its sheets holds, so that the file is no part of a whole instance.</summary>
    public bool Places(string? file) =>
        Tables.Keys.Any(source => source == file || source.StartsWith($"{file}#", StringComparison.Ordinal));

    /// <summary>What was changed for this run, for a list of jobs. Settings that only name things are left out.</summary>
    public string? Changes() => string.Join(
        ", ",
        Settings.Where(setting => setting.Key is not ("problem" or "name" or "parameters" or "periods" or "currency" or "unit"))
            .Select(setting => $"{setting.Key} {(TextOf(setting.Value) is { Length: > 0 } text ? text : "unset")}")
            .Concat((Rows.GetValueOrDefault("rules") ?? []).Select(rule => $"{rule?.GetValueOrDefault("rule")}"))) is { Length: > 0 } all
        ? string.Concat(all.EnumerateRunes().Take(200))
        : null;
}
