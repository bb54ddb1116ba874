using Lineup.Formats.Reports;
using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>
/// A comparison for someone who must decide: the recommendation if there is one, how far the outcomes lie apart, then each scenario.
/// </summary>
internal static class ComparisonReport
{
    /// <summary>The rows that one table has in all the scenarios' plans together. A browser is slow on many more.</summary>
    private const int MostPlanRows = 20_000;

    public static void Write(Stream stream, Comparison comparison)
    {
        var page = new HtmlPage(comparison.Sweep.Base.Format.Question, comparison.Sweep.Title);
        page.Warnings(comparison.Sweep.Base.Warnings);
        page.Lead(comparison.Headline);
        page.Facts(comparison.Advice is null ? Facts(comparison) : Facts(comparison.Advice, comparison.Sweep));
        page.Messages([.. comparison.Advice?.Verdict.Messages ?? [], .. comparison.Notes.Skip(comparison.Sweep.Base.Warnings.Count)]);
        if (comparison.Advice is { } advice)
        {
            page.Table(advice.ShortTable(), "The commitment is the same in all. The rest adapts to each scenario at least cost.");
            advice.Commitment()?.Tables.ForEach(table => page.Table(comparison.Sweep.Base.Display.Labelled(table), "To commit to now."));
        }

        foreach (Chart chart in new[] { Regrets(comparison), Objectives(comparison), Choices(comparison) }.OfType<Chart>())
        {
            page.Figure(chart);
        }

        page.Table(
            comparison.ShortTable(),
            $"{comparison.Spread} Where plans tie, a choice may differ from the base's at no cost.",
            row => comparison.PlanOf(row)?.ShownTables() is { } plan ? ("Its plan", () => Show(row, plan)) : null);
        page.Write(stream, "An independent checker tested each plan against every requirement and costed it again.");

        void Show(int row, Document plan)
        {
            page.Messages(((string?[])[comparison.Rows[row].Outcome.Decision]).OfType<string>());
            plan.Tables.ForEach(table => page.Table(comparison.Sweep.Base.Labels.Of(table), mostRows: MostPlanRows / comparison.Plans));
        }
    }

    private static IEnumerable<Fact> Facts(SweepAdvice advice, Sweep sweep)
    {
        if (advice.Found.Chosen is null)
        {
            yield break;
        }

        yield return new Fact(Figures.Capitalize(advice.ObjectiveName), advice.Figure(advice.Verdict.Objective));
        foreach ((string name, _, Trial rival) in advice.Rivals)
        {
            string gain = rival.Objective - advice.Verdict.Objective is { } more ? advice.Figure(more)
                : advice.Failed(rival) is [_, ..] failed ? $"{Words.Count(failed.Length, "scenario")} met" : "Not known";
            yield return new Fact($"Gain over {name.ToLowerInvariant()}", gain, advice.Gain(name, rival));
        }

        (string sure, Tone tone) = advice.Verdict.Gap switch
        {
            <= Answer.ProofGap => sweep.Base.Warnings.Count > 0 ? ("Best as it was read", Tone.Doubtful) : ("Proven best", Tone.Good),
            { } gap => ($"Within {Figures.Percent(gap)} of the best", Tone.Doubtful),
            null => ("Not proven", Tone.Doubtful),
        };
        yield return new Fact("How sure we are", sure, advice.Certainty, tone);
    }

    private static Chart? Regrets(Comparison comparison)
    {
        (string, double, OxyPlot.OxyColor)[] bars =
        [
            .. from row in comparison.Rows
               let regret = comparison.Advice?.RegretIn(row.Outcome.Index)
               where regret is not null
               orderby regret descending
               select (Label(row.Scenario.Name), regret.Value, row.Scenario.Weight > 0 ? Palette.Blue : Palette.Blue.Pale()),
        ];
        string cut = bars.Length > Chart.MostRows ? $" These are the {Chart.MostRows} greatest of {bars.Length}." : "";
        return bars is [] or [(_, 0, _), ..] ? null : Chart.Bars(
            "The price of not knowing the future",
            $"What the one plan costs in each scenario beyond that scenario's own best.{cut}",
            comparison.Sweep.Base.Labels.Of("Extra cost"),
            [.. bars.Take(Chart.MostRows)]);
    }

    private static IEnumerable<Fact> Facts(Comparison comparison)
    {
        double?[] objectives = [.. comparison.Rows.Select(row => row.Outcome.Objective)];
        if (comparison.Plans > 0)
        {
            Labels labels = comparison.Sweep.Base.Labels;
            string range = $"The scenarios run from {labels.Amount(objectives.Min())} to {labels.Amount(objectives.Max())}.";
            yield return new Fact($"{Figures.Capitalize(comparison.ObjectiveName)} of the base", labels.Amount(objectives[0]), range);
        }

        int proven = comparison.Rows.Count(row => row.Outcome.Status == "optimal" && row.Gap <= Answer.ProofGap);
        string within = comparison.WidestGap is { } gap && double.IsFinite(gap)
            ? $" Each plan is within {Figures.Percent(gap)} of its best."
            : "";
        yield return new Fact(
            "How sure we are",
            $"{proven} of {objectives.Length} proven best",
            comparison.Statuses + within,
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
            comparison.Sweep.Base.Labels.Of(
                hasBase ? $"Difference in {comparison.ObjectiveName}" : Figures.Capitalize(comparison.ObjectiveName)),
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
