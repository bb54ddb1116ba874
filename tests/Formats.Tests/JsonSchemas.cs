using System.Text.Json.Nodes;
using Lineup.Formats.Files;
using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Tests;

/// <summary>States the problems' own schemas as JSON Schema. The files in <c>schemas/</c> are its output.</summary>
internal static class JsonSchemas
{
    public static JsonObject Instance() => ByProblem("A Lineup instance", Object([], isClosed: false), format =>
    {
        JsonObject instance =
            Object([.. LoadedInstance.SchemaOf(format).Settings.Except(Schema.Options)], LoadedInstance.SchemaOf(format).Tables);
        instance["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
        instance["properties"]!["options"] = Object(Schema.Options);
        return instance;
    });

    /// <summary>A later release may add members to a result, so none of its objects is closed.</summary>
    public static JsonObject Result()
    {
        JsonObject result = Object(ResultTables.Verdict, isClosed: false);
        JsonNode properties = result["properties"]!;
        properties["status"]!["enum"] = Strings(Enum.GetNames<SolveStatus>().Select(name => name.ToLowerInvariant()));
        properties["statistics"] = JsonNode.Parse("""{ "type": "object", "required": ["seconds"], "additionalProperties": { "type": "number" } }""");
        properties["messages"] = JsonNode.Parse("""{ "type": "array", "items": { "type": "string" } }""");
        properties["phases"] = JsonNode.Parse("""
            { "type": "array", "items": { "type": "object", "properties": { "phase": { "type": "string" }, "reason": { "type": "string" } } } }
            """);
        properties["warnings"] = properties["messages"]!.DeepClone();
        properties["breakdown"] = Object([], [ResultTables.Breakdown])["properties"]!["breakdown"]!.DeepClone();
        result["required"] = Strings(["formatVersion", "problem", "status", "objective", "bound", "gap", "plan", "statistics", "messages"]);
        return ByProblem("A Lineup result", result, format =>
        {
            JsonObject plan = Object(format.PlanSchema.Settings, format.PlanSchema.Tables, isClosed: false);
            plan["type"] = Strings(["object", "null"]);
            return new JsonObject { ["properties"] = new JsonObject { ["plan"] = plan } };
        });
    }

    private static JsonObject ByProblem(string title, JsonObject root, Func<ProblemFormat, JsonObject> own)
    {
        root.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        root.Insert(1, "title", title);
        root["properties"]!["problem"] = new JsonObject { ["enum"] = Strings(ProblemFormats.All.Select(format => format.Name)) };
        root["required"] ??= Strings(["problem"]);
        root["allOf"] = new JsonArray([.. ProblemFormats.All.Select(format => JsonNode.Parse($$"""
            { "if": { "required": ["problem"], "properties": { "problem": { "const": "{{format.Name}}" } } }, "then": { "$ref": "#/$defs/{{format.Name}}" } }
            """))]);
        root["$defs"] = new JsonObject(ProblemFormats.All.Select(format => KeyValuePair.Create(format.Name, (JsonNode?)own(format))));
        return root;
    }

    private static JsonObject Object(IReadOnlyList<Field> fields, IReadOnlyList<TableSchema>? tables = null, bool isClosed = true)
    {
        tables ??= [];
        var properties = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode?)Value(field))));
        foreach (TableSchema table in tables)
        {
            JsonObject row = Object(table.Columns, isClosed: isClosed);
            if (isClosed)
            {
                row["properties"]!["attributes"] = JsonNode.Parse("""
                    { "description": "Columns of your own.", "type": ["object", "null"], "additionalProperties": { "type": ["string", "number", "boolean", "null"] } }
                    """);
            }

            if (table.ColumnsFrom is not null)
            {
                row["additionalProperties"] = new JsonObject { ["type"] = "number", ["description"] = $"One of the {table.ColumnsFrom}." };
            }

            properties[table.Name] = new JsonObject { ["description"] = table.Description, ["type"] = "array", ["items"] = row };
        }

        var schema = new JsonObject { ["type"] = "object", ["properties"] = properties };
        string[] required =
            [.. fields.Where(field => field.Required).Select(field => field.Name), .. tables.Where(table => table.Required).Select(
                table => table.Name)];
        if (required.Length > 0)
        {
            schema["required"] = Strings(required);
        }

        if (isClosed)
        {
            schema["additionalProperties"] = false;
        }

        return schema;
    }

    private static JsonObject Value(Field field)
    {
        string[] types = field.Kind switch
        {
            FieldKind.Number => ["number"],
            FieldKind.WholeNumber => ["integer"],
            FieldKind.Flag => ["boolean"],
            FieldKind.TextList => field.Name == "per" ? ["array", "string"] : ["array"],
            _ => ["string", "number"],
        };
        var value = new JsonObject { ["description"] = field.Description, ["type"] = Strings(field.Required ? types : [.. types, "null"]) };
        if (field.Kind == FieldKind.TextList)
        {
            value["items"] = new JsonObject { ["type"] = Strings(["string", "number"]) };
        }

        return value;
    }

    private static JsonArray Strings(IEnumerable<string> values) => new([.. values.Select(value => (JsonNode)value)]);
}
