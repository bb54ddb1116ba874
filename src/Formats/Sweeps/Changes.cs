using System.Globalization;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>Applies changes to a copy of a document. Tables that do not change are shared with the original.</summary>
internal static class Changes
{
    /// <exception cref="InvalidInputException">A change names nothing that the instance has, or would change nothing.</exception>
    public static Document Apply(Document original, Schema schema, IReadOnlyList<Change> changes)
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

        foreach (Change change in changes.Where(change => change.Table is null))
        {
            RefuseIfOverridden(copy, schema, change);
        }

        return copy;
    }

    /// <summary>A setting that shares its name with a column stands for the rows of the first such table that have no figure.</summary>
    private static void RefuseIfOverridden(Document document, Schema schema, Change change)
    {
        TableSchema? shape = schema.Tables.FirstOrDefault(table => table.Columns.Any(field => Names.Same(field.Name, change.Target)));
        bool hasMoreRows = shape?.Name == "sizes" && document.IsOn("propose");

        // A transport's fixedCost is paid once, and is no default for its routes.
        if (shape is { Pair: null, Name: not ("routes" or "discounts") } && !hasMoreRows
            && document.FindTable(shape.Name)?.Cells(change.Target).ToArray() is [_, ..] cells
            && !Array.Exists(cells, cell => cell.IsBlank))
        {
            throw change.Refusal(
                $"Every row of {shape.Name} has its own figure, so the setting changes nothing. Change that column instead.");
        }
    }

    private static void ChangeSetting(Document document, Schema schema, Change change)
    {
        Field field = change.Find([.. schema.Settings, .. Schema.Options], field => field.Name, change.Target, "setting");
        Setting? old = document.FindSetting(field.Name);
        IReadOnlyList<Cell> values = change.Source is not null ? throw change.Refusal("Only a column can be copied to. Use set instead.")
            : change.Scales ? [Scale(old?.Values is [var value] ? value : default, 0, field, change)]
            : change.Values;
        if (change.Scales && values[0].IsBlank)
        {
            throw change.Refusal("The base has no value to scale. Use set instead.");
        }

        document.Settings.RemoveAll(setting => ReferenceEquals(setting, old));
        if (values.Any(cell => !cell.IsBlank))
        {
            document.Settings.Add(new Setting(field.Name, values, field.Kind == FieldKind.TextList));
        }
    }

    private static void ChangeColumn(Document document, Schema schema, Change change, string name)
    {
        TableSchema shape = change.Find(schema.Tables, table => table.Name, name, "table");
        Table old = document.FindTable(shape.Name) ?? throw change.Refusal("The base has no such table. Add it to the base first.");
        IEnumerable<Cell> parameters = (shape.ColumnsFrom is null ? null : document.FindSetting(shape.ColumnsFrom))?.Values ?? [];
        Field[] fields = [.. shape.Columns, .. parameters.Select(parameter => new Field(parameter.ToString(), FieldKind.Number, ""))];

        // The table may also have columns of the planner's own, such as a region. A rule may read those.
        Field[] all = [.. fields.UnionBy(old.Columns.Select(own => new Field(own, FieldKind.Formula, "")), field => Names.Key(field.Name))];
        Field field = change.Find(document.FindTable("rules") is null ? fields : all, field => field.Name, change.Target, "column");
        int[] rows = RowFilter.Of(old, all, document.FindSetting("periods")?.Values ?? [], change);
        int source = change.Source is { } copied ? old.IndexOf(change.Find(old.Columns, own => own, copied, "column")) : -1;

        Table table = old.Copy();
        int column = table.IndexOf(field.Name) is >= 0 and var found ? found : table.AddColumn(field.Name);
        foreach (int row in rows)
        {
            if (source >= 0 && table[row, source].IsBlank && !table[row, column].IsBlank)
            {
                throw change.Refusal(
                    $"{change.Source} is blank at {old.Place(row, source)}. Fill it in, or leave the row out with a where.");
            }

            table[row, column] = source >= 0 ? table[row, source]
                : change.Scales ? Scale(table[row, column], row, field, change)
                : change.Values[0];
        }

        if (change.Scales && rows.All(row => table[row, column].IsBlank))
        {
            throw change.Refusal("The rows have no value to scale. Use set instead.");
        }

        document.Tables[document.Tables.IndexOf(old)] = table;
    }

    /// <summary>A blank stands for the field's default: 0 and "none" stay blank, and any other default is scaled.</summary>
    private static Cell Scale(Cell cell, int row, Field field, Change change)
    {
        double factor = change.Factor ?? change.Draw!.FactorOf(row);
        if (field.Kind is not (FieldKind.Number or FieldKind.WholeNumber or FieldKind.Formula))
        {
            throw change.Refusal("It is not a number, so it cannot be scaled. Use set instead.");
        }

        if ((cell.IsBlank ? field.Default : CellValues.AsNumber(cell)) is not { } number)
        {
            return cell.IsBlank ? cell : FormattableString.Invariant($"({factor:R}) * ({cell})");
        }

        // 10 × 1.1 is 11 to a planner, and a whole-number setting or a tight limit must see it so.
        return double.Parse((number * factor).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
