using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>
/// A comparison as sheets. Each table of the plans is one sheet with the rows of all scenarios, to which each scenario's row links.
/// </summary>
internal static class ComparisonWorkbook
{
    private const int MostRows = 1_000_000;

    public static Document Of(Comparison comparison)
    {
        Table scenarios = comparison.ScenarioTable();
        var book = new Document { Summary = SummaryOf(comparison) };
        if (comparison.Advice is { } advice)
        {
            book.Tables.AddRange([.. advice.Commitment()?.Tables ?? [], advice.ScenarioTable("recommendation")]);
        }

        book.Tables.AddRange(scenarios, comparison.ChoiceTable());
        foreach ((int row, ComparedScenario scenario) in comparison.Rows.Index())
        {
            foreach (Table table in comparison.PlanOf(row)?.PlanTables()?.Tables.Where(table => table.RowCount > 0) ?? [])
            {
                string name = $"plan {table.Name}";
                if (book.FindTable(name) is not { } all)
                {
                    book.Tables.Add(all = new Table(name));
                    all.AddColumn("scenario");
                    scenarios.AddColumn(name);
                }

                int column = scenarios.IndexOf(name);
                bool fits = all.RowCount + table.RowCount <= MostRows;
                scenarios[row, column] = fits ? Words.Count(table.RowCount, "row") : "in the JSON";
                if (fits)
                {
                    book.Links[(scenarios.Name, row, column)] = (name, all.RowCount);
                    Append(all, scenario.Scenario.Name, table);
                }
            }
        }

        return book;
    }

    private static void Append(Table all, string scenario, Table table)
    {
        int[] columns = [.. table.Columns.Select(name => all.IndexOf(name) is > 0 and var known ? known : all.AddColumn(name))];
        for (int row = 0; row < table.RowCount; row++)
        {
            int added = all.AddRow();
            all[added, 0] = scenario;
            for (int column = 0; column < columns.Length; column++)
            {
                all[added, columns[column]] = table[row, column];
            }
        }
    }

    /// <summary>Without a recommendation, the workbook opens on its scenarios.</summary>
    private static Cell[][] SummaryOf(Comparison comparison) => comparison.Advice is not { } advice ? [] :
    [
        [comparison.Sweep.Title],
        .. ((string[])[advice.Headline, .. advice.Messages, .. comparison.Notes]).Select(text => (Cell[])[text]),
        [],
        .. advice.ShortTable().Lines()
            .Select((line, row) => row > 0 ? line : Array.ConvertAll(line, name => (Cell)Figures.Heading(name.ToString()))),
    ];
}
