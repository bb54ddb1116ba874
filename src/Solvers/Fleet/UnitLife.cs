namespace Lineup.Fleet;

/// <summary>
/// The life of one product's units, as every solver sees it. A holding is a unit from the period in which it is built, or
/// from period 0 for stock, until it is sold at the start of a period; a sale in period T is the one after the last period.
/// </summary>
internal sealed class UnitLife
{
    private readonly int[] ages;
    private readonly AgeTerms[] terms;
    private readonly double[] discounts;

    /// <param name="life">The product's life, if it has one.</param>
    /// <param name="terms">Its rows of upkeep and resale.</param>
    /// <param name="stock">Its stock.</param>
    /// <param name="discounts">For periods 0 to T.</param>
    /// <param name="maySellAny">Whether a rule can be a reason to sell.</param>
    public UnitLife(
        int? life, IEnumerable<AgeTerms> terms, IEnumerable<(int Age, double Quantity)> stock, double[] discounts, bool maySellAny = false)
    {
        Life = life ?? int.MaxValue;
        this.terms = [.. terms.OrderBy(row => row.Age)];
        this.discounts = discounts;
        ages = Array.ConvertAll(this.terms, row => row.Age);
        Stock = [.. stock
            .Where(lot => lot.Quantity > 0)
            .GroupBy(lot => lot.Age, (age, lots) => (Age: age, Quantity: lots.Sum(lot => lot.Quantity)))
            .OrderBy(lot => lot.Age)];
        IsAgeless = !maySellAny && life is null && Array.TrueForAll(this.terms, row => row.Upkeep == 0 && row.Resale == 0);
    }

    /// <summary>A unit serves at ages 0 to this less 1; <see cref="int.MaxValue"/> if it lasts.</summary>
    public int Life { get; }

    /// <summary>The units owned at the start, by rising age. With whole units they are whole, unless they last and cost nothing.</summary>
    public (int Age, double Quantity)[] Stock { get; }

    /// <summary>Whether a unit lasts, costs nothing to keep and fetches nothing, so that there is no reason to sell it.</summary>
    public bool IsAgeless { get; }

    private int Periods => discounts.Length - 1;

    public double Upkeep(int age) => RowAt(age).Upkeep;

    /// <summary>Negative where disposal costs money.</summary>
    public double Resale(int age) => RowAt(age).Resale;

    /// <summary>The last period at whose start a unit can be sold. The first is the one after it is built.</summary>
    public int LastSale(int built) => (int)Math.Min(Periods, (long)built + Life);

    /// <summary>
    /// The last period at whose start stock can be sold. The first is period 0, and at the end of its life so is the last.
    /// </summary>
    public int LastSaleOfStock(int age) => Math.Min(Periods, Life - age);

    /// <summary>The discounted upkeep less resale of a built unit, without its price. O(sale − built).</summary>
    public double HoldingCost(int built, int sale) => HoldingCosts(built, 0, sale).Last();

    /// <summary>The discounted upkeep less resale of a unit of stock. O(sale).</summary>
    public double HoldingCostOfStock(int age, int sale) => HoldingCosts(0, age, sale).Last();

    /// <summary>
    /// The discounted upkeep less resale of a unit of some age in period <paramref name="from"/>, for a sale then and in each later period.
    /// </summary>
    public IEnumerable<double> HoldingCosts(int from, int age, int lastSale)
    {
        double upkeep = 0;
        for (int period = from; period <= lastSale; period++)
        {
            AgeTerms row = RowAt(age + period - from);
            yield return upkeep - (discounts[period] * row.Resale);
            upkeep += discounts[period] * row.Upkeep;
        }
    }

    /// <summary>The sale at which a built unit costs least, and its holding cost until then.</summary>
    public (int Sale, double Cost) CheapestHolding(int built) => IsAgeless
        ? (Periods, 0)
        : HoldingCosts(built, 0, LastSale(built)).Select((cost, age) => (Sale: built + age, Cost: cost)).Skip(1).MinBy(way => way.Cost);

    private AgeTerms RowAt(int age)
    {
        int found = Array.BinarySearch(ages, age);
        int row = found >= 0 ? found : ~found - 1;
        return row < 0 ? default : terms[row];
    }
}
