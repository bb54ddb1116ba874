using ClosedXML.Excel;

namespace Lineup.Formats.Workbooks;

/// <summary>
/// The values of a workbook's cells. A spreadsheet saves the value of each formula. A program that writes workbooks
/// saves none, or saves 0 and asks for a full calculation; such formulas are worked out here, and never read as blank.
/// </summary>
internal sealed class FormulaValues(XLWorkbook workbook)
{
    private bool isRecalculated;

    /// <summary>The cell's value, or <see langword="null"/> if it has a formula that cannot be worked out.</summary>
    public XLCellValue? Of(IXLCell cell)
    {
        if (!cell.HasFormula)
        {
            return cell.CachedValue;
        }

        if (!isRecalculated && IsUnsaved(cell))
        {
            Recalculate();
        }

        return cell.NeedsRecalculation ? default(XLCellValue?) : cell.CachedValue;
    }

    private bool IsUnsaved(IXLCell cell) =>
        cell.NeedsRecalculation || cell.CachedValue.IsBlank || (workbook.FullCalculationOnLoad && cell.CachedValue.Equals(0));

    private void Recalculate()
    {
        isRecalculated = true;
        List<IXLCell> unsaved = [.. workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed(XLCellsUsedOptions.Contents, cell => cell.HasFormula)).Where(IsUnsaved)];
        unsaved.ForEach(cell => cell.InvalidateFormula());
        try
        {
            unsaved.ForEach(cell => _ = cell.Value);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A circular formula, or one that the library does not know. Those that it did not reach still need recalculation.
        }
    }
}
