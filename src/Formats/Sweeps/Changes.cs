using System.Globalization;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Applies changes to a copy of a document. Tables that do not change are shared with the original.</summary>
internal static class Changes
{
    /// <exception cref="InvalidInputException">A change names nothing that the instance has, or would change nothing.</exception>
    public static Document Apply(Document original, Schema schema, IEnumerable<Change> changes)
    {
        var copy = new Document
        {
            Settings = [.. original.Settings],
            Tables = [.. original.Tables],
            Notes = original.Notes,
            Warnings = original.Warnings,
            Units = original.Units,
            Mentioned = original.Mentioned,
            MayHoldNotes = original.MayHoldNotes,
        };
        foreach (Change change in changes)
        {
            if (change.Table is null)
            {
                ChangeSetting(copy, schema, change);
            }
            else
            {
                ChangeColumn(copy, schema, change, change.Table);
            }
        }

        return copy;
    }

    private static void ChangeSetting(Document document, Schema schema, Change change)
    {
        Field field = Find([.. schema.Settings, .. Schema.Options], field => field.Name, change.Target, "setting", change);
        Setting? old = document.FindSetting(field.Name);
        IReadOnlyList<Cell> values = change.Factor is null
            ? change.Values
            : [Scale(old?.Values is [var value] ? value : default, field, change)];
        if (change.Factor is not null && values[0].IsBlank)
        {
            throw Refuse(change, "The base has no value to scale. Use set instead.");
        }

        document.Settings.RemoveAll(setting => ReferenceEquals(setting, old));
        if (values.Any(cell => !cell.IsBlank))
        {
            document.Settings.Add(new Setting(field.Name, values, field.Kind == FieldKind.TextList));
        }
    }

    private static void ChangeColumn(Document document, Schema schema, Change change, string name)
    {
        TableSchema shape = Find(schema.Tables, table => table.Name, name, "table", change);
        Table old = document.FindTable(shape.Name) ?? throw Refuse(change, "The base has no such table. Add it to the base first.");
        IEnumerable<Cell> parameters = (shape.ColumnsFrom is null ? null : document.FindSetting(shape.ColumnsFrom))?.Values ?? [];
        Field[] fields = [.. shape.Columns, .. parameters.Select(parameter => new Field(parameter.ToString(), FieldKind.Number, ""))];
        Field field = Find(fields, field => field.Name, change.Target, "column", change);
        int[] rows = MatchingRows(old, fields, change);

        Table table = old.Copy();
        int column = table.IndexOf(field.Name) is >= 0 and var found ? found : table.AddColumn(field.Name);
        foreach (int row in rows)
        {
            table[row, column] = change.Factor is null ? change.Values[0] : Scale(table[row, column], field, change);
        }

        if (change.Factor is not null && rows.All(row => table[row, column].IsBlank))
        {
            throw Refuse(change, "The rows have no value to scale. Use set instead.");
        }

        document.Tables[document.Tables.IndexOf(old)] = table;
    }

    private static int[] MatchingRows(Table table, Field[] fields, Change change)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
        foreach ((string name, IReadOnlyList<Cell> values) in change.Where)
        {
            // The table may also have a column of the planner's own, such as a region, which the problem does not read.
            Field field = Find(
                [.. fields, .. table.Columns.Select(own => new Field(own, FieldKind.Text, ""))],
                field => field.Name,
                name,
                "column",
                change);
            int column = table.IndexOf(field.Name);
            string[] keys = [.. Enumerable.Range(0, table.RowCount).Select(row => Key(column < 0 ? default : table[row, column], field))];
            HashSet<string> wanted = [.. values.Select(value => Key(value, field))];
            if (wanted.Except(keys).ToArray() is [_, ..] absent)
            {
                throw Refuse(change, $"No row has {Words.Ids(absent)} in {field.Name}. Correct the where.");
            }

            rows = rows.Where(row => wanted.Contains(keys[row]));
        }

        return rows.ToArray() is [_, ..] matching ? matching : throw Refuse(change, "No row matches all of the where. Correct it.");
    }

    /// <summary>A cell as its column reads it, so that equal values match however they are written.</summary>
    private static string Key(Cell cell, Field field) => field.Kind switch
    {
        FieldKind.Flag when (cell.IsBlank ? false : CellValues.AsFlag(cell)) is { } flag => ((Cell)flag).ToString(),
        not FieldKind.Text when CellValues.AsNumber(cell) is { } number => ((Cell)number).ToString(),
        _ => cell.ToString(),
    };

    /// <summary>A blank stands for the field's default: 0 and "none" stay blank, and any other default is scaled.</summary>
    private static Cell Scale(Cell cell, Field field, Change change)
    {
        double factor = change.Factor.GetValueOrDefault();
        if (field.Kind is not (FieldKind.Number or FieldKind.WholeNumber or FieldKind.Formula))
        {
            throw Refuse(change, "It is not a number, so it cannot be scaled. Use set instead.");
        }

        if ((cell.IsBlank ? field.Default : CellValues.AsNumber(cell)) is not { } number)
        {
            return cell.IsBlank ? cell : FormattableString.Invariant($"({factor:R}) * ({cell})");
        }

        // 10 × 1.1 is 11 to a planner, and a whole-number setting or a tight limit must see it so.
        return double.Parse((number * factor).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static T Find<T>(IReadOnlyList<T> known, Func<T, string> nameOf, string name, string kind, Change change)
        where T : class
    {
        if (known.FirstOrDefault(item => Names.Same(nameOf(item), name)) is { } found)
        {
            return found;
        }

        string[] names = [.. known.Select(nameOf).DistinctBy(Names.Key)];
        throw Refuse(change, $"There is no {kind} '{name}' to change. {Names.Remedy(name, names)}");
    }

    private static InvalidInputException Refuse(Change change, string message) =>
        new([new InputFault(change.Table ?? "settings", null, change.Target, message)]);
}
