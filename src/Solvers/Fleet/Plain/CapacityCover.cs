using Lineup.Lagrangian;

namespace Lineup.Fleet.Plain;

/// <summary>
/// The capacity-cover row of Görtz and Klose, as a least number of products: in every period, those developed must be able
/// to own the units that the jobs need at the very least. Multipliers would have to grow very large to show the same.
/// </summary>
internal sealed class CapacityCover
{
    private readonly FleetModel model;

    /// <summary>By period: the units that the jobs need from the products that suit them best, less a margin for rounding.</summary>
    private readonly double[] needs;
    private readonly double[] owned;
    private readonly double[] optional;

    public CapacityCover(FleetModel model)
    {
        this.model = model;
        (needs, owned, optional) = (new double[model.Periods], new double[model.Products], new double[model.Products]);
        var fewest = new double[model.Jobs];
        Array.Fill(fewest, double.PositiveInfinity);
        for (int pair = 0; pair < model.Cost.Length; pair++)
        {
            if (double.IsFinite(model.Cost[pair]))
            {
                fewest[model.JobOf(pair)] = double.MinNative(fewest[model.JobOf(pair)], model.Units[pair]);
            }
        }

        for (int period = 0; period < model.Periods; period++)
        {
            needs[period] = fewest[model.FirstJob[period]..model.FirstJob[period + 1]].Sum() * (1 - 1e-6);
        }
    }

    /// <summary>
    /// The fewest counted products with which the options can cover every period, or <see cref="int.MaxValue"/> if they cannot.
    /// </summary>
    public int FewestProducts(ReadOnlySpan<Option> options)
    {
        Array.Clear(owned);
        int fewest = 0;
        for (int period = 0; period < model.Periods; period++)
        {
            (double lacking, int count, int candidates) = (needs[period], 0, 0);
            for (int first = 0; first < options.Length; first = OptionNode.EndOfItem(options, first))
            {
                Option earliest = options[first];
                owned[earliest.Item] += period < earliest.Kind ? 0 : model.Limit[(earliest.Item * model.Periods) + period];
                if (earliest.Forced)
                {
                    (lacking, count) = (lacking - model.Stock[earliest.Item] - owned[earliest.Item], count + (earliest.Counted ? 1 : 0));
                }
                else
                {
                    optional[candidates++] = owned[earliest.Item];
                }
            }

            optional.AsSpan(0, lacking > 0 ? candidates : 0).Sort();
            for (; lacking > 0 && candidates > 0; count++)
            {
                lacking -= optional[--candidates];
            }

            fewest = Math.Max(fewest, lacking > 0 ? int.MaxValue : count);
        }

        return fewest;
    }
}
