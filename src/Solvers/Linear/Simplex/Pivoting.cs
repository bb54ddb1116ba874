using System.Numerics;
using System.Runtime.CompilerServices;
using Lineup.Work;

namespace Lineup.Linear.Simplex;

/// <summary>Why <see cref="Pivoting.Run"/> came back.</summary>
internal enum PivotEnd
{
    /// <summary>Every basic variable lies in its box.</summary>
    Feasible,

    /// <summary>The objective has reached the cutoff.</summary>
    Cutoff,

    /// <summary>The core's columns cannot bring <see cref="Pivoting.InverseRow"/>'s variable into its box.</summary>
    Unbounded,

    /// <summary>The factor is worn or has lost accuracy, or the pivots that were allowed are taken.</summary>
    Pause,
}

/// <summary>
/// The pivots of the dual simplex method, from a dual feasible basis. The leaving row has the largest infeasibility² / weight
/// (Forrest and Goldfarb, <i>Steepest-edge simplex algorithms for linear programming</i>).
/// </summary>
internal sealed class Pivoting(LinearProgram program, Basis basis)
{
    /// <summary>Of a great many infeasible rows, only so many are compared for each pivot.</summary>
    private const int RowsCompared = 200;

    private readonly RatioTest ratioTest = new();
    private readonly SparseVector pivotRow = new();
    private readonly SparseVector column = new();
    private readonly SparseVector other = new();

    /// <summary>A bit for each position that may be infeasible.</summary>
    private ulong[] suspects = [];
    private int cursor;

    /// <summary>The last leaving position's row of B⁻¹.</summary>
    public SparseVector InverseRow { get; } = new();

    public int Leaving { get; private set; }

    /// <summary>Variables whose infeasibility has been found to be rounding.</summary>
    public HashSet<int> Excused { get; } = [];

    public double PrimalTolerance { get; set; }

    public double DualTolerance { get; set; }

    public long Pivots { get; private set; }

    public long Ticks { get; private set; }

    /// <summary>How many pivots in a row have not raised the objective.</summary>
    public int Stalled { get; set; }

    public PivotEnd Run(double cutoff, int mostPivots)
    {
        Arrays.Reserve(ref suspects, (program.Rows / 64) + 1);
        Array.Clear(suspects);
        for (int position = 0; position < program.Rows; position++)
        {
            suspects[position >> 6] |= 1UL << position;
        }

        for (int taken = 0; ; taken++)
        {
            int position = ChooseRow();
            if (position < 0)
            {
                return PivotEnd.Feasible;
            }

            if (taken == mostPivots || basis.Factor.IsWorn)
            {
                return PivotEnd.Pause;
            }

            if (Pivot(position) is { } end)
            {
                return end;
            }

            if (basis.Objective >= cutoff)
            {
                return PivotEnd.Cutoff;
            }
        }
    }

    /// <summary>Sets <see cref="InverseRow"/> for a position.</summary>
    public void Invert(int position)
    {
        InverseRow.Reset(program.Rows);
        InverseRow.Add(position, 1);
        basis.Factor.SolveTransposed(InverseRow, leaving: true);
    }

    /// <summary>Adds a multiple of a column of [A −I] to a vector.</summary>
    private void AddColumn(SparseVector vector, int variable, double factor)
    {
        if (variable < program.Columns)
        {
            vector.Add(program.CoreColumns[variable], factor);
        }
        else
        {
            vector.Add(variable - program.Columns, -factor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(int variable)
    {
        double value = basis.Values[variable];
        return value - double.MinNative(double.MaxNative(value, program.Low[variable]), program.High[variable]);
    }

    private int ChooseRow()
    {
        int words = (program.Rows / 64) + 1;
        int best = -1;
        double bestScore = 0;
        for (int looked = 0, compared = 0; looked < words && compared < RowsCompared; looked++)
        {
            cursor = cursor + 1 >= words ? 0 : cursor + 1;
            for (ulong bits = suspects[cursor]; bits != 0; bits &= bits - 1)
            {
                int position = (cursor << 6) + BitOperations.TrailingZeroCount(bits);
                int variable = basis.Basic[position];
                double excess = Math.Abs(Excess(variable));
                if (!(excess > PrimalTolerance) || (Excused.Count > 0 && Excused.Contains(variable)))
                {
                    suspects[cursor] ^= 1UL << position;
                    continue;
                }

                compared++;
                if (excess * excess > bestScore * basis.Weights[variable])
                {
                    bestScore = excess * excess / basis.Weights[variable];
                    best = position;
                }
            }
        }

        return best;
    }

    private PivotEnd? Pivot(int position)
    {
        int leaving = Leaving = basis.Basic[position];
        double excess = Excess(leaving);
        Invert(position);
        pivotRow.Reset(program.Variables);
        double weight = 0;
        foreach (int row in InverseRow.Nonzeros)
        {
            double value = InverseRow.Values[row];
            weight += value * value;
            pivotRow.Add(program.CoreRows[row], value);
            pivotRow.Add(program.Columns + row, -value);
        }

        // Stopping a little short lets a variable that only just repairs the row enter, and not flip.
        int entering = ratioTest.Choose(program, basis, pivotRow, excess - Math.CopySign(0.5 * PrimalTolerance, excess), DualTolerance);
        if (ratioTest.FallsShort)
        {
            return PivotEnd.Unbounded;
        }

        column.Reset(program.Rows);
        AddColumn(column, entering, 1);
        basis.Factor.Solve(column, entering: true);
        double pivot = column.Values[position];
        if (!(Math.Abs(pivot - pivotRow.Values[entering]) <= 1e-7 * Math.Abs(pivot)))
        {
            if (basis.Factor.Updates == 0)
            {
                Excused.Add(leaving);
            }

            basis.IsFactored = false;
            return PivotEnd.Pause;
        }

        double before = basis.Objective;
        double target = excess > 0 ? program.High[leaving] : program.Low[leaving];
        Flip();
        MovePrimal(entering, (basis.Values[leaving] - target) / pivot);
        MoveDual(entering, leaving, pivot);
        UpdateWeights(entering, pivot, weight);
        basis.Values[leaving] = target;
        basis.Direction[leaving] = (sbyte)(program.Low[leaving] == program.High[leaving] ? 0 : excess > 0 ? -1 : 1);
        basis.Direction[entering] = 0;
        basis.Position[leaving] = -1;
        basis.Position[entering] = position;
        basis.Basic[position] = entering;
        basis.Factor.Update(position, pivot);
        Stalled = basis.Objective > before + DualTolerance ? 0 : Stalled + 1;
        Pivots++;
        long ticks = 300 + (program.Rows / 4) + (10L * pivotRow.Count) + (25L * (InverseRow.Count + column.Count + other.Count));
        Ticks += ticks;
        WorkClock.Add(ticks);
        return null;
    }

    private void Flip()
    {
        if (ratioTest.Flips.Count == 0)
        {
            return;
        }

        other.Reset(program.Rows);
        foreach (int variable in ratioTest.Flips)
        {
            double value = basis.Direction[variable] > 0 ? program.High[variable] : program.Low[variable];
            AddColumn(other, variable, value - basis.Values[variable]);
            basis.Objective += basis.ReducedCosts[variable] * (value - basis.Values[variable]);
            basis.Values[variable] = value;
            basis.Direction[variable] *= -1;
        }

        basis.Factor.Solve(other);
        MoveBasic(other, 1);
    }

    private void MovePrimal(int entering, double step)
    {
        MoveBasic(column, step);
        basis.Values[entering] += step;
        basis.Objective += basis.ReducedCosts[entering] * step;
    }

    private void MoveBasic(SparseVector change, double step)
    {
        double[] values = basis.Values;
        int[] basic = basis.Basic;
        foreach (int position in change.Nonzeros)
        {
            values[basic[position]] -= step * change.Values[position];
            suspects[position >> 6] |= 1UL << position;
        }
    }

    private void MoveDual(int entering, int leaving, double pivot)
    {
        double[] reducedCosts = basis.ReducedCosts;

        // A reduced cost that the tolerance let slip to the wrong side counts as zero, so that no step goes backwards.
        double step = reducedCosts[entering] * basis.Direction[entering] > 0 ? reducedCosts[entering] / pivot : 0;
        if (step != 0)
        {
            foreach (int variable in pivotRow.Nonzeros)
            {
                reducedCosts[variable] -= step * pivotRow.Values[variable];
            }
        }

        reducedCosts[entering] = 0;
        reducedCosts[leaving] = -step;
    }

    /// <summary>wᵢ ← wᵢ − 2(αᵢ/α)·τᵢ + (αᵢ/α)²·w, where τ = B⁻¹ρ and w = |ρ|².</summary>
    private void UpdateWeights(int entering, double pivot, double weight)
    {
        other.Reset(program.Rows);
        foreach (int row in InverseRow.Nonzeros)
        {
            other.Add(row, InverseRow.Values[row]);
        }

        basis.Factor.Solve(other);
        double[] weights = basis.Weights;
        foreach (int position in column.Nonzeros)
        {
            double ratio = column.Values[position] / pivot;
            ref double own = ref weights[basis.Basic[position]];
            own = double.MaxNative(1e-4, own + (ratio * ((ratio * weight) - (2 * other.Values[position]))));
        }

        weights[entering] = double.MaxNative(1e-4, weight / (pivot * pivot));
    }
}
