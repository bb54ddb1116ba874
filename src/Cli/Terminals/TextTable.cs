using Lineup.Formats.Tables;

namespace Lineup.Cli.Terminals;

/// <summary>Prints a table in aligned columns, numbers to the right.</summary>
internal static class TextTable
{
    private const int WidestCell = 60;

    public static void Print(Terminal terminal, Table table, int mostRows = int.MaxValue)
    {
        int rows = Math.Min(table.RowCount, mostRows);
        string[][] columns = [.. table.Columns.Select((_, column) => Aligned(table, column, rows))];
        for (int line = 0; line <= rows; line++)
        {
            terminal.Print(("  " + string.Join("  ", columns.Select(cells => cells[line]))).TrimEnd());
        }

        if (rows < table.RowCount)
        {
            terminal.Print($"  ... and {Figures.Amount(table.RowCount - rows)} more");
        }
    }

    private static string[] Aligned(Table table, int column, int rows)
    {
        (string[] texts, bool isNumeric) = Figures.Column(table, column, rows);
        string[] cells = [.. texts.Prepend(table.Columns[column]).Select(text => Figures.Shorten(Terminal.Plain(text), WidestCell))];
        int width = cells.Max(cell => cell.Length);
        return [.. cells.Select(cell => isNumeric ? cell.PadLeft(width) : cell.PadRight(width))];
    }
}
