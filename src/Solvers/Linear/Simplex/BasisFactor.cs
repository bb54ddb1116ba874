using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lineup.Linear.Simplex;

/// <summary>
/// A basis as B = L·R⁻¹·U, where R holds a row transformation for each update (Forrest and Tomlin, <i>Updated triangular
/// factors of the basis to maintain sparsity in the product form simplex method</i>). A basic variable's position is the row
/// that it pivots on. A solve visits only the nonzeros that it makes, in order, by a bit for each pivot, until they are many.
/// </summary>
internal sealed class BasisFactor
{
    public const int MostUpdates = 200;
    private const double Negligible = 1e-14;

    /// <summary>
    /// A solve that has met a nonzero in every so many pivots goes through all the rest, which is quicker than marking them.
    /// </summary>
    private const int Sparsity = 10;

    private readonly SparseLists lowerRows = new();
    private readonly SparseLists upperRows = new();
    private readonly SparseLists transformations = new();
    private readonly List<Entry> spike = [];
    private readonly List<Entry> inverseRow = [];
    private readonly Order lowerOrder = new();
    private readonly Order upperOrder = new();
    private double[] pivots = [];
    private ulong[] marks = [];
    private int rows;
    private int entriesAtFirst;
    private int entriesAdded;

    /// <summary>By pivot row: the multipliers below the pivot.</summary>
    public SparseLists Lower { get; } = new();

    /// <summary>By position: the entries above the pivot.</summary>
    public SparseLists Upper { get; } = new();

    public int Updates => transformations.Count;

    /// <summary>Whether the updates have grown so that factoring anew is quicker.</summary>
    public bool IsWorn => Updates >= MostUpdates || (Updates >= 40 && entriesAdded > entriesAtFirst);

    /// <inheritdoc cref="Elimination.Run"/>
    public ReadOnlySpan<int> Factor(SparseLists basis, int size, Elimination elimination)
    {
        rows = size;
        Lower.Reset(rows);
        Upper.Reset(rows);
        transformations.Reset(0);
        upperOrder.Reset(rows);
        Arrays.Reserve(ref pivots, rows);
        Arrays.Reserve(ref marks, ((rows + MostUpdates) / 64) + 2);
        ReadOnlySpan<int> columnOfRow = elimination.Run(basis, rows, this);
        lowerOrder.CopyFrom(upperOrder, rows);
        lowerRows.Transpose(Lower, rows, 0);
        upperRows.Transpose(Upper, rows, 2);
        entriesAdded = 0;
        entriesAtFirst = rows;
        for (int row = 0; row < rows; row++)
        {
            entriesAtFirst += Lower[row].Length + Upper[row].Length;
        }

        return columnOfRow;
    }

    public void AddPivot(int row, double value)
    {
        pivots[row] = value;
        upperOrder.MoveLast(row);
    }

    /// <summary>Replaces a vector v by B⁻¹v.</summary>
    /// <param name="vector">The vector.</param>
    /// <param name="entering">Whether it is the column that the next <see cref="Update"/> takes in.</param>
    public void Solve(SparseVector vector, bool entering = false)
    {
        SweepForward(vector, Lower, lowerOrder, null);
        double[] values = vector.Values;
        for (int update = 0; update < Updates; update++)
        {
            double sum = 0;
            foreach (Entry entry in transformations[update])
            {
                sum += entry.Value * values[entry.Index];
            }

            if (Math.Abs(sum) > Negligible)
            {
                vector.Add(upperOrder.RowAt[rows + update], -sum);
            }
        }

        if (entering)
        {
            vector.CopyTo(spike);
        }

        SweepBackward(vector, Upper, upperOrder, pivots);
    }

    /// <summary>Replaces a vector v by B⁻ᵀv.</summary>
    /// <param name="vector">The vector.</param>
    /// <param name="leaving">Whether it is the unit vector of the position that the next <see cref="Update"/> replaces.</param>
    public void SolveTransposed(SparseVector vector, bool leaving = false)
    {
        SweepForward(vector, upperRows, upperOrder, pivots);
        if (leaving)
        {
            vector.CopyTo(inverseRow);
        }

        for (int update = Updates - 1; update >= 0; update--)
        {
            double value = vector.Values[upperOrder.RowAt[rows + update]];
            if (Math.Abs(value) > Negligible)
            {
                vector.Add(transformations[update], -value);
            }
        }

        SweepBackward(vector, lowerRows, lowerOrder, null);
    }

    /// <summary>Replaces the column at a position by the entering one, whose solve had this value there.</summary>
    public void Update(int position, double value)
    {
        foreach (Entry entry in Upper[position])
        {
            upperRows.Remove(entry.Index, position);
        }

        foreach (Entry entry in upperRows[position])
        {
            Upper.Remove(entry.Index, position);
        }

        Upper.Clear(position);
        upperRows.Clear(position);
        foreach (Entry entry in spike)
        {
            if (entry.Index != position && Math.Abs(entry.Value) > Negligible)
            {
                Upper.Append(position, entry.Index, entry.Value);
                upperRows.Append(entry.Index, position, entry.Value);
            }
        }

        transformations.Add([]);
        foreach (Entry entry in inverseRow)
        {
            if (entry.Index != position)
            {
                transformations.Append(Updates - 1, entry.Index, -entry.Value * pivots[position]);
            }
        }

        entriesAdded += spike.Count + inverseRow.Count;
        AddPivot(position, pivots[position] * value);
    }

    public void CopyFrom(BasisFactor other)
    {
        rows = other.rows;
        entriesAtFirst = other.entriesAtFirst;
        entriesAdded = other.entriesAdded;
        Lower.CopyFrom(other.Lower);
        Upper.CopyFrom(other.Upper);
        lowerRows.CopyFrom(other.lowerRows);
        upperRows.CopyFrom(other.upperRows);
        transformations.CopyFrom(other.transformations);
        lowerOrder.CopyFrom(other.lowerOrder, rows);
        upperOrder.CopyFrom(other.upperOrder, rows);
        Arrays.Copy(other.pivots, ref pivots, rows);
    }

    private void SweepForward(SparseVector vector, SparseLists lists, Order order, double[]? divisors)
    {
        ulong[] bits = Mark(vector, order);
        for (int word = 0; word <= order.Steps >> 6; word++)
        {
            if (vector.Count * Sparsity > (word + 2) << 6)
            {
                SweepAll(vector, lists, order, divisors, word << 6, 1);
                return;
            }

            while (bits[word] != 0)
            {
                int step = (word << 6) + BitOperations.TrailingZeroCount(bits[word]);
                bits[word] &= bits[word] - 1;
                Substitute(vector, lists, order, divisors, order.RowAt[step]);
            }
        }
    }

    private void SweepBackward(SparseVector vector, SparseLists lists, Order order, double[]? divisors)
    {
        ulong[] bits = Mark(vector, order);
        for (int word = order.Steps >> 6; word >= 0; word--)
        {
            if (vector.Count * Sparsity > order.Steps - ((word - 1) << 6))
            {
                SweepAll(vector, lists, order, divisors, (word << 6) + 63, -1);
                return;
            }

            while (bits[word] != 0)
            {
                int step = (word << 6) + BitOperations.Log2(bits[word]);
                bits[word] ^= 1UL << step;
                Substitute(vector, lists, order, divisors, order.RowAt[step]);
            }
        }
    }

    private void SweepAll(SparseVector vector, SparseLists lists, Order order, double[]? divisors, int first, int direction)
    {
        Array.Clear(marks);
        ref double values = ref MemoryMarshal.GetArrayDataReference(vector.Values);
        ReadOnlySpan<int> rowAt = order.RowAt.AsSpan(0, order.Steps);
        (int[] stepOf, int[] listed, int count) = (order.StepOf, vector.Indexes, vector.Count);
        for (int step = first; (uint)step < (uint)rowAt.Length; step += direction)
        {
            int row = rowAt[step];
            double value = Unsafe.Add(ref values, row);
            if (value == 0 || stepOf[row] != step)
            {
                continue;
            }

            if (Math.Abs(value) <= Negligible)
            {
                Unsafe.Add(ref values, row) = 0;
                continue;
            }

            Unsafe.Add(ref values, row) = value = divisors is null ? value : value / divisors[row];
            listed[count++] = row;
            foreach (ref readonly Entry entry in lists[row])
            {
                Unsafe.Add(ref values, entry.Index) -= entry.Value * value;
            }
        }

        vector.Count = count;
    }

    private ulong[] Mark(SparseVector vector, Order order)
    {
        foreach (int row in vector.Nonzeros)
        {
            int step = order.StepOf[row];
            marks[step >> 6] |= 1UL << step;
        }

        vector.Count = 0;
        return marks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Substitute(SparseVector vector, SparseLists lists, Order order, double[]? divisors, int row)
    {
        double[] values = vector.Values;
        double value = values[row];
        if (Math.Abs(value) <= Negligible)
        {
            values[row] = 0;
            return;
        }

        if (divisors is not null)
        {
            values[row] = value /= divisors[row];
        }

        vector.Indexes[vector.Count++] = row;
        int[] stepOf = order.StepOf;
        ulong[] bits = marks;
        foreach (Entry entry in lists[row])
        {
            values[entry.Index] -= entry.Value * value;
            int step = stepOf[entry.Index];
            bits[step >> 6] |= 1UL << step;
        }
    }

    /// <summary>The order of the pivots.</summary>
    private sealed class Order
    {
        private int[] stepOf = [];
        private int[] rowAt = [];

        public int[] StepOf => stepOf;

        public int[] RowAt => rowAt;

        public int Steps { get; private set; }

        public void Reset(int rows)
        {
            Arrays.Reserve(ref stepOf, rows);
            Arrays.Reserve(ref rowAt, rows + MostUpdates + 1);
            Steps = 0;
        }

        public void MoveLast(int row)
        {
            stepOf[row] = Steps;
            rowAt[Steps++] = row;
        }

        public void CopyFrom(Order other, int rows)
        {
            Reset(rows);
            Array.Copy(other.stepOf, stepOf, rows);
            Array.Copy(other.rowAt, rowAt, Steps = other.Steps);
        }
    }
}
