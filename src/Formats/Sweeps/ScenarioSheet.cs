using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>The scenarios and the settings of a sweep that an instance holds itself, as <see cref="ScenarioSchema"/> has them.</summary>
internal sealed record ScenarioSheet(IReadOnlyList<Scenario> Scenarios, Deciding Deciding)
{
    /// <exception cref="InvalidInputException">The rows or the settings have faults; it lists all of them.</exception>
    public static ScenarioSheet Read(Document document, ProblemFormat format)
    {
        Schema schema = LoadedInstance.SchemaOf(format);
        return new DocumentReader(document, schema).Build(reader =>
        {
            RowReader settings = reader.Settings;
            var scenarios = new OrderedDictionary<string, (double? Weight, List<Change> Changes)>(StringComparer.OrdinalIgnoreCase);
            reader.Rows(ScenarioSchema.Table.Name, row =>
            {
                string name = row.Text("scenario");
                double? weight = Deciding.Weight(row.OptionalNumber("weight"), fault => row.Refuse("weight", fault, 0));
                (double? known, List<Change> changes) = scenarios.GetValueOrDefault(name, (null, []));
                changes.AddRange(ChangeIn(row, schema) is { } change ? [change] : []);
                scenarios[name] = (known ?? weight, changes);
                return name.Equals(Scenario.Base.Name, StringComparison.OrdinalIgnoreCase)
                    ? row.Refuse("scenario", "The base is the instance itself, and has the setting baseWeight. Give this another name.", 0)
                    : weight < known || weight > known
                    ? row.Refuse("weight", $"An earlier row gives '{name}' the weight {Words.Number(known!.Value)}. Keep one.", 0)
                    : 0;
            });
            return new ScenarioSheet(
                [.. scenarios.Select(row => new Scenario(row.Key, row.Value.Changes) { Weight = row.Value.Weight ?? 1 })],
                new Deciding(
                    Deciding.Read(settings.OptionalText("decide"), fault => settings.Refuse("decide", fault, 0)),
                    Deciding.Weight(settings.OptionalNumber("baseWeight"), fault => settings.Refuse("baseWeight", fault, 0)),
                    settings.OptionalText("commitThrough")));
        });
    }

    private static Change? ChangeIn(RowReader row, Schema schema)
    {
        Change? target = (row.OptionalText("setting"), row.OptionalText("table"), row.OptionalText("column"),
            row.OptionalText("where")) switch
        {
            ({ } setting, null, null, null) => new Change(null, setting, []),
            (null, { } table, { } column, var condition) => new Change(table, column, []) { Condition = condition },
            _ => row.Refuse<Change?>("setting", ChangeReader.NoTarget, null),
        };
        if (target is null || ChangeReader.Verbs.Count(row.Has) != 1)
        {
            return target is null ? null : row.Refuse<Change?>("set", ChangeReader.NoVerb, null);
        }

        bool isList = target.Table is null
            && schema.Settings.Any(field => field.Kind == FieldKind.TextList && Names.Same(field.Name, target.Target));
        return target with
        {
            Factor = row.OptionalNumber("scale"),
            Source = row.OptionalText("copy"),
            Values = row.OptionalText("set") is not { } text ? []
                : isList ? [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item => (Cell)item)]
                : [text],
        };
    }
}
