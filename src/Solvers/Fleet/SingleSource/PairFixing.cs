using System.Runtime.Intrinsics;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Reduced-cost fixing of states and pairs. Giving job j to product i raises L by what forcing j into i's knapsack costs, and by what
/// barring it from each of the others does (Posta, Ferland and Michelon, <i>An exact method with variable fixing for solving the
/// generalized assignment problem</i>). Here both costs are bounded from the knapsack's linear relaxation, so it takes one pricing and
/// O(free pairs).
/// </summary>
internal sealed class PairFixing(SingleSourceModel model, Domain domain, Pricing pricing, CoverKnapsack cover, Bundle bundle)
{
    private readonly StateValue[] states = new StateValue[2 * model.Products];
    private readonly double[] least = new double[model.Products];
    private readonly double[] barring = new double[model.Jobs];
    private readonly double[] forcing = new double[model.Job.Length];
    private double bound;
    private double closed;

    /// <summary>Works out the rises at the bundle's centre.</summary>
    public void Measure()
    {
        closed = cover.Solve(bundle.Centre, double.PositiveInfinity);
        bound = Price() + closed;
        Array.Clear(barring);
        for (int product = 0; product < model.Products; product++)
        {
            Penalise(product);
        }

        foreach (ref readonly FreePair pair in domain.FreeOf(model.Unmet))
        {
            forcing[pair.Pair] = pair.Cost - bundle.Centre[pair.Job];
        }
    }

    /// <summary>The least by which L rises if a free pair is taken.</summary>
    public double RiseOf(in FreePair pair) => barring[pair.Job] + forcing[pair.Pair];

    /// <summary>Removes from the domain what would lift the measured bound to the cutoff.</summary>
    /// <returns>The least bound of what was removed.</returns>
    public double Fix(double cutoff)
    {
        double leastFixed = double.PositiveInfinity;
        for (int product = 0; product <= model.Unmet; product++)
        {
            foreach (ref readonly FreePair pair in domain.FreeOf(product))
            {
                if (Reaches(RiseOf(pair)))
                {
                    domain.Remove(pair.Pair);
                }
            }

            for (int kind = Developed; kind <= Undeveloped && product < model.Unmet; kind++)
            {
                if (domain.IsOpenChoice(product) && Reaches(RiseOf(product, kind)))
                {
                    domain.Forbid(product, kind);
                }
            }
        }

        return leastFixed;

        bool Reaches(double rise)
        {
            double lifted = bound + (rise * (1 - Pricing.Safety));
            leastFixed = lifted >= cutoff ? double.MinNative(leastFixed, lifted) : leastFixed;
            return lifted >= cutoff;
        }
    }

    private double RiseOf(int product, int kind) => states[(2 * product) + kind].Value - least[product]
        + (domain.IsPriced[model.RowOf(product)]
            ? cover.Solve(bundle.Centre, double.PositiveInfinity, product, isClosed: kind == Undeveloped) - closed
            : 0);

    /// <summary>L but for the cover knapsack, with every state solved in full.</summary>
    private double Price()
    {
        (double sum, double magnitude) = bundle.RightSide(bundle.Centre, bundle.CentrePrices);
        for (int product = 0; product < model.Products; product++)
        {
            least[product] = double.PositiveInfinity;
            double size = 0;
            for (int kind = Developed; kind <= Undeveloped; kind++)
            {
                if (domain.Allows(product, kind))
                {
                    StateValue state = pricing.Solve(product, kind, bundle.Centre, bundle.CentrePrices, double.PositiveInfinity);
                    states[(2 * product) + kind] = state;
                    size = state.Value < least[product] ? state.Magnitude : size;
                    least[product] = Math.Min(least[product], state.Value);
                }
            }

            sum += least[product];
            magnitude += size;
        }

        return sum - (Pricing.Safety * magnitude);
    }

    /// <summary>Adds what barring each job from a product costs, and notes what forcing it in costs more than that.</summary>
    private void Penalise(int product)
    {
        Vector256<double> prices = bundle.CentrePrices;
        ReadOnlySpan<FreePair> pairs = domain.FreeOf(product);
        foreach (ref readonly FreePair pair in pairs)
        {
            double profit = bundle.Centre[pair.Job] - pair.Cost - (prices[EmissionLane] * pair.Emissions);
            double with = double.PositiveInfinity;
            double without = double.PositiveInfinity;
            for (int kind = Developed; kind <= Undeveloped; kind++)
            {
                if (domain.Allows(product, kind))
                {
                    ref StateValue state = ref states[(2 * product) + kind];
                    bool fits = pair.Units <= model.StateOf(product, kind).Curve.Capacity - domain.Fixed[product].Load;
                    double surplus = profit - (state.Rate * pair.Units);
                    double forced = double.MaxNative(state.Value - double.MinNative(profit, 0), state.Linear - surplus);
                    with = fits ? double.MinNative(with, forced) : with;
                    without = double.MinNative(without, fits ? double.MaxNative(state.Value, state.Linear + surplus) : state.Value);
                }
            }

            barring[pair.Job] += without - least[product];
            forcing[pair.Pair] = with - without;
        }
    }
}
