using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>The fractional solution that the master's weights stand for.</summary>
internal sealed class Shares(SingleSourceModel model, Domain domain, ProximalMaster master)
{
    /// <summary>By product: how far it is developed.</summary>
    public double[] OfProduct { get; } = new double[model.Products];

    /// <summary>By pair, for those that were free when it was read.</summary>
    public double[] OfPair { get; } = new double[model.Job.Length];

    public void Read()
    {
        for (int product = 0; product < model.Products; product++)
        {
            foreach (ref readonly FreePair pair in domain.FreeOf(product))
            {
                OfPair[pair.Pair] = 0;
            }

            OfProduct[product] = 0;
            foreach (Column column in master.ColumnsOf(product))
            {
                OfProduct[product] += column.Kind == Developed ? column.Weight : 0;
                foreach (int pair in column.Pairs)
                {
                    OfPair[pair] += column.Weight;
                }
            }
        }

        foreach (ref readonly FreePair pair in domain.FreeOf(model.Unmet))
        {
            OfPair[pair.Pair] = master.UnmetShare(pair.Job);
        }
    }

    /// <summary>The weight of the states and pairs that the domain has lost since its lists were made.</summary>
    public double Lost()
    {
        double lost = 0;
        for (int product = 0; product <= model.Unmet; product++)
        {
            foreach (ref readonly FreePair pair in domain.FreeOf(product))
            {
                lost += domain.Has(pair.Pair) ? 0 : OfPair[pair.Pair];
            }

            lost += product == model.Unmet ? 0
                : !domain.Allows(product, Developed) ? OfProduct[product]
                : !domain.Allows(product, Undeveloped) ? 1 - OfProduct[product]
                : 0;
        }

        return lost;
    }
}
