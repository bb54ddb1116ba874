using System.Text.Json;
using Lineup.Formats.Json;
using Lineup.Formats.Problems;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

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
            ("name", comparison.Sweep.Title),
            ("currency", comparison.Sweep.Base.Labels.Currency),
            ("finding", comparison.Finding));
        WriteLists(
            json,
            ("inEveryScenario", comparison.InEveryScenario),
            ("warnings", comparison.Sweep.Base.Warnings),
            ("messages", [.. comparison.Notes]));
        if (comparison.Advice is { } advice)
        {
            WriteRecommendation(json, advice, comparison.Sweep);
        }

        json.WriteStartArray("scenarios");
        foreach (ComparedScenario row in comparison.Rows)
        {
            WriteScenario(json, row, comparison);
        }

        json.WriteEndArray();
        JsonDocumentWriter.WriteTable(json, comparison.ChoiceTable());
        json.WriteEndObject();
    }

    private static void WriteRecommendation(Utf8JsonWriter json, SweepAdvice advice, Sweep sweep)
    {
        Verdict verdict = advice.Verdict;
        json.WriteStartObject("recommendation");
        WriteValues(
            json,
            [
                ("criterion", Deciding.NameOf(advice.Criterion)),
                ("status", advice.Status),
                ("decision", advice.Decision),
                ("objective", verdict.Objective),
                ("bound", verdict.Bound),
                ("gap", verdict.Gap),
                ("requestedGap", verdict.RequestedGap),
                ("method", verdict.Method),
                ("boundBy", verdict.Bound is null ? null : verdict.BoundSource ?? "lineup"),
                ("stoppedBy", NameOf(verdict.StoppedBy)),
                .. advice.Rivals.Select(rival => (rival.Column, (Cell)rival.Trial.Objective)),
            ]);
        WritePlan(json, advice.Commitment());
        json.WriteStartObject("statistics");
        WriteValues(json, [.. verdict.Statistics.Select(row => (row.Key, (Cell)row.Value))]);
        json.WriteEndObject();
        JsonDocumentWriter.WriteTable(
            json, Table.From("phases", verdict.Phases, ("phase", row => row.Name), ("reason", row => row.Reason)));
        WriteLists(json, ("messages", [.. advice.Messages]));
        json.WriteStartArray("scenarios");
        Table costs = advice.ScenarioTable("scenarios");
        foreach ((int row, Cell[] cells) in costs.Lines().Skip(1).Index())
        {
            Answer? cost = advice.Found.Chosen?.Costs[row];
            json.WriteStartObject();
            WriteValues(json, [.. costs.Columns.Zip(cells)]);
            WriteLists(json, ("messages", cost is { Plan: null } ? cost.Messages : []));
            WritePlan(json, cost?.Plan is { } plan ? sweep.Holding(row, plan).PlanTables() : null);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static string? NameOf(StopReason? reason) => reason is null ? null : JsonNamingPolicy.CamelCase.ConvertName($"{reason}");

    private static void WritePlan(Utf8JsonWriter json, Document? plan)
    {
        json.WritePropertyName("plan");
        if (plan is null)
        {
            json.WriteNullValue();
            return;
        }

        JsonDocumentWriter.Write(json, plan);
    }

    private static void WriteScenario(Utf8JsonWriter json, ComparedScenario row, Comparison comparison)
    {
        ScenarioOutcome outcome = row.Outcome;
        json.WriteStartObject();
        WriteValues(json, ("scenario", row.Scenario.Name));
        json.WriteStartObject("axes");
        WriteValues(json, [.. comparison.Sweep.Axes.Zip(row.Scenario.Point, (axis, step) => (axis.Name, step.Shown))]);
        json.WriteEndObject();
        WriteValues(
            json,
            ("status", outcome.Status),
            ("objective", outcome.Objective),
            ("difference", row.Difference),
            ("relativeDifference", row.RelativeDifference));
        WriteValues(json, ("bound", outcome.Bound), ("gap", row.Gap), ("seconds", outcome.Seconds));
        WriteValues(json, ("stoppedBy", NameOf(outcome.StoppedBy)), ("decision", outcome.Decision), ("againstTheBase", row.InWords));
        WriteLists(json, ("choices", outcome.Choices), ("added", row.Added), ("dropped", row.Dropped), ("messages", outcome.Messages));
        WritePlan(json, comparison.PlanOf(outcome.Index)?.PlanTables());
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
