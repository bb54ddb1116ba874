using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>A checked instance, with what its file said beside the problem's data.</summary>
/// <param name="Format">Its problem's mapping.</param>
/// <param name="Instance">The instance.</param>
/// <param name="Name">Its title, if it has one.</param>
/// <param name="Options">The options in the file, which a command's flags or a request's query override.</param>
/// <param name="Notes">What in the file was not read, for the result's messages.</param>
internal sealed record LoadedInstance(
    ProblemFormat Format, Instance Instance, string? Name, SolveOptions Options, IReadOnlyList<string> Notes)
{
    public const int FormatVersion = 1;

    private static readonly Field Grouping = new("groupBy", FieldKind.Text, "A column of your own, by which the report adds up the plan.");

    /// <summary>What may make the answer that to another question than the one meant.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Labels Labels { get; init; } = new(null, null);

    /// <summary>The tables that it was read from.</summary>
    public required Document Source { get; init; }

    /// <summary>It and its plans as people see them, with labels in place of ids.</summary>
    public required Display Display { get; init; }

    /// <summary>What was read, in a few plain lines.</summary>
    public IReadOnlyList<SummaryLine> Summary => InputSummary.Of(Source, Format.InstanceSchema);

    /// <summary>The own column by which reports group the plan.</summary>
    public string? GroupBy { get; init; }

    /// <exception cref="InvalidInputException">The document has faults; it lists all of them.</exception>
    public static LoadedInstance From(Document document, ProblemFormat format)
    {
        LoadedInstance loaded = new DocumentReader(document, SchemaOf(format)).Build(reader =>
        {
            RowReader settings = reader.Settings;
            CheckVersion(settings);
            var options =
                new SolveOptions { Method = settings.OptionalText("method"), TimeLimit = Seconds(settings.OptionalNumber("timeLimit")) };
            options = options with { Gap = settings.OptionalNumber("gap") ?? options.Gap };
            Instance instance = format.ReadInstance(reader);
            options.CheckedFor(instance);
            return new LoadedInstance(format, instance, settings.OptionalText("name"), options, reader.Notes)
            {
                Labels = new Labels(settings.OptionalText("currency"), settings.OptionalText("unit")),
                Source = document,
                Display = new Display(format, instance, document),
                GroupBy = GroupOf(settings, document),
            };
        });
        IEnumerable<string> doubts = loaded.Instance.Doubts.Select(doubt => DocumentReader.Place(doubt, document).ToString());
        string[] warnings = [.. document.Warnings, .. Meaning.Warnings.Of(document, format.InstanceSchema, format.Name), .. doubts];
        return document.IsStrict && warnings.Length > 0
            ? throw new InvalidInputException([.. warnings.Select(warning => new InputFault(null, null, null, warning))])
            : loaded with { Warnings = warnings };
    }

    public static void CheckVersion(RowReader settings)
    {
        if (settings.OptionalWholeNumber("formatVersion") is { } version and not FormatVersion)
        {
            settings.Refuse(
                "formatVersion", $"This release reads version {FormatVersion}, not {version}. Correct it, or use a later Lineup.", 0);
        }
    }

    /// <summary>All that an instance's file may hold.</summary>
    public static Schema SchemaOf(ProblemFormat format) => new(
        [.. Schema.Common, .. format.InstanceSchema.Settings, Grouping, .. ScenarioSchema.Settings, .. Schema.Options],
        [
            .. format.InstanceSchema.Tables.Select(table => table.Name != "rules" && table.Columns.Any(field => field.Name == "id")
                ? table with { Columns = [.. table.Columns, Schema.Label] }
                : table),
            ScenarioSchema.Table,
        ]);

    /// <summary>Any number as a time limit. One that is no usable limit stays out of range, for the options' own check to name.</summary>
    public static TimeSpan? Seconds(double? seconds) =>
        seconds is not { } value ? null : value is > 0 and < 1e9 ? TimeSpan.FromSeconds(Math.Max(value, 1e-6)) : TimeSpan.Zero;

    private static string? GroupOf(RowReader settings, Document document)
    {
        string[] own = [.. document.Tables.SelectMany(table => table.OwnInOrder).Distinct()];
        return settings.OptionalText("groupBy") is not { } name ? null : Array.Find(own, column => Names.Same(column, name))
            ?? settings.Refuse<string?>(
                "groupBy", $"'{name}' is not a column of your own. {(own.Length == 0 ? "Add it to a table." : Names.Remedy(name, own))}",
                null);
    }
}
