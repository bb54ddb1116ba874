using Lineup.Formats.Meaning;
using Lineup.Formats.Problems;
using Lineup.Formats.Reports;
using Lineup.Formats.Reports.Maps;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Results;

/// <summary>
/// A result for someone who will not read JSON: the decision, its cost and how sure it is, then pictures, then the plan's tables.
/// </summary>
internal static class ResultReport
{
    public static void Write(Stream stream, Solved solved)
    {
        Result result = solved.Result;
        Labels labels = solved.Input.Labels;
        Schema schema = solved.Input.Format.PlanSchema;
        Document plan = solved.ShownTables() ?? new Document();
        var page = new HtmlPage(solved.Input.Name is null ? solved.Input.Format.Name : solved.Input.Format.Question, solved.Title);
        page.Warnings(solved.Warnings);
        page.Lead(
            solved.Headline ?? (result.Status == SolveStatus.Infeasible
                ? "This cannot be done as it is asked."
                : "There is no plan yet. Give the search more time."));
        page.Facts(Facts(solved));

        // With a proven plan, the solver's messages are about the method, and would only stand in the reader's way.
        bool isProven = result.Status == SolveStatus.Optimal && solved.Contrast is null;
        page.Messages([.. isProven ? [] : solved.Remarks.Except(solved.Input.Notes), .. solved.Input.Format.Caveats(solved)]);
        if (solved is { Contrast: { } contrast, Result.UntypedPlan: { } own })
        {
            page.Table(Table.From<(string Name, string? Words)>(
                "theTwoPlans", [(contrast.Subject, solved.Decision), ("The best plan", contrast.Best.Decision)], ("plan", row => row.Name),
                    ("decision", row => row.Words)));
            page.Table(contrast.Changes(own), "The choices that only one of the two makes.");
        }

        string? basis = solved.Input.Format.MoneyBasis(solved.Input.Instance);
        Picture[] pictures = [.. PicturesOf(solved)];
        int leading = Math.Max(1, pictures.OfType<Map>().Count());
        pictures.Take(leading).ToList().ForEach(page.Figure);
        page.Lines("What was read", solved.Input.Summary.Select(line => (Figures.Heading(line.Subject), line.Text)));
        page.Messages(solved.Input.Notes);
        page.Table(solved.CostsByKind(), $"{basis} {(solved.Breakdown.Any(row => row.Amount < 0) ? "Income is negative." : "")}".Trim());
        pictures.Skip(leading).ToList().ForEach(page.Figure);
        foreach (Table table in solved.Input.GroupBy is null ? [] : plan.Tables)
        {
            page.Table(labels.Of(OwnColumns.Grouped(table, solved.Input.GroupBy!) ?? new Table("")));
        }

        page.Table(solved.CostsByPeriod(), basis);
        page.Table(solved.BindingLimits(), "Raising one of these may allow a better plan.");

        if (plan.Settings.FindAll(setting => setting is { IsList: false, Values: [{ IsBlank: false }] }) is { Count: > 0 } totals)
        {
            page.Table(Table.From(
                "totals",
                totals,
                ("figure", total => Figures.Heading(labels.Of(total.Name))),
                ("value", total => total.Values[0]),
                ("meaning", total => schema.Settings.FirstOrDefault(field => field.Name == total.Name)?.Description)));
        }

        foreach (Table table in plan.Tables.Where(table => table.RowCount > 0))
        {
            page.Table(labels.Of(table), CaptionOf(table, schema));
        }

        if (result.Status != SolveStatus.Infeasible && SearchPicture.Of(solved) is { } search)
        {
            page.Figure(search);
        }

        page.Aside("Notes on the method", isProven ? result.Messages : []);
        string check = solved.Decision is null
            ? ""
            : " An independent checker tested the plan against every requirement and costed it again.";
        page.Write(stream, $"Method: {result.Method}, {Figures.Duration(result.Statistics["seconds"])}.{check}");
    }

    /// <summary>The problem's pictures. A plan that is set beside the best has the best plan's map after its own.</summary>
    private static List<Picture> PicturesOf(Solved solved)
    {
        List<Picture> pictures = [.. solved.Input.Format.Pictures(solved)];
        foreach (OxyPlot.Axes.Axis axis in pictures.OfType<Chart>().SelectMany(chart => chart.Model.Axes)
            .Where(axis => axis.Title is not null))
        {
            axis.Title = Chart.Literal(solved.Input.Labels.Of(axis.Title), 60);
        }

        if (solved.Contrast is { } contrast && pictures is [Map own, ..]
            && solved.Input.Format.Pictures(contrast.Best).FirstOrDefault() is Map best)
        {
            (own.Title, best.Title, best.Caption) =
                ($"{contrast.Subject}: {own.Title.ToLowerInvariant()}", "The best plan", "For comparison.");
            pictures.Insert(1, best);
        }

        return pictures;
    }

    /// <summary>What a table holds, and what its columns mean where their names are a specialist's.</summary>
    private static string? CaptionOf(Table table, Schema schema) =>
        schema.Tables.FirstOrDefault(known => known.Name == table.Name) is { } known
        ? known.Description + string.Concat(
            from field in known.Columns
            where field.Name is "marginal" or "price" or "costPotential" or "outputPotential" && table.IndexOf(field.Name) >= 0
            select $" {Figures.Heading(field.Name)} is {char.ToLowerInvariant(field.Description[0])}{field.Description[1..]}"
                + (field.Name == "marginal" && table.Cells(field.Name).Any(cell => cell.Number < 0) ? " A minus means that it lowers it."
                : ""))
        : null;

    private static IEnumerable<Fact> Facts(Solved solved)
    {
        Result result = solved.Result;
        if (result.Objective is { } objective)
        {
            // Millions of a currency that is itself in thousands would only puzzle.
            string exact = solved.Figure(objective), digits = Figures.Amount(objective);
            bool isScaled = Unit.Parse(solved.Input.Labels.Currency ?? "", Kind.Money) is { } unit
                && (unit.Scale != 1 || unit.Terms.Any(term => term.Size > 1));
            string spoken = isScaled ? exact : exact.Replace(digits, Figures.Spoken(objective, _ => digits), StringComparison.Ordinal);
            string?[] details =
                [spoken == exact ? null : exact, solved.Input.Format.MoneyBasis(solved.Input.Instance) is null ? null : "Present value"];
            yield return new Fact(
                Figures.Capitalize(solved.ObjectiveName), spoken, string.Join(". ", details.OfType<string>()) is not "" and var detail
                    ? detail : null);
        }

        if (solved.Contrast is { } contrast)
        {
            yield return new Fact("The best plan", solved.Figure(contrast.Best.Result.Objective), solved.Certainty, Tone.Good);
            double? excess = contrast.Excess(result.Objective);
            yield return excess is null
                ? new Fact("This plan", result.Status == SolveStatus.Infeasible ? "Cannot be done" : "Not known", Tone: Tone.Bad)
                : new Fact("The difference", solved.Figure(excess), Tone: excess > 0 ? Tone.Doubtful : Tone.Good);
            yield break;
        }

        (string verdict, Tone tone) = (result.Status, result.Gap) switch
        {
            (SolveStatus.Optimal, <= 1e-6) when solved.Warnings.Count > 0 => ("Best as it was read", Tone.Doubtful),
            (SolveStatus.Optimal, <= 1e-6) => ("Proven best", Tone.Good),
            (SolveStatus.Feasible, > 0.25) => ("Far from proven", Tone.Doubtful),
            (SolveStatus.Optimal or SolveStatus.Feasible, { } gap) =>
                ($"Within {Figures.Percent(gap)} of the best", result.Status == SolveStatus.Optimal ? Tone.Good : Tone.Doubtful),
            (SolveStatus.Infeasible, _) => ("Proven impossible", Tone.Bad),
            (SolveStatus.Unknown, _) => ("Not known", Tone.Bad),
            _ => ("Not proven", Tone.Doubtful),
        };
        yield return new Fact("How sure we are", verdict, solved.Certainty, tone);
    }
}
