using System.Collections.Immutable;
using Lineup.Formulas;
using Lineup.Rules;

namespace Lineup.Unification.Checking;

/// <summary>
/// Tests and costs a unification plan from the instance's own rows. It shares only the reading of formulas and rules with the solver.
/// </summary>
internal sealed class UnificationChecker(UnificationInstance instance, UnificationPlan plan)
{
    /// <summary>What a figure may lose by being written down, relative to itself.</summary>
    private const double Tolerance = 1e-6;

    private readonly UnificationRules rules = instance.Rules;
    private readonly List<string> violations = [];
    private readonly Dictionary<string, Size> sizes = instance.Sizes.ToDictionary(size => size.Id);
    private readonly Dictionary<string, Demand> demands = instance.Demands.ToDictionary(demand => demand.Id);
    private readonly RuleChecker<UnificationFact> ownRules = new(instance.ParsedRules);
    private readonly Dictionary<string, int> sizeRows = RowsOf(instance, instance.Sizes.Select(size => size.Id));
    private readonly Dictionary<string, int> demandRows = RowsOf(instance, instance.Demands.Select(demand => demand.Id));
    private readonly Dictionary<string, double> used = [];
    private readonly Dictionary<string, double> met = [];
    private readonly Fit[] fits =
        [.. instance.Parameters.Select(name => instance.Rules.Fit.FirstOrDefault(fit => Same(fit.Parameter, name)))];
    private readonly int[] rotated =
        [.. Enumerable.Range(0, instance.Parameters.Length).Where(
            at => instance.Rules.Rotate.Any(name => Same(name, instance.Parameters[at])))];

    public static PlanCheck Check(UnificationInstance instance, UnificationPlan plan) => new UnificationChecker(instance, plan).Check();

    /// <summary>Only rules need the numbers of the rows.</summary>
    private static Dictionary<string, int> RowsOf(UnificationInstance instance, IEnumerable<string> ids) =>
        instance.OwnRules.Count == 0 ? [] : ids.Index().ToDictionary(row => row.Item, row => row.Index);

    private static bool Same(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static double CostOfUnits(Size size, double unitCost, IEnumerable<Discount> discounts, double quantity)
    {
        double cost = 0;
        foreach (Discount discount in discounts.Where(discount => discount.From < quantity).OrderByDescending(discount => discount.From))
        {
            cost += discount.UnitCost * (quantity - discount.From);
            quantity = discount.From;
        }

        return cost + (unitCost * Math.Pow(quantity, size.Exponent));
    }

    private PlanCheck Check()
    {
        AddProposedSizes();
        double substituting = CheckAssignments(), leaving = CheckUnmet();
        violations.AddRange(instance.Demands
            .Where(demand => met.GetValueOrDefault(demand.Id) < demand.Quantity * (1 - Tolerance)
                || (instance.OwnRules.Count > 0 && met.GetValueOrDefault(demand.Id) > demand.Quantity * (1 + Tolerance)))
            .Select(demand =>
                $"{Words.Number(met.GetValueOrDefault(demand.Id))} of the {Words.Number(demand.Quantity)} of demand '{demand.Id}' are "
                    + "met."));
        (double fixedCosts, double unitCosts) = CheckSeries();
        CostItem[] items =
        [
            new("fixed costs", null, fixedCosts),
            new("unit costs", null, unitCosts),
            new("substitution", null, substituting),
            new("unmet demand", null, leaving),
        ];
        var check = new PlanCheck(items.Sum(item => item.Amount), violations) { Breakdown = [.. items.Where(item => item.Amount != 0)] };
        return ownRules.Complete(check, plan.Rules);
    }

    private void Count(string measure, string size, string demand, double amount)
    {
        if (amount > 0 && ownRules.Counts(measure))
        {
            ownRules.Count(measure, new UnificationFact(sizeRows.GetValueOrDefault(size), demandRows.GetValueOrDefault(demand)), amount);
        }
    }

    private void AddProposedSizes()
    {
        foreach ((string id, IReadOnlyList<double> values) in plan.Values)
        {
            if (sizes.TryGetValue(id, out Size? listed))
            {
                violations.AddRange(values.SequenceEqual(listed.Parameters, EqualityComparer<double>.Create((one, other) =>
                    Math.Abs(one - other) <= 1e-12 * Math.Abs(one))) ? [] : [$"Size '{id}' has other values in the instance."]);
            }
            else if (instance.Proposes && values.Count == fits.Length)
            {
                sizes[id] = new Size(id, Sorted([.. values]));
                violations.AddRange(fits.Zip(values)
                    .Where(side => side.First.Step is { } step
                        && Math.Abs(Math.IEEERemainder(side.Second, step)) > (1e-9 * step) + (1e-12 * Math.Abs(side.Second)))
                    .Select(side => $"The {side.First.Parameter} of size '{id}' is no multiple of its step."));
            }
        }
    }

    private ImmutableArray<double> Sorted(ImmutableArray<double> values)
    {
        if (rotated.Length == 0)
        {
            return values;
        }

        var falling = new Queue<double>(rotated.Select(at => values[at]).OrderDescending());
        return [.. values.Select((value, at) => rotated.Contains(at) ? falling.Dequeue() : value)];
    }

    private bool Covers(Size size, Demand demand) => Sorted(size.Parameters).Zip(Sorted(demand.Parameters), fits).All(side =>
    {
        (double offered, double needed, Fit fit) = side;
        double noise = fit.Parameter is null ? 0 : 1e-12 * (Math.Abs(offered) + Math.Abs(needed));
        return offered - needed >= -fit.MaxUndersize - noise && !(offered - needed > fit.MaxOversize + noise);
    });

    private (double Fixed, double Units) CheckSeries()
    {
        ILookup<string, Discount> discounts = instance.Discounts.ToLookup(discount => discount.Size);
        Formula fixedCost = Read(rules.FixedCost), unitCost = Read(rules.UnitCost);
        var series = new HashSet<string>();
        (double allFixed, double allUnits) = (0, 0);
        foreach ((string id, double quantity, double stated) in plan.Sizes)
        {
            if (!sizes.TryGetValue(id, out Size? size) || size.Excluded || !series.Add(id) || !(quantity >= 0 && double.IsFinite(quantity)))
            {
                violations.Add($"Size '{id}' is unknown or excluded, is listed twice or has no valid quantity.");
                continue;
            }

            Count("sizes", id, "", 1);
            double once = size.FixedCost != 0 || size.StatesFixedCost ? size.FixedCost : fixedCost.At(size.Parameters.AsSpan());
            double price = size.UnitCost != 0 || size.StatesUnitCost ? size.UnitCost : unitCost.At(size.Parameters.AsSpan());
            double units = CostOfUnits(size, price, discounts[id], quantity);
            (allFixed, allUnits) = (allFixed + once, allUnits + units);
            if (!(Math.Abs(stated - once - units) <= Tolerance * (once + units)))
            {
                violations.Add($"Making size '{id}' costs {Words.Number(once + units)}, not {Words.Number(stated)}.");
            }

            if (used.GetValueOrDefault(id) > quantity * (1 + Tolerance))
            {
                violations.Add($"The demands take {Words.Number(used[id])} units of size '{id}', and {Words.Number(quantity)} are made.");
            }
        }

        violations.AddRange(
            used.Keys.Where(id => !series.Contains(id)).Select(id => $"Size '{id}' meets demand and is not in the series."));
        violations.AddRange(instance.Sizes.Where(size => size.Required && !series.Contains(size.Id))
            .Select(size => $"The required size '{size.Id}' is not in the series."));
        if (series.Count > instance.MaxSizes)
        {
            violations.Add($"The series has {series.Count} sizes, and maxSizes is {instance.MaxSizes}.");
        }

        return (allFixed, allUnits);

        Formula Read(string? text) =>
            string.IsNullOrWhiteSpace(text) ? Formula.Constant(0) : FormulaParser.Parse(text, instance.Parameters);
    }

    private double CheckAssignments()
    {
        HashSet<string> named = [.. plan.Assignments.Select(assignment => assignment.Size)];
        var substitutions = instance.Substitutions.Where(pair => named.Contains(pair.Size)).ToDictionary(pair => (pair.Size, pair.Demand));
        double cost = 0;
        foreach ((string demandId, string sizeId, double quantity) in plan.Assignments)
        {
            var terms = new Substitution(sizeId, demandId);
            bool covers = sizes.TryGetValue(sizeId, out Size? size) && demands.TryGetValue(demandId, out Demand? demand)
                && (instance.Substitutions.IsEmpty ? Covers(size, demand) : substitutions.TryGetValue((sizeId, demandId), out terms));
            if (!covers || !(quantity >= 0))
            {
                violations.Add($"Size '{sizeId}' cannot meet {Words.Number(quantity)} of demand '{demandId}'.");
                continue;
            }

            met[demandId] = met.GetValueOrDefault(demandId) + quantity;
            used[sizeId] = used.GetValueOrDefault(sizeId) + (quantity / terms.Efficiency);
            cost += terms.Cost * quantity;
            Count("assignments", sizeId, demandId, quantity);
        }

        return cost;
    }

    private double CheckUnmet()
    {
        double cost = 0;
        foreach ((string id, double quantity) in plan.Unmet)
        {
            if (demands.TryGetValue(id, out Demand? demand) && (demand.UnmetCost ?? rules.UnmetCost) is { } price && quantity >= 0)
            {
                (cost, met[id]) = (cost + (price * quantity), met.GetValueOrDefault(id) + quantity);
                Count("unmet", "", id, quantity);
            }
            else
            {
                violations.Add($"{Words.Number(quantity)} of demand '{id}' cannot be left unmet.");
            }
        }

        return cost;
    }
}
