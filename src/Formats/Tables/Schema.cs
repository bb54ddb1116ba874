namespace Lineup.Formats.Tables;

internal enum FieldKind
{
    /// <summary>Text, or a number read as text.</summary>
    Text,
    Number,
    WholeNumber,
    Flag,

    /// <summary>A number, or a formula as text.</summary>
    Formula,

    /// <summary>A setting that lists ids or names, or a cell that lists names with commas.</summary>
    TextList,
}

/// <summary>A column or a setting.</summary>
internal sealed record Field(string Name, FieldKind Kind, string Description, bool Required = false)
{
    /// <summary>The number that a blank stands for, where that is not 0.</summary>
    public double? Default { get; init; }

    /// <summary>Whether a row with a blank here is incomplete, in a table that has the column.</summary>
    public bool IsExpected { get; init; }

    /// <summary>Whether it is a column that the instance itself names, in <see cref="TableSchema.ColumnsFrom"/>.</summary>
    public bool IsParameter { get; init; }

    public bool IsNumeric => Kind is FieldKind.Number or FieldKind.WholeNumber or FieldKind.Formula;
}

/// <summary>A table's columns.</summary>
internal sealed record TableSchema(string Name, string Description, IReadOnlyList<Field> Columns, bool Required = false)
{
    /// <summary>
    /// For a table of pairs, the two id columns: in a matrix, the first runs down the side and the second across the top.
    /// </summary>
    public (string Side, string Top)? Pair { get; init; }

    /// <summary>
    /// Whether a sheet of this name may be a person's notes, as it was to earlier releases, if it lacks the needed headers.
    /// </summary>
    public bool MayBeNotes { get; init; }

    /// <summary>A list setting whose values name further required number columns of this table.</summary>
    public string? ColumnsFrom { get; init; }

    /// <summary>The columns that it has in a document.</summary>
    public Field[] ColumnsIn(Document document) => ColumnsWith(ColumnsFrom is null ? null : document.FindSetting(ColumnsFrom));

    /// <summary>
    /// The columns, with those that an instance's <see cref="ColumnsFrom"/> setting names after the first, which is the id.
    /// </summary>
    public Field[] ColumnsWith(Setting? named) =>
    [
        Columns[0],
        .. (named?.Values ?? []).Select(cell => new Field(cell.ToString(), FieldKind.Number, "", Required: true) { IsParameter = true }),
        .. Columns.Skip(1).Where(field => field != Schema.Label || named?.Values.Any(cell => Names.Same($"{cell}", field.Name)) != true),
    ];
}

/// <summary>The settings and tables of an instance or a plan. Readers, the JSON Schema and the messages all follow it.</summary>
internal sealed record Schema(IReadOnlyList<Field> Settings, IReadOnlyList<TableSchema> Tables)
{
    /// <summary>The column that every table of an instance with an id may have.</summary>
    public static Field Label { get; } = new("label", FieldKind.Text, "What reports show in place of the id. It need not be unique.");

    /// <summary>The columns of an instance that come back beside their row in a plan, as the planner's own do.</summary>
    public static IReadOnlyList<string> Echoed { get; } = ["label", "lat", "lon", "x", "y"];

    /// <summary>The settings that JSON keeps under <c>options</c>.</summary>
    public static IReadOnlyList<Field> Options { get; } =
    [
        new("timeLimit", FieldKind.Number, "Seconds after which the best plan so far is returned."),
        new("gap", FieldKind.Number, "The relative gap that counts as optimal. Default 1e-6.") { Default = 1e-6 },
        new("method", FieldKind.Text, "The method to use instead of the default."),
    ];

    /// <summary>The tables that a result has beside its plan's. Only the breakdown is read back.</summary>
    public static IReadOnlyList<string> ResultExtras { get; } = ["statistics", "messages", "warnings", "breakdown", "phases", "summary"];

    /// <summary>The settings that every instance may have, beside <see cref="Options"/>.</summary>
    public static IReadOnlyList<Field> Common { get; } =
    [
        new("problem", FieldKind.Text, "Which problem this is.", Required: true),
        new("name", FieldKind.Text, "A title for reports."),
        new("currency", FieldKind.Text, "The money that costs are in, such as EUR. It only labels figures."),
        new("unit", FieldKind.Text, "What quantities count, such as tonnes. It only labels figures."),
        new("formatVersion", FieldKind.WholeNumber, "The version of this format: 1."),
    ];

    /// <summary>Whether it is a plan's, whose rows may carry columns of the instance.</summary>
    public bool IsPlan { get; init; }
}
