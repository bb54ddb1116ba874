using System.Text.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Json;

/// <summary>Reads a JSON object as settings and tables, in one pass and with no tree in between.</summary>
internal sealed class JsonDocumentReader
{
    private const int MostFaults = 10_000;
    private static readonly JsonReaderOptions Options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
    private readonly Document document = new();

    /// <summary>Ids repeat on most rows of a pair table, so each is kept once.</summary>
    private readonly HashSet<string> texts = [];

    private readonly bool isResult;

    private JsonDocumentReader(bool isResult) => this.isResult = isResult;

    /// <summary>Reads an instance, or a result's verdict and the members of its <c>plan</c>.</summary>
    /// <exception cref="InvalidInputException">The bytes are not one JSON object.</exception>
    public static Document Read(ReadOnlySpan<byte> utf8, bool isResult = false)
    {
        var json = new Utf8JsonReader(utf8.StartsWith("\uFEFF"u8) ? utf8[3..] : utf8, Options);
        var reader = new JsonDocumentReader(isResult);
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                throw new InvalidInputException("The JSON must be one object, with the problem, its settings and its tables.");
            }

            reader.ReadMembers(ref json, nested: false);
            json.Read();
            return reader.document;
        }
        catch (JsonException broken)
        {
            throw new InvalidInputException(
                $"The JSON is broken at line {broken.LineNumber + 1}, "
                    + $"position {broken.BytePositionInLine + 1}: {broken.Message.Split(" LineNumber")[0]}");
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException($"The text near byte {json.TokenStartIndex} is not valid UTF-8. Save the file as UTF-8.");
        }
    }

    private void ReadMembers(ref Utf8JsonReader json, bool nested)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string name = json.GetString()!;
            json.Read();
            InputLimits.CheckNames("The JSON", document.Settings.Count + document.Tables.Count + 1, "settings and tables");
            if (json.TokenType == JsonTokenType.StartObject && !nested && Names.Same(name, isResult ? "plan" : "options"))
            {
                ReadMembers(ref json, nested: true);
            }
            else if (isResult && !nested && name != "breakdown" && json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                json.Skip();
            }
            else if (json.TokenType == JsonTokenType.StartArray)
            {
                ReadArray(ref json, name);
            }
            else if (ReadCell(ref json, "settings", null, name) is { IsBlank: false } value && name != "$schema")
            {
                document.Settings.Add(new Setting(name, value));
            }
        }
    }

    private void ReadArray(ref Utf8JsonReader json, string name)
    {
        json.Read();
        if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.EndArray)
        {
            document.Tables.Add(ReadTable(ref json, name));
            return;
        }

        var values = new List<Cell>();
        for (; json.TokenType != JsonTokenType.EndArray; json.Read())
        {
            InputLimits.CheckTable(name, values.Count + 1, 1);
            values.Add(ReadCell(ref json, "settings", null, name));
        }

        document.Settings.Add(new Setting(name, values, IsList: true));
    }

    private Table ReadTable(ref Utf8JsonReader json, string name)
    {
        var table = new Table(name);
        var columns = new Dictionary<string, int>();
        var spellings = new List<byte[]>();
        for (; json.TokenType != JsonTokenType.EndArray; json.Read())
        {
            int row = table.AddRow();
            if (json.TokenType != JsonTokenType.StartObject)
            {
                Refuse(new InputFault(name, row + 1, null, "A row must be an object, such as { \"id\": \"A\" }."));
                json.Skip();
                continue;
            }

            for (int column = 0; json.Read() && json.TokenType == JsonTokenType.PropertyName; column++)
            {
                if (json.ValueSpan.SequenceEqual("attributes"u8))
                {
                    ReadAttributes(ref json, table, row);
                    column--;
                    continue;
                }

                // Rows nearly always name their columns in the same order.
                if (column >= spellings.Count || !json.ValueSpan.SequenceEqual(spellings[column]))
                {
                    column = FindColumn(ref json, table, columns, spellings);
                }

                string key = table.Columns[column];
                json.Read();
                if (!table[row, column].IsBlank)
                {
                    Refuse(new InputFault(name, row + 1, key, "The row gives this value twice. Keep one."));
                }

                table[row, column] = json.TokenType == JsonTokenType.StartArray && Names.Same(key, "per")
                    ? ReadNames(ref json, name, row, key)
                    : ReadCell(ref json, name, row, key);
            }
        }

        return table;
    }

    private void ReadAttributes(ref Utf8JsonReader json, Table table, int row)
    {
        if (json.Read() && json.TokenType is not (JsonTokenType.StartObject or JsonTokenType.Null))
        {
            Refuse(new InputFault(table.Name, row + 1, "attributes", "This must be an object, such as { \"region\": \"North\" }."));
            json.Skip();
            return;
        }

        bool hasMembers = json.TokenType == JsonTokenType.StartObject;
        while (hasMembers && json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string name = ReadText(ref json);
            int column = table.IndexOf(name) is >= 0 and var known ? known : table.AddColumn(name);
            InputLimits.CheckNames($"'{table.Name}'", table.Columns.Count, "different names in its rows");
            table.Own.Add(table.Columns[column]);
            json.Read();
            table[row, column] = ReadCell(ref json, table.Name, row, name);
        }
    }

    /// <summary>A list of columns' names as one cell. A comma within a name counts for no more than a space does.</summary>
    private Cell ReadNames(ref Utf8JsonReader json, string table, int row, string column)
    {
        var names = new List<string>();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            names.Add(ReadCell(ref json, table, row, column).ToString().Replace(',', ' '));
        }

        return string.Join(", ", names);
    }

    /// <summary>The column that the current name stands for, in any case or spacing. A new name adds one.</summary>
    private int FindColumn(ref Utf8JsonReader json, Table table, Dictionary<string, int> columns, List<byte[]> spellings)
    {
        string name = ReadText(ref json);
        if (columns.TryGetValue(name, out int column))
        {
            return column;
        }

        InputLimits.CheckNames($"'{table.Name}'", columns.Count + 1, "different names in its rows");
        if (table.IndexOf(name) is >= 0 and var same)
        {
            return columns[name] = same;
        }

        spellings.AddRange(Enumerable.Repeat<byte[]>([0], table.Columns.Count - spellings.Count));
        spellings.Add(json.ValueSpan.ToArray());
        return columns[name] = table.AddColumn(name);
    }

    private Cell ReadCell(ref Utf8JsonReader json, string table, int? row, string column)
    {
        switch (json.TokenType)
        {
            case JsonTokenType.Number:
                // A long run of digits may be an id, which a double would round.
                bool isLongInteger = json.ValueSpan.Length > 15 && !json.ValueSpan.ContainsAny(".eE"u8);
                return isLongInteger ? System.Text.Encoding.UTF8.GetString(json.ValueSpan) : (Cell)json.GetDouble();
            case JsonTokenType.String:
                return ReadText(ref json);
            case JsonTokenType.True or JsonTokenType.False:
                return json.GetBoolean();
            case JsonTokenType.Null:
                return default;
            default:
                Refuse(new InputFault(table, row + 1, column, "This must be one number, text or truth value, not an object or a list."));
                json.Skip();
                return default;
        }
    }

    private void Refuse(InputFault fault)
    {
        if (document.Faults.Count < MostFaults)
        {
            document.Faults.Add(fault);
        }
    }

    private string ReadText(ref Utf8JsonReader json)
    {
        Span<char> buffer = stackalloc char[128];
        if (json.ValueSpan.Length > buffer.Length)
        {
            return json.GetString()!;
        }

        ReadOnlySpan<char> text = buffer[..json.CopyString(buffer)];
        if (!texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? known))
        {
            texts.Add(known = text.ToString());
        }

        return known;
    }
}
