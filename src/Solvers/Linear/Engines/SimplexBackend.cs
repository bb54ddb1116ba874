using Lineup.Linear.Simplex;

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

    public override double Objective => simplex.Basis.Objective;

    public override double Bound => simplex.Bound;

    public override double Value(int variable) => simplex.Values[variable];

    public override double Dual(int row) => simplex.Basis.ReducedCosts[simplex.Program.Columns + row] * scales[row];

    public override LinearStatus Solve(double gap, TimeSpan? limit, double cutoff, string settings, CancellationToken stop)
    {
        DualSimplex last = simplex;
        simplex = new DualSimplex(Build());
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

        LpEnd end = simplex.Solve(double.PositiveInfinity, () => stop.IsCancellationRequested);
        if (end == LpEnd.Optimal)
        {
            // Rows that cannot be met to the last digits are no proof that they cannot be met at all.
            end = simplex.Solve(double.PositiveInfinity, () => stop.IsCancellationRequested, closely: true);
            return end == LpEnd.Optimal ? LinearStatus.Optimal : LinearStatus.Unknown;
        }

        return end == LpEnd.Cutoff ? LinearStatus.Infeasible : LinearStatus.Unknown;
    }

    private LinearProgram Build()
    {
        var program = new LinearProgram();
        Columns.ForEach(column => program.AddColumn(column.Low, column.High, column.Cost));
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
