using System.Globalization;

namespace Lineup.Formats.Tables;

/// <summary>Reads a cell as the kind of value that its column needs.</summary>
internal static class CellValues
{
    /// <summary>The cell's number, or <see langword="null"/> if it holds none.</summary>
    public static double? AsNumber(Cell cell) =>
        cell.Number ?? (double.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : null);

    /// <summary>The cell's truth value, or <see langword="null"/> if it holds none.</summary>
    public static bool? AsFlag(Cell cell) => cell.Flag ?? cell.ToString().Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "1" => true,
        "false" or "no" or "0" => false,
        _ => null,
    };
}
