using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>Gathers a worksheet's cells, row by row, from any kind of workbook. Rows count from 1 and columns from 0.</summary>
internal sealed class Grid(string name)
{
    private const int TallestMerge = 10_000;
    private readonly List<SheetRow> rows = [];
    private readonly List<Cell> cells = [];
    private readonly List<(int Top, int Left, int Bottom, int Right)> merges = [];
    private long held;

    /// <summary>Whether a cell of the current row is a formula over its own column.</summary>
    public bool SumsItsColumn { get; set; }

    /// <summary>Whether a cell of the current row is struck out.</summary>
    public bool IsStruck { get; set; }

    public void Add(int column, Cell cell)
    {
        if (cell.IsBlank)
        {
            return;
        }

        while (cells.Count <= column)
        {
            InputLimits.CheckTable(name, 0, column + 1);
            cells.Add(default);
        }

        cells[column] = cell;
    }

    public void EndRow(int number, bool isHidden, int repeats = 1)
    {
        for (int repeat = 0; repeat < repeats && cells.Count > 0; repeat++)
        {
            InputLimits.CheckTable(name, rows.Count, 0);
            InputLimits.CheckCells(name, held += cells.Count);
            rows.Add(new SheetRow(number + repeat, [.. cells])
            {
                SumsItsColumn = SumsItsColumn,
                SetAside = IsStruck ? "struck out" : isHidden ? "hidden" : null,
            });
        }

        cells.Clear();
        (SumsItsColumn, IsStruck) = (false, false);
    }

    public void Merge(int top, int left, int bottom, int right)
    {
        if (bottom - top < TallestMerge)
        {
            InputLimits.CheckTable(name, 0, right + 1);
            InputLimits.CheckCells(name, held += (long)(bottom - top + 1) * (bottom > top ? left + 1 : 1));
            merges.Add((top, left, bottom, right));
        }
    }

    public Sheet ToSheet()
    {
        var spans = new Dictionary<(int Row, int Column), int>();
        foreach ((int top, int left, int bottom, int right) in merges.Where(merge => merge.Right > merge.Left))
        {
            InputLimits.CheckTable(name, spans.Count + bottom - top, 1);
            for (int row = top; row <= bottom; row++)
            {
                spans[(row, left)] = right;
            }
        }

        return new Sheet(name, $"sheet '{name}'", merges.Exists(merge => merge.Bottom > merge.Top) ? FilledDown() : rows) { Spans = spans };
    }

    /// <summary>A cell that is merged down several rows holds for each of them.</summary>
    private List<SheetRow> FilledDown()
    {
        var byNumber = rows.DistinctBy(row => row.Number).ToDictionary(row => row.Number);
        foreach ((int top, int left, int bottom, _) in merges)
        {
            Cell value = byNumber.TryGetValue(top, out SheetRow first) ? first[left] : default;
            for (int number = top + 1; number <= bottom && !value.IsBlank; number++)
            {
                SheetRow row = byNumber.GetValueOrDefault(number, new SheetRow(number, []));
                Cell[] filled = row.Cells;
                Array.Resize(ref filled, Math.Max(filled.Length, left + 1));
                filled[left] = value;
                byNumber[number] = row with { Cells = filled };
            }
        }

        return [.. byNumber.Values.OrderBy(row => row.Number)];
    }
}
