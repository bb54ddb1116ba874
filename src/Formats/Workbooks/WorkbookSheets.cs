using System.Globalization;
using ClosedXML.Excel;
using Lineup.Formats.Sheets;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>Reads the worksheets of an Excel workbook.</summary>
internal static class WorkbookSheets
{
    private const int TallestMerge = 10_000;

    /// <summary>Opens the workbook for as long as <paramref name="read"/> runs.</summary>
    /// <exception cref="InvalidInputException">The workbook is damaged.</exception>
    public static Document Read(byte[] bytes, Func<IEnumerable<Sheet>, Document> read)
    {
        using XLWorkbook workbook = Open(bytes);
        var formulas = new FormulaValues(workbook);
        return read(workbook.Worksheets.Select(sheet => new Sheet(sheet.Name, $"sheet '{sheet.Name}'", Rows(sheet, formulas))));
    }

    private static XLWorkbook Open(byte[] bytes)
    {
        try
        {
            return new XLWorkbook(Decorations.Without(bytes));
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library throws many kinds of exception for a damaged file.
            throw new InvalidInputException($"The file is damaged, or is not an Excel workbook. Open it and save it again as .xlsx. ({failure.Message})");
        }
    }

    private static IEnumerable<SheetRow> Rows(IXLWorksheet sheet, FormulaValues formulas)
    {
        FillMergedRows(sheet, formulas);
        var cells = new List<Cell>();
        (int number, long held) = (0, 0);
        foreach (IXLCell source in sheet.CellsUsed(XLCellsUsedOptions.Contents))
        {
            if (Value(source, formulas) is not { IsBlank: false } cell)
            {
                continue;
            }

            IXLAddress address = source.Address;
            if (address.RowNumber != number && cells.Count > 0)
            {
                InputLimits.CheckCells(sheet.Name, held += cells.Count);
                yield return new SheetRow(number, [.. cells]);
                cells.Clear();
            }

            number = address.RowNumber;
            while (cells.Count < address.ColumnNumber - 1)
            {
                cells.Add(default);
            }

            cells.Add(cell);
        }

        if (cells.Count > 0)
        {
            yield return new SheetRow(number, [.. cells]);
        }
    }

    /// <summary>A cell that is merged down several rows holds for each of them.</summary>
    private static void FillMergedRows(IXLWorksheet sheet, FormulaValues formulas)
    {
        long filled = 0;
        foreach (IXLRange range in sheet.MergedRanges.Where(range => range.RowCount() is > 1 and <= TallestMerge).ToList())
        {
            InputLimits.CheckTable(sheet.Name, filled += range.RowCount(), 1);
            XLCellValue value = formulas.Of(range.FirstCell()) ?? Blank.Value;
            range.Unmerge();
            for (int row = 2; row <= range.RowCount(); row++)
            {
                range.Cell(row, 1).Value = value;
            }
        }
    }

    private static Cell Value(IXLCell cell, FormulaValues formulas)
    {
        if (formulas.Of(cell) is not { } value)
        {
            return Cell.Flawed("=" + cell.FormulaA1, "The cell's formula has no saved value, and cannot be worked out here. Open the workbook in Excel, and save it.");
        }

        return value.Type switch
        {
            XLDataType.Number => value.GetNumber(),
            XLDataType.Boolean => value.GetBoolean(),
            XLDataType.Text => Cell.Typed(value.GetText()),
            XLDataType.DateTime => Date(value),
            XLDataType.TimeSpan => value.ToString(CultureInfo.InvariantCulture),
            XLDataType.Error => Cell.FormulaError(value.ToString(CultureInfo.InvariantCulture)),
            _ => default(Cell),
        };
    }

    /// <summary>A date is text: it can be an id, and it is refused as a number, which it may have been before Excel took 1.5 for the first of May.</summary>
    private static Cell Date(XLCellValue value)
    {
        DateTime date = value.GetDateTime();
        return date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }
}
