using System.Text.Json;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Results;

/// <summary>Writes a result as the JSON of the public contract.</summary>
internal static class JsonResultWriter
{
    public static void Write(Stream stream, Solved solved)
    {
        using var json = new Utf8JsonWriter(stream, JsonDocumentWriter.Options);
        Result result = solved.Result;
        json.WriteStartObject();
        Member("formatVersion", LoadedInstance.FormatVersion);
        Member("problem", solved.Input.Format.Name);
        Member("name", solved.Input.Name);
        Member("status", solved.Status);
        Member("objective", result.Objective);
        Member("bound", result.Bound);
        Member("gap", result.Gap);
        Member("method", result.Method);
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
