using Lineup.Formats.Problems;
using Lineup.Formats.Tables;

namespace Lineup.Cli.Terminals;

/// <summary>A result for a person: the decision, its cost and how sure it is, then the start of each table of the plan.</summary>
internal static class Summary
{
    private const int MostRows = 15;

    public static void Print(Terminal terminal, Solved solved)
    {
        Result result = solved.Result;
        terminal.Print(solved.Title);
        terminal.Print();
        terminal.PrintWarnings(solved.Warnings);
        if (solved is { Contrast: not null, Headline: { } finding })
        {
            terminal.Print(finding);
        }

        if (solved.Decision is { } decision)
        {
            terminal.Print(solved.Contrast is null ? decision : $"This plan: {decision}");
            terminal.Print($"{Figures.Capitalize(solved.ObjectiveName)}: {solved.Figure(result.Objective)}");
        }

        if (solved.Contrast?.Best.Decision is { } best)
        {
            terminal.Print($"The best plan: {best}");
        }

        terminal.Print($"Status: {solved.Status}. {solved.Certainty} ({result.Method}, {Figures.Duration(result.Statistics["seconds"])})");
        terminal.PrintList(solved.Remarks);
        if (solved.ShownTables() is { } plan)
        {
            PrintPlan(terminal, solved, plan);
        }
    }

    private static void PrintPlan(Terminal terminal, Solved solved, Document plan)
    {
        foreach (Setting setting in plan.Settings.Where(setting => !setting.IsList && setting.Values.Any(value => !value.IsBlank)))
        {
            terminal.Print(
                $"{Figures.Heading(solved.Input.Labels.Of(setting.Name))}: {string.Join(", ", setting.Values.Select(Figures.Text))}");
        }

        Table[] changes = solved is { Contrast: { } contrast, Result.UntypedPlan: { } own }
            ? [contrast.Changes(own), solved.BindingLimits()]
            : [];
        Table[] tables = [.. changes, solved.CostsByKind(), solved.CostsByPeriod(), .. plan.Tables.Select(solved.Input.Labels.Of)];
        foreach (Table table in tables.Where(table => table.RowCount > 0))
        {
            terminal.Print();
            terminal.Print(Figures.Heading(table.Name));
            TextTable.Print(terminal, table, MostRows);
        }

        if (plan.Tables.Exists(table => table.RowCount > MostRows))
        {
            terminal.Print();
            terminal.Print("The whole plan is in --json, --out plan.xlsx or --out report.html.");
        }
    }
}
