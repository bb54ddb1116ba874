using System.Globalization;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Workbooks;

/// <summary>
/// Works out the formulas that have no saved value. A spreadsheet saves the value of each. A program that writes workbooks
/// saves none, or saves 0 and asks for a full calculation. Only then is the workbook loaded whole.
/// </summary>
internal sealed partial class FormulaValues(byte[] bytes) : IDisposable
{
    private readonly Dictionary<(string Sheet, string? Cell), string> obstacles = [];
    private XLWorkbook? workbook;
    private bool isRecalculated;

    /// <summary>The value of a cell, or a flaw if it cannot be worked out. The row counts from 1 and the column from 0.</summary>
    public Cell Of(string sheet, int row, int column, string formula)
    {
        if (!isRecalculated)
        {
            Recalculate();
        }

        IXLCell? cell = workbook?.Worksheet(sheet).Cell(row, column + 1);
        string? obstacle = cell is null ? null : obstacles.GetValueOrDefault(Key(cell));
        if (cell is null || cell.NeedsRecalculation || obstacle is not null)
        {
            return Cell.Flawed(
                "=" + formula,
                $"The cell's formula has no saved value, and {(obstacle is null ? "" : obstacle + " ")}cannot be worked out here. "
                + "Open the workbook in Excel, and save it.");
        }

        XLCellValue value = cell.CachedValue;
        return value.Type switch
        {
            XLDataType.Number or XLDataType.DateTime or XLDataType.TimeSpan => value.GetUnifiedNumber(),
            XLDataType.Boolean => value.GetBoolean(),
            XLDataType.Text => Cell.Typed(value.GetText()),
            XLDataType.Error => Cell.FormulaError(value.ToString(CultureInfo.InvariantCulture)),
            _ => default(Cell),
        };
    }

    public void Dispose() => workbook?.Dispose();

    private static (string Sheet, string? Cell) Key(IXLCell cell) => (cell.Worksheet.Name, cell.Address.ToString());

    private static IEnumerable<string> Functions(IXLCell cell) => TextOrCall().Matches(cell.FormulaA1)
        .Select(match => match.Groups["name"].Value.ToUpperInvariant()).Where(name => name != "");

    [GeneratedRegex(@"""[^""]*""|'[^']*'|(?:_xl\w+\.)*(?<name>[A-Za-z][\w.]*)\(")]
    private static partial Regex TextOrCall();

    private static bool IsKnown(string function)
    {
        try
        {
            return !XLWorkbook.EvaluateExpr($"{function}(1)").Equals(XLError.NameNotRecognized);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library objects to the arguments only of a function that it has.
            return failure is not (NotImplementedException or NotSupportedException);
        }
    }

    /// <summary>
    /// An unknown function gives an error, which IFERROR and its like would hide, in its own cell or in another. So where
    /// there is one, no formula that can hide an error is trusted, nor one that may use such a formula's value.
    /// </summary>
    private void FindObstacles(List<IXLCell> unsaved)
    {
        HashSet<string> unknown = [.. unsaved.SelectMany(Functions).Distinct().Where(function => !IsKnown(function))];
        bool mayBeHidden = unknown.Count > 0 && unsaved.SelectMany(Functions).Any(function =>
            function is "IFERROR" or "IFNA" or "COUNT" or "AGGREGATE" || function.StartsWith("IS", StringComparison.Ordinal));
        foreach (IXLCell cell in unknown.Count == 0 ? [] : unsaved)
        {
            if ((Functions(cell).FirstOrDefault(unknown.Contains) ?? (mayBeHidden ? unknown.First() : null)) is { } function)
            {
                obstacles[Key(cell)] = function;
            }
        }
    }

    private XLWorkbook Open()
    {
        try
        {
            return new XLWorkbook(Decorations.Without(bytes));
        }
        catch (FormatException)
        {
            return new XLWorkbook(IsoDates.AsText(Decorations.Without(bytes)));
        }
    }

    private void Recalculate()
    {
        isRecalculated = true;
        try
        {
            XLWorkbook book = Open();
            List<IXLCell> unsaved =
            [
                .. from sheet in book.Worksheets
                   from cell in sheet.CellsUsed(XLCellsUsedOptions.Contents, cell => cell.HasFormula)
                   where cell.NeedsRecalculation || cell.CachedValue.IsBlank || (book.FullCalculationOnLoad && cell.CachedValue.Equals(0))
                   select cell,
            ];
            FindObstacles(unsaved);
            unsaved.ForEach(cell => cell.InvalidateFormula());
            workbook = book;
            unsaved.ForEach(cell => _ = cell.Value);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A circular formula, or one that the library does not know. Those that it did not reach still need recalculation.
        }
    }
}
