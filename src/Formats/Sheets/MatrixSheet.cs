using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>One column of a pair table, typed with ids down the side and across the top. A blank cell is no pair.</summary>
internal sealed class MatrixSheet
{
    private static readonly string[] NoteHeaders = ["note", "notes", "comment", "comments", "remark", "remarks"];
    private readonly Sheet sheet;
    private readonly Document document;
    private readonly Table table;
    private readonly HashSet<string> sideIds = [];
    private readonly HashSet<string> topIds = [];
    private readonly HashSet<string> told = [];

    public MatrixSheet(Sheet sheet, TableSchema schema, Field field, SheetValues values, Document document)
    {
        this.sheet = sheet;
        this.document = document;
        Field = field;
        table = new Table(schema.Name);
        table.AddColumn(schema.Pair!.Value.Side);
        table.AddColumn(schema.Pair.Value.Top);
        var figure = new Figure(schema.Name, field, table, table.AddColumn(field.Name));
        (IReadOnlyList<SheetRow> top, IEnumerable<SheetRow> rows) = sheet.Peek();
        if (top.Count == 0)
        {
            return;
        }

        // The header is the first row that is about as full as any. Titles are shorter, and a remark may make a later row longer.
        int side = top.Where(row => row.Filled() > 1).Select(row => row.First).DefaultIfEmpty(0).Min();
        int fullest = top.Max(row => row.Filled(side + 1));
        SheetRow header = top.First(row => row.Filled(side + 1) >= 0.6 * fullest);
        IEnumerable<string> titles =
            top.Where(row => row.Number <= header.Number).Reverse().Select(row => row[Math.Min(side, row.First)].ToString());
        string title = titles.Prepend(sheet.Name).FirstOrDefault(text => Headers.UnitOf(text, figure.Kind) is not null, "");
        Action<int, Cell> fill = values.Filler(sheet, figure, title);
        Cell[] ids = [.. header.Cells.Select(values.Id)];
        bool[] isUsed = new bool[ids.Length];
        var lines = new List<(int First, int Number, int Header, int[]? Columns)>();
        var setAside = new List<SheetRow>();
        var columns = new List<int>();
        int start = header.Number;
        foreach (SheetRow typed in rows.Where(row => row.Number > start))
        {
            if (IsAnotherHeader(typed, side))
            {
                topIds.UnionWith(ids.Where((_, column) => isUsed[column]).Select(id => id.ToString()));
                (header, ids, isUsed) = (typed, [.. typed.Cells.Select(values.Id)], new bool[typed.Cells.Length]);
                continue;
            }

            SheetRow row = sheet.Spans.Count == 0 ? typed : Spread(typed, side);
            Cell id = values.Id(row[side]);
            columns.Clear();
            for (int column = side + 1; column < row.Cells.Length; column++)
            {
                if (HoldsValue(row, column, header))
                {
                    int index = table.AddRow();
                    columns.Add(column);
                    table[index, 0] = id;
                    if (column < ids.Length)
                    {
                        table[index, 1] = ids[column];
                        isUsed[column] = true;
                    }

                    fill(index, row[column]);
                }
            }

            if (columns.Count > 0)
            {
                // A row with no gaps needs no list of its columns.
                lines.Add((table.RowCount - columns.Count, row.Number, header.Number, columns[^1] == side + columns.Count
                    ? null : [.. columns]));
                sideIds.Add(id.ToString());
                setAside.AddRange(row.SetAside is null ? [] : [row]);
            }
        }

        topIds.UnionWith(ids.Where((_, column) => isUsed[column]).Select(id => id.ToString()));
        document.Warnings.AddRange(sheet.WarnOf(setAside));
        int count = table.RowCount;
        table.Locate = (row, column) => row is { } index && index < count ? Place(index, column) : sheet.Label;

        string Place(int index, int? column)
        {
            (int first, int number, int above, int[]? places) = lines.FindLast(line => line.First <= index);
            return sheet.Place(column == 1 ? above : number, column == 0 ? side : places?[index - first] ?? (side + 1 + index - first));
        }
    }

    public Field Field { get; }

    /// <summary>The ids on its edges, but for the labels of totals.</summary>
    public IEnumerable<string> Ids => sideIds.Where(id => !IsTotal(id, 0)).Concat(topIds.Where(id => !IsTotal(id, 1)));

    /// <summary>The columns of a table that can be given as matrices.</summary>
    public static IEnumerable<Field> Fields(TableSchema table) => table.Pair is var (side, top)
        ? table.Columns.Where(field => field.Name != side && field.Name != top && field.Kind != FieldKind.Text && field.Name != "acquired")
        : [];

    public static IEnumerable<string> NamesFor(TableSchema table) => Fields(table).Select(field => $"{table.Name}.{field.Name}");

    /// <summary>
    /// A table of the two ids and the value. Once the document has its lists, they tell margins, totals and which edge is which.
    /// </summary>
    public Table Finish(Schema schema)
    {
        string[] candidates = [.. table.Columns.Take(2).SelectMany(column => References.Candidates(table.Name, column))];
        TableSchema[] owners = [.. schema.Tables.Where(other => candidates.Contains(other.Name))];
        HashSet<string> listed = [.. table.Columns.Take(2).SelectMany(column => References.IdsFor(table.Name, column, document) ?? [])];
        HashSet<string> totals = [.. sideIds.Concat(topIds).Where(id => !listed.Contains(id) && Vocabulary.MaySaySummary(id))];
        (string Id, int Edge)[] named =
        [
            .. from edge in topIds.Select(id => (Id: id, Edge: 1)).Concat(sideIds.Select(id => (Id: id, Edge: 0)))
               where !listed.Contains(edge.Id) && owners.Any(owner => Margins.FieldOf(edge.Id, owner) is not null)
               select edge,
        ];
        HashSet<string> outside = [.. totals, .. named.Select(edge => edge.Id)];
        HashSet<string> margins = [.. named.Where(edge => Margins.Take(edge.Id, MarginOf(edge.Id, edge.Edge, outside), owners, document))
            .Select(edge => edge.Id)];
        if (totals.Count > 0)
        {
            document.Notes.Add($"The totals under {Words.Ids(totals, 5)} in {sheet.Label} were not read.");
        }

        margins.UnionWith(totals);
        Table pairs = margins.Count == 0 ? table : table.Without(
            [.. table.RowsWhere(row => margins.Contains(table[row, 0].ToString()) || margins.Contains(table[row, 1].ToString()))]);
        if (PairTables.Turn(pairs, (table.Columns[0], table.Columns[1]), sideIds.Except(margins), topIds.Except(margins), document))
        {
            document.Notes.Add($"{sheet.Label} was read with '{pairs.Columns[0]}' down the side and '{pairs.Columns[1]}' across the top.");
        }

        WarnOfZeros(pairs);
        return pairs;
    }

    /// <summary>A row of names below the figures starts another matrix, as for the second leg of a journey.</summary>
    private bool IsAnotherHeader(SheetRow row, int side) =>
        table.RowCount > 0 && Field.Kind != FieldKind.Formula
        && (row[side].IsBlank || row[side].Text?.AsSpan().ContainsAny('\\', '/') == true) && row.Filled(side + 1) > 1
        && row.Cells.Skip(side + 1)
        .All(cell => cell.IsBlank || (cell.Text is { } text && NumberText.Parse(text) == default && !Vocabulary.SaysNothing(text)));

    private List<(string Id, Cell Value, string Place)> MarginOf(string title, int edge, HashSet<string> outside) =>
    [
        .. from row in table.RowsWhere(row => table[row, edge].Text == title && !outside.Contains(table[row, 1 - edge].ToString()))
           select (table[row, 1 - edge].ToString(), table[row, 2], table.Place(row, 2)),
    ];

    /// <summary>
    /// Zeros often stand for "no route". They do not where they are few, fill a dummy's row or column, join a place to itself, or
    /// fill the half of a table of distances.
    /// </summary>
    private void WarnOfZeros(Table pairs)
    {
        List<int> zeros = pairs.Name is "routes" or "inbound" && Field.Name is "cost" or "distance"
            ? pairs.RowsWhere(row => pairs[row, 2].Number == 0 && pairs[row, 0].Text != pairs[row, 1].Text)
            : [];
        if (20 * zeros.Count < pairs.RowCount || zeros.Count == 0
            || (Field.Name == "distance" && 2 * zeros.Count == sideIds.Count * (sideIds.Count - 1) && sideIds.SetEquals(topIds)))
        {
            return;
        }

        List<int> priced = pairs.RowsWhere(row => pairs[row, 2].Number != 0);
        HashSet<string?> sides = [.. priced.Select(row => pairs[row, 0].Text)], tops = [.. priced.Select(row => pairs[row, 1].Text)];
        zeros.RemoveAll(row => !sides.Contains(pairs[row, 0].Text) || !tops.Contains(pairs[row, 1].Text));
        if (zeros is [int first, ..])
        {
            document.Warnings.Add($"{sheet.Label} has {Words.Count(zeros.Count, "zero")}, each read as a route with a {Field.Name} of 0. "
                + $"The first is {pairs.Place(first, 2)}. If there is no such route, leave the cell blank.");
        }
    }

    /// <summary>Whether an id is called a total, and the first of its values is the sum of the others in line with it.</summary>
    private bool IsTotal(string id, int edge)
    {
        if (!Vocabulary.MaySaySummary(id) || table.RowsWhere(row => table[row, edge].Text == id) is not [int first, ..])
        {
            return false;
        }

        double total = table[first, 2].Number ?? double.NaN;
        double all = table.RowsWhere(row => table[row, 1 - edge].Text == table[first, 1 - edge].Text).Sum(row => table[row, 2].Number ?? 0);
        return Math.Abs(all - (2 * total)) <= 1e-3 * Math.Abs(total);
    }

    /// <summary>A value that is merged across columns holds for each of them.</summary>
    private SheetRow Spread(SheetRow row, int side)
    {
        int merged = Enumerable.Range(0, row.Cells.Length)
            .FirstOrDefault(column => column > side && sheet.Spans.ContainsKey((row.Number, column)) && !row[column].IsBlank);
        if (merged > 0 && told.Add("merged"))
        {
            document.Notes.Add($"A merged cell was read for each column that it spans. The first is {sheet.Place(row.Number, merged)}.");
        }

        return sheet.Spread(row, side + 1);
    }

    private bool HoldsValue(SheetRow row, int column, SheetRow header)
    {
        if (row[column].Text is not { } text || (char.IsAsciiDigit(text[^1]) && !header[column].IsBlank && !IsRemarks(header[column])))
        {
            return !row[column].IsBlank;
        }

        if ((header[column].IsBlank || IsRemarks(header[column])) && NumberText.Parse(text) == default)
        {
            if (told.Add(Sheet.Letters(column)))
            {
                document.Notes.Add($"The remarks in column {Sheet.Letters(column)} of {sheet.Label} were not read.");
            }

            return false;
        }

        bool isNothing = Vocabulary.SaysNothing(text) && !(Field.Kind == FieldKind.Formula && text == "x");
        if (isNothing && told.Add($"'{text}"))
        {
            document.Notes.Add($"'{text}' was read as a blank cell, and not as 0. The first is {sheet.Place(row.Number, column)}.");
        }

        return !isNothing;

        static bool IsRemarks(Cell name) =>
            name.Text is ['n' or 'N' or 'c' or 'C' or 'r' or 'R', .., >= 'A']
                && NoteHeaders.Contains(name.Text, StringComparer.OrdinalIgnoreCase);
    }
}
