using Lineup.Work;

namespace Lineup.Linear.Simplex;

/// <summary>How a <see cref="DualSimplex"/> solve ended. Its bound is valid in every case.</summary>
internal enum LpEnd
{
    Optimal,

    /// <summary>The bound has reached the cutoff, or is infinite because there is no solution.</summary>
    Cutoff,
    Stopped,
}

/// <summary>
/// The dual simplex method for the searches' relaxations. Every variable is boxed, so any basis is dual feasible once each
/// nonbasic variable stands at the bound that its reduced cost favours: bounds, rows and core columns may change freely.
/// </summary>
/// <remarks>
/// The bound is the Lagrangian value of the duals π, Σⱼ min(dⱼ·lowⱼ, dⱼ·highⱼ) with d = c − [A −I]ᵀπ over all the variables. It
/// holds for any π, so no tolerance of the pivots can make it wrong (Neumaier and Shcherbina, <i>Safe bounds in linear and
/// mixed-integer linear programming</i>).
/// </remarks>
internal sealed class DualSimplex
{
    /// <summary>Covers the rounding of sums of doubles, relative to the sum of their magnitudes.</summary>
    private const double Safety = 1e-13;

    /// <summary>The same for a reduced cost, whose sum has a term for each row of its column.</summary>
    private const double Rounding = 4e-15;

    /// <summary>After so many pivots that gain nothing, the reduced costs are spread apart.</summary>
    private const int StallLength = 30;
    private const double Spread = 1e-6;

    /// <summary>How many times a solve goes back to the true costs and pivots on, before it settles for the bound that it has.</summary>
    private const int MostCleanUps = 8;

    private readonly Elimination elimination = new();
    private readonly SparseLists basisColumns = new();
    private readonly SparseVector vector = new();
    private readonly SparseVector combination = new();
    private readonly List<int> entrants = [];
    private readonly Pivoting pivoting;
    private readonly Basis saved = new();
    private int[] before = [];
    private bool isSaved;
    private uint noise = 1;

    public DualSimplex(LinearProgram program)
    {
        Program = program;
        pivoting = new Pivoting(program, Basis);
        Basis.Extend(program);
    }

    public LinearProgram Program { get; }

    public Basis Basis { get; } = new();

    /// <summary>No solution within the boxes costs less. The basis's reduced costs are those that gave it.</summary>
    public double Bound { get; private set; }

    public ReadOnlySpan<double> Values => Basis.Values.AsSpan(0, Program.Columns);

    public long Pivots => pivoting.Pivots;

    /// <summary>The work of all those pivots.</summary>
    public long Ticks => pivoting.Ticks;

    /// <summary>Puts a column of the core in the place of a row's logical, before the first solve.</summary>
    public void Crash(int row, int column)
    {
        int logical = Program.Columns + row;
        if (Basis.Position[logical] >= 0 && Basis.Position[column] < 0)
        {
            Basis.Position[column] = Basis.Position[logical];
            Basis.Basic[Basis.Position[column]] = column;
            Basis.Position[logical] = -1;
            Basis.Direction[column] = 0;
        }
    }

    /// <summary>Solves from the last basis.</summary>
    /// <param name="cutoff">The bound at which to stop.</param>
    /// <param name="isOver">Asked now and then whether to stop.</param>
    /// <param name="closely">Whether to meet the rows to the last digits, as a plan must.</param>
    public LpEnd Solve(double cutoff, Func<bool> isOver, bool closely = false)
    {
        pivoting.PrimalTolerance = closely ? 2e-14 : 1e-8;
        pivoting.DualTolerance = closely ? 1e-11 : 1e-9;
        pivoting.Excused.Clear();
        pivoting.Stalled = 0;
        isSaved = false;
        Basis.Extend(Program);
        long most = Pivots + (closely ? 200 + Program.Rows : 10_000 + (100L * Program.Rows));
        for (int pass = 0; ; pass++)
        {
            Refresh();
            if (Bound >= cutoff)
            {
                return LpEnd.Cutoff;
            }

            long pivots = Pivots;

            // The pivots' objective may pass the cutoff where the bound does not, and must then not stop them at once.
            PivotEnd end = Pivot(Math.Max(cutoff, Basis.Objective) + (1e-9 * Math.Abs(cutoff)), Spread / Math.Pow(30, pass), most, isOver);
            if (end == PivotEnd.Unbounded && ProvesInfeasible())
            {
                Bound = double.PositiveInfinity;
                return LpEnd.Cutoff;
            }

            if (end == PivotEnd.Feasible && Pivots == pivots)
            {
                return LpEnd.Optimal;
            }

            if (end == PivotEnd.Pause || Pivots > most)
            {
                Refresh();
                return Bound >= cutoff ? LpEnd.Cutoff : isOver() ? LpEnd.Stopped : LpEnd.Optimal;
            }

            pass -= end != PivotEnd.Feasible || entrants.Count > 0 ? 1 : 0;
            pivoting.DualTolerance *= pass >= MostCleanUps ? 10 : 1;
        }
    }

    /// <summary>
    /// The objective after a few pivots with a column's box narrowed, for strong branching: an estimate, or infinity where
    /// the core has no solution. The basis is left as it was.
    /// </summary>
    public double Probe(int column, double low, double high, double cutoff, int mostPivots)
    {
        if (!isSaved)
        {
            if (Basis.Factor.Updates > 30)
            {
                Factor();
            }

            saved.CopyFrom(Basis);
            isSaved = true;
        }

        (double oldLow, double oldHigh) = (Program.Low[column], Program.High[column]);
        Program.Low[column] = low;
        Program.High[column] = high;
        double objective = pivoting.Run(cutoff, mostPivots) == PivotEnd.Unbounded ? double.PositiveInfinity : Basis.Objective;
        Program.Low[column] = oldLow;
        Program.High[column] = oldHigh;
        Basis.CopyFrom(saved);
        WorkClock.Add(Program.Variables + (10L * Program.Rows));
        return objective;
    }

    /// <summary>The row of the tableau for a basic variable, over all the variables: α·x = 0, with α = 1 for that one.</summary>
    public SparseVector TableauRow(int variable)
    {
        pivoting.Invert(Basis.Position[variable]);
        return Combine(pivoting.InverseRow);
    }

    /// <summary>The most that rounding can make of α·x in the last <see cref="TableauRow"/>, anywhere in the box.</summary>
    public double TableauError() => RoundingOf(pivoting.InverseRow);

    /// <summary>Drops rows whose logicals are basic.</summary>
    public void KeepRows(List<int> kept)
    {
        Basis.Extend(Program);
        Program.KeepRows(kept);
        Basis.KeepRows(Program.Columns, kept);
    }

    /// <summary>Pivots, and factors anew as needed. It pauses only when it is told to stop, or has taken far too many pivots.</summary>
    private PivotEnd Pivot(double cutoff, double spread, long most, Func<bool> isOver)
    {
        while (true)
        {
            PivotEnd end = pivoting.Run(cutoff, StallLength + 20);
            if (end != PivotEnd.Pause || Pivots > most || isOver())
            {
                return end;
            }

            if (!Basis.IsFactored || Basis.Factor.IsWorn)
            {
                if (Factor())
                {
                    SolvePrimal();
                }
                else
                {
                    Refresh();
                }
            }

            if (pivoting.Stalled >= StallLength)
            {
                Perturb(spread);
            }
        }
    }

    /// <summary>Moves each reduced cost a random little away from zero. The next <see cref="Refresh"/> undoes it.</summary>
    private void Perturb(double spread)
    {
        pivoting.Stalled = -10 * StallLength;
        for (int variable = 0; variable < Program.Variables; variable++)
        {
            noise = (noise * 1_664_525) + 1_013_904_223;
            Basis.ReducedCosts[variable] += Basis.Direction[variable] * spread * (1 + (noise / (double)uint.MaxValue));
        }
    }

    /// <summary>Factors the basis, and says whether it was of full rank. Logicals take the place of dependent columns.</summary>
    private bool Factor()
    {
        basisColumns.Reset(0);
        Arrays.Copy(Basis.Basic, ref before, Program.Rows);
        foreach (int variable in before.AsSpan(0, Program.Rows))
        {
            basisColumns.Add(variable < Program.Columns ? Program.CoreColumns[variable] : [new Entry(variable - Program.Columns, -1)]);
            Basis.Position[variable] = -1;
        }

        ReadOnlySpan<int> columnOfRow = Basis.Factor.Factor(basisColumns, Program.Rows, elimination);
        for (int row = 0; row < columnOfRow.Length; row++)
        {
            int variable = Basis.Basic[row] = columnOfRow[row] < 0 ? Program.Columns + row : before[columnOfRow[row]];
            Basis.Position[variable] = row;
            Basis.Direction[variable] = 0;
        }

        Basis.IsFactored = true;
        WorkClock.Add(150L * Program.Rows);
        return !columnOfRow.Contains(-1);
    }

    /// <summary>Works out the duals, the bound and the basic solution from the program itself, and prices columns into the core.</summary>
    private void Refresh()
    {
        if (!Basis.IsFactored || Basis.Factor.IsWorn)
        {
            Factor();
        }

        double error = Rounding * SolveDual();
        double magnitude = 0;
        double bound = 0;
        WorkClock.Add((8L * Program.Variables) + (30L * Program.Rows));
        double tolerance = pivoting.DualTolerance;
        (double[] reducedCosts, double[] low, double[] high) = (Basis.ReducedCosts, Program.Low, Program.High);
        entrants.Clear();
        for (int variable = 0; variable < Program.Variables; variable++)
        {
            double cost = reducedCosts[variable];
            double term = cost * (cost < 0 ? high[variable] : low[variable]);
            bound += term;
            magnitude += Math.Abs(term);
            if (Basis.Position[variable] < 0)
            {
                bool atHigh = cost < -tolerance || (cost <= tolerance && Basis.Direction[variable] < 0);
                double value = Basis.Values[variable] = atHigh ? high[variable] : low[variable];
                Basis.Direction[variable] = (sbyte)(low[variable] == high[variable] ? 0 : atHigh ? -1 : 1);
                if (value != 0 && !Program.InCore[variable])
                {
                    entrants.Add(variable);
                }
            }
        }

        Bound = double.IsNaN(bound) ? double.NegativeInfinity : bound - (Safety * magnitude) - error;
        Basis.Objective = bound;
        if (entrants.Count > 0)
        {
            Program.AddToCore(entrants);
        }

        SolvePrimal();
    }

    /// <summary>
    /// π = B⁻ᵀc_B and d = c − [A −I]ᵀπ. Gives Σ |π|·|a|·|x| over the whole box, of which the rounding of d can move the bound by a share.
    /// </summary>
    private double SolveDual()
    {
        vector.Reset(Program.Rows);
        double magnitude = 0;
        for (int position = 0; position < Program.Rows; position++)
        {
            int variable = Basis.Basic[position];
            if (Program.Cost[variable] is not 0 and var cost)
            {
                vector.Add(position, cost);
            }
        }

        Basis.Factor.SolveTransposed(vector);
        double[] reducedCosts = Basis.ReducedCosts;
        Array.Copy(Program.Cost, reducedCosts, Program.Variables);
        foreach (int row in vector.Nonzeros)
        {
            // A basic logical's dual is zero but for rounding, which its wide box would magnify.
            if (Basis.Position[Program.Columns + row] < 0)
            {
                double dual = reducedCosts[Program.Columns + row] = vector.Values[row];
                magnitude += Math.Abs(dual) * Program.Reach[row];
                foreach (Entry entry in Program.ByRow[row])
                {
                    reducedCosts[entry.Index] -= dual * entry.Value;
                }
            }
        }

        return magnitude;
    }

    /// <summary>x_B = −B⁻¹N·x_N.</summary>
    private void SolvePrimal()
    {
        vector.Reset(Program.Rows);
        double[] values = Basis.Values;
        int[] position = Basis.Position;
        for (int variable = 0; variable < Program.Variables; variable++)
        {
            if (values[variable] != 0 && position[variable] < 0)
            {
                if (variable < Program.Columns)
                {
                    vector.Add(Program.CoreColumns[variable], -values[variable]);
                }
                else
                {
                    vector.Add(variable - Program.Columns, values[variable]);
                }
            }
        }

        Basis.Factor.Solve(vector);
        for (int row = 0; row < Program.Rows; row++)
        {
            values[Basis.Basic[row]] = vector.Values[row];
        }
    }

    private double RoundingOf(SparseVector multipliers)
    {
        double reach = 0;
        foreach (int row in multipliers.Nonzeros)
        {
            reach += Math.Abs(multipliers.Values[row]) * Program.Reach[row];
        }

        return Rounding * reach;
    }

    private SparseVector Combine(SparseVector multipliers)
    {
        combination.Reset(Program.Variables);
        foreach (int row in multipliers.Nonzeros)
        {
            combination.Add(Program.ByRow[row], multipliers.Values[row]);
            combination.Add(Program.Columns + row, -multipliers.Values[row]);
        }

        WorkClock.Add(6L * combination.Count);
        return combination;
    }

    /// <summary>
    /// Farkas's test of the last pivot row over all the variables: α·x = 0 must hold, and the boxes do not allow it. If it
    /// fails, the cheapest columns that spoil it join the core; if there are none, the infeasibility was rounding.
    /// </summary>
    private bool ProvesInfeasible()
    {
        int leaving = pivoting.Leaving;
        double sign = Basis.Values[leaving] > Program.High[leaving] ? 1 : -1;
        SparseVector row = Combine(pivoting.InverseRow);
        double most = 0;
        double magnitude = 0;
        entrants.Clear();
        foreach (int variable in row.Nonzeros)
        {
            double value = sign * row.Values[variable];
            double term = value * (value > 0 ? Program.High[variable] : Program.Low[variable]);
            most += term;
            magnitude += Math.Abs(term);
            if (value > 1e-11 && !Program.InCore[variable] && Basis.Direction[variable] > 0)
            {
                entrants.Add(variable);
            }
        }

        if (most < (-Safety * (magnitude + 1)) - RoundingOf(pivoting.InverseRow))
        {
            return true;
        }

        if (entrants.Count > 0)
        {
            entrants.Sort((one, other) => Ratio(one).CompareTo(Ratio(other)));
            Program.AddToCore(entrants[..Math.Min(entrants.Count, 20 + (entrants.Count / 10))]);
        }
        else if (Basis.Factor.Updates > 0)
        {
            Basis.IsFactored = false;
        }
        else
        {
            pivoting.Excused.Add(leaving);
        }

        return false;

        double Ratio(int variable) => Basis.ReducedCosts[variable] / Math.Abs(row.Values[variable]);
    }
}
