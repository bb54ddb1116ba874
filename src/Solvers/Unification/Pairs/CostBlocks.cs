using Lineup.Lagrangian;
using Lineup.Unification.Presolve;

namespace Lineup.Unification.Pairs;

/// <summary>
/// The cost of each pair as a float in the blocks of the <see cref="Coverage"/>: in the search's unit, never rounded up,
/// and infinite where there is no pair. Four bytes a lane, or eight if any size's cost is not straight.
/// </summary>
internal sealed class CostBlocks : PairCosts
{
    /// <summary>Makes up for the one rounding, to nearest, in adding a slope times a volume to a cost.</summary>
    private const double Shrink = 1 - 1.2e-7;

    private readonly UnificationModel model;

    public CostBlocks(UnificationModel model, CostScale scale)
    {
        (this.model, Unit) = (model, scale.Unit);
        Costs = new Floats(model.Coverage.BlockDemand.Length * Floats.Lanes);
        Volumes = new Floats(Array.TrueForAll(model.Costs, cost => cost.IsStraight) ? 0 : Costs.Length);
        Costs.Values.Fill(float.PositiveInfinity);
        for (int size = 0; size < model.Sizes; size++)
        {
            bool straight = model.Costs[size].IsStraight;
            (double slope, double factor) = straight ? (model.Costs[size].Piece(0).Slope, 1 / Unit) : (0, Shrink / Unit);
            for (Coverage.Enumerator covers = model.Coverage.Of(size); covers.MoveNext();)
            {
                Cover cover = covers.Current;
                int lane = (covers.Block * Floats.Lanes) + (cover.Demand & (Floats.Lanes - 1));
                Costs.Values[lane] = Down((cover.Cost + (slope * cover.Volume)) * factor);
                if (!straight)
                {
                    Volumes.Values[lane] = Down(cover.Volume / model.MostVolume[size]);
                }
            }
        }

        Floor = new Floats(model.Demands);
        for (int demand = 0; demand < model.Demands; demand++)
        {
            Floor.Values[demand] = Down(scale.Floor[demand] / Unit);
        }
    }

    public override int Sizes => model.Sizes;

    public override int Demands => model.Demands;

    public override double Unit { get; }

    public override Floats Floor { get; }

    public override double Constant => model.Constant;

    public override int MostChosen => model.MostChosen;

    /// <summary>For a straight size, the whole variable cost; for another, the substitution cost alone.</summary>
    private Floats Costs { get; }

    /// <summary>As shares of the size's greatest volume.</summary>
    private Floats Volumes { get; }

    public override bool IsRequired(int size) => model.Required[size];

    public override bool IsStraight(int size) => model.Costs[size].IsStraight;

    public override double Intercept(int size, int piece) => model.Costs[size].Piece(piece).Intercept;

    public override (double Intercept, float Slope) Terms(int size, int piece)
    {
        Line line = model.Costs[size].Piece(piece);
        float slope = model.Costs[size].IsStraight ? 0 : Down(line.Slope * model.MostVolume[size] * Shrink / Unit);
        return (Math.Min(line.Intercept / Unit, Largest), slope);
    }

    public override PairReader CreateReader() => new Reader(model.Coverage, model.Costs, Costs, Volumes);

    private sealed class Reader(Coverage coverage, SizeCost[] curves, Floats costs, Floats volumes) : PairReader
    {
        public override PairRow RowOf(int size, float slope)
        {
            Range blocks = coverage.FirstBlock[size]..coverage.FirstBlock[size + 1];
            return new PairRow(
                coverage.BlockDemand.AsSpan(blocks), costs.Vectors[blocks], slope == 0 ? [] : volumes.Vectors[blocks], slope);
        }

        public override void List(int size, int piece, List<(int Demand, double Cost)> pairs)
        {
            pairs.Clear();
            double slope = curves[size].Piece(piece).Slope;
            foreach (Cover cover in coverage.Of(size))
            {
                pairs.Add((cover.Demand, cover.Cost + (slope * cover.Volume)));
            }
        }
    }
}
