using System.Text.Json;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Json;

/// <summary>Reads one table from JSON that was not made for Lineup: a list of records, a record on each line, or GeoJSON points.</summary>
internal sealed class JsonRecords(string label)
{
    private static readonly JsonReaderOptions Options =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowMultipleValues = true };

    private readonly OrderedDictionary<string, int> columns = [];
    private readonly List<SheetRow> rows = [];
    private readonly List<Cell> cells = [];

    /// <summary>The records as a sheet, or <see langword="null"/> if the text is not JSON.</summary>
    /// <exception cref="InvalidInputException">It is JSON, and holds no such table.</exception>
    public static Sheet? Open(string label, ReadOnlySpan<byte> utf8)
    {
        // A CSV header may begin with a bracket too, as "[id];[lat]" does.
        ReadOnlySpan<byte> start = utf8.TrimStart(" \t\r\n"u8);
        if (start is not [(byte)'{' or (byte)'[', .. var rest] || rest.TrimStart(" \t\r\n"u8) is not [var next, ..]
            || !"\"{[]}"u8.Contains(next))
        {
            return null;
        }

        try
        {
            var values = new List<JsonElement>();
            for (var json = new Utf8JsonReader(utf8, Options); json.Read();)
            {
                values.Add(JsonElement.ParseValue(ref json));
            }

            return new JsonRecords(label).Read(values);
        }
        catch (JsonException broken)
        {
            throw new InvalidInputException($"The JSON of {label} is broken at line {broken.LineNumber + 1}. Save or copy it again.");
        }
    }

    private static bool IsRecords(JsonElement value) => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0
        && value.EnumerateArray().All(record => record.ValueKind == JsonValueKind.Object);

    private static JsonElement Member(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out JsonElement member) ? member : default;

    private Sheet Read(List<JsonElement> values)
    {
        List<JsonElement> records = values switch
        {
            [var only] when IsRecords(only) => [.. only.EnumerateArray()],
            [{ ValueKind: JsonValueKind.Object } only] when only.EnumerateObject().Where(member => IsRecords(member.Value)).ToList()
                is [var list] && Member(only, "distances").ValueKind == JsonValueKind.Undefined => [.. list.Value.EnumerateArray()],
            [_, _, ..] when values.TrueForAll(value => value.ValueKind == JsonValueKind.Object) => values,
            _ => throw new InvalidInputException(
                $"{label} is JSON, but neither one list of records nor GeoJSON points. Save it as CSV, with ids for its rows and columns."),
        };
        foreach (JsonElement record in records)
        {
            cells.Clear();
            if (Member(record, "type").ToString() == "Feature")
            {
                AddFeature(record);
            }
            else
            {
                AddMembers(record, "");
            }

            InputLimits.CheckTable(label, rows.Count + 1, columns.Count);
            rows.Add(new SheetRow(rows.Count + 2, [.. cells]));
        }

        string[] names = [.. columns.Keys];
        return new Sheet(label, label, [new(1, [.. names.Select(ShortName)]), .. rows.Where(row => row.Filled() > 0)])
        {
            Locate = (row, column) =>
                row == 1 ? label : $"{label}, record {row - 1}{(column < names.Length ? $", {names[column.Value]}" : "")}",
        };

        // A nested member goes by its own name, such as lat for position.lat, unless another has that name too.
        Cell ShortName(string name) =>
            names.Count(other => other.Split('.')[^1] == name.Split('.')[^1]) == 1 && name.Split('.')[^1] != "id" ? name.Split('.')[^1]
                : name;
    }

    /// <summary>RFC 7946 puts the longitude first. The geometry is the place, whatever the properties say.</summary>
    private void AddFeature(JsonElement feature)
    {
        JsonElement properties = Member(feature, "properties"), geometry = Member(feature, "geometry");
        if (Member(properties, "id").ValueKind == JsonValueKind.Undefined && Member(feature, "id").ValueKind == JsonValueKind.String)
        {
            Add("id", Member(feature, "id"));
        }

        AddMembers(properties, "");
        if (Member(geometry, "type").ToString() is not ("" or "Point") and var shape)
        {
            throw new InvalidInputException(
                $"Record {rows.Count + 1} of {label} is a {shape}, and only points are read. Export the shapes' centroids.");
        }

        if (Member(geometry, "coordinates") is { ValueKind: JsonValueKind.Array } point && point.GetArrayLength() >= 2)
        {
            Add("lon", point[0]);
            Add("lat", point[1]);
        }
    }

    private void AddMembers(JsonElement record, string prefix)
    {
        foreach (JsonProperty member in record.ValueKind == JsonValueKind.Object ? record.EnumerateObject()
            : Enumerable.Empty<JsonProperty>())
        {
            if (member.Value.ValueKind == JsonValueKind.Object)
            {
                AddMembers(member.Value, $"{prefix}{member.Name}.");
            }
            else
            {
                Add(prefix + member.Name, member.Value);
            }
        }
    }

    private void Add(string name, JsonElement value)
    {
        columns.TryAdd(name, columns.Count);
        InputLimits.CheckNames(label, columns.Count, "different names in its records");
        cells.AddRange(Enumerable.Repeat(default(Cell), columns.Count - cells.Count));
        cells[columns[name]] = value.ValueKind switch
        {
            // A long run of digits may be an id, which a double would round.
            JsonValueKind.Number when value.GetRawText() is var digits && (digits.Length <= 15 || !digits.All(char.IsAsciiDigit)) =>
                value.GetDouble(),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ => Cell.Typed(value.ToString()),
        };
    }
}
