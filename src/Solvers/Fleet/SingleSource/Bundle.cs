using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Maximises L(λ) = constant + Σ λⱼ − prices · limits + Σᵢ min over the states of vᵢ(λ) within a <see cref="Domain"/>, by a proximal bundle
/// method with a model for each product (Kiwiel, <i>Proximity control in bundle methods for convex nondifferentiable minimization</i>).
/// A step solves the <see cref="ProximalMaster"/> roughly, prices the knapsacks at its multipliers, and moves the centre there if L has
/// risen. Every L is in double precision, less a margin for rounding, and so is a bound.
/// </summary>
internal sealed class Bundle(SingleSourceModel model, Domain domain, Pricing pricing, CoverKnapsack cover, ProximalMaster master)
{
    /// <summary>The first t, as a multiple of the distance to the cutoff spread over the jobs.</summary>
    private const double FirstStep = 12;

    /// <summary>A product's row has this many times a job's mean scale, since its multiplier answers to those of all its jobs.</summary>
    private const double ProductScale = 50;

    /// <summary>The master is swept until its gap is this share of the gain that it last promised, or so many times.</summary>
    private const double SweepGap = 0.3;
    private const int MostSweeps = 12;

    /// <summary>t grows after a step that gains this share of its promise, and decays after one that gains nothing.</summary>
    private const double GoodGain = 0.5;
    private const double Growth = 1.5;
    private const double Decay = 0.9;

    /// <summary>The steps between two looks at the progress.</summary>
    private const int Window = 5;

    /// <summary>The most that steps are sized for, as a share of the bound.</summary>
    private const double WidestGap = 0.03;

    private readonly double[] scales = new double[model.CoverRows];
    private Vector256<double> sideScales;

    /// <summary>The best multipliers, by row of a job or product; 0 for one that is not priced.</summary>
    public double[] Centre { get; } = new double[model.CoverRows];

    public Vector256<double> CentrePrices { get; private set; }

    /// <summary>L at the centre.</summary>
    public double Value { get; private set; }

    public long Steps { get; private set; }

    /// <summary>Ascends from a node's multipliers, and gives it the best ones.</summary>
    /// <param name="node">The node, which the domain holds.</param>
    /// <param name="cutoff">The bound that would close it.</param>
    /// <param name="mostSteps">The most steps.</param>
    /// <param name="patience">It gives up when so many times the gain that is in sight would not reach the cutoff.</param>
    /// <param name="stop">Ends it early.</param>
    /// <returns>Whether the bound was still rising at the last step.</returns>
    public bool Run(OptionNode node, double cutoff, int mostSteps, double patience, CancellationToken stop)
    {
        double totalScale = Begin(node);
        double step = FirstStep * Distance(cutoff) / totalScale;
        double before = Value;
        double promise = Distance(cutoff);
        int taken = 0;
        for (; taken < mostSteps && Value < cutoff && !stop.IsCancellationRequested; taken++)
        {
            master.Centre(Centre, CentrePrices, step, scales, sideScales);
            int sweeps = 1;
            while (master.Sweep() > SweepGap * promise && sweeps < MostSweeps)
            {
                sweeps++;
            }

            promise = RightSide(master.Multipliers, master.Prices).Sum + master.WeightedReducedCost() - Value;
            double gain = Evaluate(master.Multipliers, master.Prices) - Value;
            if (gain > 0)
            {
                master.Multipliers.CopyTo(Centre, 0);
                CentrePrices = master.Prices;
                Value += gain;
            }

            step = Math.Min(AscentParameters.Largest, step * (gain > GoodGain * promise ? Growth : gain > 0 ? 1 : Decay));
            if (taken % Window == Window - 1)
            {
                if (Math.Max(Value - before, promise) * patience < Distance(cutoff))
                {
                    break;
                }

                before = Value;
            }
        }

        End(node);
        return taken == mostSteps;
    }

    /// <summary>The part of L that is outside the subproblems, and the size of its terms.</summary>
    public (double Sum, double Magnitude) RightSide(double[] multipliers, Vector256<double> prices)
    {
        double paid = domain.Fixed[model.Unmet].Cost;
        foreach (double multiplier in multipliers)
        {
            paid += multiplier;
        }

        Vector256<double> limits = prices[CountLane] < 0 ? domain.Limits.WithElement(CountLane, domain.Least) : domain.Limits;
        return (model.Constant + paid - Vector256.Dot(prices, limits),
            Math.Abs(model.Constant) + paid + Vector256.Dot(Vector256.Abs(prices), limits));
    }

    /// <summary>How far the bound has to go, which without a good plan is a guess.</summary>
    private double Distance(double cutoff) => Math.Min(cutoff - Value, Math.Max(WidestGap * Math.Abs(Value), 1e-4 * Math.Min(1, cutoff)));

    /// <summary>Prices the node's multipliers, and scales a job by its height above the floor plus the mean. Gives their sum.</summary>
    private double Begin(OptionNode node)
    {
        double heights = 0;
        int free = 0;
        for (int row = 0; row < Centre.Length; row++)
        {
            Centre[row] = domain.IsPriced[row] ? Math.Clamp(node.Multipliers[row], domain.Floor[row], domain.Ceiling[row]) : 0;
            bool isFreeJob = domain.IsPriced[row] && row < model.Jobs;
            scales[row] = isFreeJob ? Centre[row] - domain.Floor[row] : 0;
            heights += scales[row];
            free += isFreeJob ? 1 : 0;
        }

        double mean = heights > 1e-15 ? heights / free : 1.0 / model.Jobs;
        for (int row = 0; row < Centre.Length; row++)
        {
            scales[row] += row < model.Jobs ? mean : ProductScale * mean;
        }

        sideScales = Vector256.Create(mean);
        CentrePrices = Vector256.Create(node.Multipliers[model.BudgetRow], node.Multipliers[model.EmissionRow], node.CountPrice, 0);
        master.Begin();
        Value = Evaluate(Centre, CentrePrices);
        return 2 * mean * Math.Max(1, free);
    }

    private void End(OptionNode node)
    {
        float[] multipliers = [.. node.Multipliers];
        for (int row = 0; row < Centre.Length; row++)
        {
            multipliers[row] = domain.IsPriced[row] ? Narrow(Centre[row]) : multipliers[row];
        }

        multipliers[model.BudgetRow] = Narrow(CentrePrices[BudgetLane]);
        multipliers[model.EmissionRow] = Narrow(CentrePrices[EmissionLane]);
        node.Multipliers = multipliers;
        node.CountPrice = Narrow(CentrePrices[CountLane]);
        node.Bound = Math.Max(node.Bound, Value);

        static float Narrow(double value) => (float)Math.Clamp(value, -AscentParameters.Largest, AscentParameters.Largest);
    }

    /// <summary>L. A solution that beats all of its product's columns becomes one.</summary>
    private double Evaluate(double[] multipliers, Vector256<double> prices)
    {
        Steps++;
        WorkClock.Add((12L * domain.FreePairs) + (120L * model.Jobs) + (300L * model.Products));
        (double sum, double magnitude) = RightSide(multipliers, prices);
        for (int product = 0; product < model.Products; product++)
        {
            double known = master.Cheapest(product, multipliers, prices);
            double least = known;
            for (int kind = Undeveloped; kind >= Developed; kind--)
            {
                if (domain.Allows(product, kind))
                {
                    StateValue state = pricing.Solve(product, kind, multipliers, prices, least);
                    if (pricing.HasSolution && !(state.Value > known - (1e-14 * state.Magnitude)))
                    {
                        master.Add(product, kind, pricing.Solution);
                    }

                    magnitude += state.Value < known + (Pricing.Safety * state.Magnitude) ? state.Magnitude : 0;
                    least = Math.Min(least, state.Value);
                }
            }

            sum += least;
        }

        double closed = master.Cheapest(model.Unmet, multipliers, prices);
        double value = cover.Solve(multipliers, closed);
        if (cover.HasSolution && value < closed - (1e-14 * Math.Abs(value)))
        {
            master.Add(model.Unmet, Undeveloped, cover.Solution);
        }

        return sum + Math.Min(value, closed) - (Pricing.Safety * magnitude);
    }
}
