using System.Text.Json;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Writes a comparison as JSON, where lists are arrays and not joined text.</summary>
internal static class ComparisonJson
{
    public static void Write(Stream stream, Comparison comparison)
    {
        using var json = new Utf8JsonWriter(stream, JsonDocumentWriter.Options);
        json.WriteStartObject();
        WriteValues(
            json,
            ("formatVersion", LoadedInstance.FormatVersion),
            ("problem", comparison.Sweep.Base.Format.Name),
            ("name", comparison.Sweep.Title));
        WriteLists(
            json,
            ("inEveryScenario", comparison.InEveryScenario),
            ("warnings", comparison.Sweep.Base.Warnings),
            ("messages", comparison.Sweep.Notes));
        json.WriteStartArray("scenarios");
        foreach (ComparedScenario row in comparison.Rows)
        {
            WriteScenario(json, row, comparison.Sweep.Axes);
        }

        json.WriteEndArray();
        JsonDocumentWriter.WriteTable(json, comparison.ChoiceTable());
        json.WriteEndObject();
    }

    private static void WriteScenario(Utf8JsonWriter json, ComparedScenario row, IReadOnlyList<Axis> axes)
    {
        ScenarioOutcome outcome = row.Outcome;
        json.WriteStartObject();
        WriteValues(json, ("scenario", row.Scenario.Name));
        json.WriteStartObject("axes");
        WriteValues(json, [.. axes.Zip(row.Scenario.Point, (axis, step) => (axis.Name, step.Shown))]);
        json.WriteEndObject();
        WriteValues(
            json,
            ("status", outcome.Status),
            ("objective", outcome.Objective),
            ("difference", row.Difference),
            ("relativeDifference", row.RelativeDifference));
        WriteValues(json, ("bound", outcome.Bound), ("gap", row.Gap), ("seconds", outcome.Seconds));
        WriteLists(json, ("choices", outcome.Choices), ("added", row.Added), ("dropped", row.Dropped), ("messages", outcome.Messages));
        json.WriteEndObject();
    }

    private static void WriteValues(Utf8JsonWriter json, params (string Name, Cell Value)[] members)
    {
        foreach ((string name, Cell value) in members)
        {
            json.WritePropertyName(name);
            JsonDocumentWriter.WriteCell(json, value);
        }
    }

    private static void WriteLists(Utf8JsonWriter json, params (string Name, IReadOnlyList<string> Items)[] members)
    {
        foreach ((string name, IReadOnlyList<string> items) in members)
        {
            json.WriteStartArray(name);
            foreach (string item in items)
            {
                json.WriteStringValue(item);
            }

            json.WriteEndArray();
        }
    }
}
