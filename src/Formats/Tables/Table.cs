namespace Lineup.Formats.Tables;

/// <summary>Named columns of cells. A cell that was never set is blank.</summary>
internal sealed class Table(string name)
{
    private readonly List<string> columns = [];
    private readonly List<CellColumn> cells = [];

    public string Name => name;

    public IReadOnlyList<string> Columns => columns;

    public int RowCount { get; private set; }

    /// <summary>
    /// Names the place of a row (from 0) and a column in the user's file, such as a sheet and cell. Either may be absent.
    /// </summary>
    public Func<int?, int?, string?>? Locate { get; set; }

    /// <summary>Whether it was not made for Lineup, so that a header like a field's name is no misspelling.</summary>
    public bool IsForeign { get; set; }

    /// <summary>The headers of the columns that no field takes and that hold figures, or yes and no.</summary>
    public HashSet<string> UnreadFigures { get; } = [];

    /// <summary>The columns that are the planner's own, which JSON keeps in each row's <c>attributes</c>.</summary>
    public HashSet<string> Own { get; } = [];

    public IEnumerable<string> OwnInOrder => columns.Where(Own.Contains);

    public Cell this[int row, int column]
    {
        get => cells[column][row];
        set => cells[column][row] = value;
    }

    /// <summary>A table with a row for each item. Columns that are blank throughout stay in it.</summary>
    public static Table From<T>(string name, IEnumerable<T> items, params (string Name, Func<T, Cell> Value)[] columns)
    {
        var table = new Table(name);
        foreach ((string column, _) in columns)
        {
            table.AddColumn(column);
        }

        foreach (T item in items)
        {
            int row = table.AddRow();
            for (int column = 0; column < columns.Length; column++)
            {
                table[row, column] = columns[column].Value(item);
            }
        }

        return table;
    }

    /// <summary>A table with the same cells, which can be changed without touching this one.</summary>
    public Table Copy(string? rename = null)
    {
        var copy = new Table(rename ?? name) { RowCount = RowCount, Locate = Locate, IsForeign = IsForeign };
        copy.UnreadFigures.UnionWith(UnreadFigures);
        copy.Own.UnionWith(Own);
        copy.columns.AddRange(columns);
        copy.cells.AddRange(cells.Select(values => values.Copy()));
        return copy;
    }

    public int AddColumn(string column)
    {
        InputLimits.CheckTable(name, RowCount, columns.Count + 1);
        columns.Add(column);
        cells.Add(new CellColumn());
        return columns.Count - 1;
    }

    /// <exception cref="InvalidInputException">The table is past <see cref="InputLimits"/>.</exception>
    public int AddRow()
    {
        InputLimits.CheckTable(name, RowCount + 1, columns.Count);
        return RowCount++;
    }

    public void Rename(int column, string to) => columns[column] = to;

    /// <summary>The table without some rows. The others keep their places in the user's file.</summary>
    public Table Without(HashSet<int> rows)
    {
        List<int> kept = RowsWhere(row => !rows.Contains(row));
        Table rest = From(name, kept, [.. columns.Select((column, index) => (column, (Func<int, Cell>)(row => this[row, index])))]);
        rest.Locate = (row, column) => row is { } index && index < kept.Count ? Place(kept[index], column) : Locate?.Invoke(null, column);
        rest.IsForeign = IsForeign;
        rest.UnreadFigures.UnionWith(UnreadFigures);
        rest.Own.UnionWith(Own);
        return rest;
    }

    public List<int> RowsWhere(Func<int, bool> test)
    {
        var rows = new List<int>();
        for (int row = 0; row < RowCount; row++)
        {
            if (test(row))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>The cells of a column; none if it is absent.</summary>
    public IEnumerable<Cell> Cells(string column) =>
        IndexOf(column) is >= 0 and var index ? Enumerable.Range(0, RowCount).Select(row => this[row, index]) : [];

    public IEnumerable<string> Texts(string column) => Cells(column).Select(cell => cell.ToString());

    /// <summary>The place of a row or a cell in the user's file, or else the row's number.</summary>
    public string Place(int row, int? column) => Locate?.Invoke(row, column) ?? $"row {row + 1}";

    /// <summary>The names of the columns, and then each row.</summary>
    public IEnumerable<Cell[]> Lines()
    {
        yield return [.. columns.Select(column => (Cell)column)];
        for (int row = 0; row < RowCount; row++)
        {
            var line = new Cell[columns.Count];
            for (int column = 0; column < line.Length; column++)
            {
                line[column] = this[row, column];
            }

            yield return line;
        }
    }

    /// <summary>The column of that name in any case or spacing, or -1.</summary>
    public int IndexOf(string column) =>
        columns.IndexOf(column) is >= 0 and var exact ? exact : columns.FindIndex(known => Names.Same(known, column));
}
