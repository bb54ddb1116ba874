namespace Lineup.Unification.Presolve;

/// <summary>The magnitudes of an instance's costs.</summary>
internal sealed class CostScale
{
    public CostScale(UnificationModel model)
    {
        Floor = new double[model.Demands];
        var cheapestAlone = new double[model.Demands];
        var dearestAlone = new double[model.Demands];
        Array.Fill(Floor, double.PositiveInfinity);
        Array.Fill(cheapestAlone, double.PositiveInfinity);
        double leastPositive = double.PositiveInfinity;
        IsWhole = double.IsInteger(model.Constant);
        for (int size = 0; size < model.Sizes; size++)
        {
            Line line = model.Costs[size].Tangent(model.MostVolume[size]);
            IsWhole &= model.Costs[size].IsStraight && double.IsInteger(line.Intercept);
            foreach (Cover cover in model.Coverage.Of(size))
            {
                double variable = cover.Cost + (line.Slope * cover.Volume);
                double alone = line.Intercept + variable;
                IsWhole = IsWhole && variable == Math.Floor(variable);
                Floor[cover.Demand] = double.MinNative(Floor[cover.Demand], variable);
                cheapestAlone[cover.Demand] = double.MinNative(cheapestAlone[cover.Demand], alone);
                dearestAlone[cover.Demand] = double.MaxNative(dearestAlone[cover.Demand], alone);
                leastPositive = alone > 0 ? double.MinNative(leastPositive, alone) : leastPositive;
            }
        }

        // Concave costs are subadditive, so no plan costs more than meeting each demand alone at its dearest.
        (double floors, double hardest, double all) = (0, 0, model.Constant);
        for (int demand = 0; demand < model.Demands; demand++)
        {
            (floors, hardest, all) = (floors + Floor[demand], Math.Max(hardest, cheapestAlone[demand]), all + dearestAlone[demand]);
        }

        double typical = floors + hardest > 0 ? floors + hardest : double.IsFinite(leastPositive) ? leastPositive : 1;
        Unit = Math.ScaleB(1, Math.Max(-900, Math.ILogB(typical)));
        Ceiling = (2 * all) + Unit + (IsWhole ? 2 : 0);
    }

    /// <summary>The least that each demand can cost, before fixed costs.</summary>
    public double[] Floor { get; }

    /// <summary>A power of two near the cost of a good plan.</summary>
    public double Unit { get; }

    /// <summary>More than any plan costs.</summary>
    public double Ceiling { get; }

    /// <summary>Whether every plan that splits no demand costs a whole amount.</summary>
    public bool IsWhole { get; }
}
