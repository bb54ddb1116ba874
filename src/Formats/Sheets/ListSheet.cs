using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>
/// A sheet with a header and a row for each item. Titles and footnotes are passed over, and further columns are the planner's own.
/// </summary>
internal sealed class ListSheet
{
    private readonly Sheet sheet;
    private readonly Document document;
    private readonly List<(HeaderMatch Match, Action<int, Cell> Fill)> fillers = [];
    private readonly List<(int Source, Action<int, Cell> Fill)> ownFillers = [];
    private readonly List<int> sources = [];
    private readonly List<int> numbers = [];
    private readonly HashSet<int> summed = [];
    private readonly Header? header;

    public ListSheet(Sheet sheet, TableSchema schema, Field[] fields, Headers headers, SheetValues values, Document document)
    {
        this.sheet = sheet;
        this.document = document;
        Fields = fields;
        Table = new Table(schema.Name) { Locate = (_, _) => sheet.Label, IsForeign = sheet.IsForeign };
        (IReadOnlyList<SheetRow> top, IEnumerable<SheetRow> rows) = sheet.Peek();
        if (top.Count == 0)
        {
            return;
        }

        header = WithUnheadedIds(CompoundColumns.Add(headers.Best(top, sheet), top, fields, document), top);
        if (header.Matches.Count == 0)
        {
            Refuse(NoHeader(schema, header), sheet.Label);
        }

        AddColumns(header, values);
        Table.Locate = (row, column) =>
            sheet.Place(row is { } index && index < numbers.Count ? numbers[index] : header.Row.Number,
                column is null ? null : sources[column.Value]);
        var unread = new UnreadCells(sheet, header, Table, document);

        // Where no id is read, a row's name may stand in a column that is not. Amid the data, such a row is incomplete and no footnote.
        bool lacksIds = Array.Exists(fields, field => field is { Name: "id", Required: false }) && Table.IndexOf("id") < 0;
        var waiting = new List<SheetRow>();
        var setAside = new List<SheetRow>();
        (SheetRow last, int? secondTable) = (header.Row, null);
        foreach (SheetRow row in rows.Where(row => row.Number > header.Row.Number))
        {
            int filled = FilledIn(row);
            if (filled > 1 && IsHeaderAgain(row))
            {
                secondTable ??= Table.RowCount > 0 && (row.Number > last.Number + 1 || FilledIn(last) < 2) ? row.Number : null;
            }
            else if (filled == 0 || IsFootnote(row))
            {
                waiting.AddRange(Table.RowCount > 0 && (filled > 0 || (lacksIds && row.Filled() > 0)) ? [row] : []);
            }
            else
            {
                foreach (SheetRow other in waiting)
                {
                    Add(other);
                }

                waiting.Clear();
                unread.Check(row, Add(row));
                if (row.SetAside is not null)
                {
                    setAside.Add(row);
                }
            }

            last = row;
        }

        unread.Report();
        document.Warnings.AddRange(secondTable is null ? [] : [Warnings.SecondTable(sheet.Place(secondTable, null), Table.Name)]);
        document.Warnings.AddRange(sheet.WarnOf(setAside));
        document.Notes.AddRange(
            waiting.Where(IsFootnote).Take(1).Select(row => $"'{row[row.First]}' ({sheet.Place(row.Number, row.First)}) was not read."));
    }

    /// <summary>Whether the user named its file, so that having no rows is no blank form left as it came.</summary>
    public bool IsMeant => sheet.IsForeign;

    /// <summary>Whether its ids stand under an everyday word such as "City", and so may be names that several rows share.</summary>
    public bool HasNamesForIds => fillers.Exists(filler => filler.Match is { Kind: HeaderKind.Everyday, Field.Name: "id" });

    public Table Table { get; }

    public IReadOnlyList<Field> Fields { get; }

    /// <summary>The rows of the table that hold a formula over their own column.</summary>
    public IReadOnlySet<int> Summed => summed;

    /// <summary>The user's own headers that the sheet does not have.</summary>
    public IEnumerable<InputFault> Unfound(IReadOnlyDictionary<string, string> given) =>
        from pair in given
        where pair.Value != "" && header?.Matches.Any(match => match.Field.Name == pair.Key) == false
        select new InputFault(null, null, null, $"{sheet.Label} has no header '{pair.Value}', only {Words.Ids(header!.Texts)}.")
        {
            Place = $"--column {Table.Name}.{pair.Key}",
        };

    /// <summary>Says how each everyday word was read.</summary>
    public void ExplainHeaders()
    {
        foreach (HeaderMatch match in fillers.Select(filler => filler.Match).Where(match => match.Kind == HeaderKind.Everyday))
        {
            string typed = header!.Row[match.Source].IsBlank ? "The column with no header" : $"'{header.Row[match.Source]}'";
            document.Notes.Add($"{typed} ({sheet.Place(header.Row.Number, match.Source)}) was read as {Table.Name}.{match.Field.Name}.");
        }
    }

    private string NoHeader(TableSchema schema, Header found) =>
        $"No row names its columns. Put a header above the data, from: {string.Join(", ", Fields.Select(field => field.Name))}. "
        + $"Or name yours with --column {schema.Name}.COLUMN=HEADER, from {Words.Ids(found.Texts)}."
        + (schema.Pair is null
            ? ""
            : $" If it is a matrix, name it after its values: {string.Join(" or ", MatrixSheet.NamesFor(schema).Take(2))}.");

    private void AddColumns(Header found, SheetValues values)
    {
        List<HeaderMatch> matches = [.. found.Matches.GroupBy(match => match.Field).SelectMany(rivals => Settle([.. rivals], found.Row))];
        foreach (int source in Enumerable.Range(0, found.Row.Cells.Length))
        {
            string typed = found.Row[source].ToString();
            foreach (HeaderMatch match in matches.Where(match => match.Source == source))
            {
                Action<int, Cell> fill =
                    values.Filler(sheet, new Figure(Table.Name, match.Field, Table, Table.AddColumn(match.Field.Name)), typed);
                sources.Add(source);
                fillers.Add((match, Vocabulary.IsLimit(Table.Name, match.Field.Name)
                    ? (row, cell) => fill(row, cell.Text is { } text && Vocabulary.SaysNoLimit(text) ? default : cell)
                    : fill));
            }

            // A column that bears a field's name gives way to the one that the user named for that field.
            if (typed != "" && !matches.Exists(match => match.Source == source || Names.Same(match.Field.Name, typed)))
            {
                string name = Table.IndexOf(typed) < 0 ? typed : $"{typed} {Sheet.Letters(source)}";
                ownFillers.Add((source, values.OwnFiller(sheet, Table, Table.AddColumn(name))));
                Table.Own.Add(name);
                sources.Add(source);
            }
        }
    }

    /// <summary>A data frame saves its index as a first column with no header. It holds the ids if it does more than count.</summary>
    private Header WithUnheadedIds(Header found, IReadOnlyList<SheetRow> top)
    {
        int source = found.Row.First - 1;
        Cell[] cells = [.. top.Where(row => row.Number > found.Row.Number).Select(row => row[source])];
        return Fields is [{ Name: "id" } id, ..] && found.Matches.Count > 0 && found.Matches.All(match => match.Field != id)
            && cells is [_, ..] && cells.All(cell => !cell.IsBlank) && (id.Required || cells.Any(cell => CellValues.AsNumber(cell) is null))
            ? found with { Matches = [new(source, id, HeaderKind.Everyday), .. found.Matches] }
            : found;
    }

    /// <summary>Of several everyday words for an id, the surest is taken. For any other field, the user must choose.</summary>
    private HeaderMatch[] Settle(HeaderMatch[] rivals, SheetRow row)
    {
        if (rivals is not [{ Kind: HeaderKind.Everyday, Field: var field }, _, ..])
        {
            return rivals;
        }

        string[] words = Vocabulary.NamesOf(Table.Name, field.Name);
        if (field.Name != "id")
        {
            Refuse(
                $"Either of {Words.Ids(rivals.Select(rival => row[rival.Source].ToString()))} may be {field.Name}. "
                + $"Rename one, or choose with --column \"{Table.Name}.{field.Name}={row[rivals[0].Source]}\".",
                sheet.Place(row.Number, rivals[1].Source));
        }

        return [rivals.MinBy(rival => (uint)Array.IndexOf(words, Names.Key(row[rival.Source].ToString())))!];
    }

    private int Add(SheetRow row)
    {
        int index = Table.AddRow();
        numbers.Add(row.Number);
        if (row.SumsItsColumn)
        {
            summed.Add(index);
        }

        foreach ((HeaderMatch match, Action<int, Cell> fill) in fillers)
        {
            fill(index, sheet.Spans.Count > 0 && match.Field.IsNumeric ? Unmerged(row, match) : match.In(row));
        }

        foreach ((int source, Action<int, Cell> fill) in ownFillers)
        {
            fill(index, row[source]);
        }

        return index;
    }

    /// <summary>A number that is merged across two columns of a list may hold for either or for both.</summary>
    private Cell Unmerged(SheetRow row, HeaderMatch match)
    {
        int last = sheet.Spans.GetValueOrDefault((row.Number, match.Source));
        return row[match.Source].IsBlank
            || fillers.Find(other => other.Match.Source > match.Source && other.Match.Source <= last).Match is not { } next
            ? match.In(row)
            : Cell.Flawed(
                row[match.Source].ToString(),
                $"The cell is merged across columns, so it may be {match.Field.Name} alone or {next.Field.Name} too. Unmerge it.");
    }

    /// <summary>How many of the columns that are read have a value in a row.</summary>
    private int FilledIn(SheetRow row)
    {
        int filled = 0;
        foreach ((HeaderMatch match, _) in fillers)
        {
            filled += row[match.Source].IsBlank ? 0 : 1;
        }

        return filled;
    }

    private bool IsHeaderAgain(SheetRow row)
    {
        foreach ((HeaderMatch match, _) in fillers)
        {
            if (row[match.Source].Text != header!.Row[match.Source].Text)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A lone remark, in a table whose rows have more than a name.</summary>
    private bool IsFootnote(SheetRow row) => fillers.Count > 1 && Table.RowCount > 0 && FilledIn(row) == 1 && row.Filled() == 1
        && row[row.First].Text is { } text && Table.Name is not ("rules" or "products" or "jobs")
        && Vocabulary.IsFootnote(text, Table[Table.RowCount - 1, Math.Max(0, sources.IndexOf(row.First))].ToString());

    private void Refuse(string message, string place) =>
        document.Faults.Add(new InputFault(Table.Name, null, null, message) { Place = place });
}
