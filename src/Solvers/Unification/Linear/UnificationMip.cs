using Lineup.Linear.Engines;
using Lineup.Unification.Presolve;
using Lineup.Work;

namespace Lineup.Unification.Linear;

/// <summary>
/// The plain MIP of the whole problem, with an affine copy of a size for each piece of its cost: the cross-check of
/// <c>--method mip</c>, and the benchmark's peer.
/// </summary>
internal sealed class UnificationMip : IDisposable
{
    private readonly List<(int Size, int Piece, int Variable)> copies = [];

    /// <param name="model">The instance.</param>
    /// <param name="pieces">The pieces that stand for the sizes.</param>
    /// <param name="engine">The MIP solver.</param>
    /// <param name="strong">Whether each share is tied to its size's choice by a row of its own, not by one row for the size.</param>
    /// <param name="scaling">If given, costs are scaled by it.</param>
    /// <param name="stop">Abandons the building.</param>
    public UnificationMip(UnificationModel model, IEnumerable<(int Size, int Piece)> pieces, Engine engine, bool strong,
        CostScaling? scaling = null, CancellationToken stop = default)
    {
        Mip = new LinearModel(engine, scaling);
        Mip.AddVariable(1, 1, model.Constant);
        int[] demandRows = [.. Enumerable.Range(0, model.Demands).Select(_ => Mip.AddRow(1, 1))];
        int count = Mip.AddRow(0, model.IsLimited ? model.MostChosen : double.PositiveInfinity);
        foreach ((int size, int piece) in pieces.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            Line line = model.Costs[size].Piece(piece);
            int chosen = Mip.AddVariable(0, 1, line.Intercept, whole: true);
            copies.Add((size, piece, chosen));
            Mip.Set(count, chosen, model.Required[size] ? 0 : 1);
            var shares = new List<(int, double)>();
            foreach (Cover cover in model.Coverage.Of(size))
            {
                int share = Mip.AddVariable(0, 1, cover.Cost + (line.Slope * cover.Volume));
                Mip.Set(demandRows[cover.Demand], share, 1);
                shares.Add((share, 1));
                if (strong)
                {
                    Mip.AddRow(double.NegativeInfinity, 0, (share, 1), (chosen, -1));
                }
            }

            if (!strong)
            {
                Mip.AddRow(double.NegativeInfinity, 0, [(chosen, -shares.Count), .. shares]);
            }
        }
    }

    public LinearModel Mip { get; }

    public static IEnumerable<(int Size, int Piece)> FirstPieces(UnificationModel model) =>
        from size in Enumerable.Range(0, model.Sizes)
        let pieces = model.Costs[size].Pieces
        from piece in Enumerable.Range(pieces.First, pieces.Count)
        select (size, piece);

    public static Outcome Solve(UnificationModel model, double gap, CancellationToken stop, Action<double?, double?>? progress = null) =>
        MipMethod.Solve(new CostScale(model).Unit, gap, scaling => SolveIn(scaling, model, gap, progress, stop), stop);

    public void Dispose() => Mip.Dispose();

    /// <summary>Solves the MIP, and again with the chosen secants of power laws split, until its bound meets the true cost.</summary>
    private static Outcome SolveIn(
        CostScaling scaling, UnificationModel model, double gap, Action<double?, double?>? progress, CancellationToken stop)
    {
        List<(int Size, int Piece)> pieces = [.. FirstPieces(model)];
        (Series? best, double? bound) = (null, null);
        for (bool refined = true; refined && !(bound >= best?.Cost * (1 - gap));)
        {
            using var built = new UnificationMip(model, pieces, Engine.Scip, strong: true, scaling, stop);

            // On the secant of a power law, the engine's objective is below what its plan costs.
            bool isExact = pieces.TrueForAll(copy => model.Costs[copy.Size].Error(copy.Piece) == 0);
            built.Mip.Progress = progress is null ? null : (objective, least) => progress(isExact ? objective : best?.Cost, least);
            LinearStatus status = built.Mip.Solve(0.5 * gap, stop: stop);
            if (status == LinearStatus.Infeasible)
            {
                return Outcome.Infeasible("mip", [Obstacles.LimitTooLow(model)]);
            }

            if (status == LinearStatus.Unknown)
            {
                break;
            }

            (int Size, int Piece)[] chosen = built.Chosen();
            Series? found = Series.Assign(model, [.. chosen.Select(copy => (copy.Size, model.Costs[copy.Size].Piece(copy.Piece).Slope))]);
            (best, bound) = (found is null || best?.Cost <= found.Cost ? best : found, Math.Max(bound ?? 0, built.Mip.Bound));
            refined = false;
            foreach ((int size, int piece) in chosen.Where(copy => model.Costs[copy.Size].Error(copy.Piece) > 0))
            {
                refined = pieces.Remove((size, piece));
                pieces.AddRange((size, 2 * piece), (size, (2 * piece) + 1));
            }
        }

        return new Outcome("mip") { Plan = best?.ToPlan(model), Objective = best?.Cost, Bound = bound };
    }

    private (int Size, int Piece)[] Chosen() =>
        [.. copies.Where(copy => Mip.Value(copy.Variable) > 0.5).Select(copy => (copy.Size, copy.Piece))];
}
