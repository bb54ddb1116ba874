using Lineup.Formats.Tables;

namespace Lineup.Formats.Sheets;

/// <summary>A worksheet or a CSV file as it was typed: rows of cells, with no header found and no type given yet.</summary>
/// <param name="Name">The name that says which table it holds.</param>
/// <param name="Label">What messages call it, such as <c>sheet 'Jobs'</c> or <c>jobs.csv</c>.</param>
/// <param name="Rows">Its rows that are not blank, read as they are enumerated. Text is trimmed.</param>
internal sealed record Sheet(string Name, string Label, IEnumerable<SheetRow> Rows)
{
    private const int MostAboveHeader = 40;

    /// <summary>The separator of a CSV file; <see langword="null"/> for a worksheet.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether its rows were picked from a file that holds every table.</summary>
    public bool SharesFile { get; init; }

    /// <summary>Whether it was named with <c>--table</c>, and so was not made for Lineup.</summary>
    public bool IsForeign { get; init; }

    /// <summary>Names a row or a cell, where the user's file is laid out otherwise than these rows.</summary>
    public Func<int, int?, string>? Locate { get; init; }

    /// <summary>For each cell that is merged across columns, the last of them.</summary>
    public IReadOnlyDictionary<(int Row, int Column), int> Spans { get; init; } = new Dictionary<(int Row, int Column), int>();

    /// <summary>The row with each merged cell, from a column on, repeated in the columns that it spans.</summary>
    public SheetRow Spread(SheetRow row, int from = 0)
    {
        var cells = new List<Cell>();
        for (int column = 0; column < row.Cells.Length; column = cells.Count)
        {
            int last = column < from ? column : Spans.GetValueOrDefault((row.Number, column), column);
            cells.AddRange(Enumerable.Repeat(row[column], last - column + 1));
        }

        return row with { Cells = [.. cells] };
    }

    /// <summary>The first rows of a sheet that may be no table at all; none if it cannot be read.</summary>
    public IReadOnlyList<SheetRow> Glance()
    {
        try
        {
            return [.. Rows.Take(MostAboveHeader)];
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    /// <summary>A cell as Excel names it, or a row. The column counts from 0.</summary>
    public string Place(int? row, int? column) =>
        row is null ? Label
        : Locate?.Invoke(row.Value, column) ?? (column is { } index ? $"{Label}, cell {Letters(index)}{row}" : $"{Label}, row {row}");

    /// <summary>A warning for each way in which rows that were read had been set aside.</summary>
    public IEnumerable<string> WarnOf(IEnumerable<SheetRow> setAside) =>
        from rows in setAside.GroupBy(row => row.SetAside)
        let names = Words.List(rows.Select(row => $"'{row[row.First]}' (row {row.Number})"), 3)
        select $"{Label} has {Words.Count(rows.Count(), "row")} {rows.Key}, read like the others: {names}. Delete what should not count.";

    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    /// <summary>The first rows, among which a header is sought, and an enumeration of all the rows from the first.</summary>
    public (IReadOnlyList<SheetRow> Top, IEnumerable<SheetRow> All) Peek()
    {
        IEnumerator<SheetRow> rows = Rows.GetEnumerator();
        var top = new List<SheetRow>();
        while (top.Count < MostAboveHeader && rows.MoveNext())
        {
            top.Add(rows.Current);
        }

        return (top, top.Concat(Rest()));

        IEnumerable<SheetRow> Rest()
        {
            using (rows)
            {
                while (rows.MoveNext())
                {
                    yield return rows.Current;
                }
            }
        }
    }
}

/// <summary>A row with its number in the sheet, from 1.</summary>
internal readonly record struct SheetRow(int Number, Cell[] Cells)
{
    /// <summary>The column of the first cell that is not blank.</summary>
    public int First => Array.FindIndex(Cells, cell => !cell.IsBlank);

    /// <summary>Whether a cell has a formula such as SUM over other rows of its own column.</summary>
    public bool SumsItsColumn { get; init; }

    /// <summary>How its owner set it aside, in words: <c>hidden</c> or <c>struck out</c>.</summary>
    public string? SetAside { get; init; }

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : default;

    /// <summary>How many cells are not blank, from a column on.</summary>
    public int Filled(int from = 0) => Cells.Skip(from).Count(cell => !cell.IsBlank);
}
