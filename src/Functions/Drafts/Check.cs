using Lineup.Formats.Problems;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Drafts;

/// <summary>What is known of a valid instance before it is solved. Its members are public contract.</summary>
internal sealed class Check(LoadedInstance loaded)
{
    private const int MostChoices = 500;

    /// <summary>The tables whose rows a plan chooses among.</summary>
    private static readonly string[] Chosen = ["sites", "sizes", "products"];

    public string Problem => loaded.Format.Name;

    public string? Name => loaded.Name;

    public IReadOnlyList<SummaryLine> Summary => loaded.Summary;

    public IEnumerable<CheckedTable> Tables =>
        from known in loaded.Format.InstanceSchema.Tables
        let table = loaded.Source.FindTable(known.Name)
        where table?.RowCount > 0
        let figures = known.ColumnsIn(loaded.Source)
            .Where(column => column.IsNumeric && table.Cells(column.Name).Any(cell => !cell.IsBlank))
        select new CheckedTable(known.Name, table.RowCount, [.. figures.Select(column => column.Name)]);

    /// <summary>Those that a sweep can set to a number.</summary>
    public IEnumerable<string> Settings =>
        loaded.Format.InstanceSchema.Settings.Where(setting => setting.IsNumeric).Select(setting => setting.Name);

    /// <summary>The first ids that a plan chooses among. Where no sites are listed, every customer's place is one.</summary>
    public IEnumerable<string> Choices =>
        (Chosen.Append("customers").Select(loaded.Source.FindTable).FirstOrDefault(table => table?.RowCount > 0)?.Cells("id") ?? [])
        .Where(id => !id.IsBlank).Take(MostChoices).Select(id => id.ToString());

    /// <summary>Whether it holds scenarios of its own, for a sweep.</summary>
    public bool HasScenarios => loaded.Source.FindTable("scenarios")?.RowCount > 0;

    public IReadOnlyList<string> Warnings => loaded.Warnings;

    public IReadOnlyList<string> Messages => loaded.Notes;

    /// <exception cref="InvalidInputException">The options do not suit the instance.</exception>
    public static Check Of(LoadedInstance loaded, JobOptions options)
    {
        options.Over(loaded);
        return new Check(loaded);
    }

    /// <summary>A table, with the columns that a sweep can scale.</summary>
    internal sealed record CheckedTable(string Name, int Rows, IReadOnlyList<string> Figures);
}
