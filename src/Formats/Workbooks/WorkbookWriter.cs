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
            throw InputLimits.TooLarge(
                $"'{longest.Name}' has {longest.RowCount} rows, and a sheet holds {MostRows - 1}. Write JSON or CSV instead.");
        }

        // The library is asynchronous throughout; on a stream in memory each of its calls completes at once.
        using var buffer = new MemoryStream();
        WriteAsync(buffer, document, schema).GetAwaiter().GetResult();
        buffer.WriteTo(stream);
    }

    private static async Task WriteAsync(Stream stream, Document document, Schema? schema)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, new SpreadCheetahOptions { DocumentProperties = null });
        StyleId heading =
            book.AddStyle(new Style { Font = { Bold = true, Color = Color.White }, Fill = { Color = Color.FromArgb(0x1F, 0x3A, 0x5F) } });
        StyleId left = book.AddStyle(new Style { Alignment = { Horizontal = HorizontalAlignment.Left } });
        StyleId link = book.AddStyle(Style.Hyperlink);
        StyleId[] figures =
            [.. ((string[])["#,##0", "#,##0.00", "0.0000"]).Select(
                format => book.AddStyle(new Style { Format = NumberFormat.Custom(format) }))];
        if (document.Summary.Length > 0)
        {
            await WriteSummaryAsync(book, document.Summary, heading, figures);
        }

        foreach ((string name, IEnumerable<Cell[]> rows) in document.Sheets())
        {
            (bool isSettings, bool isResult) = (name == "settings", document.Summary.Length > 0);
            await book.StartWorksheetAsync(name, Layout(rows.Take(RowsMeasured)));
            IReadOnlyList<Field>? fields = isSettings
                ? schema?.Settings
                : schema?.Tables.FirstOrDefault(table => table.Name == name)?.Columns;
            foreach ((int index, Cell[] row) in rows.Index())
            {
                StyleId? style = index == 0 ? heading : isSettings ? left : null;
                await book.AddRowAsync(row.Select((cell, column) => document.Links.TryGetValue((name, index - 1, column), out var to)
                    ? new SpreadCheetah.Cell(new Formula($"HYPERLINK(\"#'{to.Table}'!A{to.Row + 2}\",\"{cell}\")"), cell.ToString(), link)
                    : Styled(cell, style ?? (isResult ? FormatOf(cell, figures) : null))).ToArray());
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

    /// <summary>A row of one cell is a sentence, and spans the columns. A row of text after a blank one is a header.</summary>
    private static async Task WriteSummaryAsync(Spreadsheet book, Cell[][] rows, StyleId heading, StyleId[] figures)
    {
        const int Columns = 6;
        const int LettersInLine = 115;
        var options = new WorksheetOptions();
        for (int column = 1; column <= Math.Max(Columns, rows.Max(row => row.Length)); column++)
        {
            options.Column(column).Width = column == 1 ? 34 : 20;
        }

        StyleId title = book.AddStyle(new Style { Font = { Bold = true, Size = 15 } });
        StyleId sentence = book.AddStyle(new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
        await book.StartWorksheetAsync("summary", options);
        foreach ((int index, Cell[] row) in rows.Index())
        {
            bool isHeader = index > 0 && rows[index - 1].Length == 0 && Array.TrueForAll(row, cell => cell.Text is not null);
            StyleId? style = index == 0 ? title : row.Length == 1 ? sentence : isHeader ? heading : null;
            var height = new RowOptions
            {
                Height = index > 0 && row is [var text] ? Math.Min(400, 16 * ((text.ToString().Length / LettersInLine) + 1)) : null,
            };
            await book.AddRowAsync(
                Array.ConvertAll(
                    row, cell =>
                        new StyledCell(Convert(cell), style ?? (cell.Number is >= 1 or <= -1 or 0 ? figures[1] : FormatOf(cell, figures)))),
                        height);
            if (row.Length == 1)
            {
                book.MergeCells($"A{index + 1}:{Sheet.Letters(Columns - 1)}{index + 1}");
            }
        }
    }

    /// <summary>How a figure is shown. Its value keeps every digit.</summary>
    private static StyleId? FormatOf(Cell cell, StyleId[] figures) =>
        cell.Number is not { } number || Math.Abs(number) is > 0 and < 1e-3 ? null
        : figures[double.IsInteger(number) ? 0 : Math.Abs(number) >= 1 ? 1 : 2];

    private static WorksheetOptions Layout(IEnumerable<Cell[]> rows)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (IGrouping<int, Cell> column in rows.SelectMany(row => row.Index()).GroupBy(cell => cell.Index, cell => cell.Item))
        {
            options.Column(column.Key + 1).Width =
                Math.Clamp(column.Max(cell => cell.Text?.Length ?? Math.Min(cell.ToString().Length, 13)) + 3, 10, 70);
        }

        return options;
    }

    private static SpreadCheetah.Cell Styled(Cell cell, StyleId? style) => new(Convert(cell), style);

    private static DataCell Convert(Cell cell) =>
        cell.Number is { } number && double.IsFinite(number) ? new DataCell(number)
        : cell.Flag is { } flag ? new DataCell(flag)
        : new DataCell(cell.IsBlank ? null : Figures.Shorten(cell.ToString(), LongestText));
}
