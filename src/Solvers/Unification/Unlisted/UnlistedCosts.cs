using Lineup.Lagrangian;
using Lineup.Unification.Pairs;

namespace Lineup.Unification.Unlisted;

/// <summary>
/// Pairs that are worked out when they are wanted, so that memory grows with the sizes and demands and not with their product.
/// </summary>
internal sealed class UnlistedCosts : PairCosts
{
    /// <summary>The most sizes in the plan whose cost sets the <see cref="Unit"/>.</summary>
    private const int Sample = 100;

    public UnlistedCosts(UnlistedModel model)
    {
        Model = model;
        int[] sizes = [.. Enumerable.Range(0, model.Unmet)];
        Constant = sizes.Where(IsRequired).Sum(size => model.FixedCosts[size]);
        MostChosen = Math.Min(model.MostSizes ?? sizes.Length, sizes.Length) - sizes.Count(IsRequired);
        var reader = new UnlistedReader(model, 1);
        (CheapestSizes, double[] floor) = reader.Cheapest(sizes);
        double[] sampled = reader.Cheapest(Scatter.Order(sizes.Length)[..Math.Clamp(MostChosen, 0, Sample)]).Rates;
        (double typical, double all) = (Constant + model.FixedCosts.DefaultIfEmpty().Min(), model.FixedCosts.Sum());
        IsWhole = model.Rates.AreWhole && Array.TrueForAll(model.FixedCosts, double.IsInteger);
        for (int demand = 0; demand < Demands; demand++)
        {
            (double quantity, double unmet) =
                (model.Quantities[demand], double.IsFinite(model.UnmetRates[demand]) ? model.UnmetRates[demand] : 0);
            typical += quantity * (double.IsFinite(sampled[demand]) ? sampled[demand] : double.IsFinite(floor[demand]) ? floor[demand] : 0);
            all += quantity * Math.Max(model.Rates.Largest, unmet);
            IsWhole &= double.IsInteger(quantity) && double.IsInteger(unmet);
        }

        Unit = Math.ScaleB(1, Math.Max(-900, Math.ILogB(typical > 0 ? typical : all > 0 ? all / Math.Max(1, Demands) : 1)));
        Ceiling = (2 * all) + Unit + (IsWhole ? 2 : 0);
        Floor = new Floats(Demands);
        for (int demand = 0; demand < Demands; demand++)
        {
            Floor.Values[demand] = Down(floor[demand] * model.Quantities[demand] / Unit);
        }
    }

    public UnlistedModel Model { get; }

    /// <summary>By demand: the size with the lowest rate, or -1 if nothing can meet it.</summary>
    public int[] CheapestSizes { get; }

    /// <summary>Whether every plan costs a whole amount.</summary>
    public bool IsWhole { get; }

    /// <summary>More than any plan costs.</summary>
    public double Ceiling { get; }

    public override int Sizes => Model.Unmet + 1;

    public override int Demands => Model.Demands;

    public override double Unit { get; }

    public override Floats Floor { get; }

    public override double Constant { get; }

    public override int MostChosen { get; }

    public override float LargestRadius => Model.Rates.LargestRadius;

    public override bool IsRequired(int size) => size == Model.Unmet || Model.Required[size];

    public override double Intercept(int size, int piece) => IsRequired(size) ? 0 : Model.FixedCosts[size];

    public override UnlistedReader CreateReader() => new(Model, Unit);
}
