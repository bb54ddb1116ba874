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
    private readonly SheetFinder finder;
    private readonly List<Setting> listed = [];
    private readonly List<SettingsSheet> settingSheets = [];
    private readonly Overrides overrides;

    private SheetsReader(List<Sheet> own, IEnumerable<Sheet> sheets, Overrides overrides)
    {
        this.overrides = overrides;
        finder = new SheetFinder(own, sheets, overrides, document);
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
        InputLimits.CheckNames("The input", finder.Unread.Count, "tables");
        Sheet? sheet = finder.Take("settings") ?? finder.TakeAlike("settings");
        Setting? problem = overrides.Problem ?? basis?.FindSetting("problem");
        if (sheet is null && problem is null)
        {
            throw new InvalidInputException(
                $"There is no sheet or CSV file called "
                    + $"'settings'{(finder.Unread.Count == 0 ? "" : $", only {Words.Ids(finder.Unread.Select(other => other.Name))}")}. "
                + "Add one with the problem in it, as a row such as: problem, fleet. Or give --set problem=NAME.");
        }

        var settings = new SettingsSheet(sheet ?? new Sheet("settings", "settings", []));
        Schema schema = FindSchema(schemaOf, problem ?? settings.Problem, sheet);
        settingSheets.Add(settings);
        settings.Read(schema, values, document, IsName);
        if (finder.TakeAlike("settings", other => new SettingsSheet(other with { Rows = other.Glance() }).OnlyAddsTo(settings, schema))
            is { } more)
        {
            settingSheets.Add(new SettingsSheet(more));
            settingSheets[^1].Read(schema, values, document, IsName);
        }

        SetSettings(schema, basis);
        listed.AddRange(schema.Settings.Where(field => field.Kind == FieldKind.TextList).Select(ListDownASheet).OfType<Setting>());
        SetSettings(schema, basis);
        List<ListSheet> lists = ReadTables(schema, basis);
        IdSpelling.Mend(document, values.Texts);
        if (!schema.IsPlan)
        {
            KeptTables.Restate(document, schema, lists, basis);
        }

        finder.NameUnread(schema);
        return document;

        bool IsName(string text) => finder.Unread.Any(other => other.Glance().Any(row => row.Cells.Any(cell => cell.Text == text)));
    }

    private void SetSettings(Schema schema, Document? basis)
    {
        document.Settings.Clear();
        document.Settings.AddRange([.. basis?.Settings ?? [], .. settingSheets.SelectMany(sheet => sheet.Settings), .. listed]);
        overrides.Set(document, schema);
    }

    /// <summary>A list that has a sheet of its own, with a value in each row and perhaps a header.</summary>
    private Setting? ListDownASheet(Field field)
    {
        if (document.FindSetting(field.Name) is not null || finder.Take(field.Name) is not { } sheet)
        {
            return null;
        }

        IEnumerable<Cell> cells = sheet.Rows.Take(InputLimits.Names + 1).Select(row => values.Id(row[row.First]));
        return new Setting(field.Name, [.. cells.SkipWhile(IsHeader)], IsList: true) { Place = sheet.Label };

        bool IsHeader(Cell cell) =>
            Names.Key(cell.ToString()) is var key && (key is "id" or "name" or "year" || key.TrimEnd('s') + "s" == field.Name);
    }

    private List<ListSheet> ReadTables(Schema schema, Document? basis)
    {
        Dictionary<string, List<Sheet>> sheets = finder.TakeTables(schema, basis);
        var lists = new List<ListSheet>();
        var matrices = new List<(TableSchema Table, MatrixSheet Matrix)>();
        foreach (TableSchema table in schema.Tables)
        {
            Field[] asMatrices = [.. MatrixSheet.Fields(table).Where(field => sheets.ContainsKey($"{table.Name}.{field.Name}"))];
            if (sheets.GetValueOrDefault(table.Name) is [var sheet])
            {
                Field[] fields = table.ColumnsIn(document);
                IReadOnlyDictionary<string, string> given = overrides.HeadersOf(table.Name, fields);
                var headers = new Headers(table.Name, fields, given, asMatrices);
                lists.Add(new ListSheet(
                    WideSheet.AsList(sheet, table, headers, document) ?? sheet, table, fields, headers, values, document));
                document.Faults.AddRange(lists[^1].Unfound(given));
            }

            matrices.AddRange(
                from field in asMatrices
                from part in sheets[$"{table.Name}.{field.Name}"]
                select (table, new MatrixSheet(part, table, field, values, document)));
        }

        // The numbers of the settings are settled and converted with those of the tables.
        values.Settle(document);
        SetSettings(schema, basis);
        values.Convert(document);
        SetSettings(schema, basis);
        lists.ForEach(list => list.ExplainHeaders());
        HashSet<string> labels = [.. values.Texts.Where(Vocabulary.MaySaySummary)];
        SummaryRows[] summaries = [.. lists.Select(list => new SummaryRows(list.Table, list.Fields, labels, list.Summed))];
        document.Tables.AddRange(SummaryRows.Remove(summaries, matrices.SelectMany(pair => pair.Matrix.Ids), document));
        document.Tables.ForEach(table => RepeatedRows.FillDown(table, schema.Tables.First(known => known.Name == table.Name), document));
        document.Tables.AddRange([.. basis?.Tables.Where(table => !sheets.Keys.Any(name => Names.Same(name, table.Name))) ?? []]);
        foreach (IGrouping<TableSchema, MatrixSheet> parts in matrices.GroupBy(pair => pair.Table, pair => pair.Matrix))
        {
            Table? list = document.FindTable(parts.Key.Name);
            Table whole = PairTables.Join(parts.Key, list, [.. parts.Select(matrix => (matrix.Field, matrix.Finish(schema)))], document);
            document.Tables.RemoveAll(table => table == list);
            document.Tables.Add(whole);
        }

        return lists;
    }
}
