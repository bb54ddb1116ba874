using System.Globalization;
using System.Text;
using ExcelDataReader;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>Reads Excel's binary workbooks, <c>.xls</c> and <c>.xlsb</c>. They show saved values, and neither formulas nor fonts.</summary>
internal static class BinarySheets
{
    public static List<Sheet> Read(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var formats = new NumberFormats(countsFrom1904: false);
        var looks = new Dictionary<int, NumberLook>();
        var sheets = new List<Sheet>();
        do
        {
            var grid = new Grid(reader.Name);
            for (int row = 1; reader.Read(); row++)
            {
                for (int column = 0; column < reader.FieldCount; column++)
                {
                    grid.Add(column, ValueOf(column));
                }

                grid.EndRow(row, isHidden: reader.RowHeight == 0);
            }

            Array.ForEach(
                reader.MergeCells ?? [], cells => grid.Merge(cells.FromRow + 1, cells.FromColumn, cells.ToRow + 1, cells.ToColumn));
            sheets.Add(grid.ToSheet());
        }
        while (reader.NextResult());
        return sheets;

        Cell ValueOf(int column) => reader.GetValue(column) switch
        {
            string text => Cell.Typed(text),
            bool flag => flag,
            double number => formats.Of(number, LookOf(column)),
            int number => formats.Of(number, LookOf(column)),
            DateTime date => formats.Of(date.ToOADate(), LookOf(column)),
            TimeSpan time => formats.Of(time.TotalDays, LookOf(column)),
            _ => reader.GetCellError(column) is { } error ? Cell.FormulaError(error == CellError.NA ? "#N/A" : $"#{error}") : default,
        };

        NumberLook LookOf(int column)
        {
            int id = reader.GetNumberFormatIndex(column);
            return looks.GetValueOrDefault(id)
                ?? (looks[id] = NumberFormats.LookOf(id, reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)));
        }
    }
}
