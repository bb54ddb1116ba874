using Lineup.Lagrangian;
using Lineup.Work;

namespace Lineup.Fleet.Plain;

/// <summary>The fleet problem with its jobs priced: a product's options are its development dates, and one pass values them all.</summary>
/// <param name="model">The instance.</param>
/// <param name="unit">The money that one unit of a multiplier stands for.</param>
/// <param name="floor">The least that each job can cost, in that unit.</param>
internal sealed class ProductRelaxation(FleetModel model, double unit, Floats floor) : Relaxation
{
    private readonly ProductValuer valuer = new(model);
    private readonly CapacityCover cover = new(model);
    private readonly ProductTwins twins = new(model);
    private readonly double[] prices = new double[floor.Length + FleetModel.Lanes];
    private readonly Option[] options = new Option[model.Products * (model.Periods + 1)];
    private double[] values = [];

    public override int Rows => model.Jobs;

    public override Floats Floor => floor;

    public override Floats RightSides { get; } = Floats.Ones(model.Jobs);

    public override bool Propagate(OptionNode node, Floats lower, Floats upper)
    {
        floor.CopyTo(lower);
        upper.Values[..Rows].Fill(float.PositiveInfinity);
        node.Least = twins.Order(node) ? Math.Max(node.Least, cover.FewestProducts(node.Options)) : int.MaxValue;
        return node.Least <= node.Most;
    }

    public override void Load(ReadOnlySpan<Option> options, Floats upper)
    {
        options.CopyTo(this.options);
        values = values.Length < options.Length ? new double[options.Length] : values;
    }

    public override void Price(Floats multipliers, Span<float> values)
    {
        Certify(multipliers, this.values.AsSpan(0, values.Length), closely: false);
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = (float)double.MinNative(this.values[index], 1e30);
        }
    }

    public override double Certify(Floats multipliers, Span<double> values, bool closely)
    {
        ReadOnlySpan<float> given = multipliers.Values;
        for (int job = 0; job < given.Length; job++)
        {
            prices[job] = given[job] * unit;
        }

        WorkClock.Add((model.Periods == 1 ? 2L : 8L) * model.Cost.Length / model.Products * Math.Min(values.Length, model.Products));
        ReadOnlySpan<double> gains = [];
        for (int index = 0; index < values.Length; index++)
        {
            (int product, int date) = (options[index].Item, options[index].Kind);
            gains = index > 0 && options[index - 1].Item == product ? gains : valuer.Solve(product, date, prices);
            values[index] = (model.CostOfDate(product, date) - gains[date]) / unit;
        }

        return multipliers.Total();
    }

    public override void Cover(Floats multipliers, ReadOnlySpan<float> weights, Floats uncovered)
    {
        for (int index = 0; index < weights.Length; index++)
        {
            if (weights[index] != 0)
            {
                var covering = new Covering(uncovered.Values, weights[index]);
                valuer.Walk(options[index].Item, options[index].Kind, ref covering);
            }
        }
    }

    public override void SumCovered(Floats multipliers, Floats figures, Span<float> sums)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            var summing = new Summing(figures.Values);
            valuer.Walk(options[index].Item, options[index].Kind, ref summing);
            sums[index] = (float)summing.Sum;
        }
    }
}
