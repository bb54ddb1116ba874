using Lineup.Formats.Tables;
using Lineup.Rules;

namespace Lineup.Formats.Sweeps;

/// <summary>The rows of a table that the <c>where</c> of a change picks.</summary>
internal static class RowFilter
{
    /// <param name="table">The table.</param>
    /// <param name="columns">Its fields, and the planner's own columns.</param>
    /// <param name="periods">The instance's periods in order, if it has any.</param>
    /// <param name="change">The change.</param>
    /// <exception cref="InvalidInputException">It names what the table does not have, or picks no row.</exception>
    public static int[] Of(Table table, Field[] columns, IReadOnlyList<Cell> periods, Change change)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
        foreach ((string name, IReadOnlyList<Cell> values) in change.Where)
        {
            Field field = change.Find(columns, field => field.Name, name, "column");
            string[] keys = [.. CellsOf(table, field).Select(cell => AsRead(cell, field).ToString())];
            HashSet<string> wanted = [.. values.Select(value => AsRead(value, field).ToString())];
            if (wanted.Except(keys).ToArray() is [_, ..] absent)
            {
                throw change.Refusal($"No row has {Words.Ids(absent)} in {field.Name}. Correct the where.");
            }

            rows = rows.Where(row => wanted.Contains(keys[row]));
        }

        try
        {
            rows = change.Condition is { } text ? rows.Where(Parse(text, table, columns, periods)) : rows;
            return rows.ToArray() is [_, ..] matching ? matching : throw change.Refusal("No row matches all of the where. Correct it.");
        }
        catch (FormatException malformed)
        {
            throw change.Refusal($"The where cannot be used. {malformed.Message}");
        }
    }

    private static Func<int, bool> Parse(string text, Table table, Field[] columns, IReadOnlyList<Cell> periods)
    {
        var source = new Source<int>(table.Name, table.Name, table.RowCount, row => row);
        var measure = new Measure<int>(table.Name, () => Enumerable.Range(0, table.RowCount)) { Own = Array.ConvertAll(columns, ColumnOf) };
        return new ConditionParser<int>(new RuleText(text), measure).Whole();

        Column<int> ColumnOf(Field field)
        {
            var values = new Lazy<Value[]>(() => [.. CellsOf(table, field)
                .Select(cell => AsRead(cell.IsBlank ? field.Default : cell, field))
                .Select(cell => Value.Of((object?)cell.Number ?? (object?)cell.Flag ?? cell.Text))]);
            bool isPeriod = field.Name == "period" && periods.Count > 0;
            return new Column<int>(field.Name, row => values.Value[row])
            {
                Source = source,
                Values = isPeriod ? new Lazy<Value[]>([.. periods.Select(period => (Value)period.ToString())]) : values,
                HoldsNames = true,
                IsOrdered = isPeriod,
            };
        }
    }

    private static IEnumerable<Cell> CellsOf(Table table, Field field) =>
        table.IndexOf(field.Name) < 0 ? Enumerable.Repeat(default(Cell), table.RowCount) : table.Cells(field.Name);

    /// <summary>A cell as its column reads it, so that equal values match however they are written.</summary>
    private static Cell AsRead(Cell cell, Field field) => field.Kind switch
    {
        FieldKind.Flag when (cell.IsBlank ? false : CellValues.AsFlag(cell)) is { } flag => flag,
        not FieldKind.Text when CellValues.AsNumber(cell) is { } number => number,
        _ => cell,
    };
}
