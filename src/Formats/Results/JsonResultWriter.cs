using System.Text.Json;
using Lineup.Formats.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Results;

/// <summary>Writes a result as the JSON of the public contract.</summary>
internal static class JsonResultWriter
{
    public static void Write(Stream stream, Solved solved)
    {
        using var json = new Utf8JsonWriter(stream, JsonDocumentWriter.Options);
        json.WriteStartObject();
        foreach (Setting setting in ResultTables.VerdictOf(solved))
        {
            Member(setting.Name, setting.Values[0]);
        }

        json.WritePropertyName("plan");
        if (solved.PlanTables() is { } plan)
        {
            JsonDocumentWriter.Write(json, plan);
        }
        else
        {
            json.WriteNullValue();
        }

        json.WriteStartObject("statistics");
        foreach ((string name, double value) in solved.Statistics)
        {
            Member(name, value);
        }

        json.WriteEndObject();
        json.WriteStartArray("messages");
        foreach (string message in solved.Messages)
        {
            json.WriteStringValue(message);
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void Member(string name, Cell value)
        {
            json.WritePropertyName(name);
            JsonDocumentWriter.WriteCell(json, value);
        }
    }
}
