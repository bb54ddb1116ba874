namespace Lineup.Linear.Simplex;

/// <summary>
/// Sparse Gaussian elimination of a basis: singleton columns, then singleton rows, then threshold Markowitz pivoting on the
/// kernel (Suhl and Suhl, <i>Computing sparse LU factorizations for large-scale linear programming bases</i>).
/// </summary>
internal sealed class Elimination
{
    /// <summary>A pivot is at least this share of the largest entry in its column.</summary>
    private const double Threshold = 0.1;
    private const double LeastPivot = 1e-13;
    private const int ColumnsSearched = 4;

    private readonly SparseLists byRow = new();
    private readonly SparseLists active = new();
    private readonly SparseLists activeRows = new();
    private readonly SparseLists above = new();
    private readonly List<Entry> multipliers = [];
    private readonly List<int> touched = [];
    private readonly Stack<int> singletons = [];
    private readonly PriorityQueue<int, int> shortest = new();
    private int[] columnCounts = [];
    private int[] rowCounts = [];
    private int[] columnOfRow = [];
    private double[] work = [];
    private SparseLists columns = new();
    private BasisFactor factor = null!;

    /// <summary>Fills a factor from some columns.</summary>
    /// <returns>
    /// For each row, the column that pivots on it, or -1 where the row's own logical has taken a dependent column's place.
    /// </returns>
    public ReadOnlySpan<int> Run(SparseLists basis, int rows, BasisFactor into)
    {
        columns = basis;
        factor = into;
        byRow.Transpose(basis, rows, 0);
        Arrays.Reserve(ref columnCounts, basis.Count);
        Arrays.Reserve(ref rowCounts, rows);
        Arrays.Reserve(ref columnOfRow, rows);
        Arrays.Reserve(ref work, rows);
        columnOfRow.AsSpan(0, rows).Fill(-1);
        TakeSingletonColumns();
        TakeSingletonRows(rows);
        EliminateKernel(rows);
        for (int row = 0; row < rows; row++)
        {
            if (columnOfRow[row] < 0)
            {
                factor.AddPivot(row, -1);
            }
        }

        return columnOfRow.AsSpan(0, rows);
    }

    private void TakeSingletonColumns()
    {
        for (int column = 0; column < columns.Count; column++)
        {
            columnCounts[column] = columns[column].Length;
            if (columnCounts[column] == 1)
            {
                singletons.Push(column);
            }
        }

        while (singletons.TryPop(out int column))
        {
            Entry pivot = default;
            foreach (Entry entry in columns[column])
            {
                pivot = columnOfRow[entry.Index] < 0 ? entry : pivot;
            }

            if (Math.Abs(pivot.Value) > LeastPivot)
            {
                TakeSingleton(pivot.Index, column, pivot.Value);
                foreach (Entry entry in byRow[pivot.Index])
                {
                    if (--columnCounts[entry.Index] == 1)
                    {
                        singletons.Push(entry.Index);
                    }
                }
            }
        }
    }

    private void TakeSingletonRows(int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            rowCounts[row] = byRow[row].Length;
            if (rowCounts[row] == 1 && columnOfRow[row] < 0)
            {
                singletons.Push(row);
            }
        }

        while (singletons.TryPop(out int row))
        {
            Entry pivot = default;
            foreach (Entry entry in byRow[row])
            {
                pivot = columnCounts[entry.Index] > 0 ? entry : pivot;
            }

            if (Math.Abs(pivot.Value) > 1e-6)
            {
                TakeSingleton(row, pivot.Index, pivot.Value);
                foreach (Entry entry in factor.Lower[row])
                {
                    if (--rowCounts[entry.Index] == 1)
                    {
                        singletons.Push(entry.Index);
                    }
                }
            }
        }
    }

    /// <summary>A pivot that causes no fill: the column's entries in earlier rows go to U, and the others to L.</summary>
    private void TakeSingleton(int row, int column, double value)
    {
        foreach (Entry entry in columns[column])
        {
            if (columnOfRow[entry.Index] >= 0)
            {
                factor.Upper.Append(row, entry.Index, entry.Value);
            }
            else if (entry.Index != row)
            {
                factor.Lower.Append(row, entry.Index, entry.Value / value);
            }
        }

        Take(row, column, value);
    }

    private void Take(int row, int column, double value)
    {
        columnOfRow[row] = column;
        columnCounts[column] = 0;
        factor.AddPivot(row, value);
    }

    private void EliminateKernel(int rows)
    {
        active.Reset(columns.Count);
        above.Reset(columns.Count);
        for (int column = 0; column < columns.Count; column++)
        {
            if (columnCounts[column] > 0)
            {
                foreach (Entry entry in columns[column])
                {
                    (columnOfRow[entry.Index] < 0 ? active : above).Append(column, entry.Index, entry.Value);
                }

                shortest.Enqueue(column, columnCounts[column] = active[column].Length);
            }
        }

        if (shortest.Count > 0)
        {
            activeRows.Transpose(active, rows, 2);
        }

        while (ChoosePivot() is ( >= 0 and int row, int column))
        {
            Eliminate(row, column);
        }
    }

    /// <summary>The entry with the least Markowitz count among a few of the shortest columns.</summary>
    private (int Row, int Column) ChoosePivot()
    {
        (int Row, int Column) best = (-1, -1);
        long least = long.MaxValue;
        touched.Clear();
        while (touched.Count < ColumnsSearched && least > 1 && shortest.TryDequeue(out int column, out int length))
        {
            // The queue keeps a column under every length that it has had.
            if (columnCounts[column] != length || length == 0 || touched.Contains(column))
            {
                continue;
            }

            double largest = 0;
            foreach (Entry entry in active[column])
            {
                largest = double.MaxNative(largest, Math.Abs(entry.Value));
            }

            if (largest <= LeastPivot)
            {
                continue;
            }

            touched.Add(column);
            foreach (Entry entry in active[column])
            {
                long fill = (long)(length - 1) * (activeRows[entry.Index].Length - 1);
                if (fill < least && Math.Abs(entry.Value) >= Threshold * largest)
                {
                    least = fill;
                    best = (entry.Index, column);
                }
            }
        }

        foreach (int column in touched)
        {
            if (column != best.Column)
            {
                shortest.Enqueue(column, columnCounts[column]);
            }
        }

        return best;
    }

    private void Eliminate(int row, int column)
    {
        double pivot = active.Remove(column, row);
        activeRows.Remove(row, column);
        foreach (Entry entry in above[column])
        {
            factor.Upper.Append(row, entry.Index, entry.Value);
        }

        multipliers.Clear();
        foreach (Entry entry in active[column])
        {
            activeRows.Remove(entry.Index, column);
            multipliers.Add(new Entry(entry.Index, entry.Value / pivot));
            factor.Lower.Append(row, entry.Index, entry.Value / pivot);
        }

        Take(row, column, pivot);
        for (int place = 0; place < activeRows[row].Length; place++)
        {
            Subtract(activeRows[row][place].Index, row);
        }
    }

    /// <summary>Takes the multiple of the pivot column off another column that clears its entry in the pivot row.</summary>
    private void Subtract(int column, int row)
    {
        double value = active.Remove(column, row);
        above.Append(column, row, value);
        foreach (Entry multiplier in multipliers)
        {
            work[multiplier.Index] = -value * multiplier.Value;
        }

        foreach (ref Entry entry in active[column])
        {
            entry.Value += work[entry.Index];
            work[entry.Index] = 0;
        }

        foreach (Entry multiplier in multipliers)
        {
            if (Math.Abs(work[multiplier.Index]) > 1e-18)
            {
                active.Append(column, multiplier.Index, work[multiplier.Index]);
                activeRows.Append(multiplier.Index, column, 0);
            }

            work[multiplier.Index] = 0;
        }

        if (active[column].Length != columnCounts[column])
        {
            shortest.Enqueue(column, columnCounts[column] = active[column].Length);
        }
    }
}
