namespace Lineup.Rules;

/// <summary>Works out both sides of every rule from the rows of a plan. It knows nothing of the rows that a solver makes of them.</summary>
internal sealed class RuleChecker<TFact>(ParsedRule<TFact>[] rules)
{
    private const int MostViolationsOfRule = 20;
    private readonly Sums[][] sums = Array.ConvertAll(rules, rule => new Sums[rule.Groups.Count]);
    private readonly ILookup<string, (int Rule, Total<TFact> Total)> totals =
        rules.SelectMany((rule, number) => rule.Totals.Select(total => (number, total))).ToLookup(each => each.total.Measure.Name);

    public bool Counts(string measure) => totals.Contains(measure);

    /// <summary>Takes a row of a measure, with its amount in the plan.</summary>
    public void Count(string measure, TFact fact, double amount)
    {
        foreach ((int number, Total<TFact> total) in totals[measure])
        {
            if (!total.Among(fact) || !rules[number].Groups.TryGetValue(total.KeyOf(fact), out int group))
            {
                continue;
            }

            (RuleForm form, bool counts) = (rules[number].Form, total.Where(fact));
            double figure = counts || form == RuleForm.Share ? total.Factor * total.Figure(fact) : 0;
            double inBase = form == RuleForm.Share ? figure : form == RuleForm.Mean && counts ? 1 : 0;
            double own = counts ? figure : 0;
            ref Sums sum = ref sums[number][group];
            sum.Left += total.IsOnRight ? 0 : own * amount;
            sum.Right += total.IsOnRight ? own * amount : 0;
            sum.Base += inBase * amount;
            sum.Rounding += (Math.Abs(own) + Math.Abs(inBase * rules[number].Right))
                * (total.Measure.IsYesOrNo ? 1e-10 : Rounding.Written * Math.Max(1, Math.Abs(amount)));
        }
    }

    /// <summary>Adds the rules' values, penalties and violations to the rest of a check.</summary>
    /// <param name="check">The check of all else.</param>
    /// <param name="stated">What the plan says of its rules, which may be nothing.</param>
    public PlanCheck Complete(PlanCheck check, IReadOnlyList<RuleValue> stated)
    {
        var values = new List<RuleValue>();
        var remedies = new List<string>();
        List<string> violations = [.. check.Violations];
        foreach ((ParsedRule<TFact> rule, Sums[] groups) in rules.Zip(sums))
        {
            var broken = new List<RuleValue>();
            foreach ((int group, Sums sum) in groups.Index())
            {
                (RuleValue value, bool holds) = Judge(rule, group, sum);
                values.Add(value);
                broken.AddRange(holds || rule.Penalty is not null ? [] : [value]);
            }

            remedies.AddRange(broken.Count > 0 ? [Remedy(rule, broken)] : []);
            violations.AddRange(broken.Take(MostViolationsOfRule).Select(value => Violation(rule, value)));
            violations.AddRange(broken.Count > MostViolationsOfRule ? [$"The rule '{rule.Id}' is broken for {broken.Count} groups."] : []);
        }

        ILookup<(string, string?), RuleValue> actual = values.ToLookup(value => (value.Id, value.Group));
        violations.AddRange(stated.Where(said => !actual[(said.Id, said.Group)].Any(value => Agree(said, value))).Take(MostViolationsOfRule)
            .Select(said => $"What the plan says of the rule '{said.Id}'{For(said)} is not what its rows give."));
        double penalties = values.Sum(value => value.Penalty);
        return new PlanCheck(check.Objective + penalties, violations)
        {
            Breakdown = penalties == 0 ? check.Breakdown : [.. check.Breakdown, new CostItem("penalties", null, penalties)],
            Rules = values,
            RuleRemedies = remedies,
        };
    }

    private static (RuleValue Value, bool Holds) Judge(ParsedRule<TFact> rule, int group, Sums sum)
    {
        bool isRatio = rule.Form != RuleForm.Sum;
        double left = sum.Left + rule.Left;
        double right = isRatio ? rule.Right * sum.Base : sum.Right + rule.Right;
        double excess = rule.Relation switch
        {
            Relation.AtMost => left - right,
            Relation.AtLeast => right - left,
            _ => Math.Abs(left - right),
        };
        double arithmetic = 1e-11 * (Math.Abs(left) + Math.Abs(right));
        double paid = excess > arithmetic ? excess * rule.Penalty.GetValueOrDefault() : 0;
        double? shown = !isRatio ? left : sum.Base != 0 ? left / sum.Base : null;
        return (new RuleValue(rule.Id, rule.NameOf(group), shown, isRatio ? rule.Right : right, paid), excess <= sum.Rounding + arithmetic);
    }

    private static bool Agree(RuleValue said, RuleValue actual)
    {
        double scale = Math.Abs(actual.Value ?? 0) + Math.Abs(actual.Limit) + 1;
        return Math.Abs((said.Value ?? 0) - (actual.Value ?? 0)) + Math.Abs(said.Limit - actual.Limit) <= 10 * Rounding.Written * scale;
    }

    private static string Remedy(ParsedRule<TFact> rule, List<RuleValue> broken)
    {
        RuleValue worst = broken.MaxBy(value => Math.Abs(value.Value.GetValueOrDefault() - value.Limit));
        double reached = worst.Value.GetValueOrDefault();
        string by = Remedies.AtLeast(Math.Abs(reached - worst.Limit));
        bool isUp = rule.Relation == Relation.AtMost;
        string change = rule.Relation == Relation.Exactly ? $"let the rule '{rule.Id}' miss by {by}"
            : Array.Exists(rule.Totals, total => total.IsOnRight)
                ? $"{(isUp ? "raise" : "lower")} the right side of the rule '{rule.Id}' by {by}"
            : $"{(isUp ? "raise" : "lower")} the limit of the rule '{rule.Id}' from {Words.Number(worst.Limit)} to "
                + (isUp ? Remedies.AtLeast(reached) : Remedies.AtMost(reached));
        return worst.Group is null ? change : $"{change} (it is needed for {Words.Ids(broken.Select(value => value.Group!), 8)})";
    }

    private static string For(RuleValue value) => value.Group is null ? "" : $" for '{value.Group}'";

    private static string Violation(ParsedRule<TFact> rule, RuleValue value) =>
        $"The rule '{rule.Id}' is broken{For(value)}: its value is {Words.Number(value.Value ?? 0)}, and must be "
        + $"{rule.Relation switch { Relation.AtMost => "at most ", Relation.AtLeast => "at least ", _ => "" }}{Words.Number(value.Limit)}.";

    /// <summary>The totals of both sides, what a share or a mean is divided by, and what rounding can move their difference by.</summary>
    private record struct Sums(double Left, double Right, double Base, double Rounding);
}
