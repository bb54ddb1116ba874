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
        json.WriteStartArray("breakdown");
        foreach (CostItem row in solved.Breakdown)
        {
            json.WriteStartObject();
            Member("item", row.Item);
            if (row.Period is not null)
            {
                Member("period", row.Period);
            }

            Member("amount", row.Amount);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("phases");
        foreach (SolvePhase phase in solved.Result.Phases)
        {
            json.WriteStartObject();
            Member("phase", phase.Name);
            Member("reason", phase.Reason);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        List("warnings", solved.Warnings);
        List("messages", solved.Messages);
        json.WriteEndObject();

        void List(string name, IEnumerable<string> texts)
        {
            json.WriteStartArray(name);
            texts.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }

        void Member(string name, Cell value)
        {
            json.WritePropertyName(name);
            JsonDocumentWriter.WriteCell(json, value);
        }
    }
}
