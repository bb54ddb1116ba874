using System.Text.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>The members of one object of a sweep's JSON. What is wrong is reported by its path, and read as absent.</summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonElement> members = [];
    private readonly string path;
    private readonly FaultList faults;

    public JsonFields(JsonElement json, string path, FaultList faults, params string[] known)
    {
        this.path = path;
        this.faults = faults;
        IsObject = json.ValueKind == JsonValueKind.Object;
        if (!IsObject)
        {
            Refuse(null, $"This must be an object, with members among: {string.Join(", ", known)}.");
            return;
        }

        foreach (JsonProperty member in json.EnumerateObject())
        {
            if (Array.Find(known, name => Names.Same(name, member.Name)) is not { } name)
            {
                Refuse(member.Name, $"There is no such member. {Names.Remedy(member.Name, known)}");
            }
            else if (!members.TryAdd(name, member.Value))
            {
                Refuse(name, "It is given twice. Keep one.");
            }
        }
    }

    public bool IsObject { get; }

    public JsonElement? this[string name] => members.TryGetValue(name, out JsonElement value) ? value : null;

    public string PathOf(string? name) => path == "" || name is null ? path + name : $"{path}.{name}";

    public void Refuse(string? name, string message) =>
        faults.Add(new InputFault(null, null, null, message) { Place = PathOf(name) is "" ? "sweep" : PathOf(name) });

    public string? Text(string name) => Single(name) is { IsBlank: false } cell ? cell.ToString() : null;

    public bool? Flag(string name)
    {
        bool? flag = CellValues.AsFlag(Single(name));
        if (flag is null && this[name] is not null)
        {
            Refuse(name, "This must be true or false.");
        }

        return flag;
    }

    public double? Number(string name) => this[name] is { } value ? Number(name, value) : null;

    public double? Number(string name, JsonElement value)
    {
        double? number = value.ValueKind is JsonValueKind.Number or JsonValueKind.String ? CellValues.AsNumber(Cell(name, value)) : null;
        if (number is not { } finite || !double.IsFinite(finite))
        {
            Refuse(name, "This must be a number, such as 1.2.");
            return null;
        }

        return number;
    }

    /// <summary>One value, or each value of a list.</summary>
    public Cell[] Cells(string name, JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(item => Cell(name, item))] : [Cell(name, value)];

    /// <summary>The objects of a list.</summary>
    public IEnumerable<JsonFields> Objects(string name, params string[] known)
    {
        if (this[name] is { ValueKind: JsonValueKind.Array } list)
        {
            return list.EnumerateArray().Select((item, index) => new JsonFields(item, $"{PathOf(name)}[{index}]", faults, known))
                .Where(item => item.IsObject);
        }

        if (this[name] is { ValueKind: not JsonValueKind.Null })
        {
            Refuse(name, "This must be a list, in [ ].");
        }

        return [];
    }

    public JsonFields Nested(string name, params string[] known) => new(members[name], PathOf(name), faults, known);

    private Cell Single(string name) => this[name] is { } value ? Cell(name, value) : default;

    private Cell Cell(string name, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Number:
                // A long run of digits may be an id, which a double would round.
                return value.GetRawText() is { Length: > 15 } digits && digits.All(char.IsAsciiDigit) ? digits : (Cell)value.GetDouble();
            case JsonValueKind.String:
                return value.GetString();
            case JsonValueKind.True or JsonValueKind.False:
                return value.GetBoolean();
            case JsonValueKind.Object or JsonValueKind.Array:
                Refuse(name, "This must be one number, text or truth value, not an object or a list.");
                return default;
            default:
                return default;
        }
    }
}
