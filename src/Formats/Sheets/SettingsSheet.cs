using Lineup.Formats.Meaning;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>The sheet of name and value rows. It may have a header, a title, and remarks beside the values.</summary>
internal sealed class SettingsSheet(Sheet sheet)
{
    private readonly SheetRow[] rows = [.. sheet.Rows.Take(InputLimits.Names + 1)];
    private readonly List<(string Name, string Place, bool IsList, Table Values)> read = [];

    public Setting? Problem => rows.Where(row => row.Filled() > 1 && Names.Same(NameOf(row), "problem"))
        .Select(row => new Setting("problem", row[row.First + 1]) { Place = sheet.Place(row.Number, row.First + 1) }).FirstOrDefault();

    /// <summary>The settings, once <see cref="Read"/> has run and the values are settled.</summary>
    public IEnumerable<Setting> Settings => read.Select(setting =>
        new Setting(setting.Name, [.. Enumerable.Range(0, setting.Values.RowCount).Select(row => setting.Values[row, 0])],
            setting.IsList)
        { Place = setting.Place });

    /// <summary>Whether each of its rows gives a setting that another sheet does not.</summary>
    public bool OnlyAddsTo(SettingsSheet other, Schema schema)
    {
        var headers = new Headers("settings", schema.Settings);
        return WithoutRemarkColumn(WithListsAcross(headers)) is [_, ..] named
            && named.All(row => headers.FieldOf(NameOf(row)) is { } field && other.read.TrueForAll(known => known.Name != field.Name));
    }

    /// <param name="schema">The settings to expect.</param>
    /// <param name="values">Gives the values their types.</param>
    /// <param name="document">Where to say what was passed over.</param>
    /// <param name="isName">Whether another sheet holds a text as it is, so that it is one name though it has a comma.</param>
    public void Read(Schema schema, SheetValues values, Document document, Func<string, bool> isName)
    {
        string[] known = [.. schema.Settings.Select(field => field.Name)];
        var headers = new Headers("settings", schema.Settings);
        List<string> notes = document.Notes;
        document.Warnings.AddRange(sheet.WarnOf(rows.Where(row => row.SetAside is not null && row.Filled() > 1)));
        foreach (SheetRow typed in WithoutRemarkColumn(WithListsAcross(headers)))
        {
            string name = NameOf(typed);
            Field? field = headers.FieldOf(name);

            // A row's only value is its setting's, though it has slipped by a cell.
            int slip = field?.Kind != FieldKind.Text && typed.Filled() == 2 && IsValue(typed[typed.First + 2]) ? 1 : 0;
            SheetRow row = slip == 0 ? typed : typed with { Cells = [.. typed.Cells.Where((_, column) => column != typed.First + 1)] };
            if (field is null && read.Count == 0 && Names.Closest(name, known) is null)
            {
                bool mayMatter = row.Cells.Skip(row.First + 1).Any(IsValue) && !Vocabulary.NamesAnIdentifier(name)
                    && Names.Key(name) is not ("version" or "revision");
                (mayMatter ? document.Warnings : notes).Add(
                    $"'{name}' ({sheet.Place(row.Number, row.First)}) is not a setting, and was not read."
                    + (mayMatter ? $" The settings are: {string.Join(", ", known)}." : ""));
                continue;
            }

            // A second number is no remark: it stays, to be refused.
            bool isList = field?.Kind == FieldKind.TextList;
            bool isText = field?.Kind is null or FieldKind.Text;
            Cell[] cells = [.. row.Cells.Skip(row.First + 1)
                .TakeWhile((cell, index) => !cell.IsBlank && (index == 0 || isList || (!isText && IsNumber(cell))))];
            string? beside = cells.Length == 1 && field?.IsNumeric == true ? row[row.First + 2].Text : null;
            string unit = beside is not null && Unit.Parse(beside, Kinds.Of("settings", field!), isWhole: true) is not null
                ? $" ({beside})" : "";
            if (row.Filled(row.First + 1) > cells.Length + (unit == "" ? 0 : 1))
            {
                int column = Array.FindIndex(row.Cells, row.First + 1 + cells.Length, cell => !cell.IsBlank);
                bool isLost = (cells.Length == 0 || isList) && (IsValue(row[column]) || (isList && cells.Length == 0));
                (isLost ? document.Warnings : notes).Add(
                    $"'{row[column]}' ({sheet.Place(row.Number, column)}) stands apart from the value of {field?.Name ?? name}, "
                    + $"and was not read.{(isLost ? " If it is the value, move it next to the name." : "")}");
            }

            if (isList && cells is [{ Text: { } list }] && list.AsSpan().ContainsAny(",;\n") && !isName(list))
            {
                cells = [.. list.Split([',', ';', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(
                    Cell.OfText)];
                notes.Add($"'{list}' ({sheet.Place(row.Number, row.First + 1)}) was read as a list of {cells.Length}.");
            }

            string place = sheet.Place(row.Number, row.First + (field is null ? 0 : 1 + slip));
            if (field?.Name == "periods" && cells is [var one] && Periods.Expand(one.ToString()) is { } periods
                && (IsNumber(one) || !isName(one.ToString())))
            {
                cells = [.. periods.Select(Cell.OfText)];
                (IsNumber(one) ? document.Warnings : notes).Add(
                    $"'{one}' ({place}) was read as {periods.Length} periods, from {periods[0]} to {periods[^1]}."
                    + (IsNumber(one) ? " List them to be sure." : ""));
            }

            var table = new Table(name) { Locate = (_, _) => place };
            var figure = new Figure("settings", field ?? new Field(name, FieldKind.Text, ""), table, table.AddColumn(name));
            Action<int, Cell> fill = values.Filler(sheet, figure, Headers.UnitText(name) == "" ? name + unit : name);
            Array.ForEach(cells, cell => fill(table.AddRow(), cell));
            if (cells.Length > 0 || field is null)
            {
                read.Add((field?.Name ?? name, place, isList, table));
            }
        }
    }

    /// <summary>
    /// The rows that have a name and a value. A list that is typed down its column, with or without its name, becomes one row.
    /// </summary>
    private SheetRow[] WithListsAcross(Headers headers)
    {
        InputLimits.CheckNames("'settings'", rows.Length, "rows");
        var joined = new List<SheetRow>();
        int next = 0;
        foreach (SheetRow row in rows)
        {
            if (row.Number == next && joined[^1] is var list && !row[list.First + 1].IsBlank
                && (row.First == list.First + 1 || Names.Same(NameOf(row), NameOf(list))))
            {
                joined[^1] = list with { Cells = [.. list.Cells.Take(list.First), .. Run(list, list.First), row[list.First + 1]] };
                next++;
                continue;
            }

            joined.Add(row);
            next = headers.FieldOf(NameOf(row))?.Kind == FieldKind.TextList && row[row.First + 2].IsBlank
                ? row.Number + 1
                : 0;
        }

        return [.. joined.Where(row => row.Filled() > 1)];

        static IEnumerable<Cell> Run(SheetRow row, int from) => row.Cells.Skip(from).TakeWhile(cell => !cell.IsBlank);
    }

    /// <summary>
    /// The rows below the header, cut at a column that is headed apart from the values. One that stands right beside them
    /// cannot be told from the second value of a list.
    /// </summary>
    private static SheetRow[] WithoutRemarkColumn(SheetRow[] rows)
    {
        int end = rows.Where(IsHeader).Take(1)
            .Select(header => header[header.First + 2].IsBlank
                ? Array.FindIndex(header.Cells, header.First + 2, cell => !cell.IsBlank)
                : -1).FirstOrDefault();
        return [.. rows.Where(row => !IsHeader(row)).Select(row => end > 0 ? row with { Cells = [.. row.Cells.Take(end)] } : row).Where(
            row => row.Filled() > 1)];
    }

    private static bool IsNumber(Cell cell) => cell.Number is not null || NumberText.Parse(cell.ToString()) != default;

    private static bool IsValue(Cell cell) => !cell.IsDate && (IsNumber(cell) || CellValues.AsFlag(cell) is not null);

    private static bool IsHeader(SheetRow row) =>
        Names.Key(row[row.First].ToString()) is "name" or "setting" or "settings" or "key" or "parameter"
            && Names.Key(row[row.First + 1].ToString()) is "value" or "values";

    private static string NameOf(SheetRow row)
    {
        const string Group = "options.";
        string name = row[row.First].ToString().TrimEnd(':');
        return name.StartsWith(Group, StringComparison.OrdinalIgnoreCase) ? name[Group.Length..] : name;
    }
}
