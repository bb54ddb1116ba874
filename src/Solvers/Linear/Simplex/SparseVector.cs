using System.Runtime.CompilerServices;

namespace Lineup.Linear.Simplex;

/// <summary>A vector in full, with a list of where it is not zero.</summary>
internal sealed class SparseVector
{
    /// <summary>Stands for a sum that has cancelled, so that its index is not listed twice.</summary>
    private const double Cancelled = 1e-100;

    private double[] values = [];
    private int[] indexes = [];

    public double[] Values => values;

    public int[] Indexes => indexes;

    public int Count { get; set; }

    public ReadOnlySpan<int> Nonzeros => indexes.AsSpan(0, Count);

    /// <summary>Becomes so many zeros.</summary>
    public void Reset(int length)
    {
        bool isDense = 4 * Count > values.Length;
        Array.Clear(values, 0, isDense ? values.Length : 0);
        foreach (int index in isDense ? [] : Nonzeros)
        {
            values[index] = 0;
        }

        Count = 0;
        Arrays.Reserve(ref values, length);
        Arrays.Reserve(ref indexes, length + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        double before = values[index];
        indexes[Count] = index;
        Count += before == 0 ? 1 : 0;
        double sum = before + value;
        values[index] = sum == 0 ? Cancelled : sum;
    }

    public void Add(ReadOnlySpan<Entry> entries, double factor)
    {
        double[] sums = values;
        int[] listed = indexes;
        int count = Count;
        foreach (Entry entry in entries)
        {
            double before = sums[entry.Index];
            listed[count] = entry.Index;
            count += before == 0 ? 1 : 0;
            double sum = before + (factor * entry.Value);
            sums[entry.Index] = sum == 0 ? Cancelled : sum;
        }

        Count = count;
    }

    /// <summary>Lists the nonzeros.</summary>
    public void CopyTo(List<Entry> entries)
    {
        entries.Clear();
        foreach (int index in Nonzeros)
        {
            entries.Add(new Entry(index, values[index]));
        }
    }
}
