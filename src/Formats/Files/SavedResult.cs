using Lineup.Formats.Problems;
using Lineup.Formats.Results;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Files;

/// <summary>A result read back from a file: what it claims, and its plan if it has one.</summary>
internal sealed record SavedResult(ProblemFormat Format, SolveStatus Status, double? Objective, double? Bound, object? Plan)
{
    /// <summary>
    /// How far a claim may lie from the checker's figure, relative to it. A result that went through a spreadsheet has lost digits.
    /// </summary>
    private const double Agreement = 1e-6;

    /// <summary>The settings as the file states them.</summary>
    private Document Stated { get; init; } = new();

    private CostItem[] Breakdown { get; init; } = [];

    /// <exception cref="InvalidInputException">The document is not a result, or has faults.</exception>
    public static SavedResult From(Document document)
    {
        if (document.FindSetting("status") is null)
        {
            throw new InvalidInputException(
                "The result has no status. Give the instance first, and then a file that lineup solve --out wrote.");
        }

        ProblemFormat format = LoadedInstance.FormatOf(document);
        return new DocumentReader(document, ResultTables.SchemaOf(format)).Build(reader =>
        {
            RowReader settings = reader.Settings;
            LoadedInstance.CheckVersion(settings);
            string text = settings.Text("status");
            SolveStatus status = ResultTables.StatusNamed(text)
                ?? settings.Refuse(
                    "status", $"'{text}' is not a status. Use optimal, feasible, infeasible or unknown.", SolveStatus.Unknown);
            bool hasPlan = status is SolveStatus.Optimal or SolveStatus.Feasible;
            object? plan = hasPlan ? format.ReadPlan(reader) : null;
            return new SavedResult(format, status, hasPlan ? settings.Number("objective") : null, settings.OptionalNumber("bound"), plan)
            {
                Stated = document,
                Breakdown =
                    reader.Rows("breakdown", row => new CostItem(row.Text("item"), row.OptionalText("period"), row.Number("amount"))),
            };
        });
    }

    /// <summary>Checks the plan against an instance, and every figure and the status against the plan.</summary>
    /// <exception cref="InvalidOperationException">The result has no plan.</exception>
    public PlanCheck Verify(Instance instance)
    {
        PlanCheck check = instance.CheckUntyped(Plan ?? throw new InvalidOperationException("Only a plan can be verified."));
        if (!check.IsValid)
        {
            return check;
        }

        var violations = new List<string>();
        double slack = (Agreement * Math.Abs(check.Objective)) + 1e-12;
        if (!(Math.Abs(Objective.GetValueOrDefault() - check.Objective) <= slack))
        {
            violations.Add(
                $"The result says that the objective is {Words.Number(Objective.GetValueOrDefault())}, and the plan's "
                    + $"is {Words.Number(check.Objective)}.");
        }

        if (Bound is { } bound && !((instance.Maximizes ? check.Objective - bound : bound - check.Objective) <= slack))
        {
            violations.Add($"The result says that no plan does better than {Words.Number(bound)}, and its own plan does.");
        }

        if (Status == SolveStatus.Optimal && Bound is null)
        {
            violations.Add("The result says that the plan is optimal, and gives no bound.");
        }

        return check with { Violations = [.. violations, .. WrongStatus(), .. WrongFigures(check)] };
    }

    private double? Figure(string name) => Stated.FindSetting(name)?.Values is [var cell] ? CellValues.AsNumber(cell) : null;

    /// <summary>A result that does not record the gap that was asked for is held to the gap that it states.</summary>
    private IEnumerable<string> WrongStatus()
    {
        double? gap = SolveProgress.GapBetween(Objective, Bound);
        if (Figure("gap") is { } stated && !(Math.Abs(stated - gap.GetValueOrDefault(double.NaN)) <= 1e-9 * Math.Max(1, stated)))
        {
            yield return $"The result says that the gap is {Words.Number(stated)}, which its objective and bound do not give.";
        }

        if (Status == SolveStatus.Optimal && Bound is not null && Figure("requestedGap") is { } asked && !(gap <= asked + 1e-12))
        {
            yield return $"The result says that the plan is optimal, and its bound leaves a gap of {Figures.Percent(gap)}, "
                + $"where {Figures.Percent(asked)} was asked for.";
        }
    }

    private IEnumerable<string> WrongFigures(PlanCheck check)
    {
        double scale = Math.Abs(check.Objective) + check.Breakdown.Sum(row => Math.Abs(row.Amount));
        List<(string Name, double? Stated, double? Actual)> claims =
        [
            .. Format.WritePlan(Plan!).Settings.Where(setting => !setting.IsList).Select(
                total => (total.Name, Figure(total.Name), total.Values[0].Number)),
            ("saving", Figure("saving"), Figure("closestSizeCost") - check.Objective),
            ("cost", Figure("cost"), check.Breakdown.Count > 0 ? check.Breakdown.Sum(row => row.Amount) : null),
        ];
        foreach ((string item, string? period) in Breakdown.Length == 0
            ? []
            : Breakdown.Concat(check.Breakdown).Select(row => (row.Item, row.Period)).Distinct())
        {
            double Sum(IEnumerable<CostItem> rows) => rows.Where(row => row.Item == item && row.Period == period).Sum(row => row.Amount);
            claims.Add(($"breakdown's {item}{(period is null ? "" : $" in {period}")}", Sum(Breakdown), Sum(check.Breakdown)));
        }

        return claims.Where(
            claim => Math.Abs(claim.Stated - claim.Actual ?? 0) > (Agreement * Math.Max(scale, Math.Abs(claim.Actual ?? 0))) + 1e-12)
            .DistinctBy(claim => claim.Name)
            .Select(claim =>
                $"The result says that the {claim.Name} is {Words.Number(claim.Stated ?? 0)}, and the plan's "
                    + $"is {Words.Number(claim.Actual ?? 0)}.");
    }
}
