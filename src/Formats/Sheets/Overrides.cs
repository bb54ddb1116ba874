using Lineup.Formats.Meaning;
using Lineup.Formats.Streams;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>What a user says beside their files, so that those need no editing.</summary>
internal sealed record Overrides
{
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    public IReadOnlyList<TableFile> Tables { get; init; } = [];

    public IReadOnlyList<(string Table, string Column, string Header)> Columns { get; init; } = [];

    /// <summary>Whether rows that lack a needed value are left out, with a warning.</summary>
    public bool SkipsIncomplete { get; init; }

    /// <summary>Whether warnings are faults.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether they make the instance another than its file holds.</summary>
    public bool ChangeContent => Settings.Count + Tables.Count + Columns.Count > 0 || SkipsIncomplete;

    public Setting? Problem => Settings.Where(setting => Names.Same(setting.Name, "problem"))
        .Select(setting => new Setting("problem", setting.Value) { Place = "--set problem" }).LastOrDefault();

    /// <summary>Puts the settings in a document. One with no value is taken out.</summary>
    public void Set(Document document, Schema schema)
    {
        foreach ((string name, string value) in Settings)
        {
            Field? field = schema.Settings.FirstOrDefault(field => Names.Same(field.Name, name));
            bool isList = field?.Kind == FieldKind.TextList;
            string[] parts = isList ? value.Split(',', StringSplitOptions.TrimEntries) : [value.Trim()];
            document.Settings.RemoveAll(setting => Names.Same(setting.Name, name));
            if (field is null || value.Trim() != "")
            {
                document.Settings.Add(
                    new Setting(field?.Name ?? name, [.. parts.Select(part => Typed(part, field))], isList) { Place = $"--set {name}" });
            }
        }

        // On a command line a point is the decimal mark.
        static Cell Typed(string text, Field? field) =>
            field?.IsNumeric == true && !text.Contains(',', StringComparison.Ordinal) && NumberText.Parse(text).WithPoint is { } number
                ? number
                : text;
    }

    /// <summary>The user's header for each of a table's fields that has one.</summary>
    public IReadOnlyDictionary<string, string> HeadersOf(string table, IReadOnlyList<Field> fields)
    {
        var headers = new Dictionary<string, string>();
        foreach ((_, string column, string header) in Columns.Where(given => Names.Same(given.Table, table)))
        {
            if (fields.FirstOrDefault(field => Names.Same(field.Name, column)) is { } field)
            {
                headers[field.Name] = header;
            }
        }

        return headers;
    }

    /// <summary>The last step of reading: checks that each named column was used, and leaves out the incomplete rows.</summary>
    public void Finish(Document document, Schema schema)
    {
        foreach ((string name, string column, string header) in Columns)
        {
            string[]? fields = schema.Tables.FirstOrDefault(table => Names.Same(table.Name, name))?.ColumnsIn(document).Select(
                field => field.Name).ToArray();
            Table? table = document.FindTable(name);
            string? fault = fields is null ? $"There is no such table. {Names.Remedy(name, [.. schema.Tables.Select(known => known.Name)])}"
                : !fields.Any(field => Names.Same(field, column)) ? $"There is no such column. {Names.Remedy(column, fields)}"
                : table is null ? $"The input has no {name} table. Give it with --table {name}=FILE."
                : null;
            if (fault is not null)
            {
                document.Faults.Add(new InputFault(null, null, null, fault) { Place = $"--column {name}.{column}" });
            }
            else if (table!.IndexOf(column) < 0 && table.IndexOf(header) is >= 0 and var found)
            {
                table.Own.Remove(table.Columns[found]);
                table.Rename(found, column);
            }
        }

        foreach (TableSchema table in SkipsIncomplete ? schema.Tables : [])
        {
            SkipIncomplete(document, table);
        }
    }

    private static void SkipIncomplete(Document document, TableSchema schema)
    {
        if (document.FindTable(schema.Name) is not { } table)
        {
            return;
        }

        (int Column, bool IsNumeric)[] needed =
        [
            .. from field in schema.ColumnsIn(document)
               where (field.Required || field.IsExpected) && table.Cells(field.Name).Any(cell => !cell.IsBlank)
               select (table.IndexOf(field.Name), field.IsNumeric),
        ];
        List<int> rows = table.RowsWhere(row => Array.Exists(needed, field => Lacks(table[row, field.Column], field.IsNumeric)));
        if (rows.Count > 0)
        {
            document.Warnings.Add(Warnings.Skipped(schema.Name, rows.Count, table.Place(rows[0], null)));
            document.Tables[document.Tables.IndexOf(table)] = table.Without([.. rows]);
        }

        static bool Lacks(Cell cell, bool isNumeric) => cell.IsBlank || (isNumeric && (cell.Number is { } number
            ? double.IsNaN(number)
            : cell.ToString() is "#N/A" or "?" || Vocabulary.SaysNothing(cell.ToString())));
    }
}

/// <summary>A table that is kept in a CSV file, or in a sheet as <c>FILE#SHEET</c>.</summary>
internal sealed record TableFile(string Name, string Source)
{
    /// <summary>The file, where it was sent and is on no disk.</summary>
    public NamedBytes? Sent { get; init; }

    public string Path => Sent?.Name
        ?? (File.Exists(Source) || !Source.Contains('#', StringComparison.Ordinal) ? Source : Source[..Source.LastIndexOf('#')]);

    public string? SheetName => Path == Source ? null : Source[(Path.Length + 1)..];
}
