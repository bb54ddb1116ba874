using System.Globalization;

namespace Lineup.Formats.Tables;

/// <summary>Reads a cell as the kind of value that its column needs.</summary>
internal static class CellValues
{
    /// <summary>The cell's number, or <see langword="null"/> if it holds none.</summary>
    public static double? AsNumber(Cell cell) =>
        cell.Number ?? (double.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed
            : cell.Text is { } text ? NumberText.Parse(text).Value : null);

    /// <summary>Why a cell has no number, and what to do.</summary>
    public static string WhyNoNumber(Cell cell) => NumberText.Parse(cell.ToString()) is { IsAmbiguous: true } number
        ? number.Doubt(cell.ToString())
        : $"'{cell}' is not a number. Write one such as 1250.5.";

    /// <summary>The cell's truth value, or <see langword="null"/> if it holds none.</summary>
    public static bool? AsFlag(Cell cell) => cell.Flag ?? cell.ToString().Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "1" or "истина" or "да" or "wahr" or "ja" or "vrai" or "oui" or "verdadero" => true,
        "false" or "no" or "n" or "0" or "ложь" or "нет" or "falsch" or "nein" or "faux" or "non" or "falso" => false,
        _ => null,
    };
}
