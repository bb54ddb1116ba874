using Lineup.Rules;

namespace Lineup.Location.Checking;

/// <summary>What the checks of a plan's two stages have found so far.</summary>
internal sealed class LocationLedger(LocationInstance instance)
{
    /// <summary>What a figure may lose by being written down, relative to itself.</summary>
    public const double Tolerance = 1e-6;

    private readonly Dictionary<string, int> products =
        instance.Rules.Demands.Select(demand => demand.Product).Distinct().Index().ToDictionary(row => row.Item, row => row.Index);

    public List<string> Violations { get; } = [];

    public RuleChecker<LocationFact> Rules { get; } = new(instance.ParsedRules);

    public Dictionary<string, int> Sites { get; } = instance.Sites.Index().ToDictionary(row => row.Item.Id, row => row.Index);

    /// <summary>By site and product: what leaves, and all that the customers who get it need, by which rounding is judged.</summary>
    public Dictionary<(string Site, string? Product), (double Quantity, double Scale)> Leaving { get; } = [];

    public IEnumerable<string?> Products => products.Count == 0 ? [null] : products.Keys.AsEnumerable<string?>();

    public static bool Differs(double? stated, double actual) =>
        Math.Abs((stated ?? actual) - actual) > (Tolerance * Math.Abs(actual)) + 1e-9;

    public static bool IsAmount(double quantity) => quantity >= 0 && double.IsFinite(quantity);

    /// <summary>A quantity in words, with its product if it has one.</summary>
    public static string Of(double quantity, string? product) => Words.Number(quantity) + (product is null ? "" : $" of '{product}'");

    /// <summary>The product's number, or <see langword="null"/> if the instance has no such product.</summary>
    public int? Product(string? name) =>
        name is null ? products.Count == 0 ? 0 : null : products.TryGetValue(name, out int row) ? row : null;
}
