namespace Lineup.Rules;

/// <summary>Reads an instance's rules against its tables, and reports their faults. It is all that a solver and a checker share.</summary>
internal static class RuleBook
{
    /// <summary>The most groups that <c>per</c> may make, over all rules.</summary>
    public const int MostGroups = 1_000_000;

    public static string IdOf(Rule rule, int row) => string.IsNullOrWhiteSpace(rule.Id) ? $"rule {row + 1}" : rule.Id;

    /// <summary>The rules with their ids filled in, so that one can be left out and the others keep their names.</summary>
    public static Rule[] Named(IEnumerable<Rule> rules) => [.. rules.Select((rule, row) => rule with { Id = IdOf(rule, row) })];

    /// <param name="rules">The table.</param>
    /// <param name="measures">What the problem can add up.</param>
    /// <param name="items">The table whose ids no rule may have, since <c>explain</c> takes both.</param>
    /// <exception cref="InvalidInputException">The rules have faults; it lists all of them.</exception>
    public static ParsedRule<TFact>[] Read<TFact>(IReadOnlyList<Rule> rules, IReadOnlyList<Measure<TFact>> measures, Source<TFact> items)
    {
        var faults = new FaultList();
        var parsed = new List<ParsedRule<TFact>>();
        HashSet<string> taken = [.. items.Id!.Values!.Value.Select(id => id.ToString())];
        faults.Ids("rules", rules.Select(IdOf));
        int groups = 0;
        foreach ((int row, Rule rule) in rules.Index())
        {
            string id = IdOf(rule, row);
            if (taken.Contains(id))
            {
                faults.Add("rules", row, "id", $"'{id}' is also an id in {items.Table}. Give the rule another.");
            }

            if ((faults.Finite("rules", row, "limit", rule.Limit ?? 0) & faults.NonNegative("rules", row, "penalty", rule.Penalty ?? 0))
                && new Reading<TFact>(rule, row, faults).Read(measures, MostGroups - groups) is { } read)
            {
                parsed.Add(read with { Id = id, Penalty = rule.Penalty });
                groups += read.Groups.Count;
            }
        }

        faults.ThrowIfAny();
        return [.. parsed];
    }

    /// <summary>The reading of one rule, which knows the cell that a fault belongs to.</summary>
    private sealed class Reading<TFact>(Rule rule, int row, FaultList faults)
    {
        private readonly OrderedDictionary<string, int> groups = rule.Per.Count == 0 ? new() { [""] = 0 } : [];
        private string cell = "rule";
        private bool namesLimit;

        private Func<double>? Limit => rule.Limit is null ? null : () =>
        {
            namesLimit = true;
            return rule.Limit.Value;
        };

        public ParsedRule<TFact>? Read(IReadOnlyList<Measure<TFact>> measures, int mostGroups)
        {
            try
            {
                ParsedRule<TFact> parsed = new RuleParser<TFact>(new RuleText(rule.Text ?? ""), measures, Limit).Parse();
                Total<TFact>[] totals = Array.ConvertAll(parsed.Totals, total => Narrow(total, mostGroups));
                cell = "rule";
                foreach (Total<TFact> total in totals.Where(total => total.MayFail))
                {
                    TryEveryRow(total, parsed.Form);
                }

                cell = "limit";
                return rule.Limit is null || namesLimit ? parsed with { Totals = totals, Groups = groups }
                    : throw new FormatException("The rule does not use it. Write the word limit in place of a figure, or clear this cell.");
            }
            catch (FormatException fault)
            {
                faults.Add("rules", row, cell, fault.Message);
                return null;
            }
        }

        private static void TryEveryRow(Total<TFact> total, RuleForm form)
        {
            foreach (TFact fact in total.Measure.RowsOver(total.Columns).Where(total.Among))
            {
                _ = total.Where(fact) || form == RuleForm.Share ? total.Figure(fact) : 0;
            }
        }

        /// <summary>Binds <c>among</c> and <c>per</c> to a total's measure, and adds the groups that they make.</summary>
        private Total<TFact> Narrow(Total<TFact> total, int mostGroups)
        {
            cell = "per";
            Column<TFact>[] per =
                [.. rule.Per.Select(name => new ConditionParser<TFact>(new RuleText(name ?? ""), total.Measure).Bind(name ?? "", 0))];
            cell = "among";
            var among = new ConditionParser<TFact>(new RuleText(rule.Among ?? ""), total.Measure, Limit);
            total = total with { Per = per, Among = string.IsNullOrWhiteSpace(rule.Among) ? total.Among : among.Whole() };
            IEnumerable<TFact> facts = per.Length > 0 || among.MayFail ? total.Measure.RowsOver([.. per, .. among.Columns]) : [];
            foreach (TFact fact in facts.Where(total.Among))
            {
                if (groups.TryAdd(total.KeyOf(fact), groups.Count) && WhyNoGroup(per, fact, mostGroups) is { } reason)
                {
                    cell = "per";
                    throw new FormatException(reason);
                }
            }

            return total with { Columns = [.. total.Columns, .. among.Columns] };
        }

        private string? WhyNoGroup(Column<TFact>[] per, TFact fact, int mostGroups) =>
            groups.Count > mostGroups ? $"With this, the rules hold for over {MostGroups} groups, which is the limit. Narrow it with among."
            : Array.Find(per, column => column.Read(fact).IsBlank) is { } blank
                ? $"There is no {blank.Name} in {blank.PlaceOf(fact)}. "
                    + $"Fill it in, or leave such rows out with this in among: {blank.Name} != \"\"."
            : null;
    }
}
