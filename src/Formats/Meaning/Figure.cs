using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>A column of numbers, or a setting, with the units that its header and its cells name.</summary>
/// <param name="Owner">Its table's name, or <c>settings</c>.</param>
/// <param name="Field">What it is.</param>
/// <param name="Table">Where its cells are.</param>
/// <param name="Column">Their column there.</param>
internal sealed record Figure(string Owner, Field Field, Table Table, int Column)
{
    public Kind Kind { get; } = Kinds.Of(Owner, Field);

    public string Name => Owner == "settings" ? Field.Name : $"{Owner}.{Field.Name}";

    /// <summary>The unit of the cells that name none.</summary>
    public Unit? Unit { get; set; }

    /// <summary>The cells that name a unit, by row.</summary>
    public Dictionary<int, Unit> CellUnits { get; } = [];

    /// <summary>The rows that were typed or shown in per cent, and hold the share already.</summary>
    public HashSet<int> Percents { get; } = [];

    public IEnumerable<Unit> Units => CellUnits.Values.Prepend(Unit).OfType<Unit>().Distinct();

    public bool HasValue => Enumerable.Range(0, Table.RowCount).Any(row => Table[row, Column] is { IsBlank: false, Number: not 0 });

    /// <summary>Changes each number, given its row. A formula is multiplied by what 1 becomes.</summary>
    public void Change(Func<int, double, double> change)
    {
        for (int row = 0; row < Table.RowCount; row++)
        {
            Cell cell = Table[row, Column];
            if (cell.Number is { } number && change(row, number) is var changed && changed != number)
            {
                // Fifteen digits undo the rounding of the factor, so that 72 months are exactly 6 years.
                Table[row, Column] =
                    double.Parse(FormattableString.Invariant($"{changed:G15}"), System.Globalization.CultureInfo.InvariantCulture);
            }
            else if (Field.Kind == FieldKind.Formula && cell.Text is { } formula && change(row, 1) is not 1 and var factor)
            {
                Table[row, Column] = FormattableString.Invariant($"({formula}) * {factor:0.###############}");
            }
        }
    }
}
