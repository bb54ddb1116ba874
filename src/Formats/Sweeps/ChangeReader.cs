using System.Text.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Reads the changes of a scenario and the axes of a grid, which differ only in having one value or several.</summary>
internal static class ChangeReader
{
    public const string NoTarget = "Name either a setting, or a table and a column. Only a column takes a where.";
    public const string NoVerb = "Give either set or scale, or for a column copy.";

    /// <summary>Within what a <see cref="decimal"/> holds, which counts in tenths without drifting.</summary>
    private const double LargestRange = 1e20;

    public static string[] Verbs { get; } = ["set", "scale", "copy"];

    public static string[] Members { get; } = ["setting", "table", "column", "where", .. Verbs];

    public static Change? ReadChange(JsonFields fields) =>
        ReadTarget(fields) is var (target, verb) ? WithValue(target, fields, verb, fields[verb].GetValueOrDefault()) : null;

    /// <summary>A change of the samples, whose scale may be a range to draw from.</summary>
    public static Change? ReadDrawn(JsonFields fields, bool isTogether)
    {
        if (fields["scale"] is not { ValueKind: JsonValueKind.Object })
        {
            return ReadChange(fields);
        }

        JsonFields range = fields.Nested("scale", "from", "to", "together");
        var draw = new Draw(
            range.Number("from") ?? double.NaN,
            range.Number("to") ?? double.NaN,
            range.Flag("together") ?? fields.Flag("together") ?? isTogether);
        if (!(draw.From > -LargestRange && draw.From <= draw.To && draw.To < LargestRange))
        {
            range.Refuse(null, "A range needs from, and a to that is not below it, both within 1e20.");
        }

        return ReadTarget(fields) is var (target, _) ? target with { Draw = draw } : null;
    }

    public static Axis? ReadAxis(JsonFields fields)
    {
        if (ReadTarget(fields) is not var (target, verb))
        {
            return null;
        }

        bool needsNoPrefix = target.Table is null && !Comparison.Columns.Contains(target.Target, StringComparer.OrdinalIgnoreCase);
        string name = fields.Text("name") ?? (needsNoPrefix ? target.Target : $"{target.Table ?? "settings"}.{target.Target}");
        switch (fields[verb])
        {
            case { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() > 0:
                IEnumerable<JsonElement> values = list.EnumerateArray().Take(SweepDefinition.MostScenarios + 1);
                return new Axis(name, [.. values.Select(value => WithValue(target, fields, verb, value))]);
            case { ValueKind: JsonValueKind.Object } when verb != "copy":
                IEnumerable<double> range = ReadRange(fields.Nested(verb, "from", "to", "step"));
                return new Axis(
                    name, [.. range.Select(value => verb == "scale" ? target with { Factor = value } : target with { Values = [value] })]);
            default:
                fields.Refuse(verb, """An axis takes a list such as [0.8, 1, 1.2], or a range such as { "from": 4, "to": 12 }.""");
                return null;
        }
    }

    /// <summary>The change without its value, and the member that has the value.</summary>
    private static (Change Target, string Verb)? ReadTarget(JsonFields fields)
    {
        Change? target = (fields.Text("setting"), fields.Text("table"), fields.Text("column"), fields["where"]) switch
        {
            ({ } setting, null, null, null) => new Change(null, setting, []),
            (null, { } table, { } column, { ValueKind: JsonValueKind.String } condition) =>
                new Change(table, column, []) { Condition = condition.GetString() },
            (null, { } table, { } column, _) => new Change(table, column, ReadWhere(fields)),
            _ => null,
        };
        if (target is null)
        {
            fields.Refuse(null, NoTarget);
        }

        if (Array.FindAll(Verbs, verb => fields[verb] is not null) is not [var only])
        {
            fields.Refuse(null, NoVerb);
            return null;
        }

        return target is null ? null : (target, only);
    }

    private static (string, IReadOnlyList<Cell>)[] ReadWhere(JsonFields fields)
    {
        if (fields["where"] is { ValueKind: JsonValueKind.Object } where)
        {
            return [.. where.EnumerateObject()
                .Select(column => (column.Name, (IReadOnlyList<Cell>)fields.Cells($"where.{column.Name}", column.Value)))];
        }

        if (fields["where"] is not null)
        {
            fields.Refuse(
                "where", """This must name columns and their values, such as { "period": [2027, 2028] }, or be a condition as text.""");
        }

        return [];
    }

    private static Change WithValue(Change target, JsonFields fields, string verb, JsonElement value)
    {
        if (verb == "scale")
        {
            return target with { Factor = fields.Number(verb, value) ?? 1 };
        }

        if (verb == "copy")
        {
            if (value.ValueKind is not (JsonValueKind.String or JsonValueKind.Number))
            {
                fields.Refuse(verb, "This must be the name of a column.");
            }

            return target with { Source = value.ToString() };
        }

        if (target.Table is not null && value.ValueKind == JsonValueKind.Array)
        {
            fields.Refuse(verb, "A column takes one value. To try several, make it one of the axes.");
        }

        return target with { Values = fields.Cells(verb, value) };
    }

    private static IEnumerable<double> ReadRange(JsonFields fields)
    {
        double from = fields.Number("from") ?? double.NaN;
        double to = fields.Number("to") ?? double.NaN;
        double step = fields.Number("step") ?? 1;
        if (!(from > -LargestRange && from <= to && to < LargestRange && step is > 1 / LargestRange and < LargestRange))
        {
            fields.Refuse(
                null,
                "A range needs from, a to that is not below it, and a step above 0, all within 1e20. Correct it, or list the values.");
            yield break;
        }

        // One more than the limit is enough to have the sweep refused.
        decimal value = (decimal)from;
        for (int count = 0; count <= SweepDefinition.MostScenarios && value <= (decimal)to; count++, value += (decimal)step)
        {
            yield return (double)value;
        }
    }
}
