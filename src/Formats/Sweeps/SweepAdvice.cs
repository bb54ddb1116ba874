using Lineup.Formats.Tables;
using Lineup.Scenarios;

namespace Lineup.Formats.Sweeps;

/// <summary>A sweep's recommendation, in words and tables.</summary>
internal sealed class SweepAdvice(Sweep sweep, Study study, Conclusion found)
{
    /// <summary>The tables of a plan that are committed, and for those that adapt in part, the columns that do.</summary>
    private static readonly Dictionary<string, string[]> CommittedTables = new()
    {
        ["sites"] = ["load", "cost"],
        ["plants"] = ["quantity", "cost"],
        ["sizes"] = ["quantity", "cost"],
        ["development"] = [],
        ["production"] = [],
        ["sales"] = [],
    };

    public Conclusion Found => found;

    public Verdict Verdict => found.Verdict;

    public Criterion Criterion => study.Criterion;

    public string Status => Verdict.Status.ToString().ToLowerInvariant();

    /// <summary>What to commit to, if there is a plan.</summary>
    public string? Decision => found.Chosen is { } chosen ? study.Stages.Describe(sweep.Base.Display.Of(chosen.Plan)) : null;

    public string Headline => Decision is { } decision ? $"One plan for all scenarios. {decision}"
        : Verdict.Status == SolveStatus.Infeasible ? "No one plan meets every scenario."
        : "No plan for all scenarios was found in the time allowed, though one may exist.";

    public string ObjectiveName => Criterion switch
    {
        Criterion.Expected => "expected cost",
        Criterion.Worst => "worst cost",
        Criterion.Regret => "greatest regret",
        _ => "greatest relative regret",
    };

    /// <summary>How sure the recommendation is, in a sentence.</summary>
    public string? Certainty => found.Chosen is null ? null : Verdict.Gap switch
    {
        <= Answer.ProofGap when sweep.Base.Warnings.Count > 0 => "No one plan does better for the input as it was read. See the warnings.",
        <= Answer.ProofGap => "It is proven that no one plan does better.",
        null => "It meets every scenario, but a better one may exist.",
        _ => $"A better plan may exist, but none has its {ObjectiveName} below {Figure(Verdict.Bound)}.",
    };

    /// <summary>The other commitments that were costed in every scenario.</summary>
    public IEnumerable<(string Name, string Column, Trial Trial)> Rivals =>
        from rival in ((string Name, string Column, Trial? Trial)[])
            [("The plan for the base alone", "basePlanObjective", found.OfBase), ("Today's plan", "todayObjective", found.Today)]
        where rival.Trial is not null
        select (rival.Name, rival.Column, rival.Trial!);

    /// <summary>The objective, the certainty and what is gained over each rival.</summary>
    public IEnumerable<string> Sentences => found.Chosen is null ? []
        : Rivals.Select(rival => Gain(rival.Name, rival.Trial)).Prepend($"Its {ObjectiveName} is {Figure(Verdict.Objective)}. {Certainty}");

    public IEnumerable<string> Messages => Sentences.Concat(Verdict.Messages);

    /// <summary>A value of the criterion.</summary>
    public string Figure(double? value) => Criterion == Criterion.RelativeRegret ? Figures.Percent(value) : sweep.Base.Labels.Amount(value);

    /// <summary>How a rival compares with the recommendation, in a sentence.</summary>
    public string Gain(string name, Trial rival) => (rival.Objective - Verdict.Objective, Failed(rival)) switch
    {
        (_, [_, ..] failed) => $"{name} cannot meet {Words.Ids(failed, 5)}.",
        (null, _) => $"{name} was not costed in every scenario in the time allowed.",
        _ when study.Stages.Agree(rival.Plan, found.Chosen!.Plan) => $"{name} makes the same commitment.",
        var (gain, _) => $"{name} has its {ObjectiveName} at {Figure(rival.Objective)}, which is {Figure(gain)}{Share(gain)} more.",
    };

    /// <summary>The scenarios that have a say and that a commitment cannot meet.</summary>
    public string[] Failed(Trial trial) =>
        [.. study.WithSay.Where(row => trial.Costs[row].Status == SolveStatus.Infeasible).Select(row => sweep.Scenarios[row].Name)];

    /// <summary>The committed tables, if there is a plan.</summary>
    public Document? Commitment()
    {
        if (found.Chosen is not { } chosen)
        {
            return null;
        }

        IEnumerable<Table> tables =
            from table in sweep.Base.Format.WritePlan(study.Stages.Committed(chosen.Plan)).Tables
            where CommittedTables.ContainsKey(table.Name)
            let columns = table.Columns.Index().Where(column => !CommittedTables[table.Name].Contains(column.Item))
            select Table.From(
                table.Name,
                Enumerable.Range(0, table.RowCount),
                [.. columns.Select(column => (column.Item, (Func<int, Cell>)(row => table[row, column.Index])))]);
        return new Document { Tables = [.. tables] };
    }

    /// <summary>What the commitment costs in each scenario, beside that scenario's best and the rivals.</summary>
    public Table ScenarioTable(string name) => Table.From<int>(
        name,
        Enumerable.Range(0, sweep.Scenarios.Count),
        [
            ("scenario", row => sweep.Scenarios[row].Name),
            ("weight", row => sweep.Scenarios[row].Weight),
            ("objective", row => found.Chosen?.Costs[row].Objective),
            ("best", row => found.Best[row]),
            ("regret", row => RegretIn(row)),
            ("relativeRegret", row => ShareIn(row)),
            .. Rivals.Select(rival => (rival.Column, (Func<int, Cell>)(row => rival.Trial.Costs[row].Objective))),
        ]);

    /// <summary>The same for people, who are told why a cost is missing.</summary>
    public Table ShortTable()
    {
        string money = sweep.Base.Labels.Currency is { } currency ? $" ({currency})" : "";
        return Table.From<int>(
            "whatItCostsInEachScenario",
            found.Chosen is null ? [] : Enumerable.Range(0, sweep.Scenarios.Count),
            [
                ("scenario", row => sweep.Scenarios[row].Name),
                ("weight", row => sweep.Scenarios[row].Weight),
                ("thisPlan" + money, row => Shown(found.Chosen!.Costs[row])),
                ("itsOwnBest" + money, row => found.Best[row]),
                ("regret", row => ShareIn(row) is { } share ? Figures.Percent(share)
                    : RegretIn(row) is { } regret ? Figures.Amount(regret)
                    : ""),
                .. Rivals.Select(rival =>
                    (rival.Column.Replace("Objective", money, StringComparison.Ordinal),
                        (Func<int, Cell>)(row => Shown(rival.Trial.Costs[row])))),
            ]);

        static Cell Shown(Answer cost) =>
            cost.Objective is { } known ? known : cost.Status == SolveStatus.Infeasible ? "cannot meet it" : "not known";
    }

    /// <summary>A difference that is only rounding is none.</summary>
    public double? RegretIn(int row) => found.Chosen?.Costs[row].Objective - found.Best[row] is { } regret
        ? regret <= 1e-9 * Math.Abs(found.Best[row].GetValueOrDefault()) ? 0 : regret
        : null;

    private string Share(double? gain) =>
        Verdict is { GapUnit: null, Objective: > 0 } ? $" ({Figures.Percent(gain / Verdict.Objective)})" : "";

    private double? ShareIn(int row) => found.Best[row] > 0 ? RegretIn(row) / found.Best[row] : null;
}
