namespace Lineup.Formulas;

/// <summary>Reads the formulas of an instance, and reports each that is malformed or not finite on its range.</summary>
internal sealed class FormulaReader(string variable, FaultList faults)
{
    private readonly Dictionary<string, Formula> known = new(StringComparer.Ordinal);

    /// <summary>The formula in a cell of <paramref name="owner"/>'s row, or <see langword="null"/> if it is blank or faulty.</summary>
    public Formula? Read(string table, int? row, string column, string? text, Interval range, string owner)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        try
        {
            Formula formula = known.TryGetValue(text, out Formula? parsed) ? parsed : known[text] = FormulaParser.Parse(text, variable);
            if (!(range.Width >= 0) || RangeProof.FindSingularity(formula, range) is not { } place)
            {
                return formula;
            }

            faults.Add(table, row, column,
                $"For {owner}, the formula has no finite value of a usable size at {variable} = {Words.Number(place)}. "
                + $"It needs one from {Words.Number(range.Low)} to {Words.Number(range.High)}. Change the formula or that range.");
        }
        catch (FormatException fault)
        {
            faults.Add(table, row, column, $"For {owner}: {fault.Message}");
        }

        return null;
    }
}
