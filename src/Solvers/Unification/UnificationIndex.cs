using System.Collections.Immutable;

namespace Lineup.Unification;

/// <summary>Checks an instance's rows, and keeps the row that each of their ids refers to.</summary>
internal sealed class UnificationIndex
{
    private readonly Dictionary<string, int> sizes;

    /// <param name="instance">The rows.</param>
    /// <param name="shortForm">Whether the demands came from the sizes, where their faults then belong.</param>
    /// <exception cref="InvalidInputException">The rows have faults.</exception>
    public UnificationIndex(UnificationInstance instance, bool shortForm)
    {
        var faults = new FaultList();
        CheckSettings(instance, faults);
        Fitting = new Fitting(instance.Parameters, instance.Rules, faults);
        var prices = new PriceFormulas(instance.Parameters, instance.Rules, faults);
        sizes = instance.Proposes && instance.Sizes.IsEmpty ? [] : faults.Ids("sizes", instance.Sizes.Select(size => size.Id));
        CheckSizes(instance, shortForm, faults);
        Dictionary<string, int> demands = shortForm ? sizes : CheckDemands(instance, faults);
        Sizes = instance.Rules is { UnitCost: null, FixedCost: null } || faults.Any
            ? instance.Sizes
            : [.. instance.Sizes.Select(prices.Price)];
        DiscountsBySize = CheckDiscounts(instance, Sizes, sizes, faults);
        Substitutions = new (int, int)[instance.Substitutions.Length];
        var seen = new Dictionary<(int, int), int>(Substitutions.Length);
        for (int row = 0; row < Substitutions.Length; row++)
        {
            Substitution pair = instance.Substitutions[row];
            Substitutions[row] = (
                faults.Find("substitutions", row, "size", pair.Size, sizes, "sizes"),
                faults.Find("substitutions", row, "demand", pair.Demand, demands, shortForm ? "sizes" : "demands"));
            faults.UniquePair("substitutions", row, "demand", Substitutions[row].Size, Substitutions[row].Demand, seen);
            faults.Positive("substitutions", row, "efficiency", pair.Efficiency);
            faults.NonNegative("substitutions", row, "cost", pair.Cost);
        }

        faults.ThrowIfAny();
        Candidates = instance.Proposes ? Candidates.Find(instance, Fitting, prices, faults) : null;
        faults.ThrowIfAny();
        HasUnmet = instance.Demands.Any(demand => instance.UnmetCostOf(demand) is not null);
        IsLine = instance.Substitutions.IsEmpty && Fitting.Dimensions == 1 && !HasUnmet;
        if (instance.Substitutions.IsEmpty && !instance.Proposes && !IsLine)
        {
            FaultList.LimitPairs("sizes and demands", (long)instance.Sizes.Length * instance.Demands.Length);
        }
    }

    /// <summary>The listed sizes, with the costs that the rules give them.</summary>
    public ImmutableArray<Size> Sizes { get; }

    public Fitting Fitting { get; }

    /// <summary>The sizes that may be proposed, if any may.</summary>
    public Candidates? Candidates { get; }

    /// <summary>Whether any demand may be left unmet.</summary>
    public bool HasUnmet { get; }

    /// <summary>Whether every demand must be met, by any size from some value of one parameter up.</summary>
    public bool IsLine { get; }

    /// <summary>Each size's discounts in order of volume, or <see langword="null"/> where it has none.</summary>
    public Discount[]?[] DiscountsBySize { get; }

    public (int Size, int Demand)[] Substitutions { get; }

    public Discount[]? DiscountsOf(string size) => sizes.TryGetValue(size, out int row) ? DiscountsBySize[row] : null;

    private static void CheckSettings(UnificationInstance instance, FaultList faults)
    {
        faults.NonNegative("settings", null, "unmetCost", instance.Rules.UnmetCost ?? 0);
        if (!instance.Substitutions.IsEmpty
            && (instance.Rules.Propose == true || instance.Rules.Rotate.Count + instance.Rules.Fit.Count > 0))
        {
            faults.Add(
                "substitutions", null, null, "They alone say which size meets which demand, so propose, rotate and fit would do nothing. "
                + "Leave out those or this table.");
        }

        if (instance.Parameters.IsEmpty && instance.Substitutions.IsEmpty)
        {
            faults.Add("settings", null, "parameters",
                "Nothing says which size covers which demand. List the columns to compare, or add a substitutions table.");
        }

        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string parameter in instance.Parameters.Where(name => string.IsNullOrWhiteSpace(name) || !seen.Add(name)))
        {
            faults.Add("settings", null, "parameters", $"'{parameter}' is blank or listed twice. List each parameter once.");
        }

        if (instance.Proposes && instance.OwnRules.Count > 0)
        {
            faults.Add("rules", null, null,
                "Rules need listed sizes, and here sizes are proposed. List them and clear propose, or remove the rules.");
        }

        if (instance.MaxSizes < 1)
        {
            faults.Add("settings", null, "maxSizes", $"{instance.MaxSizes} allows no series. Use 1 or more, or leave the setting out.");
        }
    }

    private static void CheckSizes(UnificationInstance instance, bool shortForm, FaultList faults)
    {
        foreach ((int row, Size size) in instance.Sizes.Index())
        {
            CheckParameters(instance, "sizes", row, size.Parameters, faults);
            faults.NonNegative("sizes", row, "fixedCost", size.FixedCost);
            faults.NonNegative("sizes", row, "unitCost", size.UnitCost);
            faults.NonNegative("sizes", row, "demand", size.Demand ?? 0);
            if (faults.Positive("sizes", row, "exponent", size.Exponent) && size.Exponent > 1)
            {
                faults.Add("sizes", row, "exponent",
                    $"{Words.Number(size.Exponent)} makes units dearer with volume, and the cost must be concave. Use 1 or less.");
            }

            if (size is { Required: true, Excluded: true })
            {
                faults.Add("sizes", row, "excluded", $"'{size.Id}' is both required and excluded. Clear one of the two.");
            }

            if (size.Demand > 0 && !shortForm)
            {
                faults.Add("sizes", null, "demand", "There is a demands table as well. Give the demand in one of the two places.");
            }
        }
    }

    private static Dictionary<string, int> CheckDemands(UnificationInstance instance, FaultList faults)
    {
        if (instance.Demands.IsEmpty)
        {
            faults.Add("demands", null, null, "There is no demand. Add rows to this table, or a demand column to sizes.");
            return [];
        }

        Dictionary<string, int> ids = faults.Ids("demands", instance.Demands.Select(demand => demand.Id));
        foreach ((int row, Demand demand) in instance.Demands.Index())
        {
            CheckParameters(instance, "demands", row, demand.Parameters, faults);
            faults.NonNegative("demands", row, "quantity", demand.Quantity);
            faults.NonNegative("demands", row, "unmetCost", demand.UnmetCost ?? 0);
        }

        return ids;
    }

    private static void CheckParameters(
        UnificationInstance instance, string table, int row, ImmutableArray<double> values, FaultList faults)
    {
        if (values.Length != instance.Parameters.Length)
        {
            faults.Add(
                table, row, null,
                $"The row has {Words.Count(values.Length, "value")} for {Words.Count(instance.Parameters.Length, "parameter")}. Give one "
                    + "for each.");
            return;
        }

        for (int parameter = 0; parameter < values.Length; parameter++)
        {
            faults.Finite(table, row, instance.Parameters[parameter], values[parameter]);
        }
    }

    private static Discount[]?[] CheckDiscounts(
        UnificationInstance instance, ImmutableArray<Size> priced, Dictionary<string, int> sizes, FaultList faults)
    {
        var bySize = new Discount[]?[instance.Sizes.Length];
        var rowsBySize = new SortedDictionary<int, List<int>>();
        foreach ((int row, Discount discount) in instance.Discounts.Index())
        {
            int size = faults.Find("discounts", row, "size", discount.Size, sizes, "sizes");
            if (faults.NonNegative("discounts", row, "from", discount.From) & faults.NonNegative(
                "discounts", row, "unitCost", discount.UnitCost) && size >= 0)
            {
                rowsBySize.TryAdd(size, []);
                rowsBySize[size].Add(row);
            }
        }

        foreach ((int index, List<int> rows) in rowsBySize)
        {
            Size size = priced[index];
            if (size.Exponent < 1)
            {
                faults.Add(
                    "sizes", index, "exponent", $"'{size.Id}' has discounts as well. Give its economies of scale in one of the two ways.");
            }

            (double from, double price) = (-1, size.UnitCost);
            foreach (int row in rows.OrderBy(row => instance.Discounts[row].From))
            {
                Discount discount = instance.Discounts[row];
                if (discount.From == from)
                {
                    faults.Add("discounts", row, "from", $"'{size.Id}' has another discount from {Words.Number(from)}. Keep one of them.");
                }
                else if (discount.UnitCost > price)
                {
                    faults.Add("discounts", row, "unitCost",
                        $"It raises the price of '{size.Id}' from {Words.Number(price)} to {Words.Number(discount.UnitCost)}, "
                        + "and the cost must be concave. Use a price that is no higher than the one before.");
                }

                (from, price) = (discount.From, discount.UnitCost);
            }

            bySize[index] = [.. rows.Select(row => instance.Discounts[row]).OrderBy(discount => discount.From)];
        }

        return bySize;
    }
}
