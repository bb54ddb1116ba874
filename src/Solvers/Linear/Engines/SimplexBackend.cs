using Lineup.Linear.Simplex;
using Lineup.Work;

namespace Lineup.Linear.Engines;

/// <summary>
/// Lineup's own <see cref="DualSimplex"/>, for small LPs whose variables all have finite ranges. It loads no native library, and starts
/// each solve from the basis of the last.
/// </summary>
internal sealed class SimplexBackend : StoredBackend
{
    private DualSimplex simplex = new(new LinearProgram());

    /// <summary>By row: what the program has multiplied it by.</summary>
    private double[] scales = [];
    private (double Low, double High)[] widest = [];
    private int built = -1;

    public override double Objective => simplex.Basis.Objective;

    public override double Bound => simplex.Bound;

    public override double Value(int variable) => simplex.Values[variable];

    public override double Dual(int row) => simplex.Basis.ReducedCosts[simplex.Program.Columns + row] * scales[row];

    public override LinearStatus Solve(double gap, TimeSpan? limit, double cutoff, string settings, CancellationToken stop)
    {
        // A row's infinite side was set from the widest boxes, so one that is wider still needs a new program.
        if (Version != built || Columns.Index().Any(own => own.Item.Low < widest[own.Index].Low || own.Item.High > widest[own.Index].High))
        {
            Rebuild();
        }

        foreach ((int index, Column column) in Columns.Index())
        {
            (simplex.Program.Low[index], simplex.Program.High[index], simplex.Program.Cost[index]) = (column.Low, column.High, column.Cost);
        }

        LpEnd end = simplex.Solve(double.PositiveInfinity, () => stop.IsCancellationRequested);
        if (end == LpEnd.Optimal)
        {
            // Rows that cannot be met to the last digits are no proof that they cannot be met at all.
            end = simplex.Solve(double.PositiveInfinity, () => stop.IsCancellationRequested, closely: true);
            return end == LpEnd.Optimal ? LinearStatus.Optimal : LinearStatus.Unknown;
        }

        return end == LpEnd.Cutoff ? LinearStatus.Infeasible : LinearStatus.Unknown;
    }

    private void Rebuild()
    {
        DualSimplex last = simplex;
        widest = [.. Columns.Select((column, index) => index < widest.Length
            ? (Math.Min(column.Low, widest[index].Low), Math.Max(column.High, widest[index].High))
            : (column.Low, column.High))];
        simplex = new DualSimplex(Build());
        built = Version;
        WorkClock.Add(200L * simplex.Program.Variables);
        for (int row = 0, column = 0; row < last.Program.Rows; row++)
        {
            if (last.Basis.Position[last.Program.Columns + row] < 0)
            {
                while (last.Basis.Position[column] < 0)
                {
                    column++;
                }

                simplex.Crash(row, column++);
            }
        }
    }

    private LinearProgram Build()
    {
        var program = new LinearProgram();
        Array.ForEach(widest, box => program.AddColumn(box.Low, box.High, 0));
        SparseLists matrix = Matrix();
        scales = new double[Rows.Count];
        for (int row = 0; row < Rows.Count; row++)
        {
            program.AddRow(Rows[row].Low, Rows[row].High, matrix[row]);
            scales[row] = matrix[row].IsEmpty ? 1 : program.ByRow[row][0].Value / matrix[row][0].Value;
        }

        return program;
    }
}
