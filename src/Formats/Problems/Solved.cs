using System.Text.Json;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems;

/// <summary>An instance with its result: all that a writer of results needs.</summary>
internal sealed record Solved(LoadedInstance Input, Result Result)
{
    /// <summary>What the scheduler adds to the solver's statistics, such as <c>rounds</c> and <c>activities</c>.</summary>
    public IReadOnlyDictionary<string, double> SchedulerStatistics { get; init; } = new Dictionary<string, double>();

    /// <summary>The best plan, where this one is set beside it. The first message then says how the two compare.</summary>
    public Contrast? Contrast { get; init; }

    /// <summary>What a reader should see first.</summary>
    public string? Headline => Contrast is null ? Decision : Result.Messages[0];

    public string Status => Result.Status.ToString().ToLowerInvariant();

    public string Title => Input.Name ?? Input.Format.Question;

    public string ObjectiveName => Input.Format.ObjectiveName(Input.Instance);

    /// <summary>The decision in plain words, if there is a plan.</summary>
    public string? Decision => Result.UntypedPlan is { } plan ? Input.Display.Decision(plan) : null;

    /// <summary>How sure the answer is, in a sentence.</summary>
    public string Certainty => (Contrast?.Best.Result.Status, Result.Status) switch
    {
        (null, _) => OwnCertainty,
        (_, SolveStatus.Infeasible or SolveStatus.Unknown) => "No plan with these decisions is known.",
        (SolveStatus.Infeasible, _) => OwnCertainty,
        (SolveStatus.Optimal, SolveStatus.Feasible) when Result.Method != "evaluation" =>
            "The optimum is proven, and this plan is the best found.",
        (SolveStatus.Optimal, _) => Warnings.Count > 0 ? "The comparison holds for the input as it was read." : "The optimum is proven.",
        _ => "The best plan found is not proven, so the difference may be greater.",
    };

    private string OwnCertainty => (Result.Status, Result.Gap) switch
    {
        (SolveStatus.Optimal, <= 1e-6) when Warnings.Count > 0 =>
            "No plan does better for the input as it was read. See the warnings first.",
        (SolveStatus.Infeasible, _) when Warnings.Count > 0 => "No plan meets the requirements as they were read. See the warnings first.",
        (SolveStatus.Optimal, var gap) when Warnings.Count > 0 =>
            $"No plan does better by more than {Figures.Percent(gap)} for the input as it was read. See the warnings first.",
        (SolveStatus.Optimal, <= 1e-6) => "It is proven that no plan does better.",
        (SolveStatus.Optimal, var gap) => $"It is proven that no plan does better by more than {Figures.Percent(gap)}.",
        (SolveStatus.Feasible, { } gap) => $"A better plan may exist, but by {Figures.Percent(gap)} at most: "
            + $"no plan's {ObjectiveName} is {(Input.Instance.Maximizes ? "above" : "below")} {Figures.Amount(Result.Bound)}.",
        (SolveStatus.Feasible, _) => "The plan meets every requirement, but a better one may exist.",
        (SolveStatus.Infeasible, _) => "It is proven that no plan meets every requirement.",
        _ => "No plan was found in the time allowed, though one may exist.",
    };

    public IReadOnlyList<string> Warnings => Input.Warnings;

    /// <summary>The messages that are neither warnings nor the headline.</summary>
    public IEnumerable<string> Remarks => Result.Messages.Skip(Contrast is null ? 0 : 1).Concat(Input.Notes);

    public IEnumerable<string> Messages => Warnings.Concat(Result.Messages).Concat(Input.Notes);

    public string StoppedBy => JsonNamingPolicy.CamelCase.ConvertName(Result.StoppedBy.ToString());

    /// <summary>Where the money goes, by the checker.</summary>
    public IReadOnlyList<CostItem> Breakdown =>
        field ??= Result.UntypedPlan is { } plan ? Input.Instance.CheckUntyped(plan).Breakdown : Contrast?.Broken?.Breakdown ?? [];

    public IEnumerable<KeyValuePair<string, double>> Statistics => Result.Statistics.Concat(SchedulerStatistics);

    /// <summary>The plan for programs: each row with its ids, and beside them the label, the coordinates and the own columns.</summary>
    public Document? PlanTables() => Tables(Schema.Echoed);

    /// <summary>The plan for people: labels in place of ids, and own columns beside them.</summary>
    public Document? ShownTables() => Tables([]) is { } plan
        ? new Document { Settings = plan.Settings, Tables = [.. plan.Tables.Select(Shown)] }
        : null;

    /// <summary>An objective, or a difference of two, with its currency.</summary>
    public string Figure(double? objective) => Input.Format.Figure(Input, objective);

    /// <summary>The breakdown by kind of cost with its total, beside that of the best plan if there is a <see cref="Contrast"/>.</summary>
    public Table CostsByKind()
    {
        IReadOnlyList<CostItem> other = Contrast?.Best.Breakdown ?? [];
        string?[] items = Breakdown.Count == 0 ? [] : [.. Breakdown.Concat(other).Select(row => row.Item).Distinct(), null];
        (string, Func<string?, Cell>)[] beside = other.Count == 0 ? [] :
            [("bestPlanAmount", item => Sum(other, item)),
                ("extraCost", item => Math.Round(Sum(Breakdown, item) - Sum(other, item), 6) + 0)];
        return Input.Labels.Of(
            Table.From(
                "whereTheMoneyGoes", items, [("item", item => NameOf(item)), ("amount", item => Sum(Breakdown, item)), .. beside]));
    }

    /// <summary>
    /// The breakdown with a row for each period and a column for each kind of cost; empty where there are no periods to tell apart.
    /// </summary>
    public Table CostsByPeriod()
    {
        IGrouping<string?, CostItem>[] periods = [.. Breakdown.GroupBy(row => row.Period)];
        IEnumerable<(string, Func<IGrouping<string?, CostItem>, Cell>)> items = Breakdown.Select(row => row.Item).Distinct().Append(null)
            .Select<string?,
            (string, Func<IGrouping<string?, CostItem>, Cell>)>(item => (Figures.Capitalize(NameOf(item)), rows => Sum(rows, item)));
        string name = Input.Labels.Of("costsByPeriod");
        return Table.From(name, periods.Length > 1 ? periods : [], [("period", rows => rows.Key ?? "at the end"), .. items]);
    }

    public Table BindingLimits()
    {
        BindingLimit[] limits = Result.UntypedPlan is { } plan
            ? [.. Input.Format.BindingLimits(Input.Display.Instance, Input.Display.Of(plan))] : [];
        (string, Func<BindingLimit, Cell>)[] worth = Array.Exists(limits, row => row.Worth is not null)
            ? [("oneMoreIsWorth", row => row.Worth)]
            : [];
        return Input.Labels.Of(
            Table.From("limitsThatAreUsedUp", limits, [("limit", row => row.Name), ("value", row => row.Value), .. worth]));
    }

    private string NameOf(string? item) => item is null ? "total" : Input.Format.ItemName(Input.Instance, item);

    private Table Shown(Table table) => Input.Format.ForPeople(Input.Display.Instance, Input.Display.Labelled(table));

    private Document? Tables(IReadOnlyList<string> echoed)
    {
        if (Result.UntypedPlan is not { } plan)
        {
            return null;
        }

        Document tables = Input.Format.WritePlan(plan);
        tables.Tables.AddRange(Input.Format.Consequences(Input, plan));
        tables.Tables.ForEach(table => OwnColumns.Beside(
            table,
            Input.Format.PlanSchema.Tables.Where(known => known.Name == table.Name)
                .SelectMany(known => known.Columns, (_, field) => field.Name),
            Input.Source,
            echoed));
        return tables;
    }

    private static double Sum(IEnumerable<CostItem> rows, string? item) =>
        rows.Where(row => (item ?? row.Item) == row.Item).Sum(row => row.Amount);
}
