namespace Lineup.Formats.Tables;

/// <summary>
/// Reads the values of one row, or of the settings. A bad value is reported and read as a stand-in (NaN, blank or
/// false), so that reading goes on and every fault is found in one pass.
/// </summary>
/// <param name="table">The table's name, for faults.</param>
/// <param name="find">The cell of a row and a column.</param>
/// <param name="faults">Where faults go.</param>
internal sealed class RowReader(string table, Func<int?, string, Cell> find, FaultList faults)
{
    /// <summary>The row being read, from 0, or <see langword="null"/> for the settings.</summary>
    public int? Row { get; set; }

    /// <summary>The names of the table's own columns.</summary>
    public string[] Own { get; init; } = [];

    /// <summary>The row's values in the planner's own columns, if it has any.</summary>
    public Dictionary<string, object>? Attributes() => Own.Length == 0 ? null : Own.Where(Has).ToDictionary(
        column => column,
        column => find(Row, column) is var cell && cell.Number is { } number ? number : cell.Flag ?? (object)cell.ToString());

    public bool Has(string column) => !find(Row, column).IsBlank;

    public string Text(string column) => OptionalText(column) ?? Missing(column, "");

    /// <summary>The row's id, or its number if it has none.</summary>
    public string IdOrNumber() =>
        OptionalText("id") ?? (Row.GetValueOrDefault() + 1).ToString(System.Globalization.CultureInfo.InvariantCulture);

    public string? OptionalText(string column) => Find(column) is { IsBlank: false } cell ? cell.ToString() : null;

    public double Number(string column) => OptionalNumber(column) ?? Missing(column, double.NaN);

    public double? OptionalNumber(string column)
    {
        Cell cell = Find(column);
        return cell.IsBlank ? null : CellValues.AsNumber(cell) ?? Refuse(column, CellValues.WhyNoNumber(cell), double.NaN);
    }

    public int? OptionalWholeNumber(string column) => OptionalNumber(column) switch
    {
        null => null,
        double value when double.IsInteger(value) && Math.Abs(value) <= int.MaxValue => (int)value,
        double value => Refuse<int?>(column, $"{Words.Number(value)} is not a whole number of a usable size. Write one such as 12.", null),
    };

    public bool Flag(string column)
    {
        Cell cell = Find(column);
        return !cell.IsBlank
            && (CellValues.AsFlag(cell) ?? Refuse(column, $"'{cell}' is neither true nor false. Write one of them.", false));
    }

    /// <summary>Reports a fault in a cell of this row, and gives the stand-in.</summary>
    public T Refuse<T>(string column, string message, T standIn)
    {
        faults.Add(table, Row, column, message);
        return standIn;
    }

    private Cell Find(string column)
    {
        Cell cell = find(Row, column);
        return cell.Flaw is { } flaw ? Refuse(column, flaw, cell) : cell;
    }

    private T Missing<T>(string column, T standIn) => Refuse(column, "The value is missing. Fill it in.", standIn);
}
