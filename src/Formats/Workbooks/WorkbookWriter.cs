using System.Drawing;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using Cell = Lineup.Formats.Tables.Cell;

namespace Lineup.Formats.Workbooks;

/// <summary>Writes a document as an Excel workbook, a row at a time. Text is stored as text, so it never runs as a formula.</summary>
internal static class WorkbookWriter
{
    private const int MostRows = 1_048_576;
    private const int LongestText = 32_767;
    private const int RowsMeasured = 200;

    /// <exception cref="InvalidInputException">A table has more rows than a sheet.</exception>
    public static void Write(Stream stream, Document document, Schema? schema)
    {
        if (document.Tables.Find(table => table.RowCount >= MostRows) is { } longest)
        {
            throw InputLimits.TooLarge($"'{longest.Name}' has {longest.RowCount} rows, and a sheet holds {MostRows - 1}. Write JSON or CSV instead.");
        }

        // The library is asynchronous throughout; on a stream in memory each of its calls completes at once.
        using var buffer = new MemoryStream();
        WriteAsync(buffer, document, schema).GetAwaiter().GetResult();
        buffer.WriteTo(stream);
    }

    private static async Task WriteAsync(Stream stream, Document document, Schema? schema)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, new SpreadCheetahOptions { DocumentProperties = null });
        StyleId heading = book.AddStyle(new Style { Font = { Bold = true, Color = Color.White }, Fill = { Color = Color.FromArgb(0x1F, 0x3A, 0x5F) } });
        StyleId left = book.AddStyle(new Style { Alignment = { Horizontal = HorizontalAlignment.Left } });
        foreach ((string name, IEnumerable<Cell[]> rows) in document.Sheets())
        {
            bool isSettings = name == "settings";
            await book.StartWorksheetAsync(name, Layout(rows.Take(RowsMeasured)));
            IReadOnlyList<Field>? fields = isSettings ? schema?.Settings : schema?.Tables.FirstOrDefault(table => table.Name == name)?.Columns;
            foreach ((int index, Cell[] row) in rows.Index())
            {
                StyleId? style = index == 0 ? heading : isSettings ? left : null;
                await book.AddRowAsync(Array.ConvertAll(row, cell => new StyledCell(Convert(cell), style)));
                int names = isSettings ? Math.Min(index, 1) : index == 0 ? row.Length : 0;
                for (int column = 0; column < names; column++)
                {
                    if (fields?.FirstOrDefault(field => field.Name == row[column].Text) is { } field)
                    {
                        book.AddNote($"{Sheet.Letters(column)}{index + 1}", field.Description);
                    }
                }
            }
        }

        await book.FinishAsync();
    }

    private static WorksheetOptions Layout(IEnumerable<Cell[]> rows)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (IGrouping<int, Cell> column in rows.SelectMany(row => row.Index()).GroupBy(cell => cell.Index, cell => cell.Item))
        {
            options.Column(column.Key + 1).Width = Math.Clamp(column.Max(cell => cell.Text?.Length ?? Math.Min(cell.ToString().Length, 13)) + 3, 10, 70);
        }

        return options;
    }

    private static DataCell Convert(Cell cell) =>
        cell.Number is { } number && double.IsFinite(number) ? new DataCell(number)
        : cell.Flag is { } flag ? new DataCell(flag)
        : new DataCell(cell.IsBlank ? null : Results.Figures.Shorten(cell.ToString(), LongestText));
}
