namespace Lineup.Formats.Tables;

/// <summary>The planner's own words for money and for quantities, where the instance gives them.</summary>
internal sealed record Labels(string? Currency, string? Unit)
{
    private static readonly string[] Money = ["cost", "amount", "penalty", "saving", "revenue", "objective", "bound", "worth", "marginal"];
    private static readonly string[] Quantities = ["quantity", "load", "demand", "supplied", "units"];

    public string Amount(double? money) =>
        Currency is null || money is null ? Figures.Amount(money) : $"{Figures.Amount(money)} {Currency}";

    /// <summary>The name of a column, a figure or an axis, with what it is counted in.</summary>
    public string Of(string name) => (Array.Exists(Money, word => name.Contains(word, StringComparison.OrdinalIgnoreCase)) ? Currency
        : Quantities.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unit
        : null) is { } label ? $"{name} ({label})" : name;

    /// <summary>A table for people, with its columns of numbers labelled.</summary>
    public Table Of(Table table)
    {
        Table labelled = this is (null, null) ? table : table.Copy();
        for (int column = 0; labelled != table && table.RowCount > 0 && column < table.Columns.Count; column++)
        {
            labelled.Rename(column, table[0, column].Text is null ? Of(table.Columns[column]) : table.Columns[column]);
        }

        return labelled;
    }
}
