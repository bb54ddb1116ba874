using Lineup.Linear.Simplex;

namespace Lineup.Fleet;

/// <summary>
/// The batches of which a rule can make it pay to build more than the jobs could use, and how large those can be. A unit that costs c
/// gives at most (ceiling − least) / c of them in a plan that costs no more than a ceiling, where least is what all else must cost.
/// </summary>
internal sealed class RewardedBatches
{
    /// <summary>Past this many units for each that the jobs could use, a bound is of no use to an LP.</summary>
    private const double MostSpare = 1e4;

    private readonly FleetIndex index;
    private readonly double[] most;

    /// <param name="index">The instance.</param>
    /// <param name="allowance">The ceiling less the least cost. If it is infinite, so are the batches that nothing else limits.</param>
    public RewardedBatches(FleetIndex index, double allowance)
    {
        this.index = index;
        most = new double[index.Rules.Length == 0 ? 0 : index.Terms.Length];
        if (most.Length == 0)
        {
            return;
        }

        var sides = new List<(double Low, double High)>();
        var rows = new FleetSideRows(index, (low, high) =>
        {
            sides.Add((low, high));
            return sides.Count - 1;
        });
        double least = index.Lives.Sum(
            life => life.Stock.Sum(lot => lot.Quantity * life.HoldingCosts(0, lot.Age, life.LastSaleOfStock(lot.Age)).Min()));
        double largest = MostSpare * Math.Max(1, index.Pairs.Select(pair => pair.Units).DefaultIfEmpty().Max());
        for (int slot = 0; slot < most.Length; slot++)
        {
            (int product, int period) = int.DivRem(slot, index.Periods);
            double allowed = index.Terms[slot].Limit == 0 ? 0 : Allowed(slot);
            double cost = allowed == 0 ? 0 : CostOfUnit(product, period);
            least += cost < 0 && double.IsFinite(allowed) ? cost * allowed : 0;
            bool isRewarded = allowed > 0 && Enumerable.Range(period + 1, index.Lives[product].LastSale(period) - period)
                .Any(sale => rows.OfHolding(product, null, period, sale, 1, 1).ToArray().Any(Relieves));
            double affordable = cost > 0 ? allowance / cost : double.PositiveInfinity;
            most[slot] = isRewarded ? allowed : 0;
            if (isRewarded && double.IsFinite(allowance) && allowed > Math.Min(affordable, largest))
            {
                IsGuessed |= affordable > largest && double.IsInfinity(allowed);
                RestsOnCeiling = true;
                most[slot] = affordable <= largest ? Math.Ceiling(affordable) : double.IsFinite(allowed) ? allowed : largest;
            }
        }

        Least = least;
        Ceiling = least + allowance;

        bool Relieves(Entry entry) => double.IsFinite(entry.Value > 0 ? sides[entry.Index].Low : sides[entry.Index].High);
    }

    /// <summary>No plan costs less.</summary>
    public double Least { get; }

    public double Ceiling { get; } = double.PositiveInfinity;

    /// <summary>Whether some plan that costs more than the ceiling may build more than is allowed here.</summary>
    public bool RestsOnCeiling { get; }

    /// <summary>Whether even a cheaper plan may, since some units cost all but nothing.</summary>
    public bool IsGuessed { get; }

    /// <summary>The most units in a batch, or 0 if no rule rewards them.</summary>
    public double Most(int product, int period) => most.Length == 0 ? 0 : most[(product * index.Periods) + period];

    private double CostOfUnit(int product, int period) =>
        index.Lives[product].CheapestHolding(period).Cost
            + (index.Discounts[period] * index.Terms[(product * index.Periods) + period].UnitCost);

    private double Allowed(int slot)
    {
        SlotTerms terms = index.Terms[slot];
        double affordable = terms.UnitCost > 0 ? index.Budgets[slot % index.Periods] / terms.UnitCost : double.PositiveInfinity;
        return Math.Min(terms.Limit, index.WholeUnits ? Math.Floor(affordable + 1e-9) : affordable);
    }
}
