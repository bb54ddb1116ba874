using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>Finds the sheet that holds each table, and accounts for the sheets that hold none.</summary>
internal sealed class SheetFinder(List<Sheet> own, IEnumerable<Sheet> given, Overrides overrides, Document document)
{
    private readonly List<Sheet> unread =
        [.. own, .. given.Where(sheet => !own.Exists(other => Key(other.Name) == Key(sheet.Name) || other.Label == sheet.Label))];

    public IReadOnlyList<Sheet> Unread => unread;

    public void NameUnread(Schema schema) => unread.ForEach(sheet => NameUnread(sheet, schema));

    /// <summary>The sheet of each table and matrix: by its name, else by an everyday name, else, if it is needed, by its headers.</summary>
    public Dictionary<string, List<Sheet>> TakeTables(Schema schema, Document? basis)
    {
        var sheets = new Dictionary<string, List<Sheet>>();
        PassOverNamesakes(schema);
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

        foreach (TableSchema table in schema.Tables.Where(table => table.Pair is not null))
        {
            TakeFurtherMatrices(table, sheets);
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
                sheets[name] = [sheet];
            }
        }
    }

    private static string Key(string name) => Names.Key(name).Replace(".", "", StringComparison.Ordinal);

    private void PassOverNamesakes(Schema schema)
    {
        foreach (TableSchema table in schema.Tables.Where(table => table.MayBeNotes))
        {
            Field[] needed = [.. table.Columns.Where(field => field.Required)];
            var headers = new Headers(table.Name, table.Columns, overrides.HeadersOf(table.Name, table.Columns), []);
            if (unread.Find(sheet => Key(sheet.Name) == Key(table.Name)) is { IsForeign: false, SharesFile: false } sheet
                && sheet.Glance() is [_, ..] top && needed.Except(headers.Best(top, sheet).Matches.Select(match => match.Field)).Any()
                && !(table.Pair is not null && table.Name != "supplies" && IsMatrix(sheet, table)))
            {
                unread.Remove(sheet);
                document.Warnings.Add($"{sheet.Label} was not read, since it lacks the headers of {table.Name}: "
                    + $"{Words.List(needed.Select(field => field.Name))}. Add them to use it, or give it another name.");
            }
        }
    }

    /// <summary>
    /// Finds a matrix under its table's own name, where only one figure can be meant, and those that come in parts, such as
    /// "Costs inbound" and "Costs outbound".
    /// </summary>
    private void TakeFurtherMatrices(TableSchema table, Dictionary<string, List<Sheet>> sheets)
    {
        Field[] figures = [.. MatrixSheet.Fields(table)];
        if (figures is [{ } first, ..] && (first.Required ? !figures.Skip(1).Any(field => field.Required) : first.Name == "cost")
            && table.Pair?.Top is not ("period" or "age") && sheets.GetValueOrDefault(table.Name) is [var own] && IsMatrix(own, table)
            && sheets.TryAdd($"{table.Name}.{first.Name}", [own]))
        {
            sheets.Remove(table.Name);
            document.Notes.Add($"{own.Label} was read as a matrix of {first.Name}.");
        }

        foreach (string name in table.Pair?.Side == "from" ? MatrixSheet.NamesFor(table) : [])
        {
            List<Sheet> parts = unread.FindAll(sheet => !sheet.SharesFile && !Vocabulary.NamesACopy(sheet.Name) && IsMatrix(sheet, table)
                && sheet.Name.Split([' ', '_', '-'])
                .Any(word => Vocabulary.MeansTable(word, name) || Vocabulary.MeansTable(word + "s", name)));
            if (parts.Count > 1 && !sheets.ContainsKey(table.Name) && sheets.TryAdd(name, parts))
            {
                unread.RemoveAll(parts.Contains);
                document.Notes.Add($"{Words.List(parts.Select(part => part.Label))} were read together as {name}.");
            }
        }
    }

    /// <summary>Whether no header names a table's columns, and figures follow the first cell of the last row.</summary>
    private bool IsMatrix(Sheet sheet, TableSchema table) => sheet.Glance() is [_, .., var last] top
        && new Headers(table.Name, table.Columns, overrides.HeadersOf(table.Name, table.Columns), []).Best(top, sheet).Matches
            .All(match => match.Field.Name == table.Pair?.Side)
        && last.Filled() > 1
        && last.Cells.Skip(last.First + 1)
        .All(cell => cell.Text is not { } text || NumberText.Parse(text) != default || Vocabulary.SaysNothing(text));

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

    public Sheet? Take(string name)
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

    public Sheet? TakeAlike(string name, Func<Sheet, bool>? fits = null) =>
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

    /// <summary>
    /// Warns of a sheet that has a table's columns, or figures, unless it is called notes and names none of the instance's ids.
    /// </summary>
    private void WarnOf(Sheet sheet, Schema schema)
    {
        Cell[] cells = [.. sheet.Glance().SelectMany(row => row.Cells)];
        HashSet<string> ids = [.. document.Tables.SelectMany(table => table.Cells("id")).Select(cell => cell.Text).OfType<string>()];
        int named = cells.Select(cell => cell.Text).Distinct().Count(text => text is not null && ids.Contains(text));
        TableSchema? table = schema.Tables.FirstOrDefault(table => IsShapedAs(sheet, table));
        bool hasFigures = cells.Any(cell => !cell.IsDate && CellValues.AsNumber(cell) is not null && !ids.Contains(cell.ToString()));
        if (table is not null || (hasFigures && (named > 0 || !Vocabulary.NamesNotes(sheet.Name))))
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
