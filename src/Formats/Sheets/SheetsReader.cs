using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>
/// Turns the sheets of a workbook, or a set of CSV files, into a document. The <c>problem</c> setting says which tables to look for.
/// </summary>
internal sealed class SheetsReader
{
    private readonly Document document = new() { MayHoldNotes = true };
    private readonly SheetValues values = new();
    private readonly List<Sheet> unread;
    private readonly List<Setting> listed = [];
    private readonly Overrides overrides;

    private SheetsReader(List<Sheet> own, IEnumerable<Sheet> sheets, Overrides overrides)
    {
        this.overrides = overrides;
        unread = [.. own, .. sheets.Where(sheet => !own.Exists(other => Key(other.Name) == Key(sheet.Name) || other.Label == sheet.Label))];
    }

    /// <param name="own">Tables that the user gave one by one. They replace sheets of the same name.</param>
    /// <param name="sheets">The sheets. Of one that is no table of the problem, only the first rows are looked at.</param>
    /// <param name="schemaOf">The settings and tables to expect for a problem.</param>
    /// <param name="overrides">What the user adds or changes.</param>
    /// <param name="basis">A document that was read from another form, to which the sheets add.</param>
    /// <exception cref="InvalidInputException">The sheets do not say which problem they hold, or one cannot be read.</exception>
    public static Document Read(
        List<Sheet> own, IEnumerable<Sheet> sheets, Func<string?, Schema> schemaOf, Overrides overrides, Document? basis = null) =>
        new SheetsReader(own, sheets, overrides).Read(schemaOf, basis);

    private static string Key(string name) => Names.Key(name).Replace(".", "", StringComparison.Ordinal);

    private static Schema FindSchema(Func<string?, Schema> schemaOf, Setting? problem, Sheet? sheet)
    {
        try
        {
            return schemaOf(problem?.Values is [var name, ..] ? name.ToString() : null);
        }
        catch (InvalidInputException unknown)
        {
            InputFault fault = unknown.Faults[0];
            string layout = problem is null && sheet is not null ? " Each setting is a row with its name and then its value." : "";
            throw new InvalidInputException([fault with { Message = fault.Message + layout, Place = problem?.Place ?? sheet?.Label }]);
        }
    }

    private Document Read(Func<string?, Schema> schemaOf, Document? basis)
    {
        InputLimits.CheckNames("The input", unread.Count, "tables");
        Sheet? sheet = Take("settings") ?? TakeAlike("settings");
        Setting? problem = overrides.Problem ?? basis?.FindSetting("problem");
        if (sheet is null && problem is null)
        {
            throw new InvalidInputException(
                $"There is no sheet or CSV file called "
                    + $"'settings'{(unread.Count == 0 ? "" : $", only {Words.Ids(unread.Select(other => other.Name))}")}. "
                + "Add one with the problem in it, as a row such as: problem, fleet. Or give --set problem=NAME.");
        }

        var settings = new SettingsSheet(sheet ?? new Sheet("settings", "settings", []));
        Schema schema = FindSchema(schemaOf, problem ?? settings.Problem, sheet);
        settings.Read(schema, values, document.Notes,
            text => unread.Any(other => other.Glance().Any(row => row.Cells.Any(cell => cell.Text == text))));
        SetSettings(settings, schema, basis);
        listed.AddRange(schema.Settings.Where(field => field.Kind == FieldKind.TextList).Select(ListDownASheet).OfType<Setting>());
        SetSettings(settings, schema, basis);
        ReadTables(schema, basis);

        // The numbers of the settings were settled with those of the tables.
        SetSettings(settings, schema, basis);
        IdSpelling.Mend(document, values.Texts);
        unread.ForEach(other => NameUnread(other, schema));
        return document;
    }

    private void SetSettings(SettingsSheet settings, Schema schema, Document? basis)
    {
        document.Settings.Clear();
        document.Settings.AddRange([.. basis?.Settings ?? [], .. settings.Settings, .. listed]);
        overrides.Set(document, schema);
    }

    /// <summary>A list that has a sheet of its own, with a value in each row and perhaps a header.</summary>
    private Setting? ListDownASheet(Field field)
    {
        if (document.FindSetting(field.Name) is not null || Take(field.Name) is not { } sheet)
        {
            return null;
        }

        IEnumerable<Cell> cells = sheet.Rows.Take(InputLimits.Names + 1).Select(row => values.Id(row[row.First]));
        return new Setting(field.Name, [.. cells.SkipWhile(IsHeader)], IsList: true) { Place = sheet.Label };

        bool IsHeader(Cell cell) =>
            Names.Key(cell.ToString()) is var key && (key is "id" or "name" or "year" || key.TrimEnd('s') + "s" == field.Name);
    }

    private void ReadTables(Schema schema, Document? basis)
    {
        Dictionary<string, Sheet> sheets = TakeTables(schema, basis);
        var lists = new List<ListSheet>();
        var matrices = new List<(TableSchema Table, MatrixSheet Matrix)>();
        foreach (TableSchema table in schema.Tables)
        {
            Field[] asMatrices = [.. MatrixSheet.Fields(table).Where(field => sheets.ContainsKey($"{table.Name}.{field.Name}"))];
            if (sheets.TryGetValue(table.Name, out Sheet? sheet))
            {
                Field[] fields = table.ColumnsIn(document);
                IReadOnlyDictionary<string, string> given = overrides.HeadersOf(table.Name, fields);
                lists.Add(new ListSheet(sheet, table, fields, new Headers(table.Name, fields, given, asMatrices), values, document));
                document.Faults.AddRange(lists[^1].Unfound(given));
            }

            matrices.AddRange(
                asMatrices.Select(field => (table, new MatrixSheet(sheets[$"{table.Name}.{field.Name}"], table, field, values, document))));
        }

        values.Settle();
        lists.ForEach(list => list.ExplainHeaders());
        HashSet<string> labels = [.. values.Texts.Where(Vocabulary.MaySaySummary)];
        SummaryRows[] summaries = [.. lists.Select(list => new SummaryRows(list.Table, list.Fields, labels, list.Summed))];
        document.Tables.AddRange(SummaryRows.Remove(summaries, matrices.SelectMany(pair => pair.Matrix.Ids), document));
        document.Tables.AddRange([.. basis?.Tables.Where(table => !sheets.Keys.Any(name => Names.Same(name, table.Name))) ?? []]);
        foreach (IGrouping<TableSchema, MatrixSheet> parts in matrices.GroupBy(pair => pair.Table, pair => pair.Matrix))
        {
            Table? list = document.FindTable(parts.Key.Name);
            Table whole = PairTables.Join(parts.Key, list, [.. parts.Select(matrix => (matrix.Field, matrix.Finish()))], document);
            document.Tables.RemoveAll(table => table == list);
            document.Tables.Add(whole);
        }
    }

    /// <summary>The sheet of each table and matrix: by its name, else by an everyday name, else, if it is needed, by its headers.</summary>
    private Dictionary<string, Sheet> TakeTables(Schema schema, Document? basis)
    {
        var sheets = new Dictionary<string, Sheet>();
        foreach (string name in schema.Tables.SelectMany(table => MatrixSheet.NamesFor(table).Prepend(table.Name)))
        {
            Keep(name, Take(name));
        }

        foreach (TableSchema table in schema.Tables.Where(table => basis?.FindTable(table.Name) is null && !Has(table)))
        {
            Keep(table.Name, TakeAlike(table.Name, sheet => IsShapedAs(sheet, table)));
            foreach (string name in Has(table) ? [] : MatrixSheet.NamesFor(table))
            {
                Keep(name, TakeAlike(name, sheet => !IsShapedAs(sheet, table)));
            }
        }

        foreach (TableSchema table in schema.Tables.Where(table => table.Required && basis?.FindTable(table.Name) is null && !Has(table)))
        {
            Keep(table.Name, TakeOnly(
                table.Name, sheet => schema.Tables.Where(other => !Has(other) && IsShapedAs(sheet, other)).SequenceEqual([table])));
        }

        return sheets;

        bool Has(TableSchema table) => MatrixSheet.NamesFor(table).Prepend(table.Name).Any(sheets.ContainsKey);

        void Keep(string name, Sheet? sheet)
        {
            if (sheet is not null)
            {
                sheets[name] = sheet;
            }
        }
    }

    /// <summary>Whether a sheet has every column that a table needs, and two of its columns at least.</summary>
    private bool IsShapedAs(Sheet sheet, TableSchema table)
    {
        Field[] fields = table.ColumnsIn(document);
        Field[] found = sheet.Glance() is [_, ..] top
            ? [.. new Headers(table.Name, fields, overrides.HeadersOf(table.Name, fields), []).Best(top, sheet).Matches.Select(
                match => match.Field)]
            : [];
        return found.Length >= (Vocabulary.MeansTable(sheet.Name, table.Name) ? 1 : 2)
            && fields.All(field => !field.Required || found.Contains(field));
    }

    private Sheet? Take(string name)
    {
        List<Sheet> named = unread.FindAll(sheet => Key(sheet.Name) == Key(name));
        unread.RemoveAll(sheet => Key(sheet.Name) == Key(name));
        if (named.Count > 1)
        {
            document.Faults.Add(
                new InputFault(
                    null, null, null,
                    $"{string.Join(" and ", named.Select(sheet => sheet.SharesFile ? $"'{sheet.Name}' in {sheet.Label}" : sheet.Label))} "
                        + "are the same table. Keep one."));
        }

        return named.FirstOrDefault();
    }

    private Sheet? TakeAlike(string name, Func<Sheet, bool>? fits = null) =>
        TakeOnly(name, sheet => Vocabulary.MeansTable(sheet.Name, name) && fits?.Invoke(sheet) != false);

    private Sheet? TakeOnly(string name, Func<Sheet, bool> fits)
    {
        if (unread.Where(sheet => !sheet.SharesFile && fits(sheet)).ToList() is not [var only])
        {
            return null;
        }

        unread.Remove(only);
        document.Notes.Add($"{only.Label} was read as {name}.");
        return only;
    }

    /// <summary>Warns of a sheet that has a table's columns, or figures beside the instance's ids.</summary>
    private void WarnOf(Sheet sheet, Schema schema)
    {
        Cell[] cells = [.. sheet.Glance().SelectMany(row => row.Cells)];
        HashSet<string> ids = [.. document.Tables.SelectMany(table => table.Cells("id")).Select(cell => cell.Text).OfType<string>()];
        int named = cells.Select(cell => cell.Text).Distinct().Count(text => text is not null && ids.Contains(text));
        TableSchema? table = schema.Tables.FirstOrDefault(table => IsShapedAs(sheet, table));
        if (table is not null || (named > 0 && cells.Any(cell => CellValues.AsNumber(cell) is not null && !ids.Contains(cell.ToString()))))
        {
            document.Warnings.Add(Warnings.UnreadSheet(sheet.Label, table?.Name));
        }
    }

    /// <summary>
    /// Reports a misnamed matrix. Any other sheet becomes an empty table, for <see cref="NameCheck"/> to call a misspelling or a note.
    /// </summary>
    private void NameUnread(Sheet sheet, Schema schema)
    {
        string[] matrices = [.. schema.Tables.SelectMany(MatrixSheet.NamesFor)];
        bool isDotted = sheet.Name.Split('.') is [var prefix, _] && schema.Tables.Any(table => Names.Same(table.Name, prefix));
        if ((isDotted && !sheet.SharesFile) || Names.Closest(sheet.Name, matrices) is not null)
        {
            string remedy = matrices.Length == 0 ? "This problem has none" : $"Use one of: {string.Join(", ", matrices)}";
            document.Faults.Add(new InputFault(sheet.Name, null, null, $"There is no such matrix. {remedy}.") { Place = sheet.Label });
        }
        else if (sheet.IsForeign)
        {
            string remedy = Names.Remedy(sheet.Name, [.. schema.Tables.Select(table => table.Name), .. matrices]);
            document.Faults.Add(new InputFault(null, null, null, $"There is no such table. {remedy}") { Place = $"--table {sheet.Name}" });
        }
        else if (sheet.SharesFile && !Schema.ResultExtras.Contains(sheet.Name))
        {
            // These are rows among the data whose table was mistyped, not a sheet of notes.
            string tables = string.Join(", ", schema.Tables.Select(table => table.Name));
            document.Faults.Add(new InputFault(sheet.Name, null, null, $"There is no such table. Use one of: {tables}.")
            {
                Place = sheet.Place(sheet.Rows.Last().Number, 0),
            });
        }
        else
        {
            WarnOf(sheet, schema);
            document.Tables.Add(new Table(sheet.Name) { Locate = (_, _) => sheet.Label });
        }
    }
}
