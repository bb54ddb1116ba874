using System.Runtime.Intrinsics;
using Lineup.Lagrangian;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// The whole instance with its jobs, budget and emission cap priced, so that an option is a knapsack of <see cref="Pricing"/>. It serves
/// the root's ascent, and takes no notice of a node's pairs.
/// </summary>
internal sealed class KnapsackRelaxation : Relaxation
{
    private readonly SingleSourceModel model;
    private readonly Domain domain;
    private readonly Pricing pricing;
    private readonly double[] jobPrices;
    private readonly List<(int Product, int Kind)> options = [];
    private readonly List<Column> solutions = [];

    /// <param name="model">The instance.</param>
    /// <param name="whole">All of its states and pairs, propagated. It is only read.</param>
    public KnapsackRelaxation(SingleSourceModel model, Domain whole)
    {
        this.model = model;
        domain = whole;
        pricing = new Pricing(model, whole);
        jobPrices = new double[model.CoverRows];
        Floor = new Floats(Rows);
        RightSides = new Floats(Rows);
        for (int job = 0; job < model.Jobs; job++)
        {
            Floor.Values[job] = IsFree(job) ? (float)whole.Floor[job] : 0;
            RightSides.Values[job] = IsFree(job) ? 1 : 0;
        }

        RightSides.Values[model.BudgetRow] = (float)-model.Limits[BudgetLane];
        RightSides.Values[model.EmissionRow] = (float)-model.Limits[EmissionLane];
    }

    public override int Rows => model.Rows;

    public override Floats Floor { get; }

    public override Floats RightSides { get; }

    public override double Constant => model.Constant + domain.Fixed[model.Unmet].Cost;

    public override bool Propagate(OptionNode node, Floats lower, Floats upper)
    {
        Floor.CopyTo(lower);
        for (int row = 0; row < Rows; row++)
        {
            upper.Values[row] = RightSides.Values[row] == 0 ? 0 : row < model.Jobs ? (float)domain.Ceiling[row] : float.PositiveInfinity;
        }

        return true;
    }

    public override void Load(ReadOnlySpan<Option> options, Floats upper)
    {
        this.options.Clear();
        foreach (Option option in options)
        {
            this.options.Add((option.Item, option.Kind));
        }

        while (solutions.Count < options.Length)
        {
            solutions.Add(new Column());
        }
    }

    public override void Price(Floats multipliers, Span<float> values)
    {
        Vector256<double> prices = Read(multipliers);
        for (int option = 0; option < values.Length; option++)
        {
            (int product, int kind) = options[option];
            values[option] = (float)Math.Clamp(pricing.Solve(product, kind, jobPrices, prices, double.PositiveInfinity).Value, -1e35, 1e30);
            solutions[option].Set(kind, pricing.Solution);
            solutions[option].Fit(model, domain, product);
        }
    }

    public override double Certify(Floats multipliers, Span<double> values, bool closely)
    {
        Vector256<double> prices = Read(multipliers);
        for (int option = 0; option < values.Length; option++)
        {
            StateValue state = pricing.Solve(options[option].Product, options[option].Kind, jobPrices, prices, double.PositiveInfinity);
            values[option] = state.Value - (Pricing.Safety * state.Magnitude);
        }

        return (jobPrices.Sum() * (1 - Pricing.Safety)) - (Vector256.Dot(prices, model.Limits) * (1 + Pricing.Safety));
    }

    public override void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        Span<float> rows = uncovered.Values;
        for (int option = 0; option < weights.Length; option++)
        {
            foreach (int row in solutions[option].Rows)
            {
                rows[row] -= row < model.Jobs ? weights[option] : 0;
            }

            rows[model.BudgetRow] += weights[option] * (float)solutions[option].Usage[BudgetLane];
            rows[model.EmissionRow] += weights[option] * (float)solutions[option].Usage[EmissionLane];
        }
    }

    public override void SumCovered(Floats multipliers, Floats figures, Span<float> sums)
    {
        Span<float> rows = figures.Values;
        for (int option = 0; option < sums.Length; option++)
        {
            Vector256<double> usage = solutions[option].Usage;
            sums[option] = (float)((usage[BudgetLane] * rows[model.BudgetRow]) + (usage[EmissionLane] * rows[model.EmissionRow]));
            foreach (int row in solutions[option].Rows)
            {
                sums[option] += row < model.Jobs ? rows[row] : 0;
            }
        }
    }

    private bool IsFree(int job) => domain.FixedPair[job] < 0;

    /// <summary>Widens the jobs' multipliers, and gives the side rows'.</summary>
    private Vector256<double> Read(Floats multipliers)
    {
        WorkClock.Add(20L * model.Job.Length);
        for (int job = 0; job < model.Jobs; job++)
        {
            jobPrices[job] = IsFree(job) ? Math.Min(multipliers.Values[job], domain.Ceiling[job]) : 0;
        }

        return Vector256.Create(multipliers.Values[model.BudgetRow], multipliers.Values[model.EmissionRow], 0, 0);
    }
}
