using Lineup.Linear.Engines;

namespace Lineup.Fleet.Plain;

/// <summary>
/// The production side of a leaf's model: the batches that its dates allow, and a row for each slot that holds the units used to those
/// owned.
/// </summary>
internal sealed class LeafUnits
{
    private readonly FleetModel model;
    private readonly LinearModel lp;
    private readonly int[] rows;

    /// <param name="model">The instance.</param>
    /// <param name="dates">Each product's first period of building; the number of periods stands for never.</param>
    /// <param name="lp">The model to add to.</param>
    public LeafUnits(FleetModel model, int[] dates, LinearModel lp)
    {
        (this.model, this.lp, rows) = (model, lp, new int[model.Limit.Length]);
        for (int product = 0; product < model.Products; product++)
        {
            AddProduct(product, dates[product]);
        }
    }

    /// <summary>The slots in which a product can own units and has jobs to do.</summary>
    public List<int> Slots { get; } = [];

    /// <summary>Says how many of a slot's units a variable uses.</summary>
    public void Use(int slot, int variable, double units) => lp.Set(rows[slot], variable, units / LotOf(slot));

    /// <summary>Says how many of a slot's units are used whatever the variables are.</summary>
    public void Reserve(int slot, double units) =>
        lp.SetRowRange(rows[slot], double.NegativeInfinity, (model.Stock[slot / model.Periods] - units) / LotOf(slot));

    /// <summary>What one more unit in a slot is worth, in the last solution.</summary>
    public double CapacityDual(int slot) => Math.Max(0, -lp.Dual(rows[slot]) / LotOf(slot));

    /// <summary>The units that the model counts as 1.</summary>
    public double LotOf(int slot) => model.MeanUnits[slot / model.Periods];

    private void AddProduct(int product, int date)
    {
        var batches = new List<(int, double)>();
        for (int period = 0; period < model.Periods; period++)
        {
            int slot = (product * model.Periods) + period;
            if (period >= date && model.Limit[slot] > 0)
            {
                batches.Add((lp.AddVariable(0, model.Limit[slot] / LotOf(slot), model.UnitCost[slot] * LotOf(slot)), -1));
            }

            if ((batches.Count > 0 || model.Stock[product] > 0) && model.FirstBlock[slot] < model.FirstBlock[slot + 1])
            {
                rows[slot] = lp.AddRow(double.NegativeInfinity, model.Stock[product] / LotOf(slot), [.. batches]);
                Slots.Add(slot);
            }
        }
    }
}
