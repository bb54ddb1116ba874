using Lineup.Formats.Reports;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Sweeps;

/// <summary>
/// A comparison for someone who must decide: what holds whatever happens, how far the outcomes lie apart, then each scenario.
/// </summary>
internal static class ComparisonReport
{
    public static void Write(Stream stream, Comparison comparison)
    {
        var page = new HtmlPage(comparison.Sweep.Base.Format.Question, comparison.Sweep.Title);
        page.Lead(comparison.Finding);
        page.Facts(Facts(comparison));
        page.Messages(comparison.Sweep.Notes);
        foreach (Chart chart in new[] { Objectives(comparison), Choices(comparison) }.OfType<Chart>())
        {
            page.Figure(chart);
        }

        page.Table(
            comparison.ShortTable(),
            $"The objective is the {comparison.ObjectiveName}. Where plans tie, a choice may differ from the base's at no cost.");
        page.Write(stream, "An independent checker tested each plan against every requirement and costed it again.");
    }

    private static IEnumerable<Fact> Facts(Comparison comparison)
    {
        double?[] objectives = [.. comparison.Rows.Select(row => row.Outcome.Objective)];
        if (comparison.Plans > 0)
        {
            string range = $"The scenarios run from {Figures.Amount(objectives.Min())} to {Figures.Amount(objectives.Max())}.";
            yield return new Fact($"{Figures.Capitalize(comparison.ObjectiveName)} of the base", Figures.Amount(objectives[0]), range);
        }

        int proven = comparison.Rows.Count(row => row.Outcome.Status == "optimal");
        yield return new Fact(
            "How sure we are",
            $"{proven} of {objectives.Length} proven best",
            comparison.Statuses,
            proven == objectives.Length ? Tone.Good : Tone.Doubtful);
    }

    /// <summary>Of more scenarios than fit, those at the two ends.</summary>
    private static Chart? Objectives(Comparison comparison)
    {
        bool hasBase = comparison.Rows[0].Outcome.Objective is not null;
        ComparedScenario[] ranked =
            [.. comparison.Rows.Skip(1).Where(row => row.Outcome.Objective is not null).OrderBy(row => row.Outcome.Objective)];
        bool fits = ranked.Length <= Chart.MostRows;
        ComparedScenario[] shown = fits ? ranked : [.. ranked[..(Chart.MostRows / 2)], .. ranked[^(Chart.MostRows / 2)..]];
        string order = fits ? "Lowest first." : $"The {Chart.MostRows / 2} lowest and highest of {ranked.Length}.";
        return shown.Length == 0 ? null : Chart.Bars(
            hasBase ? "How far each scenario is from the base" : "What each scenario comes to",
            hasBase ? $"{order} Green is better than the base, and red is worse." : order,
            hasBase ? $"Difference in {comparison.ObjectiveName}" : Figures.Capitalize(comparison.ObjectiveName),
            [.. shown.Select(row => (Label(row.Scenario.Name), row.Difference ?? row.Outcome.Objective ?? 0, ColorOf(row.Difference)))]);

        OxyPlot.OxyColor ColorOf(double? difference) =>
            difference is null ? Palette.Blue : difference > 0 == comparison.Sweep.Base.Instance.Maximizes ? Palette.Green : Palette.Red;
    }

    /// <summary>A chart would cut the end off a long name, and the end is what tells the points of a grid apart.</summary>
    private static string Label(string name) => name.Length <= 30 ? name : Figures.Shorten(name, 13) + name[^17..];

    private static Chart? Choices(Comparison comparison)
    {
        int count = comparison.Choices.Count;
        string sure = comparison.InEveryScenario.Count > 0 ? " Dark bars are in all of them." : "";
        string cut = count > Chart.MostRows ? $" These are the {Chart.MostRows} commonest of {count} choices." : "";
        IEnumerable<(string, double, OxyPlot.OxyColor)> bars =
            from choice in comparison.Choices.Take(Chart.MostRows)
            select (choice.Key, (double)choice.Value, choice.Value == comparison.Plans ? Palette.Blue : Palette.Blue.Pale());
        string caption = $"Out of {Words.Count(comparison.Plans, "plan")}.{sure}{cut}";
        return count == 0 ? null : Chart.Bars("How often each choice is made", caption, "Scenarios", [.. bars]);
    }
}
