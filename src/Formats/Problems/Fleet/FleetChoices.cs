using Lineup.Fleet;
using Lineup.Formats.Tables;

namespace Lineup.Formats.Problems.Fleet;

/// <summary>
/// Each of development, production and sales is whole where a plan has that table, and open where it has not. A blank period or quantity is
/// open too. Limits that only the given decisions can break are lifted for the completion, so that the checker says by how much.
/// </summary>
internal sealed class FleetChoices(LoadedInstance input, Document source) : Decisions(input, source)
{
    private readonly Dictionary<string, int> products = Numbers(((FleetInstance)input.Instance).Products.Select(product => product.Id));
    private readonly Dictionary<string, int> periods = Numbers(((FleetInstance)input.Instance).Periods);

    private FleetInstance Instance => (FleetInstance)Input.Instance;

    public override Restricted Given(DocumentReader plan)
    {
        (int Product, int? Period)[] developed =
            plan.Rows("development", row => (ProductOf(row), row.Has("period") ? PeriodOf(row) : (int?)null));
        var built = Totals(plan.Rows("production", row => ((ProductOf(row), BuildingPeriod(row)), Amount(row, "quantity") ?? double.NaN)));
        var sold = Totals(plan.Rows("sales", row => ((ProductOf(row), PeriodOf(row), (int)row.Number("age")), row.Number("quantity"))));
        var shares = Totals(SharesOf(plan));
        plan.ThrowIfFaulty();
        ILookup<int, int?> dates = developed.ToLookup(row => row.Product, row => row.Period);
        (bool listsProducts, bool listsBatches) = (plan.Has("development"), plan.Has("production"));
        FleetRules rules = Instance.Rules;
        bool fixesSpending = listsProducts && listsBatches && !built.Values.Any(double.IsNaN)
            && developed.All(row => row.Period is not null);
        var rest = FleetInstance.Create(
            Instance.Periods,
            Instance.Products.Select(product => listsProducts ? product with { Required = false, Excluded = false } : product),
            Instance.Production.Select(
                terms => listsBatches && !built.Values.Any(double.IsNaN) ? terms with { Limit = built.Values.Sum() + 1 } : terms),
            Instance.Jobs,
            Instance.Capabilities,
            rules with
            {
                MaxProducts = listsProducts ? null : rules.MaxProducts,
                Limits = [.. rules.Limits.Select(row => fixesSpending ? row with { Budget = null } : row)],
            });
        rest.Decisions = new FleetDecisions
        {
            AllowsDate = (product, period) => !listsProducts || dates[product].Any(date => (date ?? period) == period),
            Developed = [.. developed.Select(row => row.Product)],
            Built = listsBatches ? built : null,
            Sold = plan.Has("sales") ? sold : null,
            Shares = shares,
        };
        return Restricted.To(rest) with { Breaches = () => Breaches(listsProducts ? dates : null, built, shares) };
    }

    public override Restricted Reverse(IReadOnlyList<string> ids, object best, List<(string Name, bool IsIn)> forced)
    {
        Product[] rows = [.. Instance.Products];
        foreach (string id in ids.Distinct())
        {
            int row = products.TryGetValue(id, out int found) ? found : throw Unknown(id, "product", products.Keys);
            bool isIn = !((FleetPlan)best).Development.Any(step => step.Product == id);
            rows[row] = rows[row] with { Required = isIn, Excluded = !isIn };
            forced.Add((id, isIn));
        }

        return Restricted.To(
            FleetInstance.Create(Instance.Periods, rows, Instance.Production, Instance.Jobs, Instance.Capabilities, Instance.Rules));
    }

    private static Dictionary<string, int> Numbers(IEnumerable<string> ids) => ids.Index().ToDictionary(id => id.Item, id => id.Index);

    private static Dictionary<TKey, double> Totals<TKey>(IEnumerable<(TKey Key, double Amount)> rows)
        where TKey : notnull => rows.GroupBy(row => row.Key).ToDictionary(same => same.Key, same => same.Sum(row => row.Amount));

    private int ProductOf(RowReader row) => products.GetValueOrDefault(Known(row, "product", products.ContainsKey, "product"));

    private int PeriodOf(RowReader row) =>
        periods.Count == 1 && !row.Has("period") ? 0 : periods.GetValueOrDefault(Known(row, "period", periods.ContainsKey, "period"));

    private int BuildingPeriod(RowReader row) =>
        PeriodOf(row) is var period && Instance.Production.Any(terms => terms.Product == row.Text("product")
            && (string.IsNullOrWhiteSpace(terms.Period) || terms.Period == Instance.Periods[period]))
            ? period
            : row.Refuse(
                "period", $"'{row.Text("product")}' has no production row for this period, so it cannot be built then. Correct it.", 0);

    /// <summary>A row for a recurring job that names no period holds in all of them.</summary>
    private IEnumerable<((int Task, int Product), double)> SharesOf(DocumentReader plan)
    {
        FleetIndex index = Instance.Index;
        ILookup<string, int> tasks = Enumerable.Range(0, index.Tasks.Length).ToLookup(task => Instance.Jobs[index.Tasks[task].Job].Id);
        HashSet<(int, int)> possible =
        [
            .. index.Pairs.Select(pair => (pair.Task, pair.Product)),
            .. Enumerable.Range(0, index.Tasks.Length).Where(task => double.IsFinite(index.Tasks[task].UnmetCost)).Select(
                task => (task, -1)),
        ];
        return plan.Rows("assignments", row => Read(row, ProductOf(row))).Concat(plan.Rows("unmet", row => Read(row, -1))).SelectMany(
            rows => rows);

        ((int, int), double)[] Read(RowReader row, int product)
        {
            (string job, int? period, double share) =
                (Known(row, "job", tasks.Contains, "job"), row.Has("period") ? PeriodOf(row) : null, Amount(row, "share") ?? 1);
            int[] meant = [.. tasks[job].Where(task => (period ?? index.Tasks[task].Period) == index.Tasks[task].Period)];
            return Array.TrueForAll(meant, task => possible.Contains((task, product)))
                ? [.. meant.Select(task => ((task, product), share))]
                : row.Refuse<((int, int), double)[]>(
                    "job", product < 0 ? $"'{job}' has no unmetCost, so it must be done." : $"This product cannot do '{job}'.", []);
        }
    }

    /// <summary>What the given rows break among themselves, whatever the rest of the plan is.</summary>
    private IEnumerable<string> Breaches(
        ILookup<int, int?>? dates, Dictionary<(int Product, int Period), double> built, Dictionary<(int Task, int Product), double> shares)
    {
        FleetIndex index = Instance.Index;
        foreach (((int product, int period), double units) in built.Where(batch => batch.Value > 0))
        {
            if (dates is not null && !dates[product].Any(date => !(date > period)))
            {
                yield return $"{Words.Number(units)} of '{Instance.Products[product].Id}' are built in '{Instance.Periods[period]}', "
                    + "before it is developed.";
            }
        }

        foreach (IGrouping<(int Product, int Period), TaskCapability> slot in built.Count == 0 ? [] : index.Pairs
            .Where(pair => shares.ContainsKey((pair.Task, pair.Product))).GroupBy(pair => (pair.Product, index.Tasks[pair.Task].Period)))
        {
            ((int product, int period), UnitLife life) = (slot.Key, index.Lives[slot.Key.Product]);
            double used = slot.Sum(pair => pair.Units * shares[(pair.Task, product)]);
            double owned = life.Stock.Where(lot => life.LastSaleOfStock(lot.Age) > period).Sum(lot => lot.Quantity)
                + Enumerable.Range(0, period + 1).Where(from => life.LastSale(from) > period).Sum(
                    from => built.GetValueOrDefault((product, from)));
            if (used > owned * (1 + 1e-9))
            {
                yield return $"In period '{Instance.Periods[period]}' the jobs use {Words.Number(used)} units of "
                    + $"'{Instance.Products[product].Id}', "
                    + $"and at most {Words.Number(owned)} are owned: {Words.Number(used - owned)} too few.";
            }
        }
    }
}
